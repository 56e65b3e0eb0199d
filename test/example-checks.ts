import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { scratchFolder } from './node/scratch.js';

const TOKEN = fileURLToPath(new URL('contracts/near/wasm/token.wasm', import.meta.url));

/** The tests of the examples for embedders, wherever `folder()` says that they are. */
export function itRunsTheExamples(folder) {
  const scratch = scratchFolder();
  const run = (example, ...args) =>
    execFileSync(process.execPath, [join(folder(), example), ...args], {
      cwd: scratch.path(),
      encoding: 'utf8',
      env: { ...process.env, NODE_PATH: '' },
    });

  it('sqlite-runtime.js keeps the writes of a call that succeeds, and no others, from one process to the next', () => {
    const failure = 'Send Carol 100: Smart contract panicked: The account carol.near is not registered';
    const transfers = (alice, bob) => {
      const balances = `  Alice has ${alice}, and Bob has ${bob}`;
      return `Send Bob 100: done\n${balances}\n${failure}\n${balances}\n`;
    };
    const created = 'Create the token: done\n  Alice has 1000, and Bob has 0\n';
    assert.equal(run('sqlite-runtime.js', 'chain.sqlite', TOKEN), created + transfers(900, 100));
    assert.equal(run('sqlite-runtime.js', 'chain.sqlite', TOKEN), transfers(800, 200));
  });

  it('custom-host-function.js links its function, and shows its fees', () => {
    assert.deepEqual(run('custom-host-function.js').trimEnd().split('\n'), [
      'NEAR costs 4.25',
      '  oracle_price_base: 20,000,000,000 gas',
      '  oracle_price_byte: 20,000,000 gas',
      'For DOGE: Smart contract panicked: no such asset',
      'On a plain engine: the contract imports "oracle_price", which is not a host function under this schedule',
    ]);
  });

  it('vm-logic.js runs host functions with no Wasm, and undoes a failed call', () => {
    assert.deepEqual(run('vm-logic.js').trimEnd().split('\n'), [
      // The reference driver's figure for the same three host calls, less its loading and its instructions.
      'The greeting has changed, for 90,466,574,295 gas',
      'With too little gas: Exceeded the prepaid gas.',
      'In a view: storage_write is not allowed in view calls',
      'The greeting is still hello',
    ]);
  });
}
