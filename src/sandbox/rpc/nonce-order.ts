/*
 * A node's pool sorts each key's transactions by nonce, so those that a client sends at once may arrive in any order.
 * Here each runs as it arrives, and nonce 7 would spoil nonce 6. So one that skips a few nonces waits briefly for them.
 */
import type { TransactionError } from '../../chain/errors.js';
import type { SignedTransaction } from '../../chain/wire/transactions.js';
import type { Ledger } from '../ledger.js';

const HOLD_MS = 250;

/** A wider gap is a client's way of choosing nonces, and nothing will fill it. */
const WIDEST_GAP = 10_000n;

interface Held {
  readonly transaction: SignedTransaction;
  run(): void;
}

/** Each in order of nonce. */
const pools = new WeakMap<Ledger, Held[]>();

/** As `Ledger.submit`. */
export function submitInOrder(ledger: Ledger, transaction: SignedTransaction): Promise<TransactionError | undefined> {
  const pool = pools.get(ledger) ?? [];
  pools.set(ledger, pool);
  const { nonce } = transaction.key;

  /** Runs this key's transactions whose turn has come, and with `overdue` all up to this one. */
  const release = (overdue: boolean): void => {
    for (const held of pool.filter((each) => sharesNonces(each.transaction, transaction))) {
      if (isEarly(ledger, held.transaction) && !(overdue && held.transaction.key.nonce <= nonce)) return;
      pool.splice(pool.indexOf(held), 1);
      held.run();
    }
  };

  return new Promise((resolve, reject) => {
    const timer = setTimeout(release, HOLD_MS, true);
    const run = (): void => {
      clearTimeout(timer);
      try {
        resolve(ledger.submit(transaction));
      } catch (error) {
        reject(error);
      }
    };
    pool.splice(pool.findLastIndex((held) => held.transaction.key.nonce <= nonce) + 1, 0, { transaction, run });
    release(false);
  });
}

function sharesNonces(a: SignedTransaction, b: SignedTransaction): boolean {
  return a.signer === b.signer && a.key.publicKey === b.key.publicKey && a.key.nonceIndex === b.key.nonceIndex;
}

function isEarly(ledger: Ledger, { signer, key }: SignedTransaction): boolean {
  const stored = ledger.stateAfter(ledger.latest)?.accessKey(signer, key.publicKey);
  const used = key.nonceIndex === undefined ? stored?.nonce : stored?.gasKey?.nonces[key.nonceIndex];
  return used !== undefined && key.nonce > used + 1n && key.nonce <= used + WIDEST_GAP;
}
