// What the contracts of crypto-edges.jsonl do, with no Wasm: each cuts its input into the arguments of one host
// function and returns the answer. `answerOf` gives that as a case records it.
import assert from 'node:assert/strict';

const hex = (bytes) => Buffer.from(bytes).toString('hex');
const value = (bytes) => (bytes === undefined ? null : { value: hex(bytes) });
const flag = (isTrue) => value([Number(isTrue)]);

const hash = (name) => [name, (run, input) => run(input), value];
const verify = (name, signatureSize, keySize) => [
  name,
  (run, input) => {
    const keyEnd = signatureSize + keySize;
    return run(input.subarray(0, signatureSize), input.subarray(keyEnd), input.subarray(signatureSize, keyEnd));
  },
  flag,
];
const altBn128 = (name, report) => [
  name,
  (run, input) => run(input),
  (answer) => (answer.invalid ? `AltBn128 invalid input: ${answer.invalid}` : report(answer)),
];
const bls = (name) => [
  name,
  (run, input, allowZeroX) => run(input, allowZeroX),
  (points) => ({ value: points === undefined ? '01' : `00${hex(points)}` }),
];

/** By host function: the name in `Cryptography`, how to call it, and how to report its answer. */
export const calls = {
  sha256: hash('sha256'),
  keccak256: hash('keccak256'),
  keccak512: hash('keccak512'),
  sha3_256: hash('sha3_256'),
  sha3_384: hash('sha3_384'),
  sha3_512: hash('sha3_512'),
  ripemd160: hash('ripemd160'),
  ecrecover: [
    'ecrecover',
    (run, input) => run(input.subarray(0, 32), input.subarray(32, 96), input[96], input[97] === 1),
    value,
  ],
  ed25519_verify: verify('ed25519Verify', 64, 32),
  p256_verify: verify('p256Verify', 64, 33),
  ml_dsa_verify: verify('mlDsaVerify', 3309, 1952),
  alt_bn128_g1_sum: altBn128('altBn128G1Sum', value),
  alt_bn128_g1_multiexp: altBn128('altBn128G1Multiexp', value),
  alt_bn128_pairing_check: altBn128('altBn128PairingCheck', flag),
  bls12381_p1_sum: bls('bls12381P1Sum'),
  bls12381_p2_sum: bls('bls12381P2Sum'),
  bls12381_g1_multiexp: bls('bls12381G1Multiexp'),
  bls12381_g2_multiexp: bls('bls12381G2Multiexp'),
  bls12381_map_fp_to_g1: bls('bls12381MapFpToG1'),
  bls12381_map_fp2_to_g2: bls('bls12381MapFp2ToG2'),
  bls12381_p1_decompress: bls('bls12381P1Decompress'),
  bls12381_p2_decompress: bls('bls12381P2Decompress'),
  bls12381_pairing_check: [
    'bls12381PairingCheck',
    (run, input) => run(input),
    (isOne) => value([isOne === undefined ? 1 : isOne ? 0 : 2]),
  ],
};

/** The input is passed as a view of a larger memory, which must come back unchanged and is then overwritten. */
export function answerOf(cryptography, hostFunction, input, allowZeroX = false) {
  const [name, call, report] = calls[hostFunction];
  const memory = new Uint8Array(Buffer.concat([Buffer.alloc(3, 0xaa), input, Buffer.alloc(1, 0xbb)]));
  const before = memory.slice();
  const answer = call(cryptography[name], memory.subarray(3, -1), allowZeroX);
  assert.deepEqual(memory, before);
  memory.fill(0xcc);
  return report(answer);
}
