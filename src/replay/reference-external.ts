import { InMemoryExternal } from '../logic/in-memory-external.js';
import type { Action } from '../logic/receipts.js';

/** A change of a receipt's refund account, and how many of that receipt's actions came before it. */
export interface RefundChange {
  readonly account: string;
  readonly receipt: number;
  readonly actionsBefore: number;
}

/**
 * The world as near-vm-runner's mock shows it. The mock keeps one flat log for each call, of receipts, actions, resumes
 * and refund changes alike, and numbers a receipt or an action by its place there. A contract can see those numbers:
 * one is returned for a state init, and both appear in an error's message.
 */
export class ReferenceExternal extends InMemoryExternal {
  /** Those of the latest call. The reference lists each one as an action. */
  refundChanges: RefundChange[] = [];
  #actionCounts: number[] = [];
  #logLength = 0;

  override beginCall(): void {
    super.beginCall();
    this.refundChanges = [];
    this.#actionCounts = [];
    this.#logLength = 0;
  }

  onReceipt(): number {
    this.#actionCounts.push(0);
    return this.#logLength++;
  }

  onAction(_action: Action, receipt: number): number {
    this.#actionCounts[receipt]!++;
    return this.#logLength++;
  }

  onRefundTo(account: string, receipt: number): void {
    this.refundChanges.push({ account, receipt, actionsBefore: this.#actionCounts[receipt]! });
    this.#logLength++;
  }

  /** The mock also logs the resumes that it refuses. */
  override resumeYield(account: string, dataId: Uint8Array, data: Uint8Array): boolean {
    this.#logLength++;
    return super.resumeYield(account, dataId, data);
  }
}
