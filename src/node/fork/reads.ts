// Reads the state at a block, which is given by its hash, into the chain's records.
import { createHash } from 'node:crypto';
import { base58 } from '@scure/base';
import type { InferOutput } from 'valibot';
import type { StorageEntry } from '../../chain/actions.js';
import type { KeyText } from '../../chain/keys.js';
import type { AccessKey, Account } from '../../chain/records.js';
import type { AccountContract } from '../../logic/context.js';
import type { GlobalContractId } from '../../logic/receipts.js';
import * as answers from './answers.js';
import type { Remote, Request } from './remote.js';

const NO_CODE = '1'.repeat(32);

/** Any limit also lifts a node's refusal to show a large account. It may send fewer. */
const ENTRIES_PER_PAGE = 10_000;
const KEYS_PER_PAGE = 100;

const STUCK = 'its last_key does not move on';

export async function account(remote: Remote, block: string, id: string): Promise<Account | undefined> {
  const view = await remote.find(block, 'UNKNOWN_ACCOUNT', {
    ...query(block, 'view_account', { account_id: id }),
    what: `the account ${id}`,
    schema: answers.account,
  });
  return (
    view && {
      balance: view.amount,
      lockedBalance: view.locked,
      storageUsage: view.storage_usage,
      contract: contractOf(view),
      bootstrapNonce: view.bootstrap_nonce ?? undefined,
    }
  );
}

/** The account says that it has code, so a node that finds none is at fault. */
export async function code(remote: Remote, block: string, id: string, codeHash: Uint8Array): Promise<Uint8Array> {
  const view = await remote.read(block, {
    ...query(block, 'view_code', { account_id: id }),
    ...codeWithHash(base58.encode(codeHash)),
    what: `the code of ${id}`,
  });
  return view.code_base64;
}

export async function globalCode(remote: Remote, block: string, id: GlobalContractId): Promise<Uint8Array | undefined> {
  const name = 'account' in id ? id.account : base58.encode(id.codeHash);
  const view = await remote.find(block, 'NO_GLOBAL_CONTRACT_CODE', {
    ...('account' in id
      ? query(block, 'view_global_contract_code_by_account_id', { account_id: name })
      : query(block, 'view_global_contract_code', { code_hash: name })),
    ...codeWithHash('account' in id ? undefined : name),
    what: `the global contract ${name}`,
  });
  return view?.code_base64;
}

export async function accessKey(
  remote: Remote,
  block: string,
  id: string,
  key: KeyText,
): Promise<AccessKey | undefined> {
  if (isHashOfKey(key)) return new Map(await accessKeys(remote, block, id)).get(key);
  const view = await remote.find(block, 'UNKNOWN_ACCESS_KEY', {
    ...query(block, 'view_access_key', { account_id: id, public_key: key }),
    what: `the key ${key} of ${id}`,
    schema: answers.accessKey,
  });
  return view && keyOf(remote, block, id, key, view);
}

export async function accessKeys(remote: Remote, block: string, id: string): Promise<[KeyText, AccessKey][]> {
  const keys: [KeyText, AccessKey][] = [];
  const cursors = new Set<KeyText>();
  for (let after_key: KeyText | undefined; ;) {
    const page = await remote.read(block, {
      ...query(block, 'view_access_key_list', { account_id: id, limit: KEYS_PER_PAGE, after_key }),
      what: `the keys of ${id}`,
      schema: answers.accessKeyPage,
      flaw: ({ last_key }) => (last_key && cursors.has(last_key) ? STUCK : undefined),
    });
    for (const { public_key, access_key } of page.keys)
      keys.push([public_key, await keyOf(remote, block, id, public_key, access_key)]);
    if (!page.last_key) return keys;
    cursors.add((after_key = page.last_key));
  }
}

/** The RPC takes only a prefix. A key sorts first among those that start with it, so one entry is enough. */
export async function storageValue(
  remote: Remote,
  block: string,
  id: string,
  key: Uint8Array,
): Promise<Uint8Array | undefined> {
  const { values } = await storagePage(remote, block, id, key, 1);
  // A node from before paging ignores the limit.
  return values.find((entry) => entry.key.length === key.length)?.value;
}

export async function storage(remote: Remote, block: string, id: string, prefix: Uint8Array): Promise<StorageEntry[]> {
  const entries: StorageEntry[] = [];
  for (let after: Uint8Array | undefined; ;) {
    const { values, last_key } = await storagePage(remote, block, id, prefix, ENTRIES_PER_PAGE, after);
    for (const { key, value } of values) entries.push([key, value]);
    if (!last_key) return entries;
    after = last_key;
  }
}

function storagePage(
  remote: Remote,
  block: string,
  account_id: string,
  prefix: Uint8Array,
  limit: number,
  after?: Uint8Array,
): Promise<InferOutput<typeof answers.storagePage>> {
  const [prefix_base64, after_key_base64] = [prefix, after].map((key) => key && Buffer.from(key).toString('base64'));
  return remote.read(block, {
    ...query(block, 'view_state', { account_id, prefix_base64, limit, after_key_base64 }),
    what: `the storage of ${account_id}`,
    schema: answers.storagePage,
    flaw({ values, last_key }) {
      if (values.some(({ key }) => Buffer.compare(key.subarray(0, prefix.length), prefix) !== 0))
        return 'it has a key outside the prefix';
      if (last_key && values.length === 0) return 'it has a last_key but no values';
      return last_key && after && Buffer.compare(last_key, after) <= 0 ? STUCK : undefined;
    },
  });
}

function query(block_id: string, request_type: string, params: object): Pick<Request<unknown>, 'method' | 'params'> {
  return { method: 'query', params: { request_type, block_id, ...params } };
}

/** With no hash of our own to expect, the answer must at least agree with itself. */
function codeWithHash(expected?: string): Pick<Request<InferOutput<typeof answers.code>>, 'schema' | 'flaw'> {
  return {
    schema: answers.code,
    flaw(view) {
      const [actual, wanted] = [
        base58.encode(createHash('sha256').update(view.code_base64).digest()),
        expected ?? view.hash,
      ];
      return actual === wanted ? undefined : `its code has the hash ${actual}, not ${wanted}`;
    },
  };
}

function contractOf(view: InferOutput<typeof answers.account>): AccountContract {
  if (view.global_contract_account_id) return { kind: 'globalByAccount', account: view.global_contract_account_id };
  if (view.global_contract_hash) return { kind: 'global', codeHash: base58.decode(view.global_contract_hash) };
  return view.code_hash === NO_CODE ? { kind: 'none' } : { kind: 'local', codeHash: base58.decode(view.code_hash) };
}

async function keyOf(
  remote: Remote,
  block: string,
  id: string,
  key: KeyText,
  { nonce, permission: view }: InferOutput<typeof answers.accessKey>,
): Promise<AccessKey> {
  if (view === 'FullAccess') return { nonce, permission: undefined, gasKey: undefined };
  const terms =
    'FunctionCall' in view
      ? view.FunctionCall
      : 'GasKeyFullAccess' in view
        ? view.GasKeyFullAccess
        : view.GasKeyFunctionCall;
  return {
    nonce,
    permission:
      'receiver_id' in terms
        ? { receiver: terms.receiver_id, methods: terms.method_names, allowance: terms.allowance ?? undefined }
        : undefined,
    gasKey:
      'balance' in terms
        ? { balance: terms.balance, nonces: await gasKeyNonces(remote, block, id, key, terms.num_nonces) }
        : undefined,
  };
}

async function gasKeyNonces(remote: Remote, block: string, id: string, key: KeyText, count: number): Promise<bigint[]> {
  // Only a listing lacks the whole key. A transaction brings it, and so meets the true nonces.
  if (isHashOfKey(key)) return Array.from({ length: count }, () => 0n);
  const { nonces } = await remote.read(block, {
    ...query(block, 'view_gas_key_nonces', { account_id: id, public_key: key }),
    what: `the nonces of the key ${key} of ${id}`,
    schema: answers.gasKeyNonces,
    flaw: (view) => (view.nonces.length === count ? undefined : `it has ${view.nonces.length} nonces, not ${count}`),
  });
  return nonces;
}

/** A node lists a post-quantum key under its hash, but finds one only by the whole key. */
function isHashOfKey(key: KeyText): boolean {
  return key.startsWith('ml-dsa-65-hash:');
}
