import type { Random } from 'fast-check';

export class Dice {
  constructor(private readonly random: Random) {}

  /** From 0 to `count` - 1. */
  below(count: number): number {
    return this.random.nextInt(0, count - 1);
  }

  oneIn(count: number): boolean {
    return this.below(count) === 0;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)]!;
  }

  list<Item>(length: number, make: () => Item): Item[] {
    const items: Item[] = [];
    while (items.length < length) items.push(make());
    return items;
  }

  bytes(length: number): Uint8Array {
    const bytes = new Uint8Array(length);
    for (let at = 0; at < length; at++) bytes[at] = this.below(256);
    return bytes;
  }
}
