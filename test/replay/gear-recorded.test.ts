import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { firstDifference } from '../../src/replay/compare.js';

// Gear's part is imported on demand, and under tsx a required module would get it from another copy of src/.
const { replayLine } = await import('../../src/replay/replay.js');

const FOLDER = new URL('../cases/gear/', import.meta.url);
const source = { readFile: (path) => readFileSync(new URL(path, FOLDER)) };

describe('the recorded Gear cases', () => {
  const files = readdirSync(FOLDER).filter((file) => file.endsWith('.jsonl'));

  it('are found', () => assert.ok(files.length >= 6));

  for (const file of files) {
    describe(file, () => {
      for (const line of readFileSync(new URL(file, FOLDER), 'utf8').trim().split('\n')) {
        it(JSON.parse(line).name, async () => {
          const { reply, expected } = await replayLine(line, { source });
          assert.equal(reply.invalidCase, undefined);
          assert.deepEqual(firstDifference(expected, reply.outcomes), undefined);
        });
      }
    });
  }
});
