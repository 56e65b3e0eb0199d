/** First in, first out, in constant time however long it grows. */
export class Queue<Item> {
  private head = 0;

  constructor(private items: Item[] = []) {}

  get first(): Item | undefined {
    return this.items[this.head];
  }

  push(item: Item): void {
    this.items.push(item);
  }

  dropFirst(): void {
    if (++this.head * 2 < this.items.length) return;
    this.items = this.toArray();
    this.head = 0;
  }

  toArray(): Item[] {
    return this.items.slice(this.head);
  }
}
