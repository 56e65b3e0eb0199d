import type { Schedule } from '../costs/schedule.js';
import { LATEST_PROTOCOL_VERSION } from '../costs/versions.js';
import { reading } from '../support/input-error.js';
import { ContractCode } from '../vm/contract-code.js';
import type { Engine } from '../vm/engine.js';
import { Account, NEW_ACCOUNT } from './account.js';
import type { NearCall, NearCase } from './near-case.js';
import { outcomeJson, type JsonObject } from './near-reply.js';

export interface NearSetup {
  readonly engine: Engine;
  /** The schedule to use for a case's protocol version. Default: that version's own. */
  readonly scheduleAt?: (protocolVersion: number) => Schedule;
}

/** Runs a case's calls in order, each on the state that the last one left. */
export function runNearCase(nearCase: NearCase, wasm: Uint8Array, setup: NearSetup): JsonObject[] {
  const { account, calls } = startNearCase(nearCase, new ContractCode(wasm), setup);
  return calls.map((call, index) => reading(`calls[${index}]`, () => runCall(account, call)));
}

/** A case's account before any call, and its calls with all that the case and the setup add to their context. */
export function startNearCase(
  nearCase: NearCase,
  code: ContractCode,
  { engine, scheduleAt }: NearSetup,
): { account: Account; calls: NearCall[] } {
  const { state, validators, lockedBalance, protocolVersion = LATEST_PROTOCOL_VERSION } = nearCase;
  const pricing = scheduleAt ? { schedule: scheduleAt(protocolVersion) } : { protocolVersion };
  return {
    account: new Account(engine, code, { ...NEW_ACCOUNT, storage: state }, validators),
    calls: nearCase.calls.map((call) => ({ ...call, context: { ...call.context, ...pricing, lockedBalance } })),
  };
}

function runCall(account: Account, { method, repeat, context }: NearCall): JsonObject {
  const times = new Float64Array(repeat || 1);
  for (let run = 0; ; run++) {
    const { outcome, milliseconds } = account.call(method, context);
    times[run] = milliseconds;
    if (run + 1 < times.length) continue;

    const reply = outcomeJson(outcome, account.external.refundChanges);
    if (repeat !== undefined) reply.medianNs = Math.round(times.sort()[times.length >> 1]! * 1e6);
    return reply;
  }
}
