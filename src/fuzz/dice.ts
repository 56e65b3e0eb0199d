import fc, { type Arbitrary } from 'fast-check';

/**
 * The details of one part of an input, all drawn from one seed. fast-check shrinks the structure around the parts,
 * and a part keeps its details while its neighbours go. Seed 0 takes the first of every choice and no chances.
 */
export class Dice {
  private state: number;

  /** `bend` is how often `bent` takes an edge. */
  constructor(
    private readonly seed: number,
    readonly bend = 0,
  ) {
    this.state = Math.imul(seed, 0x9e3779b1);
  }

  /** From 0 up to, but not including, 1. */
  fraction(): number {
    if (this.seed === 0) return 0;
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  below(limit: number): number {
    return Math.floor(this.fraction() * limit);
  }

  chance(probability: number): boolean {
    return this.fraction() > 1 - probability;
  }

  pick<T>(choices: ArrayLike<T>): T {
    return choices[this.below(choices.length)]!;
  }

  bent<T>(usual: readonly T[], edges: readonly T[]): T {
    return this.pick(this.chance(this.bend) ? edges : usual);
  }
}

/** A seed has no near neighbours, so it shrinks to 0 or not at all. */
export const seeds: Arbitrary<number> = fc.noBias(
  fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(0), weight: 1 },
    { arbitrary: fc.noShrink(fc.integer({ min: 1, max: 2 ** 31 - 1 })), weight: 99 },
  ),
);

/** True once in `times`, and shrinks to false. */
export function oneIn(times: number): Arbitrary<boolean> {
  return fc.noBias(fc.nat(times - 1)).map((drawn) => drawn === times - 1);
}

/** Shrinks to the first choice. */
export function anyOf<T>(choices: readonly T[]): Arbitrary<T> {
  return fc.noBias(fc.constantFrom(...choices));
}

/** Every length is as likely as any other. */
export function listOf<T>(item: Arbitrary<T>, maxLength: number, minLength = 0): Arbitrary<T[]> {
  // Given a least length, fast-check would never drop a list's last items.
  return fc.noBias(fc.array(item, { maxLength, size: 'max' })).filter(({ length }) => length >= minLength);
}

/** Each name comes up as often as its whole weight says. Shrinks to the first. */
export function weighted<Name extends string>(weights: Partial<Record<Name, number>>): Arbitrary<Name> {
  return anyOf(Object.entries(weights).flatMap(([name, weight]) => Array<Name>(weight as number).fill(name as Name)));
}
