import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { bn254 } from '@noble/curves/bn254.js';
import { concatBytes, numberToBytesLE } from '@noble/curves/utils.js';
import fc from 'fast-check';
import { defaultCryptography, nobleCryptography } from '../../src/crypto/backend.js';
import { Engine, scheduleWith } from '../../src/index.js';
import { fastCryptography, nodeCryptography } from '../../src/node/crypto/backends.js';
import { answerOf, calls } from './calls.js';
import { encodeAltBn128, encodeBls12381 } from './curve-inputs.js';
import { inputs } from './inputs.js';

const readCases = (file) =>
  readFileSync(new URL(`../cases/near/${file}`, import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

// Each case is named after its host function.
const edges = readCases('crypto-edges.jsonl');
// Recorded at nearcore's version 155, the first with `bls12381_not_in_group_fix`.
const edgesAfterFix = readCases('nightly/bls12381-zero-x.jsonl');

const backEnds = { Noble: nobleCryptography, Node: nodeCryptography, fast: await fastCryptography() };

describe('the recorded edges of cryptography', () => {
  it('cover every function', () => {
    const covered = edges.map(({ name }) => calls[name.split('/')[0]][0]);
    assert.deepEqual(new Set(covered), new Set(Object.keys(nobleCryptography)));
  });

  it('follow the rule bls12381_not_in_group_fix of the schedule', () => {
    const rules = { bls12381_not_in_group_fix: true, fix_contract_loading_cost: true };
    const engine = new Engine({ schedule: scheduleWith(88, { wasm_config: rules }) });
    for (const { code, calls, expected } of edgesAfterFix) {
      calls.forEach(({ inputHex }, i) => {
        const outcome = engine.run(Buffer.from(code.base64, 'base64'), 'main', { input: Buffer.from(inputHex, 'hex') });
        assert.equal(Buffer.from(outcome.result.value).toString('hex'), expected[i].result.value);
        assert.equal(String(outcome.burntGas), expected[i].burntGas);
      });
    }
  });
});

for (const [backEnd, cryptography] of Object.entries(backEnds)) {
  describe(`the ${backEnd} back end`, () => {
    for (const edge of [...edges, ...edgesAfterFix]) {
      it(`agrees with nearcore on ${edge.name}`, () => {
        edge.calls.forEach(({ inputHex }, i) => {
          const input = Buffer.from(inputHex, 'hex');
          const answer = answerOf(cryptography, edge.name.split('/')[0], input, edgesAfterFix.includes(edge));
          assert.deepEqual(answer, edge.expected[i].error?.message ?? edge.expected[i].result, `call ${i}`);
        });
      });
    }
  });
}

describe('the faster back ends', () => {
  const isReplaced = (name) => Object.values(backEnds).some((backEnd) => backEnd[name] !== nobleCryptography[name]);

  for (const hostFunction of Object.keys(calls).filter((name) => isReplaced(calls[name][0]))) {
    it(`equal Noble on generated inputs to ${hostFunction}`, () => {
      const property = fc.property(inputs[hostFunction], fc.boolean(), (input, allowZeroX) => {
        const [name] = calls[hostFunction];
        const expected = answerOf(nobleCryptography, hostFunction, input, allowZeroX);
        for (const backEnd of Object.values(backEnds).filter((other) => other[name] !== nobleCryptography[name])) {
          assert.deepEqual(answerOf(backEnd, hostFunction, input, allowZeroX), expected);
        }
      });
      fc.assert(property, { seed: 1, numRuns: /pairing|g2/.test(hostFunction) ? 15 : 60 });
    });
  }

  it("include Node's own as the default there", () => {
    assert.equal(defaultCryptography, nodeCryptography);
  });

  for (const [name, { G1, G2, fields }, encode, multiexp, pairingCheck] of [
    ['alt_bn128', bn254, encodeAltBn128, backEnds.fast.altBn128G1Multiexp, backEnds.fast.altBn128PairingCheck],
    ['BLS12-381', bls12_381, encodeBls12381, backEnds.fast.bls12381G1Multiexp, backEnds.fast.bls12381PairingCheck],
  ]) {
    const times = (k) => encode(G1.Point.BASE.multiplyUnsafe(fields.Fr.create(k)));

    it(`take more ${name} products than fit in one batch`, () => {
      const points = [0n, 1n, 2n, 3n, 4n].map(times);
      const scalars = fc.sample(fc.bigInt(0n, fields.Fr.ORDER - 1n), { seed: 1, numRuns: 600 });
      const input = concatBytes(...scalars.flatMap((k, i) => [points[i % 5], numberToBytesLE(k, 32)]));
      assert.deepEqual(multiexp(input), times(scalars.reduce((sum, k, i) => sum + k * BigInt(i % 5), 0n)));
    });

    it(`take more ${name} pairs than fit in one batch`, () => {
      const pair = (k) => concatBytes(times(k), encode(G2.Point.BASE));
      assert.equal(pairingCheck(concatBytes(...Array(260).fill(pair(1n)), pair(-260n))), true);
    });
  }
});
