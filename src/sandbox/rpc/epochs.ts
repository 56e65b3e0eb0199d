import { idText } from '../../chain/ids.js';
import type { BlockRecord, Ledger } from '../ledger.js';

/** Stands for the roots and hashes that only consensus or a trie would give. */
export const NO_HASH = '1'.repeat(32);

/** An epoch's id spells its height, so that either gives the other. */
export function epochId(epochHeight: number): string {
  return idText(`epoch ${String(epochHeight).padStart(26, '0')}`);
}

export function epochStartHeight({ network, genesis }: Ledger, { height }: Pick<BlockRecord, 'height'>): number {
  return Math.max(genesis.height, height - (height % network.epochLength));
}
