import * as v from 'valibot';
import { InputError } from '../../support/input-error.js';
import type { Ledger } from '../ledger.js';
import { block, chunk, congestionLevel, gasPrice } from './blocks.js';
import { blockEffects, changes } from './changes.js';
import { methodNotFound, parseError } from './errors.js';
import { named, readParams, u64 } from './params.js';
import { query, viewMethod } from './query.js';
import { receipt, receiptToTx } from './receipts.js';
import { broadcastTxAsync, broadcastTxCommit, sendTx, txStatus } from './transactions.js';
import { maintenanceWindows, networkInfo, validators, validatorsOrdered } from './validators.js';

type Method = (ledger: Ledger, params: unknown) => unknown;

/** nearcore drops a method's prefix once it is stable, so these answer with it or without. */
const experimental: Record<string, Method> = {
  tx_status: (ledger, params) => txStatus(ledger, params, true),
  receipt,
  receipt_to_tx: receiptToTx,
  view_account: viewMethod('view_account'),
  view_code: viewMethod('view_code'),
  view_state: viewMethod('view_state'),
  view_access_key: viewMethod('view_access_key'),
  view_access_key_list: viewMethod('view_access_key_list'),
  view_gas_key_nonces: viewMethod('view_gas_key_nonces'),
  call_function: viewMethod('call_function'),
  changes,
  changes_in_block: blockEffects,
  congestion_level: congestionLevel,
  genesis_config: (ledger) => ledger.genesisConfig,
  protocol_config: async (ledger, params) => (await import('./config.js')).protocolConfig(ledger, params),
  validators_ordered: validatorsOrdered,
  maintenance_windows: maintenanceWindows,
};

const stable: Record<string, Method> = {
  send_tx: sendTx,
  broadcast_tx_async: broadcastTxAsync,
  broadcast_tx_commit: broadcastTxCommit,
  tx: (ledger, params) => txStatus(ledger, params, false),
  query,
  block,
  block_effects: blockEffects,
  chunk,
  gas_price: gasPrice,
  health: () => null,
  network_info: networkInfo,
  validators,
  sandbox_patch_state: patchState,
  sandbox_fast_forward: fastForward,
};

const methods = new Map([
  ...Object.entries({ ...stable, ...experimental }),
  ...Object.entries(experimental).map(([name, method]) => [`EXPERIMENTAL_${name}`, method] as const),
]);

export async function callMethod(ledger: Ledger, name: string, params: unknown): Promise<unknown> {
  const method = methods.get(name);
  if (method === undefined) throw methodNotFound(name);
  try {
    return await method(ledger, params);
  } catch (error) {
    throw error instanceof InputError ? parseError(`Failed parsing args: ${error.message}`) : error;
  }
}

const patch = v.object({ records: v.array(v.unknown()) });
const jump = v.object({ delta_height: u64 });

function patchState(ledger: Ledger, params: unknown): object {
  ledger.patch(readParams(patch, params).records);
  return {};
}

function fastForward(ledger: Ledger, params: unknown): object {
  ledger.fastForward(Number(readParams(jump, named(params, 'delta_height')).delta_height));
  return {};
}
