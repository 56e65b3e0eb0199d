// Transactions, receipts and their outcomes as near-primitives' views.rs writes them.
import { base58 } from '@scure/base';
import { contractIdJson } from '../../chain/actions.js';
import { idText } from '../../chain/ids.js';
import { hasActions, type ChainReceipt } from '../../chain/receipts.js';
import type { SignedTransaction } from '../../chain/wire/transactions.js';
import { actionCostNames } from '../../costs/names.js';
import type { Profile } from '../../costs/profile.js';
import type { AccountContract } from '../../logic/context.js';
import type { InBlock, OutcomeRecord, TransactionRecord } from '../ledger.js';
import { actionView, codeDigest, signatureText } from './action-views.js';
import { toBase64 } from './state-views.js';

/** From this protocol version, an outcome names the contracts that ran. */
const METADATA_V4_SINCE = 85;

export function transactionView({ signer, key, receiver, actions, signature, hash }: SignedTransaction): object {
  return {
    signer_id: signer,
    public_key: key.publicKey,
    nonce: key.nonce,
    receiver_id: receiver,
    actions: actions.map(actionView),
    priority_fee: 0,
    signature: signatureText(signature),
    hash: idText(hash),
    nonce_index: key.nonceIndex,
    nonce_mode: key.isStrict ? 'strict' : undefined,
  };
}

export function receiptView(receipt: ChainReceipt): object {
  return {
    predecessor_id: receipt.predecessor,
    receiver_id: receipt.receiver,
    receipt_id: idText(receipt.id),
    receipt: contentView(receipt),
    priority: 0,
  };
}

function contentView(receipt: ChainReceipt): object {
  if (hasActions(receipt)) {
    return {
      Action: {
        signer_id: receipt.signer,
        signer_public_key: receipt.signerKey,
        gas_price: String(receipt.gasPrice),
        output_data_receivers: receipt.outputs.map(({ dataId, receiver }) => ({
          data_id: idText(dataId),
          receiver_id: receiver,
        })),
        input_data_ids: receipt.inputs.map(idText),
        actions: receipt.actions.map(actionView),
        is_promise_yield: receipt.kind === 'yield',
        refund_to: receipt.refundTo,
      },
    };
  }
  if (receipt.kind === 'globalContract') {
    const route = { target_shard: 0, already_delivered_shards: [] };
    return {
      GlobalContractDistribution: { id: contractIdJson(receipt.contract), ...route, code: codeDigest(receipt.code) },
    };
  }
  const data = receipt.data === undefined ? null : toBase64(receipt.data);
  return { Data: { data_id: idText(receipt.dataId), data, is_promise_resume: receipt.kind === 'resume' } };
}

export function transactionOutcomeView({ found, block }: InBlock<TransactionRecord>): object {
  const receiptId = idText(found.receipt.id);
  return {
    proof: [],
    block_hash: idText(block.hash),
    id: idText(found.transaction.hash),
    outcome: {
      logs: [],
      receipt_ids: [receiptId],
      gas_burnt: found.burntGas,
      tokens_burnt: String(found.burntTokens),
      executor_id: found.transaction.signer,
      status: { SuccessReceiptId: receiptId },
      metadata: { version: 1, gas_profile: null },
    },
  };
}

export function receiptOutcomeView({ found, block }: InBlock<OutcomeRecord>, protocolVersion: number): object {
  const gas_profile = profileView(found.profile);
  return {
    proof: [],
    block_hash: idText(block.hash),
    id: idText(found.receiptId),
    outcome: {
      logs: found.logs,
      receipt_ids: found.sent.filter(hasActions).map(({ id }) => idText(id)),
      gas_burnt: found.burntGas,
      tokens_burnt: String(found.burntTokens),
      executor_id: found.executor,
      status: resultView(found.result),
      metadata:
        protocolVersion >= METADATA_V4_SINCE
          ? { version: 4, gas_profile, contracts: found.contracts.map(contractView) }
          : { version: 3, gas_profile },
    },
  };
}

export function resultView(result: OutcomeRecord['result']): object {
  if ('error' in result) return { Failure: result.error.json };
  return 'value' in result ? { SuccessValue: toBase64(result.value) } : { SuccessReceiptId: idText(result.receiptId) };
}

const actionCosts = new Set<string>(actionCostNames);

function profileView(profile: Profile): object[] {
  const lines = Object.entries(profile).map(([name, gas]) => ({
    cost_category: actionCosts.has(name) ? 'ACTION_COST' : 'WASM_HOST_COST',
    cost: name.toUpperCase(),
    gas_used: String(gas),
  }));
  return lines.sort((a, b) => (a.cost_category + a.cost < b.cost_category + b.cost ? -1 : 1));
}

function contractView(contract: AccountContract): object | null {
  if (contract.kind === 'none') return null;
  if (contract.kind === 'globalByAccount') return { global_account_id: contract.account };
  return { [contract.kind === 'local' ? 'local' : 'global_hash']: base58.encode(contract.codeHash) };
}
