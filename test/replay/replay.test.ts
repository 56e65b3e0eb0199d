import assert from 'node:assert/strict';
import { assembleWat } from '../../src/node/wat.js';
import { parseNearCase } from '../../src/replay/near-case.js';
import { replayLine } from '../../src/replay/replay.js';
import { Engine } from '../../src/vm/engine.js';

const EMPTY = { name: 'x', code: { wat: '(module (func (export "main")))' }, calls: [{ method: 'main' }] };

const withCall = (fields) => ({ ...EMPTY, calls: [{ method: 'main', ...fields }] });

async function replyTo(json, engine = new Engine()) {
  const source = { assembleWat, readFile: assert.fail };
  return (await replayLine(typeof json === 'string' ? json : JSON.stringify(json), { engine, source })).reply;
}

describe('replaying a line', () => {
  it('accepts what the driver accepts', async () => {
    const plain = await replyTo(EMPTY);
    assert.equal(plain.outcomes[0].burntGas, '79064041');
    const alike = [
      { ...EMPTY, protocolVersion: null, lockedBalance: null, unknown: 1 },
      withCall({ gas: '+0100000000000' }),
      withCall({ gas: '18446744073709551615', signerKeyHex: '', randomSeedHex: '00' }),
      withCall({ input: null, inputHex: null, signer: null, deposit: null, repeat: null }),
    ];
    for (const json of alike) assert.deepEqual(await replyTo(json), plain);
    assert.deepEqual(await replyTo({ ...EMPTY, calls: [] }), { name: 'x', outcomes: [] });
  });

  it('refuses what the driver refuses, and names the field', async () => {
    const refusals = [
      ['[]', /must be a JSON object/],
      [{ ...EMPTY, name: undefined }, /^name: is missing/],
      [{ ...EMPTY, state: null }, /^state: must be an object, not null/],
      [{ ...EMPTY, state: [] }, /^state: must be an object, not a list/],
      [{ ...EMPTY, state: { ['__proto__']: '00' } }, /^state\.__proto__: .* is not hex/],
      [{ ...EMPTY, validators: { 'a.near': '-1' } }, /^validators\.a\.near: "-1" is not a whole number/],
      [{ ...EMPTY, protocolVersion: 83 }, /^protocolVersion: .*use 84 to 88/],
      [{ ...EMPTY, protocolVersion: '88' }, /^protocolVersion: must be a whole number/],
      [{ ...EMPTY, code: {} }, /^code: must have exactly one/],
      [{ ...EMPTY, code: { wat: '', base64: '' } }, /^code: must have exactly one/],
      [{ ...EMPTY, code: { base64: 'AGFzbQ' } }, /^code\.base64: .* is not base64/],
      [{ ...EMPTY, code: { base64: 'AGFzbR==' } }, /^code\.base64: .* is not base64/],
      [{ ...EMPTY, code: { wat: '(' } }, /^code: not valid WebAssembly text/],
      [withCall({ method: undefined }), /^calls\[0\]\.method: is missing/],
      [withCall({ args: '' }), /^calls\[0\]\.args: is not a known field; use one of method, input/],
      [withCall({ ['__proto__']: 1 }), /__proto__: is not a known field/],
      [withCall({ gas: 1 }), /gas: must be a decimal string/],
      [withCall({ gas: '' }), /gas: "" is not a whole number/],
      [withCall({ gas: '18446744073709551616' }), /gas: .* does not fit in 64 bits/],
      [withCall({ deposit: String(2n ** 128n - 1n) }), /^calls\[0\]: the deposit would take/],
      [withCall({ view: null }), /view: must be true or false/],
      [withCall({ repeat: -1 }), /repeat: must be a whole number/],
      [withCall({ signer: 'A.near' }), /signer: "A.near" is not an account id/],
      [withCall({ input: '\ud800' }), /input: holds half of a surrogate pair/],
      [withCall({ promiseResults: [null, 'f'] }), /promiseResults\[1\]: "f" is not hex/],
      [{ name: 'x', code: { base64: 'AAAA' } }, /not a WebAssembly module/],
    ];
    for (const [json, cause] of refusals) assert.match((await replyTo(json)).invalidCase ?? 'accepted', cause);
  });

  it('refuses a state that is larger than its storage usage, once a call frees it', async () => {
    const wat = `(module
      (import "env" "storage_remove" (func $remove (param i64 i64 i64) (result i64)))
      (func (export "main") (drop (call $remove (i64.const 0) (i64.const 0) (i64.const 0)))))`;
    const { invalidCase } = await replyTo({ ...EMPTY, code: { wat }, state: { '': '00'.repeat(1_000_000) } });
    assert.match(invalidCase, /^calls\[0\]: Inconsistent state/);
  });

  it('keeps a validator whose name JavaScript objects also use', () => {
    const { validators } = parseNearCase({ ...EMPTY, validators: { constructor: '1', prototype: '2' } });
    assert.deepEqual(Object.fromEntries(validators), { constructor: 1n, prototype: 2n });
  });

  it('prefers inputHex to input', () => {
    assert.deepEqual(
      parseNearCase(withCall({ input: 'a', inputHex: '0xAB' })).calls[0].context.input,
      Uint8Array.of(0xab),
    );
  });

  it('repeats a call on the state that the last run left, and at least once', async () => {
    for (const [repeat, runs] of [
      [3, 3n],
      [0, 1n],
    ]) {
      const [{ balance, medianNs }] = (await replyTo(withCall({ repeat, deposit: '1' }))).outcomes;
      assert.equal(balance, String(10n ** 27n + runs));
      assert.ok(Number.isInteger(medianNs));
    }
  });

  it('lets a fault of the engine through', async () => {
    const fault = new RangeError('broken');
    await assert.rejects(replyTo(EMPTY, { run: () => assert.fail(fault) }), fault);
  });
});
