import { environmentOf } from '../chain/blocks.js';
import { ChainError } from '../chain/chain-error.js';
import { readState } from '../chain/queries.js';
import type { Run } from '../chain/run.js';
import type { Code } from '../code/code.js';
import { runForReply } from '../execution/query.js';
import { ID_LENGTH, idFromBytes, type ActorId, type Id } from '../ids.js';
import { NO_BYTES } from '../messages.js';
import { acceptCode, checkActive, checkLength } from './checks.js';
import { PalletError } from './pallet-error.js';

export function readExport(run: Run, id: ActorId, entry: 'state' | 'metahash', payload: Uint8Array): Uint8Array {
  checkActive(run, id);
  checkLength(run, 'payload', payload);
  try {
    return readState(run, id, payload, entry, run.allowance);
  } catch (error) {
    throw error instanceof ChainError ? new PalletError('NoReply', error.message) : error;
  }
}

export function readMetahash(run: Run, id: ActorId): Id {
  const reply = readExport(run, id, 'metahash', NO_BYTES);
  if (reply.length >= ID_LENGTH) return idFromBytes(reply);
  throw new PalletError('InvalidMetahash', `the metahash of ${id} has ${reply.length} bytes, not ${ID_LENGTH}`);
}

/** It may export anything, and is spared the limits on data segments and types. */
export function acceptReader(run: Run, wasm: Uint8Array): Code {
  const limits = {
    ...run.schedule.limits,
    dataSegmentsAmount: Infinity,
    typeSectionLen: Infinity,
    parameters: Infinity,
  };
  return acceptCode(run, wasm, { schedule: { ...run.schedule, limits }, skipChecks: ['exports'], stackLimit: 'none' });
}

export function runReader(run: Run, code: Code, entry: string, argument: Uint8Array, state: Uint8Array): Uint8Array {
  const payload = new Uint8Array(argument.length + state.length);
  payload.set(argument);
  payload.set(state, argument.length);
  const result = runForReply({ code, entry, payload, gasLimit: run.allowance }, environmentOf(run));
  if ('problem' in result) throw new PalletError('NoReply', `the state-reading module failed: ${result.problem}`);
  return result.reply;
}
