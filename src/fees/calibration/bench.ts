// Runs a batch of one probe's calls in a real contract, and reads the clock and the gas around them.
import { littleEndian } from '../../crypto/bytes.js';
import type { GasLedger, Profile } from '../../costs/profile.js';
import type { Schedule } from '../../costs/schedule.js';
import type { AsyncExternal, External } from '../../logic/external.js';
import type { HostCall } from '../../logic/host-call.js';
import { hostFunction } from '../../logic/host-function.js';
import type { Outcome } from '../../logic/outcome.js';
import { EngineError } from '../../support/engine-error.js';
import { andThen, type Awaitable } from '../../support/awaitable.js';
import type { ContractCode } from '../../vm/contract-code.js';
import { Engine } from '../../vm/engine.js';
import { Address, METHOD, START, STOP } from './harness.js';
import type { MeasureOptions } from './options.js';
import type { Probe } from './probe.js';

/** The call did not do the work that was to be timed. */
export class Untimeable extends Error {}

export interface Batch {
  readonly nanoseconds: number;
  readonly profile: Profile;
}

const MOST = Number.MAX_SAFE_INTEGER;

/** The fees stay. Only the limits on how much one contract call may do are lifted, so that a batch can be long. */
function withRoomToRepeat(schedule: Schedule): Schedule {
  const limits = {
    ...schedule.limits,
    max_gas_burnt: MOST,
    max_total_prepaid_gas: MOST,
    max_number_logs: MOST,
    max_total_log_length: MOST,
    max_promises_per_function_call_action: MOST,
    max_state_init_entries: MOST,
    per_receipt_storage_proof_size_limit: MOST,
  };
  return { ...schedule, limits };
}

export class Bench {
  private readonly engine: Engine;
  private readonly waits: boolean;
  private batches = 0;
  private start!: (call: HostCall) => Awaitable<number>;
  private stop!: (call: HostCall, total: bigint) => void;

  constructor(
    schedule: Schedule,
    { hostFunctions = [], cryptography, runAsync = false }: MeasureOptions,
    private readonly external: AsyncExternal,
  ) {
    const clock = [
      hostFunction({ name: START, params: [], returns: 'u32', run: (call) => this.start(call) }),
      hostFunction({ name: STOP, params: ['total: u64'], run: (call, total) => this.stop(call, BigInt(total)) }),
    ];
    this.waits = runAsync;
    this.engine = new Engine({
      schedule: withRoomToRepeat(schedule),
      hostFunctions: [...hostFunctions, ...clock],
      cryptography,
      cacheSize: 4096,
    });
  }

  async prepare(code: ContractCode): Promise<void> {
    await this.engine.prepare(code);
  }

  /** @throws Untimeable if the contract fails, or a call returns what it should not. */
  async time(code: ContractCode, probe: Probe, count: number): Promise<Batch> {
    const { engine, external } = this;
    const serial = littleEndian(++this.batches, 4);
    const keys = probe.stored ? Array.from({ length: count }, (_, at) => keyOf(probe, at + 1, serial)) : [];
    let [ledger, started, total] = [undefined as GasLedger | undefined, 0, 0n];
    let batch!: Batch;

    this.start = (call) => {
      call.writeMemory(Address.table, probe.image);
      if (probe.unique) call.writeMemory(probe.unique.address + 4, serial);
      let ready: Awaitable<unknown> = undefined;
      for (const { fn, values } of probe.before) ready = andThen(ready, () => fn.run(call, ...values));
      return andThen(ready, () => {
        ledger = call.gas.ledger();
        started = performance.now();
        return count;
      });
    };
    this.stop = (call, sum) => {
      const nanoseconds = (performance.now() - started) * 1e6;
      [batch, total] = [{ nanoseconds, profile: call.gas.ledger().profile(ledger) }, sum];
    };

    const { stored, returns } = probe;
    const options = { ...probe.context, gas: MOST, storageUsage: 2 ** 40, external };
    // Stored by a call of their own, so that the timed one finds them where an earlier transaction would leave them.
    if (stored) await this.change(keys, (key) => external.storageSet(key, stored));
    let outcome: Outcome;
    try {
      outcome = this.waits
        ? await engine.runAsync(code, METHOD, options)
        : engine.run(code, METHOD, { ...options, external: external as External });
    } catch (thrown) {
      if (thrown instanceof TypeError && thrown.message.includes('Engine.runAsync'))
        throw new TypeError(`${thrown.message}: set runAsync to true`);
      throw probe.isOwn && !(thrown instanceof EngineError) ? new Untimeable(`throws ${String(thrown)}`) : thrown;
    }
    if (stored) await this.change(keys, (key) => external.storageRemove(key));
    else if (probe.unique) await this.change(outcome.stateChanges, ({ key }) => external.storageRemove(key));

    const { error } = outcome;
    if (error !== undefined) throw new Untimeable(`fails with ${error.kind}: ${error.message}`);
    if (returns !== undefined && total !== BigInt.asUintN(64, returns * BigInt(count)))
      throw new Untimeable(count === 1 ? `returns ${total}, not ${returns}` : `does not return ${returns} every time`);
    return batch;
  }

  private async change<Item>(items: readonly Item[], write: (item: Item) => unknown): Promise<void> {
    await this.external.beginCall?.();
    for (const item of items) {
      const written = write(item);
      if (this.waits) await written;
    }
    await this.external.endCall?.(true);
  }
}

function keyOf({ unique }: Probe, number: number, serial: Uint8Array): Uint8Array {
  const key = unique!.bytes.slice();
  for (let at = 0; at < 4; at++) [key[at], key[at + 4]] = [number >>> (8 * at), serial[at]!];
  return key;
}
