import { base32crockford } from '@scure/base';

export function isAccountId(text: string): boolean {
  return text.length >= 2 && text.length <= 64 && /^[a-z\d]+(?:[-_.][a-z\d]+)*$/.test(text);
}

/** An id that is derived from a key or from a first state has a shape of its own, and a transfer can create it. */
export function accountType(id: string): 'named' | 'nearImplicit' | 'ethImplicit' | 'deterministic' | 'universal' {
  if (id.length < 42) return 'named';
  if (/^[\da-f]{64}$/.test(id)) return 'nearImplicit';
  if (/^0x[\da-f]{40}$/.test(id)) return 'ethImplicit';
  if (/^0s[\da-f]{40}$/.test(id)) return 'deterministic';
  // The last symbol holds one bit of the hash and four of padding.
  if (/^0u[\da-hjkmnp-tv-z]{51}[0g]$/.test(id)) return 'universal';
  return 'named';
}

/** From the SHA3-256 of its state init. */
export function universalAccountId(hash: Uint8Array): string {
  return `0u${base32crockford.encode(hash).toLowerCase()}`;
}
