// Each kind of query: what it takes, and what it reads from the state after a block.
import * as v from 'valibot';
import { contractIdJson } from '../../chain/actions.js';
import { callErrorJson, type NodeError } from '../../chain/errors.js';
import { fromBinary, hashOf, idText, toBinary } from '../../chain/ids.js';
import { keyBytes, storedKey } from '../../chain/keys.js';
import type { Account } from '../../chain/records.js';
import type { BlockContext } from '../../chain/runtime/context.js';
import { view } from '../../chain/runtime/function-call.js';
import type { State } from '../../chain/state.js';
import { compareBytes } from '../../logic/byte-map.js';
import type { GlobalContractId } from '../../logic/receipts.js';
import { internalError } from './errors.js';
import { accountId, base64, hash, pageSize, publicKey, readParams, storedPublicKey } from './params.js';
import { debugCallError, debugString } from './rust-debug.js';
import { accessKeyView, accountView, toBase64 } from './state-views.js';

/** A variant of nearcore's `RpcQueryError`, without the block that it names. */
export class QueryError {
  constructor(
    readonly name: string,
    readonly info: object,
    readonly text: string,
    /** Set where the `query` method gives this text as a result, and no error. */
    readonly legacyText?: string,
  ) {}
}

/** Reads its parameters first, since a node refuses bad ones before it looks for the block. */
export type Query = (params: unknown) => (block: BlockContext) => object;

function query<Entries extends v.ObjectEntries>(
  entries: Entries,
  read: (request: v.InferOutput<v.ObjectSchema<Entries, undefined>>, block: BlockContext) => object,
): Query {
  const schema = v.object(entries);
  return (params) => read.bind(undefined, readParams(schema, params));
}

const MAX_PAGE_KEYS = 100;
const MAX_PAGE_ENTRIES = 10_000;
const MAX_PAGE_BYTES = 50_000;

const ofKey = { account_id: accountId, public_key: publicKey };

export const queries = {
  view_account: query({ account_id: accountId }, ({ account_id }, { state }) => accountView(known(state, account_id))),

  view_code: query({ account_id: accountId }, ({ account_id }, { state }) => {
    const code = state.code(account_id, known(state, account_id));
    if (code !== undefined) return codeView(code);
    const text = `Contract code for contract ID #${account_id} has never been observed on the node`;
    throw new QueryError('NO_CONTRACT_CODE', { contract_account_id: account_id }, text);
  }),

  view_global_contract_code: query({ code_hash: hash }, ({ code_hash }, { state }) =>
    globalCode(state, { codeHash: fromBinary(code_hash) }, `CodeHash(${idText(code_hash)})`),
  ),

  view_global_contract_code_by_account_id: query({ account_id: accountId }, ({ account_id }, { state }) =>
    globalCode(state, { account: account_id }, `AccountId(AccountId("${account_id}"))`),
  ),

  view_state: query(
    { account_id: accountId, prefix_base64: base64, after_key_base64: v.nullish(base64), limit: pageSize },
    ({ account_id, prefix_base64: prefix, after_key_base64: after, limit }, { state }) => {
      if (after && !toBinary(after).startsWith(toBinary(prefix)))
        throw internalError('after_key must start with prefix');
      known(state, account_id);
      const entries = state.storage(account_id, prefix).filter(([key]) => !after || compareBytes(key, after) > 0);
      const page = after || limit ? statePage(entries, account_id, limit ?? Infinity) : entries;
      const values = page.map(([key, value]) => ({ key: toBase64(key), value: toBase64(value) }));
      return { values, last_key: page.length < entries.length ? values.at(-1)!.key : undefined };
    },
  ),

  view_access_key: query(ofKey, ({ account_id, public_key }, { state }) => {
    const key = state.accessKey(account_id, public_key);
    if (key !== undefined) return accessKeyView(key);
    const absent = `${public_key} does not exist while viewing`;
    throw new QueryError(
      'UNKNOWN_ACCESS_KEY',
      { public_key },
      `Access key for public key ${absent}`,
      `access key ${absent}`,
    );
  }),

  view_access_key_list: query(
    { account_id: accountId, after_key: v.nullish(storedPublicKey), limit: pageSize },
    ({ account_id, after_key, limit }, { state }) => {
      const after = after_key && keyBytes(storedKey(after_key));
      const keys = state
        .accessKeys(account_id)
        .map(([name, key]) => ({ name, key, bytes: keyBytes(name) }))
        .filter(({ bytes }) => !after || compareBytes(bytes, after) > 0)
        .sort((a, b) => compareBytes(a.bytes, b.bytes));
      const page = after || limit ? keys.slice(0, Math.min(limit ?? Infinity, MAX_PAGE_KEYS)) : keys;
      return {
        keys: page.map(({ name, key }) => ({ public_key: name, access_key: accessKeyView(key) })),
        last_key: page.length < keys.length ? page.at(-1)!.name : undefined,
      };
    },
  ),

  view_gas_key_nonces: query(ofKey, ({ account_id, public_key }, { state }) => {
    const nonces = state.accessKey(account_id, public_key)?.gasKey?.nonces;
    if (nonces !== undefined) return { nonces };
    const text = `Gas key for public key ${public_key} does not exist while viewing`;
    throw new QueryError('UNKNOWN_GAS_KEY', { public_key }, text);
  }),

  call_function: query(
    { account_id: accountId, method_name: v.string(), args_base64: base64 },
    ({ account_id, method_name, args_base64 }, block) => {
      const outcome = view(block, account_id, known(block.state, account_id), method_name, args_base64);
      if (outcome === undefined) {
        const debug = (id: string): string => `CompilationError(CodeDoesNotExist { account_id: ${id} })`;
        const json = { CompilationError: { CodeDoesNotExist: { account_id } } };
        throw failedCall(json, debug(`AccountId("${account_id}")`), debug(`"${account_id}"`));
      }
      const { error, result, logs } = outcome;
      if (error === undefined) return { result: result.kind === 'value' ? Array.from(result.value) : [], logs };
      const [json, debug] = [callErrorJson(error), debugCallError(error)];
      const { ExecutionError: text } = json as { ExecutionError?: string };
      throw failedCall(json, text === undefined ? debug : `ExecutionError(${debugString(text)})`, debug);
    },
  ),
} satisfies Record<string, Query>;

function known(state: State, id: string): Account {
  const account = state.account(id);
  if (account !== undefined) return account;
  throw new QueryError('UNKNOWN_ACCOUNT', { requested_account_id: id }, `account ${id} does not exist while viewing`);
}

function codeView(code: Uint8Array): object {
  return { code_base64: toBase64(code), hash: idText(hashOf(code)) };
}

function globalCode(state: State, contract: GlobalContractId, debug: string): object {
  const code = state.globalCode(contract);
  if (code !== undefined) return codeView(code);
  const text = `Global contract code with identifier ${debug} has never been observed on the node`;
  throw new QueryError('NO_GLOBAL_CONTRACT_CODE', { identifier: contractIdJson(contract) }, text);
}

/** A page ends with the entry that takes it to its size. A node counts the account, and two bytes, in each key. */
function statePage<Entry extends readonly Uint8Array[]>(entries: Entry[], account: string, limit: number): Entry[] {
  let bytes = 0;
  return entries.slice(0, Math.min(limit, MAX_PAGE_ENTRIES)).filter(([key, value]) => {
    const hasRoom = bytes < MAX_PAGE_BYTES;
    bytes += account.length + 2 + key!.length + value!.length;
    return hasRoom;
  });
}

/** The error has two `Debug` forms: that of its JSON's type, and the VM's own. */
function failedCall(json: NodeError, debug: string, vmDebug: string): QueryError {
  const text = `Function call returned an error: ${debug}`;
  return new QueryError(
    'CONTRACT_EXECUTION_ERROR',
    { vm_error: json },
    text,
    `wasm execution failed with error: ${vmDebug}`,
  );
}
