// Amounts cross the guest's memory as 16 little-endian bytes.
const scratch = new Uint8Array(16);
const words = new DataView(scratch.buffer);
const ZERO = new Uint8Array(16);

export function decodeU128(bytes: Uint8Array): bigint {
  scratch.set(bytes);
  const low = words.getBigUint64(0, true);
  const high = words.getBigUint64(8, true);
  return high === 0n ? low : (high << 64n) | low;
}

/** The result must not be changed. */
export function encodeU128(value: bigint): Uint8Array {
  if (value === 0n) return ZERO;
  words.setBigUint64(0, value, true);
  words.setBigUint64(8, value >> 64n, true);
  return scratch.slice();
}
