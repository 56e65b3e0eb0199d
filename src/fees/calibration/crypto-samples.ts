// Valid signatures and points, most of them from the fuzzer's recipes. This loads every curve, so it is imported late.
import { ed25519 } from '@noble/curves/ed25519.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
import { cryptoRecipes } from '../../fuzz/near/crypto-recipes.js';
import { Dice } from '../../fuzz/near/dice.js';
import type { CallScene } from '../../fuzz/near/recipes.js';
import { isData } from '../../fuzz/near/script.js';
import { letters, type Sample, type SampleArgument } from './samples.js';

/**
 * The recipes keep their edge cases, such as zero and stray points, at the ends of each range. These dice keep to the
 * third quarter, and so draw full-width scalars, points of the subgroup, and lists of two elements.
 */
function tameDice(): Dice {
  let state = 1;
  const nextInt = (least: number, most: number): number => {
    state = (state * 48_271) % (2 ** 31 - 1);
    return least + Math.floor((most - least + 1) * (0.5 + state / 2 ** 33));
  };
  return new Dice({ nextInt } as ConstructorParameters<typeof Dice>[0]);
}

function draw(name: string, dice: Dice): Record<string, SampleArgument> {
  const operands = Object.entries(cryptoRecipes[name]!({ dice } as CallScene));
  return Object.fromEntries(
    operands.map(([param, list]) => [param, list.find(isData)?.bytes ?? (list[0] as number | bigint)]),
  );
}

const signature = (name: string): Sample => ({ sizes: {}, args: () => draw(name, tameDice()), returns: 1 });

const elements = (name: string, counts: number[], returns?: number): Sample => ({
  sizes: { elements: counts },
  unit: 'element',
  args(sizes) {
    const [count, dice] = [sizes.elements!, tameDice()];
    const twice = concatBytes(...dice.list(count, () => draw(name, dice).elements as Uint8Array));
    return { elements: twice.subarray(0, twice.length / 2) };
  },
  returns,
});

const SECRET = new Uint8Array(32).fill(1);

const signedMessage = (sign: (message: Uint8Array) => Record<string, Uint8Array>): Sample => ({
  sizes: { message: [32, 1024, 4096, 16_384, 65_536, 262_144] },
  args: ({ message }) => sign(letters(message!)),
  returns: 1,
});

const MANY = [1, 2, 4, 8, 16, 32, 64];
const FEW = [1, 2, 3, 4];

export const cryptoSamples: Readonly<Record<string, Sample>> = {
  ecrecover: signature('ecrecover'),
  p256_verify: signature('p256_verify'),
  ed25519_verify: signedMessage((message) => ({
    signature: ed25519.sign(message, SECRET),
    publicKey: ed25519.getPublicKey(SECRET),
  })),
  ml_dsa_verify: signedMessage((message) => {
    const { secretKey, publicKey } = ml_dsa65.keygen(SECRET);
    return { signature: ml_dsa65.sign(message, secretKey, { extraEntropy: false }), publicKey };
  }),
  alt_bn128_g1_sum: elements('alt_bn128_g1_sum', MANY),
  alt_bn128_g1_multiexp: elements('alt_bn128_g1_multiexp', FEW),
  // The pairings of these points do not multiply to one, which takes as long to find out.
  alt_bn128_pairing_check: elements('alt_bn128_pairing_check', FEW, 0),
  bls12381_pairing_check: elements('bls12381_pairing_check', FEW, 2),
  ...Object.fromEntries(
    Object.keys(cryptoRecipes)
      .filter((name) => /^bls12381_(?!pairing)/.test(name))
      .map((name) => [name, elements(name, name.endsWith('_sum') ? MANY : FEW, 0)]),
  ),
};
