import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { Dice } from '../../../src/fuzz/dice.js';
import { fuzz } from '../../../src/fuzz/index.js';
import { buildModule } from '../../../src/fuzz/modules/build-module.js';
import { changeInstructions } from '../../../src/fuzz/modules/instruction-changes.js';
import { NEAR_FEATURES } from '../../../src/fuzz/modules/instruction-set.js';
import { modulePlans } from '../../../src/fuzz/modules/plan.js';
import { readModule } from '../../../src/wasm/read-module.js';

const [small] = fc.sample(modulePlans, { seed: 3, numRuns: 1 }).map(buildModule);
const mutate = (options) => fuzz({ generators: ['mutations'], seed: 1, ...options });
const codeOf = (testCase) => Buffer.from(testCase.code.base64, 'base64');

describe("the fuzzer's mutations", () => {
  it('find nothing wrong with the engine, whether or not there is a corpus', async () => {
    const corpus = [readFileSync(new URL('../../contracts/near/wasm/collections.wasm', import.meta.url))];
    assert.deepEqual((await mutate({ runs: 40 })).findings, []);
    assert.deepEqual((await mutate({ runs: 5, corpus })).findings, []);
  });

  it('take a corpus that is not WebAssembly', async () => {
    const corpus = [new Uint8Array(0), small.subarray(0, 8), small.subarray(0, 99)];
    assert.deepEqual((await mutate({ runs: 60, corpus })).findings, []);
  });

  it('change an instruction, and mostly leave the module valid', () => {
    const module = readModule(small, NEAR_FEATURES);
    const mutants = Array.from({ length: 200 }, (_, seed) => changeInstructions(module, [], [new Dice(seed + 1)]));
    const useful = mutants.filter((bytes) => Buffer.compare(bytes, small) !== 0 && WebAssembly.validate(bytes));
    assert.ok(useful.length > 120, `${useful.length} of 200`);
  });

  it('shrink to one change if one is needed, and to the original if none is', async () => {
    const findWith = async (check) =>
      (await mutate({ corpus: [small], invariants: [{ name: 'own', check }] })).findings[0];
    const refused = await findWith(({ outcomes }) =>
      outcomes[0].error?.kind === 'Deserialization' ? 'refused' : undefined,
    );
    assert.match(refused.steps.join('\n'), /^module 1 of the corpus\na change within one \w+$/);
    assert.deepEqual(codeOf((await findWith(() => 'always')).case), Buffer.from(small));
  });
});
