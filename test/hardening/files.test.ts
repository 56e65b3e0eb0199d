import assert from 'node:assert/strict';
import { readFileSync, truncateSync } from 'node:fs';
import { readContract } from '../../src/node/contract-file.js';
import { assertRefused, gasworks, inRepository } from '../cli/gasworks.js';
import { savings } from '../node/savings.js';
import { scratchFolder } from '../node/scratch.js';

const ODD = '9007199254740993';

/** Node options under which the process kills itself at a step of saving, having done half of any write. */
const killedAt = (step) => [
  '--import',
  `data:text/javascript,${encodeURIComponent(`
    import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    fs.${step} = (descriptor, contents) => {
      if (contents instanceof Uint8Array) fs.writeSync(descriptor, contents.subarray(0, contents.length >> 1));
      process.kill(process.pid, 'SIGKILL');
    };
    syncBuiltinESMExports();
  `)}`,
];

describe("a user's file", () => {
  const scratch = scratchFolder();
  let probe;
  beforeEach(async () => {
    probe = scratch.write('probe.wasm', await readContract(inRepository('test/cli/probe.wat')));
  });

  it('keeps the old state when the command is killed while it saves', () => {
    const state = scratch.path('state.json');
    const count = (node = []) => gasworks(['call', probe, 'count', '--json', '--state', state], { node });
    count();
    const before = readFileSync(state, 'utf8');
    for (const step of ['writeFileSync', 'fsyncSync', 'renameSync']) {
      assert.equal(count(killedAt(step)).stdout, '', step);
      assert.equal(readFileSync(state, 'utf8'), before, step);
    }
    assert.equal(JSON.parse(count().stdout).result.value, '02');
  });

  it('is refused past the size that the manual states', () => {
    const manual = readFileSync(inRepository('docs/limits.md'), 'utf8');
    for (const [row, args] of [
      ['A module, binary or text', ['analyze']],
      ['A schedule, or `--costs`', ['call', probe, 'echo', '--schedule']],
      ['A schedule, or `--costs`', ['analyze', probe, '--costs']],
      ['Executor parameters', ['params', 'check']],
      ['A state file', ['call', probe, 'echo', '--state']],
    ]) {
      const limit = parseInt(manual.split(`| ${row} | `)[1]);
      const file = scratch.write('large', '');
      truncateSync(file, limit * 2 ** 20 + 1);
      assertRefused(gasworks([...args, file]), new RegExp(`larger than the limit of ${limit} MiB`));
    }
  });

  it('gives the same result for Gear and analysis cases however they were saved', () => {
    const smallest = (path) =>
      readFileSync(inRepository(`test/cases/${path}.jsonl`), 'utf8')
        .split('\n')
        .find((line) => !line.includes('"file"'));
    const text = `${smallest('gear/syscalls')}\n\n${smallest('near/analysis')}\n`;
    const files = Object.values(savings).map((save, index) => scratch.write(`${index}.jsonl`, save(text)));
    assert.equal(gasworks(['replay', '--check', ...files]).stdout, `${2 * files.length} passed, 0 failed\n`);
  });

  it('has an integer past 2^53 read exactly, or refused by name', () => {
    const file = (text) => scratch.write('file.json', text);
    const state = (balance, usage) =>
      file(
        `{"format": "gasworks-state", "version": 1, "balance": ${balance}, "storageUsage": ${usage}, "storage": {}}`,
      );
    const echo = (...options) => gasworks(['call', probe, 'echo', '--json', ...options]);

    assert.equal(JSON.parse(echo('--state', state(ODD, 1000)).stdout).balance, ODD);
    assertRefused(echo('--state', state(1, ODD)), /storageUsage: "9007199254740993"/);
    assertRefused(
      echo('--schedule', file(`{"wasm_config": {"ext_costs": {"base": ${ODD}}}}`)),
      /base: .*9007199254740993/,
    );
    assertRefused(gasworks(['analyze', probe, '--costs', file(`{"nop": ${ODD}}`)]), /nop .*9007199254740993/);
    assert.match(
      gasworks(['params', 'check', file(`[{"PrecheckingMaxMemory": ${ODD}}]`)]).stdout,
      new RegExp(`JSON .*${ODD}`),
    );

    const input = `{"name": "a", "code": {"base64": ""}, "calls": [{"method": "a", "deposit": ${ODD}}]}
      {"name": "b", "users": [], "steps": [{"op": "run", "blocks": ${ODD}}]}`;
    assert.match(gasworks(['replay'], { input }).stdout, new RegExp(`deposit: .*${ODD}.*\n.*blocks: .*${ODD}`));
  });
});
