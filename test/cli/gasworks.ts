import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const inRepository = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** The built command, as users run it. `npm test` builds it first. */
const MAIN = inRepository('dist/cli/main.js');

export function gasworks(args, { node = [], ...options } = {}) {
  const all = [...node, MAIN, ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, all, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  return { status, stdout, stderr };
}

/** Starts the command without waiting for it. */
export function startGasworks(args, options = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], options);
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, stderr })));
  return { child, ended };
}

/** Bad usage gets exit code 2 and one line that names the cause. */
export function assertRefused({ status, stdout, stderr }, cause) {
  assert.match(stderr, /^gasworks: [^\n]+\n$/);
  assert.match(stderr, cause);
  assert.deepEqual({ status, stdout }, { status: 2, stdout: '' });
}

/** Node options under which the engine throws, as it would if it had a bug. */
export const withBrokenEngine = [
  '--import',
  `data:text/javascript,${encodeURIComponent(`
    import { Engine } from ${JSON.stringify(new URL('../../dist/index.js', import.meta.url).href)};
    const { run } = Engine.prototype;
    Engine.prototype.run = function (code, method, options) {
      if (method === 'fault') throw new RangeError('broken on purpose');
      return run.call(this, code, method, options);
    };
  `)}`,
];
