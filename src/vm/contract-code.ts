import { bytesToHex } from '@noble/hashes/utils.js';
import { defaultCryptography } from '../crypto/backend.js';
import { checkModuleSize } from '../support/engine-error.js';
import { sameBytes } from '../support/same-bytes.js';

/** Five times what NEAR lets anyone deploy, and past its limit of 16 MiB on instrumented code. The runner has none. */
const MAX_CODE_MIB = 20;

/** A contract's bytes, copied and hashed once. Passing one to `Engine.run` spares each call from comparing the bytes. */
export class ContractCode {
  /** Do not change them. */
  readonly bytes: Uint8Array;
  /** The SHA-256 of the bytes. */
  readonly hash: Uint8Array;
  /** @internal */
  readonly key: string;

  constructor(bytes: Uint8Array) {
    if (!(bytes instanceof Uint8Array)) {
      throw new TypeError("A contract's code must be a Uint8Array of WebAssembly, such as a .wasm file's bytes");
    }
    checkModuleSize(bytes, MAX_CODE_MIB);
    this.bytes = new Uint8Array(bytes);
    this.hash = defaultCryptography.sha256(this.bytes);
    this.key = bytesToHex(this.hash);
  }
}

const seen = new WeakMap<Uint8Array, ContractCode>();

/** Comparing is many times cheaper than hashing again, and still notices an array that its owner has changed. */
export function toContractCode(code: ContractCode | Uint8Array): ContractCode {
  if (code instanceof ContractCode) return code;
  const known = seen.get(code);
  if (known !== undefined && sameBytes(known.bytes, code)) return known;
  const copy = new ContractCode(code);
  seen.set(code, copy);
  return copy;
}
