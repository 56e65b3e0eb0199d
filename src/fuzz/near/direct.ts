// Runs a script on `VMLogic` with no Wasm, charging for the instructions that its module would run.
import type { GasCounter } from '../../costs/gas-counter.js';
import { HostError } from '../../costs/host-error.js';
import { defaultCryptography } from '../../crypto/backend.js';
import type { CallContext } from '../../logic/context.js';
import type { GuestMemory } from '../../logic/guest-memory.js';
import type { Outcome } from '../../logic/outcome.js';
import { VMLogic } from '../../logic/vm-logic.js';
import { NEW_ACCOUNT } from '../../replay/account.js';
import { outcomeJson, type JsonObject } from '../../replay/near-reply.js';
import { ReferenceExternal, type RefundChange } from '../../replay/reference-external.js';
import { nearCostModel } from '../../vm/cost-model.js';
import { ignoreReach } from '../examine.js';
import type { Reach } from '../generator.js';
import { DEFAULT_GAS } from './invariants.js';
import { assemble, layOut, methodName, type Layout, type PlacedStep } from './layout.js';
import { Address, type Call, type Script, type Starvation } from './script.js';
import type { Target } from './target.js';

export const PAGE_SIZE = 65_536;
/** Of a function with no parameters and no locals. */
const FRAME_SIZE = 64;

/** One memory for every call: what a call wrote is zeroed before the next. */
class ReusedMemory implements GuestMemory {
  size = 0;
  private bytes = new Uint8Array(0);
  words = new DataView(this.bytes.buffer);
  private readonly written: number[] = [];

  reset(size: number, data: Uint8Array): void {
    const { written } = this;
    while (written.length > 0) this.bytes.fill(0, written.pop(), written.pop());
    if (size > this.bytes.length) {
      this.bytes = new Uint8Array(size);
      this.words = new DataView(this.bytes.buffer);
    }
    this.size = size;
    this.bytes.fill(0, Address.results, Address.output);
    this.write(Address.data, data);
  }

  view(pointer: number, length: number): Uint8Array {
    return this.bytes.subarray(pointer, pointer + length);
  }

  copy(pointer: number, length: number): Uint8Array {
    return this.bytes.slice(pointer, pointer + length);
  }

  write(pointer: number, bytes: Uint8Array): void {
    this.bytes.set(bytes, pointer);
    this.written.push(pointer + bytes.length, pointer);
  }
}

const memory = new ReusedMemory();

interface Account {
  readonly external: ReferenceExternal;
  balance: bigint;
  storageUsage: number;
}

export interface Played {
  readonly outcomes: readonly Outcome[];
  readonly refundChanges: readonly RefundChange[][];
}

export function playedJson({ outcomes, refundChanges }: Played): JsonObject[] {
  return outcomes.map((outcome, index) => outcomeJson(outcome, refundChanges[index]!));
}

export class Program {
  readonly wasm: Uint8Array;
  readonly #layout: Layout;
  readonly #codeHash: Uint8Array | undefined;
  #gas: number[] | undefined;

  constructor(
    readonly script: Script,
    private readonly target: Target,
  ) {
    this.#layout = layOut(script);
    this.wasm = assemble(this.#layout);
    const seesHash = target.options.hostFunctions !== undefined || this.calls('current_contract_code');
    this.#codeHash = seesHash ? defaultCryptography.sha256(this.wasm) : undefined;
  }

  calls(name: string): boolean {
    return this.script.calls.some(({ steps }) => steps.some(({ fn }) => fn.name === name));
  }

  /** Each call's prepaid gas. That of a starved call comes from a rehearsal. */
  get gas(): readonly number[] {
    return (this.#gas ??= this.#rehearse());
  }

  /** Runs the calls in order. */
  play(reach: Reach = ignoreReach, { gas = this.gas, target = this.target } = {}): Played {
    const account = this.#newAccount();
    const refundChanges: RefundChange[][] = [];
    const outcomes = gas.map((prepaid, index) => {
      const outcome = this.#call(target, account, index, prepaid, reach);
      refundChanges.push(account.external.refundChanges);
      return outcome;
    });
    return { outcomes, refundChanges };
  }

  #rehearse(): number[] {
    const { calls } = this.script;
    const gas = calls.map(({ context }) => context.gas ?? DEFAULT_GAS);
    const last = calls.findLastIndex(({ starvation }) => starvation !== undefined);
    if (last < 0) return gas;
    const account = this.#newAccount();
    try {
      for (let index = 0; index <= last; index++) {
        const { starvation } = calls[index]!;
        if (starvation !== undefined) gas[index] = this.#starve(account, index, gas[index]!, starvation);
        if (index < last) this.#call(this.target, account, index, gas[index]!, ignoreReach);
      }
    } catch {
      // A fault of the engine, which the run itself will meet and report.
    }
    return gas;
  }

  #starve(account: Account, index: number, plenty: number, { step, charge, short }: Starvation): number {
    const steps = this.#layout.calls[index]!;
    const position = steps.findIndex((placed) => placed.step === step);
    const logic = this.#begin(this.target, account, index, plenty);
    const totals: number[] = [];
    const error = this.#load(logic, index) ?? runSteps(logic, steps.slice(0, position), ignoreReach);
    if (error === undefined) {
      watchCharges(logic.gasCounter, totals);
      runSteps(logic, steps.slice(position, position + 1), ignoreReach);
    }
    account.external.endCall(false);
    return totals.length === 0 ? plenty : Math.max(0, totals[charge % totals.length]! - short);
  }

  #call(target: Target, account: Account, index: number, gas: number, reach: Reach): Outcome {
    const logic = this.#begin(target, account, index, gas);
    const outcome = logic.computeOutcome(
      this.#load(logic, index) ?? runSteps(logic, this.#layout.calls[index]!, reach),
    );
    const lasts = outcome.error === undefined && !logic.call.context.view;
    account.external.endCall(lasts);
    if (lasts) [account.balance, account.storageUsage] = [outcome.balance, outcome.storageUsage];
    return outcome;
  }

  #newAccount(): Account {
    const external = new ReferenceExternal({ entries: this.script.state, validators: this.script.validators });
    return { external, balance: NEW_ACCOUNT.balance, storageUsage: NEW_ACCOUNT.storageUsage };
  }

  #begin(target: Target, account: Account, index: number, gas: number): VMLogic {
    const { schedule } = target.at(this.script.protocolVersion);
    const { hostFunctions, removeHostFunctions, cryptography } = target.options;
    const { external } = account;
    const context = contextOf(this.script, this.script.calls[index]!, account, gas);
    const codeHash = this.#codeHash;
    memory.reset(schedule.limits.initial_memory_pages * PAGE_SIZE, this.#layout.data);
    external.beginCall();
    return new VMLogic({
      schedule,
      hostFunctions,
      removeHostFunctions,
      cryptography,
      memory,
      external,
      context,
      codeHash,
    });
  }

  /** Pays to load the module and to enter the method. */
  #load(logic: VMLogic, index: number): Outcome['error'] | HostError {
    const { length } = this.wasm;
    const unpaid = logic.beforeLoadingExecutable(methodName(index), length) ?? logic.afterLoadingExecutable(length);
    if (unpaid !== undefined) return unpaid;
    const fee = nearCostModel(logic.call.schedule.wasmCosts).entryFee!(FRAME_SIZE);
    if (fee > logic.gasCounter.remaining) return logic.processGasLimit(fee);
    logic.gasCounter.burn(fee);
    return undefined;
  }
}

function contextOf({ lockedBalance }: Script, { context }: Call, account: Account, gas: number): CallContext {
  const { view, deposit, input, signer, predecessor, refundTo, blockHeight, blockTimestamp, epochHeight } = context;
  return {
    view,
    gas,
    deposit,
    input,
    account: context.account,
    signer,
    predecessor,
    refundTo,
    blockHeight,
    blockTimestamp,
    epochHeight,
    dataReceivers: context.dataReceivers,
    promiseResults: context.promiseResults?.map((value) => (value ? { kind: 'value', value } : { kind: 'failed' })),
    lockedBalance,
    balance: account.balance,
    storageUsage: account.storageUsage,
  };
}

/** A charge for instructions ends at each load, store and call. */
function runSteps(logic: VMLogic, steps: readonly PlacedStep[], reach: Reach): HostError | undefined {
  const { gasCounter } = logic;
  const price = logic.call.schedule.wasmCosts.regular_op_cost;
  let running: string | undefined;
  // Half of all calls end in a `HostError`, and recording its stack would take longer than the call.
  const errors = Error as { stackTraceLimit?: number };
  const { stackTraceLimit } = errors;
  errors.stackTraceLimit = 0;
  try {
    for (const { step, values, resultAt } of steps) {
      let instructions = resultAt === undefined ? 0 : 1;
      const args = values.map((value) => {
        instructions++;
        if (typeof value !== 'object') return value;
        gasCounter.burn((instructions + 1) * price);
        instructions = 0;
        return memory.words.getBigUint64(value.load, true);
      });
      gasCounter.burn((instructions + 1) * price);
      running = step.fn.name;
      const result = logic.invoke(running, ...args);
      reach(running);
      running = undefined;
      if (resultAt === undefined) continue;
      gasCounter.burn(price);
      if (typeof result === 'bigint') memory.words.setBigUint64(resultAt, result, true);
      else memory.words.setUint32(resultAt, result as number, true);
    }
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof HostError)) throw thrown;
    if (running !== undefined) reach(running, thrown.kind);
    return thrown;
  } finally {
    errors.stackTraceLimit = stackTraceLimit;
  }
}

/** From now on, notes the used gas after each charge that succeeds. */
function watchCharges(counter: GasCounter, totals: number[]): void {
  for (const name of ['pay', 'payPer', 'burn', 'prepay', 'payAction'] as const) {
    const charge = counter[name] as (...args: unknown[]) => void;
    counter[name] = (...args: unknown[]): void => {
      charge.apply(counter, args);
      const used = Number(counter.usedAsU64);
      if (used !== totals.at(-1)) totals.push(used);
    };
  }
}
