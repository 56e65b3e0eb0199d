/** Compares two little-endian numbers of one length. */
export function isBelow(number: Uint8Array, bound: Uint8Array): boolean {
  let at = number.length - 1;
  while (at > 0 && number[at] === bound[at]) at--;
  return number[at]! < bound[at]!;
}

export function isZero(number: Uint8Array): boolean {
  return number.every((byte) => byte === 0);
}

/** A copy in the other byte order. */
export function reversed(number: Uint8Array): Uint8Array {
  return number.toReversed();
}

export function littleEndian(value: number | bigint, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, at) => Number(BigInt.asUintN(8, BigInt(value) >> BigInt(8 * at))));
}

export function split(bytes: Uint8Array, size: number): Uint8Array[] {
  if (bytes.length % size !== 0) throw new RangeError(`${bytes.length} bytes do not divide into elements of ${size}`);
  const elements: Uint8Array[] = [];
  for (let at = 0; at < bytes.length; at += size) elements.push(bytes.subarray(at, at + size));
  return elements;
}
