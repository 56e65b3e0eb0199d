import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The built executable, as users run it. `npm test` builds it first. */
export const SANDBOX = fileURLToPath(new URL('../../dist/cli/sandbox.js', import.meta.url));

export const temporaryFolder = () => mkdtempSync(join(tmpdir(), 'gasworks-sandbox-'));

/** Runs a command that ends by itself. */
export function sandbox(home, ...args) {
  const all = [SANDBOX, '--home', home, ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, all, { encoding: 'utf8', timeout: 20_000 });
  return { status, stdout, stderr };
}

/** Serves a home that exists, on a free loopback port. `stop` resolves to the exit status, and leaves the home. */
export async function runSandbox(home, { args = [], env = {}, node = [], address = '127.0.0.1:0' } = {}) {
  const child = spawn(process.execPath, [...node, SANDBOX, '--home', home, 'run', '--rpc-addr', address, ...args], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, RUST_LOG: '', ...env },
  });
  const ended = new Promise((resolve) => child.on('close', resolve));
  let stderr = '';
  const url = await new Promise<string>((resolve, reject) => {
    child.stderr.on('data', (chunk) => {
      const match = /listening on (\S+)\n/.exec((stderr += chunk));
      if (match) resolve(match[1]);
    });
    void ended.then(() => reject(new Error(`The sandbox did not start: ${stderr}`)));
  });
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => (child.kill(signal), ended);
  return { url, stop, stderr: () => stderr };
}

/** A new chain named localnet. `stop` removes its home too. */
export async function startSandbox(options = {}) {
  const home = temporaryFolder();
  const { status, stderr } = sandbox(home, 'init', '--chain-id', 'localnet');
  if (status !== 0) throw new Error(`init failed: ${stderr}`);
  const key = JSON.parse(readFileSync(join(home, 'validator_key.json'), 'utf8'));
  const server = await runSandbox(home, options);
  const stop = async () => {
    await server.stop();
    rmSync(home, { recursive: true, force: true });
  };
  return { url: server.url, home, rootAccount: key.account_id, secretKey: key.secret_key, stop };
}
