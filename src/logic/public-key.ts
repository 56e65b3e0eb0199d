import { HostError } from '../costs/host-error.js';
import type { Rules } from '../costs/schedule.js';
import type { PublicKey } from './receipts.js';

/** By the first byte: ed25519, secp256k1 and ML-DSA-65, of which the trie holds only a hash. Each counts that byte. */
const schemes = [
  { sent: 33, stored: 33 },
  { sent: 65, stored: 65 },
  { sent: 1953, stored: 33 },
] as const;

/** nearcore checks a key only after it has charged for the action, and checks nothing but its scheme and length. */
export function checkPublicKey(bytes: Uint8Array): PublicKey {
  if (schemeOf(bytes) === undefined) throw new HostError('InvalidPublicKey');
  return bytes;
}

/** The lengths at which a key is priced in a receipt and in the trie. An invalid key counts for nothing. */
export function pricedLengths(bytes: Uint8Array, rules: Rules): { sent: number; stored: number } {
  const { sent, stored } = schemeOf(bytes) ?? { sent: 0, stored: 0 };
  return { sent, stored: rules.fix_ml_dsa_cost_charging ? stored : sent };
}

function schemeOf(bytes: Uint8Array): (typeof schemes)[number] | undefined {
  return schemes.find((scheme, tag) => bytes[0] === tag && bytes.length === scheme.sent);
}
