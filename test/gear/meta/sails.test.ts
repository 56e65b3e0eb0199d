import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { assembleWat } from '../../../src/node/wat.js';

const example = (name) => fileURLToPath(new URL(`../../../examples/${name}`, import.meta.url));

describe('the Sails example', () => {
  it('sends payloads that sails-js encodes, and has it decode the replies', () => {
    const output = execFileSync(process.execPath, [example('sails-payloads.js')], { encoding: 'utf8' });
    assert.equal(output, 'Add 2: the total is 42\nAdd 1000: the total is 1042\n');
  });

  it('has a program that is its text, assembled', async () => {
    const assembled = await assembleWat(readFileSync(example('sails-counter.wat'), 'utf8'));
    assert.deepEqual(Buffer.from(assembled), readFileSync(example('sails-counter.wasm')));
  });
});
