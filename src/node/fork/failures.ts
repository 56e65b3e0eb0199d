// Each way in which a request fails: what to call it, what the user can do, and whether another try may help.

export class Failure {
  constructor(
    readonly reason: string,
    readonly advice: string,
    readonly mayPass = false,
    /** The milliseconds that the server asks us to wait. */
    readonly pause = 0,
  ) {}
}

const CHECK_URL = 'Check that url is that of a NEAR JSON-RPC server';
const TRY_LATER = 'Try again later, raise retries or use another server';
const USE_ARCHIVE = 'Most nodes keep only a few days of blocks: use an archival node, or a later block';
const USE_PAGING = 'Use a node that sends it in pages, as nearcore does from 2.13';

/** In seconds. A longer wait would look like a hang. */
const LONGEST_RETRY_AFTER = 60;

/** By the name of the error's cause, in near-jsonrpc-primitives. */
const rpcErrors = new Map<string, [reason: string, advice: string, mayPass?: boolean]>([
  ['GARBAGE_COLLECTED_BLOCK', ['the node has discarded the state of this block', USE_ARCHIVE]],
  // Behind one URL there may be many nodes, and this one may be a moment behind that which gave us the block.
  ['UNKNOWN_BLOCK', ['the node does not have this block', USE_ARCHIVE, true]],
  ['UNKNOWN_EPOCH', ['the node does not have this epoch', USE_ARCHIVE, true]],
  ['UNAVAILABLE_SHARD', ['the node does not track this shard', 'Use a node that tracks every shard']],
  ['TOO_LARGE_CONTRACT_STATE', ['the node will not show so large a state', USE_PAGING]],
  ['TOO_MANY_ACCESS_KEYS', ['the node will not list so many keys', 'Use a node that sends them in pages']],
  ['NO_CONTRACT_CODE', ['the account has a code hash, but the node has no code for it', 'Use another server']],
  ['NO_SYNCED_BLOCKS', ['the node is still syncing', TRY_LATER, true]],
  ['NOT_SYNCED_YET', ['the node is still syncing', TRY_LATER, true]],
  ['INTERNAL_ERROR', ['the node failed', TRY_LATER, true]],
  ['TIMEOUT_ERROR', ['the node timed out', TRY_LATER, true]],
  ['METHOD_NOT_FOUND', ['the server does not offer this method', 'Use a server with the whole of the NEAR RPC']],
  ['PARSE_ERROR', ['the node does not understand the request', 'It may be too old: use another server']],
]);

/** The system's and undici's codes for a connection that may work next time. A bad certificate or name will not. */
const PASSING_CODES =
  /^(ECONN(REFUSED|RESET|ABORTED)|EPIPE|ETIMEDOUT|EAI_AGAIN|E(NET|HOST)(UNREACH|DOWN)|UND_ERR_(SOCKET|CLOSED|\w+_TIMEOUT|RES_CONTENT_LENGTH_MISMATCH))$/;

export function wrongAnswer(problem: string): Failure {
  return new Failure(`the answer is wrong, as ${problem}`, `${CHECK_URL}, or use another`);
}

export function rpcFailure(method: string, name: string, detail: string): Failure {
  if (method === 'block' && name === 'UNKNOWN_BLOCK') {
    const advice = `Some heights are skipped, so try the one before. ${USE_ARCHIVE}`;
    return new Failure(`the node has no such block (${name})`, advice);
  }
  const [reason, advice, mayPass] = rpcErrors.get(name) ?? ['the server refused', 'Try another server'];
  return new Failure(`${reason} (${[name, detail].filter(Boolean).join(': ')})`, advice, mayPass);
}

export function httpFailure({ status, headers }: Response, detail: string): Failure {
  const answer = `HTTP ${status}${detail && `: ${detail}`}`;
  if (status >= 300 && status < 400)
    return new Failure(`the server redirects (${answer})`, 'No redirect is followed: pass the final address as url');
  if (status >= 401 && status <= 403)
    return new Failure(`the server refuses access (${answer})`, 'Check the API key in url or headers');
  const isBusy = status === 408 || status === 429 || (status >= 500 && status !== 501 && status !== 505);
  if (!isBusy) return new Failure(`the server refused (${answer})`, CHECK_URL);

  const seconds = retryAfter(headers.get('retry-after') ?? '');
  const wait = seconds > 0 ? ` and asks for a wait of ${seconds} s` : '';
  const [reason, advice] =
    status === 429
      ? ['the server limits requests', 'Pass an API key in headers, raise retries, or fix block and set cacheDir']
      : ['the server is unavailable', TRY_LATER];
  return new Failure(`${reason}${wait} (${answer})`, advice, seconds <= LONGEST_RETRY_AFTER, seconds * 1000);
}

/** From what `fetch` threw, whose messages may quote the URL. */
export function networkFailure(error: unknown, timeout: number): Failure {
  const { name, cause } = error as { name?: string; cause?: { code?: string; message?: string } };
  if (name === 'TimeoutError' || name === 'AbortError') {
    const advice = "Raise timeout. A server in the caller's own thread cannot answer, as a fork blocks that thread";
    return new Failure(`no answer came in ${timeout} ms`, advice, true);
  }
  if (cause?.message === 'bad port') return new Failure('fetch does not connect to this port', 'Serve on another');
  const code = cause?.code ?? name ?? '';
  const advice = 'Check url, and that the server is running and can be reached';
  return new Failure(`the connection failed (${code})`, advice, PASSING_CODES.test(code));
}

/** In seconds. The header has those, or a date. */
function retryAfter(header: string): number {
  const seconds = /^\d+(\.\d+)?$/.test(header) ? Number(header) : Math.ceil((Date.parse(header) - Date.now()) / 1000);
  return seconds > 0 ? seconds : 0;
}
