import assert from 'node:assert/strict';
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { bn254 } from '@noble/curves/bn254.js';
import { ed25519 } from '@noble/curves/ed25519.js';
import { p256 } from '@noble/curves/nist.js';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { concatBytes, numberToBytesLE } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import { Engine, fastCryptography } from 'gasworks';
import { assembleWat } from '../dist/node/wat.js';
import { firstDifference } from '../dist/replay/compare.js';
import { replayLine } from '../dist/replay/replay.js';
import { askDriver } from './reference.js';
import { median, printTable, showTime } from './table.js';

const ROUNDS = 7;

// A sample is kept short, so that most escape being interrupted, and is repeated, so that the median is one of those.
const SHORT = { loops: 1, repeat: 101 };
const MEDIUM = { loops: 1, repeat: 21 };
const LONG = { loops: 1, repeat: 5 };

/** Times each cryptographic host function with the default and the fast back ends, and on the driver if there is one. */
export async function benchCryptography(driverPath) {
  const engines = [new Engine(), new Engine({ cryptography: await fastCryptography() })];
  const rows = [];
  for (const workload of [...hashes(), ...signatures(), ...altBn128(), ...bls12381()]) {
    const [byDefault, fast, reference] = await measure(workload, engines, driverPath);
    const ratios = driverPath ? [showTime(reference), ...[byDefault, fast].map((t) => (t / reference).toFixed(1))] : [];
    rows.push([workload.title, showTime(byDefault), showTime(fast), ...ratios]);
  }
  const comparison = driverPath ? ['Reference', 'Default ratio', 'Fast ratio'] : [];
  printTable('Cryptography, for one host call', ['Host function', 'Default', 'Fast', ...comparison], rows);
}

/** The sides take turns, so that a busy spell of the machine falls on all of them. */
async function measure(workload, engines, driverPath) {
  const testCase = await caseOf(workload);
  const sides = engines.map((engine) => async () => (await replayLine(JSON.stringify(testCase), { engine })).reply);
  if (driverPath) sides.push(() => askDriver(driverPath, [testCase])[0]);

  const times = sides.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    const replies = [];
    for (const ask of sides) replies.push(await ask());
    replies.forEach(({ outcomes }, side) => {
      const [busy, idle] = outcomes;
      assert.equal(busy.error ?? idle.error, undefined, `${workload.title} failed`);
      assert.equal(firstDifference(replies.at(-1).outcomes, outcomes), undefined, `${workload.title} differs`);
      times[side].push((busy.medianNs - idle.medianNs) / workload.loops);
    });
  }
  return times.map(median);
}

/**
 * A contract whose `busy` calls one host function `loops` times, and whose `idle` does all the rest, to be subtracted.
 * An argument is bytes or a number. It traps unless the function returns `success`, and returns register 0.
 */
async function caseOf({ name, args, success, loops, repeat }) {
  const data = args.filter((arg) => typeof arg !== 'number');
  const offsetOf = (bytes) => concatBytes(...data.slice(0, data.indexOf(bytes))).length;
  const values = args.flatMap((arg) => (typeof arg === 'number' ? [arg] : [arg.length, offsetOf(arg)]));
  const call = `(call $function ${values.map((value) => `(i64.const ${value})`).join(' ')})`;
  const hasResult = success !== undefined;
  const wasm = await assembleWat(`(module
    (import "env" "${name}" (func $function (param ${'i64 '.repeat(values.length)}) ${hasResult ? '(result i64)' : ''}))
    (import "env" "input" (func $input (param i64)))
    (import "env" "read_register" (func $read_register (param i64 i64)))
    (import "env" "value_return" (func $value_return (param i64 i64)))
    (memory 1)
    (func $idle (export "idle")
      (call $input (i64.const 0))
      (call $read_register (i64.const 0) (i64.const 0)))
    (func (export "busy") (local $done i32)
      (call $idle)
      (loop $again
        ${hasResult ? `(if (i64.ne ${call} (i64.const ${success})) (then unreachable))` : call}
        (local.set $done (i32.add (local.get $done) (i32.const 1)))
        (br_if $again (i32.lt_u (local.get $done) (i32.const ${loops}))))
      (call $value_return (i64.const -1) (i64.const 0))))`);
  const inputHex = Buffer.concat(data).toString('hex');
  const calls = [
    { method: 'busy', inputHex, repeat },
    { method: 'idle', inputHex, repeat: 101 },
  ];
  return { name, code: { base64: Buffer.from(wasm).toString('base64') }, calls };
}

const REGISTER = 0;
const noise = (seed) => sha256(Uint8Array.of(seed));
const scalar = (seed) => BigInt(`0x${Buffer.from(noise(seed)).toString('hex')}`) >> 3n;
const eight = (element) => concatBytes(...Array.from({ length: 8 }, (_, index) => element(index)));

function hashes() {
  const hash = (name, size, label, loops) => ({
    title: `${name}, ${label}`,
    name,
    args: [Buffer.alloc(size, noise(0)), REGISTER],
    ...SHORT,
    loops,
  });
  return [
    ...['sha256', 'keccak256'].map((name) => hash(name, 32, '32 B', 200)),
    ...['sha256', 'keccak256', 'keccak512', 'sha3_256', 'sha3_384', 'sha3_512', 'ripemd160'].map((name) =>
      hash(name, 16_384, '16 KiB', 3),
    ),
  ];
}

function signatures() {
  const [secret, message] = [noise(1), noise(2)];
  const check = (name, args, pace) => ({ title: name, name, args, success: 1, ...pace });
  const recoverable = secp256k1.sign(message, secret, { prehash: false, format: 'recovered' });
  const { secretKey, publicKey } = ml_dsa65.keygen(secret);
  return [
    check('ed25519_verify', [ed25519.sign(message, secret), message, ed25519.getPublicKey(secret)], SHORT),
    check('ecrecover', [message, recoverable.subarray(1), recoverable[0], 1, REGISTER], SHORT),
    check('p256_verify', [p256.sign(message, secret, { prehash: false }), message, p256.getPublicKey(secret)], MEDIUM),
    check('ml_dsa_verify', [ml_dsa65.sign(message, secretKey, { extraEntropy: false }), message, publicKey], MEDIUM),
  ];
}

const pointOf = (group, seed) => group.Point.BASE.multiply(scalar(seed));
const sum = (group, encode) => eight((i) => concatBytes(Uint8Array.of(i % 2), encode(pointOf(group, i))));
const products = (group, encode) =>
  eight((i) => concatBytes(encode(pointOf(group, i)), numberToBytesLE(scalar(8 + i), 32)));

/** Two pairs whose product is one, as in the check of a BLS signature. */
function pairs({ G1, G2 }, encode) {
  return concatBytes(...[pointOf(G1, 0), G2.Point.BASE, G1.Point.BASE.negate(), pointOf(G2, 0)].map(encode));
}

function altBn128() {
  const encode = ({ x, y }) =>
    concatBytes(...[x.c0 ?? x, x.c1, y.c0 ?? y, y.c1].flatMap((n) => (n === undefined ? [] : numberToBytesLE(n, 32))));
  return [
    ['alt_bn128_g1_sum', '8 points', [sum(bn254.G1, encode), REGISTER], SHORT],
    ['alt_bn128_g1_multiexp', '8 points', [products(bn254.G1, encode), REGISTER], MEDIUM],
    ['alt_bn128_pairing_check', '2 pairs', [pairs(bn254, encode)], LONG, 1],
  ].map(([name, size, args, pace, success]) => ({ title: `${name}, ${size}`, name, args, success, ...pace }));
}

function bls12381() {
  const encode = (point) => point.toBytes(false);
  const call = (name, size, args, pace = LONG) => {
    return { title: `bls12381_${name}, ${size}`, name: `bls12381_${name}`, args, success: 0, ...pace };
  };
  const ofGroup = (n, group, map) => [
    call(`p${n}_sum`, '8 points', [sum(group, encode), REGISTER], SHORT),
    call(`g${n}_multiexp`, '8 points', [products(group, encode), REGISTER]),
    call(map, '1 element', [encode(pointOf(group, 0)).subarray(0, 48 * n), REGISTER], MEDIUM),
    call(`p${n}_decompress`, '8 points', [eight((i) => pointOf(group, i).toBytes(true)), REGISTER], MEDIUM),
  ];
  return [
    ...ofGroup(1, bls12_381.G1, 'map_fp_to_g1'),
    ...ofGroup(2, bls12_381.G2, 'map_fp2_to_g2'),
    call('pairing_check', '2 pairs', [pairs(bls12_381, encode)]),
  ];
}
