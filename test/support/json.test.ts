import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseJson } from '../../src/support/json.js';

describe('parseJson', () => {
  it('reads an integer past 2^53 exactly, however it is written', async () => {
    assert.deepEqual(await parseJson('[9007199254740991, 9007199254740993, -9007199254740993, 1.7e30, 0.5, 3e14]'), [
      9007199254740991,
      9007199254740993n,
      -9007199254740993n,
      17n * 10n ** 29n,
      0.5,
      3e14,
    ]);
  });

  it('keeps __proto__ as an ordinary key', async () => {
    for (const number of ['1', '18446744073709551615']) {
      const value = await parseJson(`{"__proto__": {"a": ${number}}}`);
      assert.deepEqual(Object.keys(value), ['__proto__']);
      assert.equal(Object.getPrototypeOf(value), Object.prototype);
    }
  });

  it('refuses a key with two values', async () => {
    await assert.rejects(parseJson('[{"gas": "1", "input": "{\\"a\\":1}", "gas": "2"}]'), /"gas" appears twice/);
  });

  it('refuses what would exhaust the stack or the memory', async () => {
    await assert.rejects(parseJson('['.repeat(1e5) + ']'.repeat(1e5)), { name: 'InputError', message: /nested/ });
    await assert.rejects(parseJson('1e999999999'), { name: 'InputError', message: /too large/ });
  });

  it('reads back any text', async () => {
    const text = fc.string({ unit: fc.constantFrom('"', '\\', ':', ' ', 'a') });
    const property = fc.asyncProperty(fc.dictionary(text, text, { noNullPrototype: true }), async (value) => {
      assert.deepEqual(await parseJson(JSON.stringify(value)), value);
    });
    await fc.assert(property, { seed: 1 });
  });
});
