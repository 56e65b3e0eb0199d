// JSON-RPC's envelope. Clients poll `status` to learn that a node is up, so only that is loaded with this file.
import { stringify } from 'lossless-json';
import { InputError } from '../../support/input-error.js';
import { isJsonObject, parseJson } from '../../support/json.js';
import type { Ledger } from '../ledger.js';
import { internalError, parseError, RpcError } from './errors.js';
import { status } from './status.js';

export interface Answer {
  /** HTTP's. */
  readonly status: number;
  readonly body: string;
}

/** Answers the body of a POST. Whatever goes wrong becomes an answer too. */
export async function answer(ledger: Ledger, body: string): Promise<Answer> {
  let id: unknown = null;
  try {
    const request = await readRequest(body);
    id = request.id;
    const result =
      request.method === 'status'
        ? status(ledger)
        : await (await import('./methods.js')).callMethod(ledger, request.method, request.params);
    return { status: 200, body: stringify({ jsonrpc: '2.0', result, id })! };
  } catch (thrown) {
    const error = thrown instanceof RpcError ? thrown : internalError(`gasworks failed: ${String(thrown)}`);
    return { status: error.httpStatus, body: stringify({ jsonrpc: '2.0', error: error.json, id })! };
  }
}

/** The body for GET /status. */
export function statusJson(ledger: Ledger): string {
  return stringify(status(ledger))!;
}

/** As on a node, a batch and a notification are not requests. */
async function readRequest(body: string): Promise<{ id: unknown; method: string; params: unknown }> {
  const message = await parseJson(body).catch((error: unknown) => {
    throw error instanceof InputError ? parseError(error.message) : error;
  });
  if (isJsonObject(message)) {
    const { jsonrpc, id, method, params = null } = message;
    if (jsonrpc === '2.0' && id !== undefined && typeof method === 'string') return { id, method, params };
  }
  throw parseError('JSON RPC Request format was expected');
}
