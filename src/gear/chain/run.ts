import type { GasProfiler } from '../../support/gas-recorder.js';
import type { ActorId } from '../ids.js';
import type { GearSchedule } from '../schedule.js';
import type { Task } from './agenda.js';
import type { EventLog } from './events.js';
import type { ChainMessage, MessageResult } from './results.js';
import type { State } from './state.js';

/** One stretch of work on a state: a block, a user's call or a query. It holds what is forgotten afterwards. */
export class Run {
  readonly results: MessageResult[] = [];
  readonly toUsers: ChainMessage[] = [];
  /** Programs that were to be created from unknown code. Until the run ends, they are not taken for users. */
  readonly uncreated: ActorId[] = [];

  constructor(
    readonly state: State,
    readonly schedule: GearSchedule,
    /** What is left of the block's gas. */
    public allowance = 0,
    /** Present if the run is the pallet's and not gtest's. Without it, no event is even built. */
    readonly pallet?: EventLog,
    /** Absent from trial runs and queries, which burn nothing. */
    readonly profiler?: GasProfiler,
  ) {}

  isUser(id: ActorId): boolean {
    return !this.state.programs.has(id) && !this.uncreated.includes(id);
  }

  useAllowance(gas: number): void {
    this.allowance = Math.max(0, this.allowance - gas);
  }

  /** A change to the agenda takes a storage write from the allowance. */
  plan(height: number, task: Task): void {
    if (this.state.agenda.add(height, task)) this.useAllowance(this.schedule.dbWeights.write);
  }

  cancel(height: number, task: Task): void {
    if (this.state.agenda.remove(height, task)) this.useAllowance(this.schedule.dbWeights.write);
  }

  /** Spends a message's or a reservation's gas for good. */
  burn(holder: string, gas: number): void {
    this.state.gas.spend(holder, gas);
    this.state.bank.collectFee(gas);
  }

  /** Ends a message or a reservation, and refunds the gas that nothing else can use. */
  settle(holder: string): void {
    const refund = this.state.gas.end(holder);
    if (refund) this.state.bank.refundGas(refund.payer, refund.gas);
  }
}
