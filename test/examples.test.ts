import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { assembleWat } from '../src/node/wat.js';
import { itRunsTheExamples } from './example-checks.js';

const FOLDER = new URL('../examples/', import.meta.url);

describe('the examples', () => {
  it('token-transfer.js transfers tokens, and shows the logs, balances and gas', () => {
    const example = fileURLToPath(new URL('token-transfer.js', FOLDER));
    const output = execFileSync(process.execPath, [example], { encoding: 'utf8' });
    assert.match(output, /log: EVENT_JSON:.*"event":"ft_transfer"/);
    assert.match(output, /alice\.near +750 EX\n +bob\.near +250 EX/);
    // The reference driver's figure for the same three calls.
    assert.match(output, /burnt exactly 723,900,603,622 gas/);
  });

  itRunsTheExamples(() => fileURLToPath(FOLDER));

  it('oracle.wasm is oracle.wat, assembled', async () => {
    const assembled = await assembleWat(readFileSync(new URL('oracle.wat', FOLDER), 'utf8'));
    assert.deepEqual(Buffer.from(assembled), readFileSync(new URL('oracle.wasm', FOLDER)));
  });
});
