import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { defaultCryptography } from '../../src/crypto/backend.js';

// Each case is named after a host function. Its contract passes the call's input to it, and returns the answer.
const edges = readFileSync(new URL('../cases/near/crypto-edges.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

// Taken off the object, as a back end that replaces one of them would take the rest.
const { ecrecover, ed25519Verify, altBn128G1Sum, altBn128G1Multiexp, altBn128PairingCheck, ...hashes } =
  defaultCryptography;

const byHostFunction = {
  ...Object.fromEntries(Object.entries(hashes).filter(([name]) => /^(sha|keccak|ripemd)/.test(name))),
  ecrecover: (input) => ecrecover(input.subarray(0, 32), input.subarray(32, 96), input[96], input[97] === 1),
  ed25519_verify: (input) => ed25519Verify(input.subarray(0, 64), input.subarray(96), input.subarray(64, 96)),
  alt_bn128_g1_sum: altBn128G1Sum,
  alt_bn128_g1_multiexp: altBn128G1Multiexp,
  alt_bn128_pairing_check: altBn128PairingCheck,
};

const hex = (bytes) => Buffer.from(bytes).toString('hex');

function asReported(answer) {
  if (answer === undefined) return null;
  if (typeof answer === 'boolean') return { value: answer ? '01' : '00' };
  return answer instanceof Uint8Array ? { value: hex(answer) } : `AltBn128 invalid input: ${answer.invalid}`;
}

describe('defaultCryptography', () => {
  it('has recorded edges for every function', () => {
    assert.deepEqual(new Set(edges.map(({ name }) => name.split('/')[0])), new Set(Object.keys(byHostFunction)));
  });

  for (const { name, calls, expected } of edges) {
    it(`agrees with nearcore on ${name}, over a view that it neither keeps nor changes`, () => {
      calls.forEach(({ inputHex }, i) => {
        const memory = new Uint8Array(Buffer.from(`aaaaaa${inputHex}bb`, 'hex'));
        const answer = byHostFunction[name.split('/')[0]](memory.subarray(3, -1));
        assert.equal(hex(memory), `aaaaaa${inputHex}bb`);
        memory.fill(0xcc);
        assert.deepEqual(asReported(answer), expected[i].error?.message ?? expected[i].result, `call ${i}`);
      });
    });
  }
});
