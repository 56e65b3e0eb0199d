// The RPC over HTTP.
import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileError } from '../node/files.js';
import { refusalOf, type Access, type Binding } from './access.js';
import type { Ledger } from './ledger.js';
import { answer, statusJson } from './rpc/index.js';

export interface ServerOptions {
  readonly binding: Binding;
  readonly access: Access;
  /** In bytes. */
  readonly requestLimit: number;
  /** The milliseconds in which a whole request must arrive. */
  readonly requestTimeout?: number;
  /** Told of each exception that a request ran into. */
  readonly onFault: (error: unknown) => void;
}

export interface RunningServer {
  readonly url: string;
  close(): Promise<void>;
}

interface Reply {
  readonly status: number;
  readonly body: string;
}

/** Longer than clients keep a connection, or one could send on a connection that we are closing. */
const KEEP_ALIVE_MS = 120_000;

export async function startServer(ledger: Ledger, options: ServerOptions): Promise<RunningServer> {
  const { binding, requestTimeout = 30_000 } = options;
  const listen = async (host: string, port: number): Promise<Server> => {
    const timeouts = { requestTimeout, headersTimeout: requestTimeout, keepAliveTimeout: KEEP_ALIVE_MS };
    const server = createServer(
      { ...timeouts, connectionsCheckingInterval: Math.ceil(requestTimeout / 4) },
      (request, response) => void serve(ledger, options, request, response),
    );
    await once(server.listen(port, host), 'listening');
    return server.on('error', options.onFault);
  };
  const shown = binding.host.includes(':') ? `[${binding.host}]` : binding.host;
  const main = await listen(binding.host, binding.port).catch((error) =>
    Promise.reject(fileError(`cannot listen on ${shown}:${binding.port}`, error)),
  );
  const { port } = main.address() as AddressInfo;
  const spare = binding.spare === undefined ? undefined : await listen(binding.spare, port).catch(() => undefined);
  return {
    url: `http://${shown}:${port}`,
    close: async () => void (await Promise.all([main, spare].map((server) => server && close(server)))),
  };
}

function close(server: Server): Promise<unknown> {
  const closed = once(server.close(), 'close');
  server.closeAllConnections();
  return closed;
}

async function serve(
  ledger: Ledger,
  options: ServerOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const { status, body } = await route(ledger, options, request, response).catch((error: unknown) => {
    options.onFault(error);
    return failure(500, error instanceof Error ? error.message : String(error));
  });
  const content = { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) };
  response.writeHead(status, body === '' ? {} : content).end(body);
}

async function route(
  ledger: Ledger,
  { access, requestLimit }: ServerOptions,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<Reply> {
  const { method, headers } = request;
  const refusal = refusalOf(headers, access);
  if (refusal !== undefined) return failure(403, refusal);
  if (headers.origin !== undefined)
    response.setHeader('access-control-allow-origin', headers.origin).setHeader('vary', 'origin');

  const [path] = request.url!.split('?');
  const allowed = path === '/' ? 'POST' : path === '/status' || path === '/health' ? 'GET, HEAD' : undefined;
  if (allowed === undefined) return failure(404, 'There is no such path: POST to /, or GET /status or /health');
  response.setHeader('allow', allowed);
  if (method === 'OPTIONS') {
    response.setHeader('access-control-allow-methods', allowed).setHeader('access-control-max-age', 600);
    response.setHeader('access-control-allow-headers', headers['access-control-request-headers'] ?? 'content-type');
    return { status: 204, body: '' };
  }
  if (!allowed.split(', ').includes(method!)) return failure(405, `${path} takes ${allowed}, not ${method}`);
  if (path !== '/') return { status: 200, body: path === '/status' ? statusJson(ledger) : 'null' };

  const body = await readBody(request, requestLimit);
  return typeof body === 'string' ? answer(ledger, body) : body;
}

/** What comes after the limit is read and dropped, so that a client which is still sending gets to see the reply. */
function readBody(request: IncomingMessage, limit: number): Promise<string | Reply> {
  const tooLarge = (): Reply => failure(413, `The request is larger than the limit of ${limit} bytes`);
  if (Number(request.headers['content-length']) > limit) return Promise.resolve(tooLarge());
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    let length = 0;
    request.on('data', (chunk: Buffer) => {
      length += chunk.length;
      if (length <= limit) return void chunks.push(chunk);
      chunks.length = 0;
      resolve(tooLarge());
    });
    request.on('error', () => resolve(failure(400, 'The request was cut short')));
    request.on('end', () => {
      try {
        resolve(new TextDecoder('utf-8', { fatal: true }).decode(Buffer.concat(chunks)));
      } catch {
        resolve(failure(400, 'The request is not UTF-8'));
      }
    });
  });
}

/** In the RPC's form, which is the one that clients can show. */
function failure(status: number, reason: string): Reply {
  const [name, cause, code, message] =
    status === 500
      ? ['INTERNAL_ERROR', 'INTERNAL_ERROR', -32_000, 'Server error']
      : ['REQUEST_VALIDATION_ERROR', 'PARSE_ERROR', -32_700, 'Parse error'];
  const error = { name, cause: { name: cause, info: { error_message: reason } }, code, message, data: reason };
  return { status, body: JSON.stringify({ jsonrpc: '2.0', error, id: null }) };
}
