import { defaultCryptography } from '../crypto/backend.js';
import { ByteMap } from './byte-map.js';
import type { AsyncExternal } from './external.js';

export type Yields = Required<Pick<AsyncExternal, 'createYield' | 'findYield' | 'resumeYield'>>;

/** Yields that last for one call. As in near-vm-runner's mock, a data id is the SHA-256 of a little-endian counter. */
export class CallYields implements Yields {
  private count = 0n;
  private readonly pending = new ByteMap<true>();
  private readonly dataIds = new ByteMap<Uint8Array>();

  createYield(account: string, yieldId: Uint8Array | undefined): Uint8Array | undefined {
    if (yieldId !== undefined && this.findYield(account, yieldId) !== undefined) return undefined;
    const counter = new Uint8Array(8);
    new DataView(counter.buffer).setBigUint64(0, this.count++, true);
    const dataId = defaultCryptography.sha256(counter);
    this.pending.set(dataId, true);
    if (yieldId !== undefined) this.dataIds.set(yieldId, dataId);
    return dataId;
  }

  findYield(_account: string, yieldId: Uint8Array): Uint8Array | undefined {
    return this.dataIds.get(yieldId);
  }

  resumeYield(_account: string, dataId: Uint8Array): boolean {
    return this.pending.get(dataId) === true;
  }
}

/** The External's own yields, if it keeps any. */
export function yieldsOf(external: AsyncExternal): Yields {
  const missing = (['createYield', 'findYield', 'resumeYield'] as const).filter((name) => !external[name]);
  if (missing.length === 0) return external as Yields;
  if (missing.length === 3) return new CallYields();
  throw new TypeError(`An External that keeps yields also needs ${missing.join(' and ')}`);
}
