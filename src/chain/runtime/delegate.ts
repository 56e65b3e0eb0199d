import { defaultCryptography } from '../../crypto/backend.js';
import type { Delegate } from '../actions.js';
import { reject, rejectingAs } from '../errors.js';
import { actionReceipt } from '../receipts.js';
import { delegateMessage } from '../wire/actions.js';
import { isSignedBy } from '../wire/signatures.js';
import { checkPermission, nonceBound, nonceOf, withNonce } from './access-keys.js';
import type { Execution } from './context.js';
import { prepaidGas, sendFees } from './fees.js';

const KEY_ERROR = 'DelegateActionAccessKeyError';

/** Sends the inner actions in the account's name. The relayer stays their signer, and so gets the unused gas. */
export function delegate(run: Execution, action: Delegate): void {
  const { id, network } = run;
  const { sender, receiver, actions, publicKey, signature } = action;
  if (signature !== undefined && !isSignedBy(publicKey, defaultCryptography.sha256(delegateMessage(action)), signature))
    reject('DelegateActionInvalidSignature');
  if (run.block.header.height > action.maxBlockHeight) reject('DelegateActionExpired');
  if (sender !== id) reject('DelegateActionSenderDoesNotMatchTxReceiver', { sender_id: sender, receiver_id: id });
  useKey(run, action);

  run.burntGas += sendFees(actions, receiver, sender === receiver, network.schedule);
  run.forwardedGas += prepaidGas(actions, receiver, network.schedule);
  run.sent.push(actionReceipt(id, receiver, actions, run.receipt));
}

function useKey({ id, state, network, block }: Execution, action: Delegate): void {
  const { publicKey, nonce, nonceIndex } = action;
  const key =
    state.accessKey(id, publicKey) ??
    reject(KEY_ERROR, { AccessKeyNotFound: { account_id: id, public_key: publicKey } });
  const { gasKey, permission } = key;
  if (nonceIndex === undefined) {
    if (gasKey !== undefined) reject(KEY_ERROR, 'DelegateActionRequiresNonGasKey');
  } else if (gasKey === undefined) {
    reject(KEY_ERROR, 'DelegateActionRequiresGasKey');
  } else if (nonceIndex >= gasKey.nonces.length) {
    reject('DelegateActionInvalidNonceIndex', { nonce_index: nonceIndex, num_nonces: gasKey.nonces.length });
  }

  const [last, bound] = [nonceOf(key, nonceIndex), nonceBound(block.header.height)];
  if (nonce <= last) reject('DelegateActionInvalidNonce', { delegate_nonce: nonce, ak_nonce: last });
  if (nonce >= bound) reject('DelegateActionNonceTooLarge', { delegate_nonce: nonce, upper_bound: bound });
  if (permission !== undefined) {
    const { fixDelegatedDepositError } = network.features;
    rejectingAs(KEY_ERROR, () =>
      checkPermission(permission, action.receiver, action.actions, fixDelegatedDepositError),
    );
  }
  state.setAccessKey(id, publicKey, withNonce(key, nonceIndex, nonce));
}
