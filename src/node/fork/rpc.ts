// One JSON-RPC call over HTTP.
import { unescape } from 'node:querystring';
import * as v from 'valibot';
import { InputError } from '../../support/input-error.js';
import { isJsonObject, parseJson } from '../../support/json.js';
import { printable } from '../../support/show.js';
import { httpFailure, networkFailure, rpcFailure, wrongAnswer, type Failure } from './failures.js';
import type { Source } from './options.js';

export interface Call {
  readonly method: string;
  readonly params: Readonly<Record<string, unknown>>;
  /** The error that is itself an answer, which `post` gives as null. */
  readonly absence?: string;
}

/** Far past the largest contract or value, which is 4 MiB. */
const LARGEST_ANSWER_MIB = 64;

const LONGEST_DETAIL = 200;

/** Anything shorter, such as the "v1" of a path, is no key, and to hide it would garble a message. */
const SHORTEST_SECRET = 4;

const text = v.fallback(v.string(), '');

/** Every field may be missing: proxies and providers send errors of their own. */
const rpcError = v.object({
  cause: v.optional(v.fallback(v.object({ name: text, info: v.optional(v.unknown()) }), { name: '' }), { name: '' }),
  message: text,
  data: text,
});

/** The result, or a `Failure`. */
export async function post(source: Source, call: Call): Promise<unknown> {
  let response: Response, body: string | undefined;
  try {
    response = await send(source, call);
    body = await readBody(response);
  } catch (error) {
    return networkFailure(error, source.timeout);
  }
  if (body === undefined) return wrongAnswer(`it is over ${LARGEST_ANSWER_MIB} MiB`);
  const json = await parseJson(body).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
  });
  const { result, error = legacyError(result) } = isJsonObject(json) ? json : {};

  if (error === undefined || error === null) {
    if (!response.ok) return httpFailure(response, '');
    if (!isJsonObject(result)) return wrongAnswer(json === undefined ? 'it is not JSON' : 'it has no result');
    return otherBlock(call, result) ?? result;
  }
  const { cause, message, data } = v.parse(rpcError, isJsonObject(error) ? error : { message: error });
  const detail = safeToShow(data || message, source);
  // A node's own errors come with 200, 400, 408, 422 or 500, and their names say more than that.
  const isNodes = /^[A-Z_]{1,40}$/.test(cause.name) && (response.ok || [400, 408, 422, 500].includes(response.status));
  if (!isNodes && !response.ok) return httpFailure(response, detail);
  if (!isNodes) return rpcFailure(call.method, '', detail);
  return cause.name === call.absence
    ? (otherBlock(call, cause.info) ?? null)
    : rpcFailure(call.method, cause.name, detail);
}

function send(source: Source, { method, params }: Call): Promise<Response> {
  const url = new URL(source.url);
  const login = basicLogin(url);
  url.username = url.password = '';
  return fetch(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      ...(login && { authorization: `Basic ${login}` }),
      ...source.headers,
    },
    body: JSON.stringify({ jsonrpc: '2.0', id: 'gasworks', method, params }),
    // A redirect would take the headers, and any key in them, wherever it points.
    redirect: 'manual',
    signal: AbortSignal.timeout(source.timeout),
  });
}

/** `fetch` refuses a URL with a user or password, which other clients send in this form. */
function basicLogin({ username, password }: URL): string {
  return username || password ? Buffer.from(unescape(`${username}:${password}`)).toString('base64') : '';
}

/** Undefined if it is too large. */
async function readBody({ body }: Response): Promise<string | undefined> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    if ((size += chunk.length) > LARGEST_ANSWER_MIB * 2 ** 20) return undefined;
    chunks.push(chunk);
  }
  return new TextDecoder().decode(Buffer.concat(chunks));
}

/** For old clients' sake, `query` reports a missing key inside its result, as text. */
function legacyError(result: unknown): unknown {
  if (!isJsonObject(result) || typeof result.error !== 'string') return undefined;
  const name = /^access key \S+ does not exist while viewing/.test(result.error) ? 'UNKNOWN_ACCESS_KEY' : '';
  return { cause: { name, info: result }, data: result.error };
}

/** A server that ignored `block_id` would give a fork a mixture of moments. */
function otherBlock({ method, params }: Call, answer: unknown): Failure | undefined {
  const hash = method === 'query' && isJsonObject(answer) ? answer.block_hash : undefined;
  return hash === undefined || hash === params.block_id ? undefined : wrongAnswer('it is about another block');
}

/** A server's words, which may repeat the key that it refuses. */
function safeToShow(words: string, source: Source): string {
  const url = new URL(source.url);
  const secrets = [
    url.username,
    url.password,
    basicLogin(url),
    ...url.pathname.split('/'),
    ...url.search.split(/[?&]/).map((pair) => pair.slice(pair.indexOf('=') + 1)),
    ...Object.values(source.headers).flatMap((value) => value.split(/[\s;,=]/).concat(value)),
  ]
    .flatMap((secret) => [secret, unescape(secret), unescape(secret.replaceAll('+', ' ')), encodeURIComponent(secret)])
    .filter((secret) => secret.length >= SHORTEST_SECRET)
    .sort((a, b) => b.length - a.length);
  const hidden = secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), words).replace(/\s+/g, ' ');
  return printable(hidden.length > LONGEST_DETAIL ? `${hidden.slice(0, LONGEST_DETAIL)}...` : hidden);
}
