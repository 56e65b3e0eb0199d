// How soon the sandbox answers once it is started, beside the time that Node takes to do nothing.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { median, printTable, showTime } from './table.js';

const ROUNDS = 15;

/** Extra certificates can triple the time of every start, which would flatter the ratio. */
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, RUST_LOG: undefined };

const command = (name) => fileURLToPath(new URL(`../dist/cli/${name}.js`, import.meta.url));

async function timeToExit(args) {
  const started = performance.now();
  const [status] = await once(spawn(process.execPath, args, { env, stdio: 'ignore' }), 'exit');
  assert.equal(status, 0);
  return performance.now() - started;
}

/** The request is a query, which loads more of the server than `status` does. */
async function timeToAnswer(args, stream) {
  const started = performance.now();
  const child = spawn(process.execPath, args, { env });
  const ended = once(child, 'exit');
  try {
    const [line] = await once(createInterface(child[stream]), 'line');
    const params = { request_type: 'view_account', account_id: 'test.near', finality: 'final' };
    const sent = request(/http:\S+/.exec(line)[0], { method: 'POST', agent: false });
    const [response] = await once(
      sent.end(JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'query', params })),
      'response',
    );
    assert.equal((await json(response)).result.storage_usage, 182);
    return performance.now() - started;
  } finally {
    child.kill();
    await ended;
  }
}

export async function benchSandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'gasworks-bench-'));
  const sandbox = (round, ...args) => [command('sandbox'), '--home', join(folder, String(round)), ...args];
  const steps = Object.entries({
    '`node -e 0`': () => timeToExit(['-e', '0']),
    '`gasworks-sandbox init`': (round) => timeToExit(sandbox(round, 'init')),
    '`gasworks-sandbox run`, to its first answer': (round) =>
      timeToAnswer(sandbox(round, 'run', '--rpc-addr', '127.0.0.1:0'), 'stderr'),
    '`gasworks node`, to its first answer': (round) =>
      timeToAnswer([command('main'), 'node', '--port', '0', '--home', join(folder, `node-${round}`)], 'stdout'),
  });
  const times = steps.map(() => []);
  try {
    // In turns, so that a busy spell on the machine slows them all alike.
    for (let round = 0; round < ROUNDS; round++)
      for (const [index, [, time]] of steps.entries()) times[index].push(await time(round));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const cells = (pick, index) => [showTime(pick(times[index]) * 1e6), (pick(times[index]) / pick(times[0])).toFixed(1)];
  const best = (values) => Math.min(...values);
  printTable(
    `Starting the sandbox, ${ROUNDS} times`,
    ['Command', 'Median', 'Ratio', 'Best', 'Ratio'],
    steps.map(([name], index) => [name, ...cells(median, index), ...cells(best, index)]),
  );
}
