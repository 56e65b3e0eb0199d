import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';
import { assembleWat } from '../../src/node/wat.js';

const here = (name) => fileURLToPath(new URL(name, import.meta.url));

/**
 * Bundles programs, given by name and text, as if they were in this folder. There are no polyfills, and an import that
 * a browser cannot have is a failure. Returns the files by their path.
 */
export async function bundle(programs) {
  const sources = new Map(Object.entries(programs).map(([name, source]) => [here(name), source]));
  const warnings = [];
  const build = await rolldown({
    input: [...sources.keys()],
    platform: 'browser',
    plugins: [{ name: 'programs', resolveId: (id) => (sources.has(id) ? id : null), load: (id) => sources.get(id) }],
    onLog: (_level, { code, message }) => code === 'UNRESOLVED_IMPORT' && warnings.push(message),
  });
  const { output } = await build.generate();
  await build.close();
  assert.deepEqual(warnings, []);
  return Object.fromEntries(output.map(({ fileName, code }) => [`/${fileName}`, code]));
}

/** Serves an empty page and these files on loopback, and assembles WebAssembly text that is posted to it. */
export async function serve(files) {
  const server = createServer(async (request, response) => {
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    if (request.method === 'POST') return send('application/wasm', await assembleWat(await text(request)));
    if (request.url === '/') return send('text/html', '<!doctype html><link rel="icon" href="data:,">');
    if (!Object.hasOwn(files, request.url)) return response.writeHead(404).end();
    return send(request.url.endsWith('.js') ? 'text/javascript' : 'application/octet-stream', files[request.url]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

/** Returns a function that calls an export of a served module, on the page's main thread or in a worker. */
export async function open(page, path, thread) {
  if (thread === 'main thread') return callerOn(page, path);
  const [worker] = await Promise.all([
    page.waitForEvent('worker'),
    page.evaluate(`void (globalThis.worker = new Worker('${path}', { type: 'module' }))`),
  ]);
  return callerOn(worker, path);
}

function callerOn(thread, path) {
  return (name, ...args) =>
    thread.evaluate(`import('${path}').then((module) => module.${name}(...${JSON.stringify(args)}))`);
}
