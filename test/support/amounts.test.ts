import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseGas, parseTokens, parseValue } from '../../src/support/amounts.js';
import { formatGas, formatTokens } from '../../src/logic/show.js';

describe('amounts', () => {
  it('reads tokens exactly', () => {
    assert.equal(parseTokens('1.5 NEAR'), 1_500_000_000_000_000_000_000_000n);
    assert.equal(parseTokens('1.1near'), 1_100_000_000_000_000_000_000_000n);
    assert.equal(parseTokens('1.000000000000000000000001 N'), 10n ** 24n + 1n);
    assert.equal(parseTokens(' .25 milliNEAR '), 25n * 10n ** 19n);
    assert.equal(parseTokens('1 yocto'), 1n);
    assert.equal(parseTokens('1_000'), 1000n);
    assert.equal(parseTokens('1e24'), 10n ** 24n);
  });

  it("reads Gear's value exactly", () => {
    assert.deepEqual(['1.5 VARA', '7'].map(parseValue), [1_500_000_000_000n, 7n]);
    assert.throws(() => parseValue('1 NEAR'), /"NEAR" is not a unit here/);
  });

  it('reads gas exactly', () => {
    assert.equal(parseGas('30 Tgas'), 30_000_000_000_000n);
    assert.equal(parseGas('0.3PGAS'), 300_000_000_000_000n);
    assert.equal(parseGas('18446744073709551615'), 2n ** 64n - 1n);
  });

  it('refuses what it would have to guess or round', () => {
    for (const text of ['', 'NEAR', '.', '-1', '1,5 NEAR', '1,000', '1 2', '0x10']) {
      assert.throws(() => parseTokens(text), /is not an amount/, text);
    }
    assert.throws(() => parseTokens('1.5'), /not a whole number of yoctoNEAR; add a unit/);
    assert.throws(() => parseTokens(`0.${'0'.repeat(24)}1 NEAR`), /not a whole number of yoctoNEAR/);
    assert.throws(() => parseTokens('30 Tgas'), /"Tgas" is not a unit here/);
    assert.throws(() => parseGas('1 constructor'), /not a unit here/);
    assert.throws(() => parseGas('18446744073709551616'), /more than 2\^64 - 1 gas/);
    assert.throws(() => parseTokens(String(2n ** 128n)), /more than 2\^128 - 1/);
  });

  it('writes tokens so that they read back the same', () => {
    assert.equal(formatTokens(1000n * 10n ** 24n), '1000 NEAR');
    assert.equal(formatTokens(0n), '0 NEAR');
    assert.equal(formatTokens(1n), '1 yoctoNEAR');
    const amounts = fc.tuple(fc.bigInt(0n, 10n ** 12n), fc.bigInt(0n, 26n)).map(([a, b]) => a * 10n ** b);
    fc.assert(
      fc.property(amounts, (amount) => parseTokens(formatTokens(amount)) === amount),
      { seed: 1 },
    );
  });

  it('rounds gas for display', () => {
    assert.equal(formatGas(774_416_617_663n), '0.774417 Tgas');
  });
});
