import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { assertRefused, gasworks, inRepository } from '../cli/gasworks.js';
import { read, startPlayground } from './playground-fixtures.js';

describe('gasworks playground', () => {
  let server;
  before(async () => (server = await startPlayground()));
  after(() => server.stop());

  /** Unlike `fetch`, this sends the path as it is. */
  async function ask(path, method = 'GET') {
    const [response] = await once(request(server.url, { path, method }).end(), 'response');
    return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
  }

  it('serves the built files on loopback, each with its type', async () => {
    assert.equal(new URL(server.url).hostname, '127.0.0.1');
    for (const [path, file, type] of [
      ['/?from=a-link', 'index.html', 'text/html; charset=utf-8'],
      ['/worker.js', 'worker.js', 'text/javascript; charset=utf-8'],
      ['/style.css', 'style.css', 'text/css; charset=utf-8'],
      ['/icon.svg', 'icon.svg', 'image/svg+xml'],
      ['/examples/token.wasm', 'examples/token.wasm', 'application/wasm'],
    ]) {
      const { status, headers, body } = await ask(path);
      assert.deepEqual([status, headers['content-type']], [200, type]);
      assert.match(headers['content-security-policy'], /^default-src 'none';/);
      assert.ok(body.equals(read(`dist/playground/${file}`)));
    }
  });

  it('serves nothing else', async () => {
    for (const path of ['/../index.js', '/%2e%2e/index.js', '/..\\index.js', '/examples', '/%', '/constructor'])
      assert.equal((await ask(path)).status, 404, path);
    assert.equal((await ask('/', 'POST')).status, 405);
  });

  it('names a port that is in use, or is no port', () => {
    const { port } = new URL(server.url);
    assertRefused(gasworks(['playground', '--port', port]), new RegExp(`port ${port} is in use; choose another`));
    assertRefused(gasworks(['playground', '--port', '65536']), /--port: "65536" is not a whole number/);
  });

  it('stays small, and credits what it bundles', () => {
    const folder = inRepository('dist/playground');
    const files = readdirSync(folder, { recursive: true }).map((name) => statSync(join(folder, name)));
    assert.ok(files.filter((file) => file.isFile()).reduce((sum, { size }) => sum + size, 0) < 1_200_000);
    const notices = String(read('dist/playground/licences.txt'));
    for (const name of ['@noble/curves', 'lru-cache', 'scale-ts', 'near-sdk']) assert.ok(notices.includes(name), name);
  });
});
