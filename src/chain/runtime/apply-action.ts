import type { ChainAction } from '../actions.js';
import { reject } from '../errors.js';
import { addKey, deleteKey, fundGasKey, newKey } from './access-keys.js';
import { createAccount, deleteAccount, transfer } from './accounts.js';
import type { Execution } from './context.js';
import {
  contractCodeOf,
  deployGlobalContract,
  initDeterministicAccount,
  initUniversalAccount,
  useGlobalContract,
  withCode,
} from './contracts.js';
import { delegate } from './delegate.js';
import { functionCall } from './function-call.js';
import { stake } from './staking.js';

type Kind = ChainAction['kind'];

/** These decide for themselves what to do if the account does not exist. */
const needsNoAccount = new Set<Kind>(['CreateAccount', 'Transfer', 'DeterministicStateInit', 'UniversalStateInit']);

/** Any account may send these to any other. */
const needsNoOwner = new Set<Kind>([...needsNoAccount, 'FunctionCall', 'Delegate', 'TransferToGasKey']);

/** Rejects with an `ActionErrorKind`. */
export function applyAction(run: Execution, action: ChainAction, position: number): void {
  const { id, account, actor } = run;
  if (!needsNoAccount.has(action.kind)) {
    if (account === undefined) reject('AccountDoesNotExist', { account_id: id });
    if (account.bootstrapNonce !== undefined) reject('AccountNotInitialized', { account_id: id });
  }
  if (actor !== id && !needsNoOwner.has(action.kind)) reject('ActorNoPermission', { account_id: id, actor_id: actor });

  switch (action.kind) {
    case 'FunctionCall':
      return functionCall(run, action, position);
    case 'Transfer':
      return transfer(run, action);
    case 'CreateAccount':
      return createAccount(run);
    case 'DeleteAccount':
      return deleteAccount(run, action);
    case 'Stake':
      return stake(run, action);
    case 'AddKey':
      return addKey(run, action.publicKey, newKey(run.block.header.height, action));
    case 'DeleteKey':
      return deleteKey(run, action);
    case 'TransferToGasKey':
      return fundGasKey(run, action.publicKey, action.deposit);
    case 'WithdrawFromGasKey':
      fundGasKey(run, action.publicKey, -action.amount);
      return run.credit(action.amount);
    case 'DeployContract':
      run.account = withCode(run.state, id, run.existing, contractCodeOf(action.code));
      return;
    case 'DeployGlobalContract':
      return deployGlobalContract(run, action);
    case 'UseGlobalContract':
      return useGlobalContract(run, action.contract);
    case 'DeterministicStateInit':
      return initDeterministicAccount(run, action);
    case 'UniversalStateInit':
      return initUniversalAccount(run, action);
    case 'Delegate':
      return delegate(run, action);
  }
}
