import { defaultCryptography } from '../../crypto/backend.js';
import type { PromiseResult } from '../../logic/context.js';
import type { Outcome } from '../../logic/outcome.js';
import { EngineError } from '../../support/engine-error.js';
import type { ContractCode } from '../../vm/contract-code.js';
import { Engine } from '../../vm/engine.js';
import type { RunOptions } from '../../vm/run-options.js';
import { toChainAction, type FunctionCall } from '../actions.js';
import { callErrorJson, reject, Rejection } from '../errors.js';
import { deriveId, fromBinary, toBinary, type Id } from '../ids.js';
import { keyBytes } from '../keys.js';
import type { Network } from '../network.js';
import { actionReceipt } from '../receipts.js';
import type { Account } from '../records.js';
import { checkBalance, type BlockContext, type Execution } from './context.js';
import { contractCodeOf } from './contracts.js';
import { ChainExternal } from './external.js';

const FAILED: PromiseResult = { kind: 'failed' };

export function functionCall(run: Execution, action: FunctionCall, position: number): void {
  const { id, block, receipt, existing: account } = run;
  const { header, probes } = block;
  checkBalance(account.balance + action.deposit, id);
  const panic = probes.sabotage?.(action, receipt);
  if (panic !== undefined)
    failCall({ group: 'HostError', kind: 'GuestPanic', message: `Smart contract panicked: ${panic}` });
  const code =
    run.state.code(id, account) ??
    reject('FunctionCallError', { CompilationError: { CodeDoesNotExist: { account_id: id } } });

  const actionId = deriveId(receipt.id, header.height, -1 - position);
  const external = new ChainExternal(block, id, actionId);
  const isLast = position === receipt.actions.length - 1;
  const outcome = runOrReject(run.network, contractCodeOf(code), action.method, {
    external,
    account: id,
    signer: receipt.signer,
    signerKey: keyBytes(receipt.signerKey),
    predecessor: receipt.predecessor,
    refundTo: receipt.refundTo,
    input: action.args,
    deposit: action.deposit,
    gas: action.gas,
    promiseResults: run.inputs.map((value) => (value === undefined ? FAILED : { kind: 'value', value })),
    dataReceivers: isLast ? receipt.outputs.map(({ receiver }) => receiver) : undefined,
    blockHeight: header.height,
    blockTimestamp: header.timestamp,
    epochHeight: header.epochHeight,
    randomSeed: defaultCryptography.sha256(fromBinary(header.hash, fromBinary(actionId, seedInput), 32)),
    balance: account.balance,
    lockedBalance: account.lockedBalance,
    storageUsage: account.storageUsage,
    accountContract: account.contract,
    trace: probes.trace,
    profiler: probes.profiler,
  });
  run.calls.push(outcome);
  run.burntGas += outcome.burntGas;
  if (outcome.error !== undefined) failCall(outcome.error);

  const { result, balance, storageUsage } = outcome;
  run.account = { ...account, balance, storageUsage };
  run.forwardedGas += outcome.usedGas - outcome.burntGas + outcome.distributedGas;
  run.result = result.kind === 'receipt' ? { kind: 'receipt', index: run.sent.length + result.index } : result;
  sendPromises(run, outcome, external.inputs);
}

const seedInput = new Uint8Array(64);

/** Before protocol 87 the engine has no outcome for a module that does not load. A node fails the call, and burns no gas. */
function runOrReject({ engine, schedule }: Network, code: ContractCode, method: string, options: RunOptions): Outcome {
  try {
    return engine.run(code, method, options);
  } catch (thrown) {
    if (!(thrown instanceof EngineError) || schedule.rules.fix_contract_loading_error) throw thrown;
    const rules = { ...schedule.rules, fix_contract_loading_error: true };
    const { error } = new Engine({ schedule: { ...schedule, rules } }).inspect(code);
    if (error?.group !== 'LoadingError') throw thrown;
    return failCall(error);
  }
}

function failCall(error: NonNullable<Outcome['error']>): never {
  throw new Rejection({ FunctionCallError: callErrorJson(error) }, error);
}

function sendPromises(run: Execution, { receipts, resumes }: Outcome, inputs: readonly Id[][]): void {
  const { id, state, block, network } = run;
  const sent = receipts.map(({ receiver, actions, refundTo, yieldDataId }, position) => {
    const links = { kind: yieldDataId ? 'yield' : 'action', inputs: inputs[position]!, refundTo } as const;
    return actionReceipt(id, receiver, actions.map(toChainAction), run.receipt, links);
  });
  sent.forEach((receipt, position) => {
    const { receiver, kind } = receipt;
    receipts[position]!.after.forEach((awaited, input) =>
      sent[awaited]!.outputs.push({ dataId: receipt.inputs[input]!, receiver }),
    );
    if (kind === 'yield') {
      const expiry = block.header.height + network.schedule.limits.yield_timeout_length_in_blocks;
      state.schedule(expiry, { kind: 'timeout', account: id, dataId: receipt.inputs[0]! });
    }
    run.sent.push(receipt);
  });
  for (const { dataId, data } of resumes)
    run.sent.push({ kind: 'resume', id: '', predecessor: id, receiver: id, dataId: toBinary(dataId), data });
}

/** A call that reads the latest block, and can change nothing. Undefined if the account has no code. */
export function view(
  block: BlockContext,
  id: string,
  account: Account,
  method: string,
  input: Uint8Array,
): Outcome | undefined {
  const { header, network, state, probes } = block;
  const code = state.code(id, account);
  return (
    code &&
    network.engine.run(contractCodeOf(code), method, {
      view: true,
      external: new ChainExternal(block, id, header.hash),
      account: id,
      signer: id,
      input,
      blockHeight: header.height,
      blockTimestamp: header.timestamp,
      epochHeight: header.epochHeight,
      randomSeed: fromBinary(header.hash),
      balance: account.balance,
      lockedBalance: account.lockedBalance,
      storageUsage: account.storageUsage,
      accountContract: account.contract,
      trace: probes.trace,
      profiler: probes.profiler,
    })
  );
}
