/**
 * An unsigned 64-bit integer in its cheapest exact form: a number up to 2^53 - 1, and a bigint only above that.
 * Each value has one form, so `===` and `<` work, and ordinary pointers and lengths never allocate.
 */
export type U64 = number | bigint;

export const U64_MAX = 2n ** 64n - 1n;

const MAX_SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** Wasm hands over an i64 as signed; read that way, a huge length would pass a limit check. */
export function u64FromBits(bits: bigint): U64 {
  const value = BigInt.asUintN(64, bits);
  return value <= MAX_SAFE ? Number(value) : value;
}
