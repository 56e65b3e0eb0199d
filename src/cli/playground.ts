// Serves dist/playground/ on loopback until a signal stops it.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileError } from '../node/files.js';
import { InputError, quote } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { print } from './terminal.js';

export interface PlaygroundOptions {
  readonly port: string;
}

const HOST = '127.0.0.1';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.txt': 'text/plain; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** The page states its own policy, for any host. A worker takes one only from a header. */
const HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
    "frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-cache',
};

export async function playground({ port }: PlaygroundOptions): Promise<ExitCode> {
  if (!/^\d+$/.test(port) || Number(port) > 65_535)
    throw new InputError(`--port: ${quote(port)} is not a whole number from 0 to 65535`);
  const server = createServer(serving(readSite(fileURLToPath(new URL('../playground/', import.meta.url)))));
  await once(server.listen(Number(port), HOST), 'listening').catch(({ code, message }: NodeJS.ErrnoException) => {
    const problem = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${message})`;
    throw new InputError(`port ${port} ${problem}; choose another with --port, or any free one with --port 0`);
  });
  try {
    const stopped = Promise.race(['SIGINT', 'SIGTERM'].map((signal) => once(process, signal)));
    await print([`The playground is at http://${HOST}:${(server.address() as AddressInfo).port}/ (Ctrl+C stops it)`]);
    await stopped;
    return ExitCode.success;
  } finally {
    server.close().closeAllConnections();
  }
}

/** By URL path. A request only ever picks from this map, so none can reach another file. */
function readSite(folder: string): Map<string, Buffer> {
  try {
    const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => extname(name) in TYPES);
    return new Map(names.map((name) => [`/${name.replaceAll(sep, '/')}`, readFileSync(join(folder, name))]));
  } catch (error) {
    throw fileError(folder, error);
  }
}

function serving(site: ReadonlyMap<string, Buffer>): RequestListener {
  return ({ method, url = '' }, response) => {
    const path = url.replace(/\?.*/s, '').replace(/^\/$/, '/index.html');
    const body = site.get(path);
    if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else if (body === undefined) response.writeHead(404, { 'content-type': TYPES['.txt'] }).end('Not found\n');
    else response.writeHead(200, { ...HEADERS, 'content-type': TYPES[extname(path)] }).end(body);
  };
}
