import { idText } from '../../chain/ids.js';
import { LATEST_PROTOCOL_VERSION } from '../../costs/versions.js';
import type { Ledger } from '../ledger.js';
import { epochId, epochStartHeight, NO_HASH } from './epochs.js';

/** The release of nearcore whose RPC this follows. Clients compare it, so it cannot be our own version. */
const NEARCORE_VERSION = '2.14.0';

export function status(ledger: Ledger): object {
  const { network, genesis, latest, validator } = ledger;
  return {
    version: { version: NEARCORE_VERSION, build: 'gasworks', commit: '', rustc_version: '' },
    chain_id: network.chainId,
    protocol_version: network.protocolVersion,
    latest_protocol_version: LATEST_PROTOCOL_VERSION,
    rpc_addr: '127.0.0.1:3030',
    validators: [{ account_id: validator.account }],
    sync_info: {
      latest_block_hash: idText(latest.hash),
      latest_block_height: latest.height,
      latest_state_root: NO_HASH,
      latest_block_time: isoTime(latest.timestamp),
      syncing: false,
      earliest_block_hash: idText(genesis.hash),
      earliest_block_height: genesis.height,
      earliest_block_time: isoTime(genesis.timestamp),
      epoch_id: epochId(latest.epochHeight),
      epoch_start_height: epochStartHeight(ledger, latest),
    },
    validator_account_id: validator.account,
    validator_public_key: validator.publicKey,
    node_public_key: validator.publicKey,
    node_key: validator.publicKey,
    uptime_sec: Math.floor(process.uptime()),
    genesis_hash: idText(genesis.hash),
  };
}

function isoTime(nanoseconds: bigint): string {
  const toMilliseconds = new Date(Number(nanoseconds / 1_000_000n)).toISOString().slice(0, -1);
  return `${toMilliseconds}${String(nanoseconds % 1_000_000n).padStart(6, '0')}Z`;
}
