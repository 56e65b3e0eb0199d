import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { assembleWat } from '../../src/node/wat.js';
import { firstDifference } from '../../src/replay/compare.js';
import { replayLine } from '../../src/replay/replay.js';
import { Engine } from '../../src/vm/engine.js';

const FOLDER = new URL('../cases/near/', import.meta.url);

const SKIPPED = { 'modern.jsonl': 'it needs host functions that are not written yet' };

/** The modules that leave the fast path, because its additions would take them past one of V8's own limits. */
const AT_V8_LIMITS = ['limits/49998-locals-in-a-function', 'limits/unused-type-may-have-many-parameters'];

const source = { readFile: (path) => readFileSync(new URL(path, FOLDER)), assembleWat };

const files = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.jsonl'))
  .map((file) => {
    const lines = readFileSync(new URL(file, FOLDER), 'utf8').trim().split('\n');
    return { file, cases: lines.map((line) => ({ line, ...JSON.parse(line) })).filter(({ calls }) => calls) };
  })
  .filter(({ cases }) => cases.length > 0);

describe('the recorded NEAR cases', () => {
  const engines = { fast: new Engine({ path: 'fast' }), plain: new Engine({ path: 'plain' }) };

  for (const { file, cases } of files) {
    if (file in SKIPPED) {
      it(`${file} is skipped: ${SKIPPED[file]}`);
      continue;
    }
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
    const cases = files.filter(({ file }) => !(file in SKIPPED)).flatMap(({ cases }) => cases);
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
