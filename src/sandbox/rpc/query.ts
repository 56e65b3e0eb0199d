// The `query` method, and the newer methods that each make one kind of query.
import * as v from 'valibot';
import { idText } from '../../chain/ids.js';
import type { Ledger } from '../ledger.js';
import { referencedBlock, type Unknown } from './block-reference.js';
import { handlerError, internalError, parseError } from './errors.js';
import { fromBase58 } from './long-base58.js';
import { readParams } from './params.js';
import { queries, QueryError } from './queries.js';
import { toBase64 } from './state-views.js';

type Kind = keyof typeof queries;

const ofKind = v.object({ request_type: v.picklist(Object.keys(queries) as Kind[]) });

export function query(ledger: Ledger, params: unknown): object {
  const fields = Array.isArray(params)
    ? fromPath(...readParams(v.strictTuple([v.string(), v.string()]), params))
    : params;
  return run(ledger, readParams(ofKind, fields).request_type, fields, true);
}

export function viewMethod(kind: Kind): (ledger: Ledger, params: unknown) => object {
  return (ledger, params) => run(ledger, kind, params, false);
}

const unknownBlock: Unknown = (id) => {
  const [block_id, debug] = typeof id === 'string' ? [idText(id), `Hash(${idText(id)})`] : [id, `Height(${id})`];
  return [
    { name: 'UNKNOWN_BLOCK', info: { block_reference: { block_id } } },
    `Block either has never been observed on the node or has been garbage collected: BlockId(${debug})`,
  ];
};

function run(ledger: Ledger, kind: Kind, params: unknown, isLegacy: boolean): object {
  const read = queries[kind](params);
  const header = referencedBlock(ledger, params, unknownBlock);
  const place = { block_height: header.height, block_hash: idText(header.hash) };
  const state = ledger.stateAfter(header);
  if (state === undefined) {
    const text = `The data for block #${header.height} is garbage collected on this node, use an archival node to fetch historical data`;
    throw isLegacy ? handlerError({ name: 'GARBAGE_COLLECTED_BLOCK', info: place }, text) : internalError(text);
  }
  try {
    return { ...read({ network: ledger.network, state, header, probes: {} }), ...place };
  } catch (thrown) {
    if (!(thrown instanceof QueryError)) throw thrown;
    if (isLegacy && thrown.legacyText !== undefined) return { error: thrown.legacyText, logs: [], ...place };
    throw handlerError({ name: thrown.name, info: { ...thrown.info, ...place } }, thrown.text);
  }
}

/** The oldest form, such as `["call/token.near/ft_metadata", "<arguments in base58>"]`. */
function fromPath(path: string, data: string): object {
  const [command, account_id, ...rest] = path.split('/');
  if (account_id === undefined) throw parseError('Not enough query parameters provided');
  const last = rest.length === 0 ? undefined : rest.join('/');
  const request = (request_type: Kind, fields?: object): object => ({
    request_type,
    finality: 'optimistic',
    account_id,
    ...fields,
  });
  switch (command) {
    case 'account':
      return request('view_account');
    case 'code':
      return request('view_code');
    case 'access_key':
      return last === undefined ? request('view_access_key_list') : request('view_access_key', { public_key: last });
    case 'contract':
      return request('view_state', { prefix_base64: pathData(data) });
    case 'call':
      if (last === undefined) throw parseError('Method name is missing');
      return request('call_function', { method_name: last, args_base64: pathData(data) });
    default:
      throw parseError(`Unknown path ${command}`);
  }
}

/** About 10 KiB, a node's limit. Base58 takes time quadratic in its length. */
const LONGEST_PATH_DATA = 14_000;

function pathData(data: string): string {
  if (data.length > LONGEST_PATH_DATA) throw parseError('Query data size is too large');
  const bytes = fromBase58(data);
  if (bytes === undefined) throw parseError('Failed parsing args: the data is not base58');
  return toBase64(bytes);
}
