import { priceOf } from '../../gear/chain/bank.js';
import type { Chain } from '../../gear/chain/chain.js';
import { VALUE_PER_GAS } from '../../gear/chain/constants.js';
import type { BlockResult } from '../../gear/chain/results.js';
import type { MessageId } from '../../gear/ids.js';

/** Watches a chain's books, which a case's outcomes show only in part. Each field holds the first breach of a rule. */
export class Audit {
  valueLeak: string | undefined;
  gasLeak: string | undefined;
  overspending: string | undefined;
  private readonly gasLeft = new Map<MessageId, number>();
  private burned = 0;

  constructor(private readonly minted: bigint) {}

  sent(id: MessageId, gasLimit: number): void {
    this.gasLeft.set(id, gasLimit);
  }

  checkBurning({ height, results }: BlockResult): void {
    for (const { message, gasBurned } of results) {
      this.burned += gasBurned;
      const left = this.gasLeft.get(message.id) ?? Infinity;
      if (!(gasBurned >= 0 && gasBurned <= left))
        this.overspending ??= `in block ${height}, ${message.id} burned ${gasBurned} gas, with ${left} left`;
      this.gasLeft.set(message.id, left - gasBurned);
    }
  }

  checkBooks({ state }: Chain, step: number): void {
    const { bank, gas, queue, waitlist, mailbox, delayed } = state;
    const when = `after steps[${step}]`;
    const held = [...bank.balances.values(), bank.inTransit, bank.prepaid, bank.fees, bank.dust];
    const total = held.reduce((sum, value) => sum + value);
    if (total !== this.minted) this.valueLeak ??= `${when} there is ${total}, but ${this.minted} was minted`;
    const messages = queue.toArray().length + waitlist.size + mailbox.size + delayed.size;
    if (bank.inTransit < 0n || (messages === 0 && bank.inTransit > 0n))
      this.valueLeak ??= `${when}, ${messages} messages carry ${bank.inTransit}`;

    if (gas.total() * VALUE_PER_GAS !== bank.prepaid)
      this.gasLeak ??= `${when} there is ${gas.total()} gas, but ${bank.prepaid / VALUE_PER_GAS} is paid for`;
    if (bank.fees < priceOf(this.burned))
      this.gasLeak ??= `${when}, ${this.burned} gas is burned, but the fees are only ${bank.fees}`;
  }
}
