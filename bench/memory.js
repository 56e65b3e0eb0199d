import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ContractCode, Engine, InMemoryExternal } from 'gasworks';
import { printTable } from './table.js';

const CALLS = 1_000_000;
const SAMPLES = 5;

/** A million calls on two contracts: transfers, views and failures. Memory should level off at once. */
export function benchMemory() {
  const load = (name) =>
    new ContractCode(readFileSync(new URL(`../test/contracts/near/wasm/${name}.wasm`, import.meta.url)));
  const [token, compute, engine, external] = [load('token'), load('compute'), new Engine(), new InMemoryExternal()];
  const call = (method, args, options) =>
    engine.run(token, method, { external, input: JSON.stringify(args), ...options });
  call('new', { owner_id: 'alice.near', total_supply: String(CALLS), name: 'Gas', symbol: 'GAS' });
  call('storage_deposit', { account_id: 'bob.near' }, { deposit: 10n ** 24n });

  const rows = [];
  for (let round = 1; round <= CALLS / 4; round++) {
    call('ft_transfer', { receiver_id: 'bob.near', amount: '1' }, { deposit: 1n });
    assert.equal(call('ft_balance_of', { account_id: 'bob.near' }, { view: true }).json(), String(round));
    assert.equal(
      call('ft_transfer', { receiver_id: 'nobody.near', amount: '1' }, { deposit: 1n }).error.kind,
      'GuestPanic',
    );
    assert.equal(engine.run(compute, 'fibonacci', { input: '{"n":10}' }).json(), '55');
    if ((4 * round) % (CALLS / SAMPLES) === 0) {
      globalThis.gc();
      const { rss, heapUsed } = process.memoryUsage();
      rows.push([
        (4 * round).toLocaleString('en'),
        ...[rss, heapUsed].map((bytes) => `${(bytes / 2 ** 20).toFixed(1)} MiB`),
      ]);
    }
  }
  printTable('Memory over a million calls', ['Calls', 'Resident', 'Live heap'], rows);
}
