import assert from 'node:assert/strict';
import { firstDifference } from '../../src/replay/compare.js';
import { replayLine } from '../../src/replay/replay.js';
import { Engine } from '../../src/vm/engine.js';
import { recordedFiles, source } from './recorded-cases.js';

/** The modules that leave the fast path, because its additions would take them past one of V8's own limits. */
const AT_V8_LIMITS = ['limits/49998-locals-in-a-function', 'limits/unused-type-may-have-many-parameters'];

describe('the recorded NEAR cases', () => {
  const engines = { fast: new Engine({ path: 'fast' }), plain: new Engine({ path: 'plain' }) };

  for (const { file, cases } of recordedFiles) {
    // A workload repeats a call thousands of times, and the plain path makes a new instance for each.
    for (const path of file === 'workloads.jsonl' ? ['fast'] : ['fast', 'plain']) {
      describe(`${file} on the ${path} path`, () => {
        for (const { name, line } of cases) {
          it(name, async () => {
            const { reply, expected } = await replayLine(line, { engine: engines[path], source });
            assert.equal(reply.invalidCase, undefined);
            assert.deepEqual(firstDifference(expected, reply.outcomes), undefined);
          });
        }
      });
    }
  }

  it("leave the fast path only at V8's own limits", () => {
    const cases = recordedFiles.flatMap(({ cases }) => cases);
    assert.ok(cases.length > 1000);
    const fallingBack = cases.filter(({ code, protocolVersion }) => {
      const wasm = code.file ? source.readFile(code.file) : Buffer.from(code.base64, 'base64');
      const { error, path } = engines.fast.inspect(wasm, { protocolVersion });
      return error === undefined && path !== 'fast';
    });
    assert.deepEqual(
      fallingBack.map(({ name }) => name),
      AT_V8_LIMITS,
    );
  });
});
