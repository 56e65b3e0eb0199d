import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { checkGasSnapshot } from '../../src/replay/snapshot-check.js';
import { callLabel, formatSnapshot, parseSnapshot } from '../../src/replay/snapshot-text.js';
import { takeGasSnapshot } from '../../src/replay/snapshot.js';
import { source } from './recorded-cases.js';

const HEADING = '# gasworks gas snapshot, format 1\n';
const snapshotOf = (...lines) => HEADING + lines.join('\n');
const caseOf = (name, body, ...methods) => ({
  name,
  code: { wat: `(module (func (export "main") ${body}))` },
  calls: methods.map((method) => ({ method })),
});

describe('a gas snapshot', () => {
  it('has a sorted line for each call', async () => {
    assert.equal(
      await takeGasSnapshot([caseOf('b', '', 'main', 'a b', 'main'), caseOf('B', '', 'main')], source),
      snapshotOf('"B" main 79064041', '"b" "a b" 0 MethodNotFound', '"b" main 79064041', '"b" main#2 79064041\n'),
    );
  });

  it('keeps cases that share a name apart, in whatever order they come', async () => {
    const cases = ['', 'nop', 'unreachable'].map((body) => caseOf('same', body, 'main'));
    const text = await takeGasSnapshot(cases, source);
    assert.deepEqual([...parseSnapshot(text).keys()], ['"same" main', '"same"#2 main', '"same"#3 main']);
    assert.equal(await takeGasSnapshot(cases.toReversed(), source), text);
  });

  it('holds the gas that gtest burns in a Gear case', async () => {
    const folder = new URL('../cases/gear/', import.meta.url);
    const [line] = readFileSync(new URL('programs.jsonl', folder), 'utf8').split('\n');
    const text = await takeGasSnapshot(line, { readFile: (path) => readFileSync(new URL(path, folder)) });
    const burnt = JSON.parse(line)
      .expected.filter(({ blocks }) => blocks)
      .map(({ blocks }) => blocks.flatMap(({ gasBurned }) => Object.values(gasBurned)))
      .map((amounts) => amounts.reduce((sum, gas) => sum + BigInt(gas), 0n));
    assert.ok(burnt.some((gas) => gas > 0n));
    assert.deepEqual([...parseSnapshot(text).values()].map(({ gas }) => gas).sort(), burnt.sort());
  });

  it('reads back any names', () => {
    const unit = fc.constantFrom(...'a "\\#2\n\r\t\0\u0085\u2028\ufeff\u202eé☕');
    const numbered = fc.tuple(fc.string({ unit }), fc.integer({ min: 1, max: 12 }));
    const property = fc.property(numbered, numbered, fc.bigInt(0n, 2n ** 70n), (name, method, gas) => {
      const entry = { call: callLabel(name, method), gas };
      assert.deepEqual([...parseSnapshot(formatSnapshot([entry])).values()], [entry]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('is refused with the cause', () => {
    for (const [text, cause] of [
      ['{}', /is not a gas snapshot/],
      [HEADING.replace('1', '2'), /in format 2/],
      [snapshotOf('"a" m 1', '"a" "m"#1 2'), /line 3: "a" m appears twice/],
      [snapshotOf('<<<<<<< HEAD'), /line 2: .* marks a merge conflict/],
      [snapshotOf('"a" m 1.5'), /line 2: .* is not of the form/],
      [snapshotOf('"\\x" m 1'), /line 2: .* is not of the form/],
    ]) {
      assert.throws(() => parseSnapshot(text), cause);
    }
  });
});

describe('checkGasSnapshot', () => {
  const passes = (now, tolerance) =>
    checkGasSnapshot(snapshotOf('"a" m 1000'), snapshotOf(`"a" m ${now}`), { tolerance }).passed;

  it('allows exactly the tolerance, up and down', () => {
    for (const tolerance of [{ percent: 0.7 }, { gas: 7 }, { gas: 7n }]) {
      assert.deepEqual(
        [992, 993, 1007, 1008].map((now) => passes(now, tolerance)),
        [false, true, true, false],
      );
    }
    assert.deepEqual([passes(1000), passes(1001)], [true, false]);
  });

  it('tolerates no new failure', () => {
    assert.equal(passes('1000 GasExceeded', { percent: 50 }), false);
  });

  it('tells what moved, appeared and vanished', () => {
    const recorded = snapshotOf('"a" m 5', '"b" m 5', '"c" m 5');
    assert.deepEqual(checkGasSnapshot(recorded, snapshotOf('"a" m 5', '"b" m 3', '"d" m 1')), {
      passed: false,
      moved: [{ call: '"b" m', before: { gas: 5n }, after: { gas: 3n }, change: -2n }],
      tolerated: [],
      appeared: [{ call: '"d" m', gas: 1n }],
      vanished: [{ call: '"c" m', gas: 5n }],
      unchanged: 1,
    });
  });

  it('refuses a tolerance that has no one meaning', () => {
    for (const tolerance of [5, null, {}, { percent: NaN }, { percent: -1 }, { gas: 0.5 }, { gas: 1, percent: 1 }]) {
      assert.throws(() => passes(1000, tolerance), /tolerance must be/);
    }
  });
});
