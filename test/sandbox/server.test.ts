import assert from 'node:assert/strict';
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { bindingOf, parseOrigin } from '../../src/sandbox/access.js';
import { startServer } from '../../src/sandbox/server.js';
import { eachWithHome } from './homes.js';

const STATUS = '{"jsonrpc":"2.0","id":1,"method":"status"}';
const PAGE = 'http://localhost:5173';

describe("the sandbox's address", () => {
  it('is loopback, when a client asks for every interface', () => {
    for (const address of ['0.0.0.0:30', '[::]:30', '[0:0:0:0:0:0:0:0]:30', 'localhost:30'])
      assert.deepEqual(bindingOf(address, { expose: false }), { host: '127.0.0.1', spare: '::1', port: 30 });
    assert.deepEqual(bindingOf('[::1]:30', { expose: false }), { host: '::1', port: 30 });
  });

  it('is any other only if the user says so', () => {
    for (const address of ['192.0.2.1:30', '[2001:db8::1]:30'])
      assert.throws(() => bindingOf(address, { expose: false }), /not a loopback address.*GASWORKS_EXPOSE=1/);
    assert.deepEqual(bindingOf('0.0.0.0:30', { expose: true }), { host: '0.0.0.0', port: 30 });
  });

  it('needs an IP address and a port', () => {
    for (const address of ['', '3030', '127.0.0.1', '127.0.0.1:65536', '127.example:1'])
      assert.throws(() => bindingOf(address, { expose: true }), /is not an IP address and a port/);
  });
});

describe("the sandbox's server", () => {
  const home = eachWithHome();
  let server, faults;
  beforeEach(async () => {
    faults = [];
    server = await startServer(await home.open(), {
      binding: { host: '127.0.0.1', port: 0 },
      access: { expose: false, origins: [parseOrigin('HTTP://LocalHost:5173/')], hosts: ['chain.test'] },
      requestLimit: 1000,
      requestTimeout: 400,
      onFault: (error) => faults.push(error),
    });
  });
  afterEach(async () => {
    const { status } = await ask();
    await server.close();
    assert.deepEqual({ status, faults }, { status: 200, faults: [] });
  });

  async function ask({ path = '/', method = 'POST', headers = {}, body = method === 'POST' ? STATUS : '' } = {}) {
    const [response] = await once(request(server.url + path, { method, headers }).end(body), 'response');
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }
  const socket = () => connect(Number(new URL(server.url).port), '127.0.0.1');
  const HALF_A_REQUEST = 'POST / HTTP/1.1\r\nhost: localhost\r\ncontent-length: 100\r\n\r\n{';

  it('has /status and /health, and nothing else', async () => {
    assert.equal(JSON.parse((await ask({ path: '/status', method: 'GET' })).body).chain_id, 'localnet');
    assert.equal((await ask({ path: '/health', method: 'GET' })).status, 200);
    assert.equal((await ask({ path: '/debug', method: 'GET' })).status, 404);
    assert.equal((await ask({ method: 'GET' })).status, 405);
  });

  it('refuses pages of other origins', async () => {
    for (const origin of ['https://page.example', 'http://localhost:5174', 'null'])
      for (const method of ['POST', 'OPTIONS']) {
        const { status, headers, body } = await ask({ method, headers: { origin } });
        assert.deepEqual([status, headers['access-control-allow-origin']], [403, undefined]);
        assert.match(body, /--allow-origin/);
      }
  });

  it('gives CORS to an origin that is allowed', async () => {
    const wanted = { origin: PAGE, 'access-control-request-headers': 'content-type,x-api-key' };
    const { status, headers } = await ask({ method: 'OPTIONS', headers: wanted });
    assert.deepEqual([status, headers['access-control-allow-headers']], [204, 'content-type,x-api-key']);
    const reply = await ask({ headers: { origin: PAGE } });
    assert.deepEqual([reply.status, reply.headers['access-control-allow-origin']], [200, PAGE]);
  });

  it('answers to addresses, localhost and allowed names only', async () => {
    for (const host of ['localhost:1', 'LOCALHOST', '0.0.0.0:1', '[::1]:1', 'chain.test:1'])
      assert.equal((await ask({ headers: { host } })).status, 200, host);
    for (const host of ['page.example', 'localhost.example:1', '127.0.0.1.example', 'notlocalhost', 'a b'])
      assert.equal((await ask({ headers: { host } })).status, 403, host);
  });

  it('refuses a body past the limit, declared or not', async () => {
    assert.equal((await ask({ body: STATUS.padEnd(1000) })).status, 200);
    for (const headers of [{}, { 'transfer-encoding': 'chunked' }])
      for (const length of [1001, 3_000_000])
        assert.equal((await ask({ headers, body: STATUS.padEnd(length) })).status, 413);
  });

  it('refuses what is not JSON, UTF-8 or HTTP', async () => {
    for (const body of ['', '{', Buffer.of(0x22, 0xff, 0x22)])
      assert.equal(JSON.parse((await ask({ body })).body).error.cause.name, 'PARSE_ERROR');
    assert.match(await text(socket().end('hello\r\n\r\n')), /^HTTP\/1.1 400/);
  });

  it('gives up on a request that stalls or is dropped', async () => {
    const [dropped, stalled] = [socket(), socket()];
    dropped.write(HALF_A_REQUEST, () => dropped.destroy());
    stalled.write(HALF_A_REQUEST);
    assert.match(await text(stalled), /^HTTP\/1.1 408/);
  });
});
