import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { functionErrors } from '../../../src/fuzz/near/function-errors.js';
import { nearInvariants } from '../../../src/fuzz/near/invariants.js';

const sound = {
  burntGas: '5',
  usedGas: '7',
  profile: { base: '2', wasm_instruction: '3' },
  balance: String(10n ** 27n),
  stateChanges: {},
  receipts: [],
  resumes: [],
};

function broken(changes, terms) {
  const invariants = nearInvariants({
    termsOf: () => [{ view: false, gas: 7, deposit: 0n, ...terms }],
    factsOf: () => [{ ...sound, ...changes }],
    seesPrepaidGas: () => false,
    errorsWith: () => [undefined],
    expected: () => undefined,
  });
  return invariants.filter(({ check }) => check({}) !== undefined).map(({ name }) => name);
}

describe("NEAR's invariants", () => {
  it('each catch an outcome that breaks them, and no other', () => {
    assert.deepEqual(broken({}), []);
    assert.deepEqual(broken({ usedGas: '4' }), ['burnt gas is at most used gas']);
    assert.deepEqual(broken({ usedGas: '8' }), ['used gas is at most prepaid gas']);
    assert.deepEqual(broken({ usedGas: '8' }, { view: true }), []);
    assert.deepEqual(broken({ profile: { base: '2' } }), ['the profile sums to the burnt gas']);
    for (const change of [{ stateChanges: { '6b': null } }, { receipts: [{}] }, { resumes: [{}] }, { balance: '1' }])
      assert.deepEqual(broken(change, { view: true }), ['a view changes nothing']);
  });
});

describe("the fuzzer's list of errors", () => {
  it("is the reference page's: `npm run docs` writes it", () => {
    const page = readFileSync(new URL('../../../docs/host-functions.md', import.meta.url), 'utf8');
    const documented = [...page.matchAll(/^### (\w+)$.*?^- Errors: (.*?)$/gms)].map(([, name, errors]) => [
      name,
      errors.match(/(?<=`)\w+(?=`)/g) ?? [],
    ]);
    const listed = [...functionErrors].map(([name, kinds]) => [name, kinds.filter((kind) => kind !== 'GasExceeded')]);
    assert.deepEqual(listed, documented);
  });
});
