import assert from 'node:assert/strict';
import { linkSync, readFileSync } from 'node:fs';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

const TOKEN = inRepository('test/contracts/near/wasm/token.wasm');
const HELLO = inRepository('test/contracts/gear/wasm/hello.wasm');
const PROBE = inRepository('test/cli/probe.wat');

describe("a newcomer's slip", () => {
  const { path, write } = scratchFolder();
  const run = (...args) => gasworks(args, { cwd: path() });

  it('of a corpus that is no NEAR contract is refused', () => {
    assertRefused(run('fuzz', write('a.json', '{}')), /a\.json: is not a NEAR contract/);
    assertRefused(run('fuzz', write('empty.wasm', '')), /empty\.wasm: is not a NEAR contract/);
    assertRefused(run('fuzz', HELLO), /hello\.wasm: is a Gear program/);
  });

  it('of a corpus that nothing would use is refused', () => {
    assertRefused(run('fuzz', TOKEN, '--only', 'sha256'), /unused.* cannot aim/);
    assertRefused(run('fuzz', TOKEN, '--generators', 'modules'), /unused.* not among/);
    assertRefused(run('fuzz', HELLO, '--chain', 'gear'), /unused.* Gear does not have/);
  });

  it("in a function's name gets a suggestion", () => {
    assertRefused(run('fuzz', '--only', 'sha265'), /did you mean sha256\?/);
    assertRefused(run('fuzz', '--chain', 'gear', '--only', 'gr_sned'), /did you mean gr_send\?/);
  });

  it('of an input for an output costs no file', () => {
    const bytes = readFileSync(HELLO);
    linkSync(write('h.wasm', bytes), path('link.wasm'));
    for (const out of ['./h.wasm', 'link.wasm']) assertRefused(run('instrument', 'h.wasm', '-o', out), /replaced/);
    assert.deepEqual(readFileSync(path('h.wasm')), bytes);
    assertRefused(run('instrument', 'h.wasm', '-o', 'x.wat'), /the output is binary/);
    assertRefused(run('fees', 'calibrate', '--out', 'a', '--html', './a'), /--html: .* replaced/);
    assertRefused(run('replay', write('c.jsonl', ''), '--snapshot', 'c.jsonl'), /--snapshot: .* replaced/);
  });

  it('of a deposit in a view is refused', () => {
    assertRefused(run('call', PROBE, 'echo', '--view', '--deposit', '5NEAR'), /a view takes no deposit/);
  });

  it("of the other chain's file is called that", () => {
    assert.match(run('call', HELLO, 'init').stdout, /Error creating memory\.\n.*looks like a Gear program/);
    assert.match(run('gear', 'run', TOKEN).stderr, /looks like a NEAR contract/);
    assert.match(run('gear', 'check', TOKEN).stdout, /looks like a NEAR contract/);
    assert.doesNotMatch(run('gear', 'check', write('m.wat', '(module)')).stdout, /NEAR/);
  });

  it('of a space before a unit is refused, with the right spelling', () => {
    assertRefused(run('call', PROBE, 'echo', '--deposit', '1', 'NEAR'), /write --deposit 1NEAR$/m);
    assertRefused(run('call', PROBE, 'echo', '{}', '--gas=30', 'tgas'), /write --gas 30Tgas$/m);
    assertRefused(run('gear', 'run', HELLO, '--value', '1.5', 'VARA'), /write --value 1\.5VARA$/m);
    assert.match(run('call', PROBE, 'echo', 'NEAR', '--deposit', '1').stdout, /^Result +NEAR$/m);
  });

  it('of a version for a schedule file gets a hint', () => {
    assertRefused(run('fees', 'show', 'latest'), /latest: no such file; a protocol version is a number/);
    assertRefused(run('call', PROBE, 'echo', '--schedule', '86'), /86: no such file; .* --protocol/);
  });
});

describe('a report', () => {
  const { write } = scratchFolder();

  it('of fees compare names an import that one side lacks', () => {
    const wat =
      '(module (import "env" "p256_verify" (func (param i64 i64 i64 i64 i64 i64) (result i64))) (func (export "m")))';
    const cases = write('c.jsonl', JSON.stringify({ name: 'c', code: { wat }, calls: [{ method: 'm' }] }));
    assert.match(gasworks(['fees', 'compare', '84', '88', cases]).stdout, /invalid import \(.* "p256_verify"/);
  });

  it('of analyze demangles names', () => {
    const file = write('m.wat', '(module (func $_ZN4core3fmt5write17h0123456789abcdefE))');
    assert.match(gasworks(['analyze', file]).stdout, / core::fmt::write$/m);
  });
});
