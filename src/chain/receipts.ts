// What accounts send each other. These are plain data, since a sandbox stores the ones that are on their way.
import type { GlobalContractId } from '../logic/receipts.js';
import type { ChainAction } from './actions.js';
import type { Id } from './ids.js';
import type { KeyText } from './keys.js';

/** The sender of refunds. */
export const SYSTEM = 'system';

const NO_KEY = 'ed25519:11111111111111111111111111111111';

interface Envelope {
  /** Set as it is sent, once its place among its siblings is known. */
  id: Id;
  readonly predecessor: string;
  readonly receiver: string;
}

export interface ActionReceipt extends Envelope {
  /** A yield stays with its sender, until the data of its one input resumes it. */
  readonly kind: 'action' | 'yield';
  readonly signer: string;
  readonly signerKey: KeyText;
  /** Who gets the deposits back after a failure, if not the predecessor. */
  readonly refundTo: string | undefined;
  /** What its gas was bought for. */
  readonly gasPrice: bigint;
  /** The data that it waits for. */
  readonly inputs: readonly Id[];
  /** Who waits for its result. */
  readonly outputs: { readonly dataId: Id; readonly receiver: string }[];
  readonly actions: readonly ChainAction[];
}

export interface DataReceipt extends Envelope {
  readonly kind: 'data' | 'resume';
  readonly dataId: Id;
  /** Undefined after a failure or a timeout. */
  readonly data: Uint8Array | undefined;
}

export interface GlobalContractReceipt extends Envelope {
  readonly kind: 'globalContract';
  readonly contract: GlobalContractId;
  readonly code: Uint8Array;
}

export type ChainReceipt = ActionReceipt | DataReceipt | GlobalContractReceipt;

export function hasActions(receipt: ChainReceipt): receipt is ActionReceipt {
  return receipt.kind === 'action' || receipt.kind === 'yield';
}

/** Who signed and paid for a tree of receipts. */
export type Payer = Pick<ActionReceipt, 'signer' | 'signerKey' | 'gasPrice'>;

export function actionReceipt(
  predecessor: string,
  receiver: string,
  actions: readonly ChainAction[],
  { signer, signerKey, gasPrice }: Payer,
  { kind = 'action', inputs = [], refundTo }: Partial<Pick<ActionReceipt, 'kind' | 'inputs' | 'refundTo'>> = {},
): ActionReceipt {
  return { kind, id: '', predecessor, receiver, signer, signerKey, refundTo, gasPrice, inputs, outputs: [], actions };
}

export function depositRefund(receiver: string, deposit: bigint): ActionReceipt {
  const payer = { signer: SYSTEM, signerKey: NO_KEY, gasPrice: 0n };
  return actionReceipt(SYSTEM, receiver, [{ kind: 'Transfer', deposit }], payer);
}

/** It names the signer's key, whose allowance or balance gets the tokens back. */
export function gasRefund({ signer, signerKey }: Payer, deposit: bigint): ActionReceipt {
  return actionReceipt(SYSTEM, signer, [{ kind: 'Transfer', deposit }], { signer, signerKey, gasPrice: 0n });
}

export interface Transaction {
  readonly hash: Id;
  readonly signer: string;
  readonly receiver: string;
  readonly actions: readonly ChainAction[];
  /** Undefined if the chain's user acts for the signer, with no key. */
  readonly key: KeyUse | undefined;
}

export interface KeyUse {
  readonly publicKey: KeyText;
  /** Undefined for the key's next one. */
  readonly nonce: bigint | undefined;
  /** Which of a gas key's nonces. */
  readonly nonceIndex: number | undefined;
  /** Whether the nonce must be the very next one. */
  readonly isStrict: boolean;
}
