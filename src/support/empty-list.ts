/** A list of this length to fill in, in any order. */
export function emptyList<T>(length: number): T[] {
  // oxlint-disable-next-line unicorn/no-new-array -- `Array.from` is many times slower
  return new Array<T>(length);
}
