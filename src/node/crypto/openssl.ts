import type * as NodeCrypto from 'node:crypto';
import { createRequire } from 'node:module';
import { LRUCache } from 'lru-cache';
import type { Hash, Verify } from '../../crypto/cryptography.js';
import { toHex } from '../hex.js';

let library: typeof NodeCrypto | undefined;

function nodeCrypto(): typeof NodeCrypto {
  return (library ??= createRequire(import.meta.url)('node:crypto') as typeof NodeCrypto);
}

/** Leaves to `otherwise` an input shorter than `shortest`, and everything on a build that lacks the algorithm. */
export function opensslHash(algorithm: string, shortest: number, otherwise: Hash): Hash {
  let exists: boolean | undefined;
  return (data) =>
    data.length >= shortest && (exists ??= nodeCrypto().getHashes().includes(algorithm))
      ? new Uint8Array(nodeCrypto().hash(algorithm, data, 'buffer'))
      : otherwise(data);
}

/**
 * OpenSSL's equation is dalek's, without the cofactor. Whether a point of small order or a non-canonical encoding is
 * refused depends on the build, so those, which no honest signer produces, are left to `otherwise`.
 */
export function opensslEd25519Verify(otherwise: Verify): Verify {
  // Contracts check many signatures against few keys, such as a set of validators.
  const keys = new LRUCache<string, NodeCrypto.KeyObject>({ max: 256, memoMethod: importEd25519Key });
  return (signature, message, publicKey) => {
    const key = toHex(publicKey);
    if (UNUSUAL_Y.test(key) || UNUSUAL_Y.test(toHex(signature.subarray(0, 32)))) {
      return otherwise(signature, message, publicKey);
    }
    return nodeCrypto().verify(null, message, keys.memo(key), signature);
  };
}

/** Of the forms that a key can take, JWK is the quickest to import. */
function importEd25519Key(hex: string): NodeCrypto.KeyObject {
  const x = Buffer.from(hex, 'hex').toString('base64url');
  return nodeCrypto().createPublicKey({ format: 'jwk', key: { kty: 'OKP', crv: 'Ed25519', x } });
}

/** Matches a y, in little-endian hex and with either sign of x above it. */
const UNUSUAL_Y = new RegExp(
  `^(?:${[
    '0[01]0{60}[08]0', // 0 and 1, of orders 4 and 1
    '(?:e[c-f]|f.)f{60}[7f]f', // -1, of order 2, and all that are past the field
    '26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc[08]5', // of order 8
    'c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac03[7f]a',
  ].join('|')})`,
);
