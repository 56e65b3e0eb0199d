import assert from 'node:assert/strict';
import { everything } from '../executor-params/lists.js';
import { savings } from '../node/savings.js';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks } from './gasworks.js';

describe('gasworks params check', () => {
  const scratch = scratchFolder();
  const check = (contents, ...options) => gasworks(['params', 'check', scratch.write('params', contents), ...options]);

  it('passes a sound list despite a warning, and shows both encodings and the hashes', () => {
    const { status, stdout } = check(everything.json);
    assert.equal(status, 0);
    assert.match(stdout, /^The parameters are sound\n\nWarning +StackNativeMax is 268435456/);
    for (const name of ['json', 'scale', 'hash', 'prepHash']) assert.ok(stdout.includes(everything[name]), name);
  });

  it('gives the same exact report for JSON and for hex, however they were saved', () => {
    const expected = check(everything.json, '--json');
    assert.ok(expected.stdout.includes(`"params":${everything.json}`));
    assert.equal(JSON.parse(expected.stdout).hash, everything.hash);
    const hex = `0x${everything.scale.toUpperCase().replace(/.{31}/g, '$&\n')}\n\n`;
    for (const text of [hex, everything.json.replaceAll(',', ',\n')]) {
      assert.deepEqual(check(savings['UTF-16 LE with a mark and CRLF'](text), '--json'), expected);
    }
  });

  it('fails an unsound list with every problem', () => {
    const unsound = '[{"MaxMemoryPages": 0}, {"PvfPrepTimeout": ["Lenient", 60000]}]';
    const { status, stdout } = check(unsound);
    assert.equal(status, 1);
    assert.match(stdout, /^The parameters are not sound\n\nProblem +MaxMemoryPages is 0.*\nProblem +PvfPrepTimeout/);
    const asJson = check(unsound, '--json');
    const { sound, problems } = JSON.parse(asJson.stdout);
    assert.deepEqual([asJson.status, sound, problems.map(({ bound }) => bound)], [1, false, [1, 60000]]);
  });

  it('refuses what it cannot read', () => {
    assertRefused(check('["\\u001b[2J", 5]'), /params: entry 1: unknown parameter "\\u001b\[2J".* \| entry 2: /);
    assertRefused(check('0x0409'), /params: entry 1, at offset 1: .* index 9/);
    assertRefused(check('0'.repeat(2 ** 20 + 2)), /larger than the limit of 1 MiB/);
    assertRefused(gasworks(['params', 'check', scratch.path('absent')]), /no such file/);
  });
});
