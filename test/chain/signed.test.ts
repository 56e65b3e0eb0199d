import assert from 'node:assert/strict';
import { secp256k1 } from '@noble/curves/secp256k1.js';
import { bytesToNumberBE, numberToBytesBE } from '@noble/curves/utils.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { concatBytes } from '@noble/hashes/utils.js';
import { base58 } from '@scure/base';
import fc from 'fast-check';
import { NEAR } from '../../src/node/chain.js';
import { bytes } from '../vm/contracts.js';
import {
  ALICE,
  assertFailed,
  assertInvalid,
  assertRefused,
  BOB,
  call,
  CAROL,
  FUNDS,
  KEY,
  newChain,
  NONCE,
  succeeded,
  transfer,
} from './rules.js';
import { indexedNonce, keyPairs, kit, signed, signedRaw, transactionBody, u32, withSignature } from './signing.js';

const [ed, secp, postQuantum] = keyPairs;
const PAY = [{ transfer: { deposit: 5n } }];
const MAX_SIZE = 1_572_864;

const changed = (original, at, change) => original.with(at, change(original.at(at)));

function chainWithKeys(options) {
  const chain = newChain(options);
  for (const { text } of keyPairs) for (const account of [ALICE, BOB]) chain.setAccessKey(account, text);
  return chain;
}

describe('signed transactions', () => {
  let chain;
  beforeEach(() => (chain = chainWithKeys()));

  for (const key of keyPairs)
    for (const version of [0, 1])
      it(`run once in version ${version} under ${key.scheme}, and only as they were signed`, () => {
        const body = transactionBody({ key, version, actions: PAY });
        const whole = withSignature(body, key);
        for (const at of [body.length - 2, body.length + 5])
          assertRefused(chain.send(changed(whole, at, (byte) => byte ^ 1)), 'InvalidSignature');
        assert.equal(succeeded(chain.send(whole)).hash, base58.encode(sha256(body)));
        assertRefused(chain.send(whole), { InvalidNonce: { tx_nonce: NONCE + 1n, ak_nonce: NONCE + 1n } });
        assert.equal(chain.balanceOf(BOB), FUNDS + 5n);
      });

  it('give their receipt the id that a node would', () => {
    const body = transactionBody();
    const heightAndIndex = new Uint8Array(BigUint64Array.of(101n, 0n).buffer);
    assert.equal(
      chain.send(withSignature(body)).tree.id,
      base58.encode(sha256(concatBytes(sha256(body), heightAndIndex))),
    );
  });

  it("need a signature in their key's scheme", () =>
    assertRefused(chain.send(withSignature(transactionBody(), secp)), 'InvalidSignature'));

  it('take any recovery id below 4 in secp256k1, but no high s', () => {
    const whole = signed({ key: secp });
    const s = secp256k1.Point.Fn.ORDER - bytesToNumberBE(whole.subarray(-33, -1));
    const high = concatBytes(whole.subarray(0, -33), numberToBytesBE(s, 32), Uint8Array.of(whole.at(-1) ^ 1));
    for (const bad of [high, whole.with(-1, 4)]) assertRefused(chain.send(bad), 'InvalidSignature');
    succeeded(chain.send(changed(whole, -1, (id) => id ^ 3)));
  });

  it('have their actions checked first, then their signature, then their signer', () => {
    const forged = (fields) =>
      chain.send(changed(signed({ signerId: 'nobody.near', ...fields }), -9, (byte) => byte ^ 1));
    assertInvalid(forged({ actions: [{ deleteAccount: { beneficiaryId: BOB } }, ...PAY] }), 'DeleteActionMustBeFinal');
    assertRefused(forged(), 'InvalidSignature');
  });

  it('may skip nonces, up to a million for each block', () => {
    assertRefused(chain.send(signed({ nonce: 101_000_000n })), {
      NonceTooLarge: { tx_nonce: 101e6, upper_bound: 101e6 },
    });
    succeeded(chain.send(signed({ nonce: 101_999_999n })));
    assert.equal(chain.accessKeys(ALICE).get(KEY).nonce, 101_999_999n);
  });

  it('may not skip a nonce if they are strict', () => {
    const strict = (nonce) => chain.send(signed({ version: 1, strict: true, nonce }));
    assertRefused(strict(NONCE + 2n), { InvalidNonce: { tx_nonce: NONCE + 2n, ak_nonce: NONCE } });
    succeeded(strict(NONCE + 1n));
  });

  it("count each of a gas key's nonces apart", () => {
    chain.setAccessKey(ALICE, KEY, { gasKey: { nonceCount: 2, balance: NEAR } });
    const use = (nonceIndex) => chain.send(signed({ version: 1, nonceIndex }));
    for (const index of [1, 0]) succeeded(use(index));
    assertRefused(use(1), { InvalidNonce: { tx_nonce: NONCE + 1n, ak_nonce: NONCE + 1n } });
  });

  it('have neither a second version nor post-quantum keys at protocol 84', () => {
    for (const fields of [{ version: 1 }, { key: postQuantum }])
      assertRefused(chainWithKeys({ protocolVersion: 84 }).send(signed(fields)), 'InvalidTransactionVersion');
  });

  for (const [protocolVersion, uncounted] of [
    [84, 65],
    [85, 0],
  ])
    it(`hold 1.5 MiB and ${uncounted} bytes at protocol ${protocolVersion}, as do those with no signature`, () => {
      chain = chainWithKeys({ protocolVersion });
      const calling = (args) =>
        signed({ actions: [{ functionCall: { methodName: 'm', args, gas: 1n, deposit: 0n } }] });
      const room = MAX_SIZE + uncounted - calling(new Uint8Array()).length;
      const unsigned = (input) => ({ signer: ALICE, receiver: BOB, actions: [call('m', { input })] });
      for (const form of [calling, unsigned]) {
        assertRefused(chain.send(form(new Uint8Array(room + 1))), {
          TransactionSizeExceeded: { size: MAX_SIZE + 1, limit: MAX_SIZE },
        });
        assert.equal(chain.send(form(new Uint8Array(room))).error.kind, 'CodeDoesNotExist');
      }
    });

  describe('when decoded', () => {
    const publicKey = kit.publicKeyToZorsh(ed.publicKey);
    const [code, codeHash] = [Uint8Array.of(1, 2), new Uint8Array(32).fill(9)];
    const functionCall = { allowance: null, receiverId: BOB, methodNames: ['a', 'é'] };
    const permission = { allowance: undefined, receiver: BOB, methods: ['a', 'é'] };
    const [gasKeyInfo, gasKey] = [
      { balance: 0n, numNonces: 300 },
      { balance: 0n, nonceCount: 300 },
    ];
    const adding = (access) => ({ addKey: { publicKey, accessKey: { nonce: 3n, permission: access } } });
    const added = (access) => ({ kind: 'AddKey', publicKey: KEY, nonce: 3n, ...access });

    for (const [theirs, ours] of [
      [{ createAccount: {} }, { kind: 'CreateAccount' }],
      [{ deployContract: { code } }, { kind: 'DeployContract', code }],
      [
        { functionCall: { methodName: '\uFEFFé', args: code, gas: 7n, deposit: 2n ** 70n } },
        call('\uFEFFé', { args: code, gas: 7n, deposit: 2n ** 70n }),
      ],
      [PAY[0], transfer(5n)],
      [{ stake: { stake: 4n, publicKey } }, { kind: 'Stake', stake: 4n, publicKey: KEY }],
      [adding({ fullAccess: {} }), added()],
      [
        adding({ functionCall: { ...functionCall, allowance: 8n } }),
        added({ permission: { ...permission, allowance: 8n } }),
      ],
      [adding({ gasKeyFullAccess: { gasKeyInfo } }), added({ gasKey })],
      [adding({ gasKeyFunctionCall: { gasKeyInfo, functionCall } }), added({ gasKey, permission })],
      ...keyPairs.map((key) => [
        { deleteKey: { publicKey: kit.publicKeyToZorsh(key.publicKey) } },
        { kind: 'DeleteKey', publicKey: key.text },
      ]),
      [{ deleteAccount: { beneficiaryId: CAROL } }, { kind: 'DeleteAccount', beneficiary: CAROL }],
      ...['CodeHash', 'AccountId'].map((mode) => [
        { deployGlobalContract: { code, deployMode: { [mode]: {} } } },
        { kind: 'DeployGlobalContract', code, mode },
      ]),
      [
        { useGlobalContract: { contractIdentifier: { CodeHash: [...codeHash] } } },
        { kind: 'UseGlobalContract', contract: { codeHash } },
      ],
      [
        { useGlobalContract: { contractIdentifier: { AccountId: CAROL } } },
        { kind: 'UseGlobalContract', contract: { account: CAROL } },
      ],
      [{ transferToGasKey: { publicKey, deposit: 6n } }, { kind: 'TransferToGasKey', publicKey: KEY, deposit: 6n }],
      [{ withdrawFromGasKey: { publicKey, amount: 6n } }, { kind: 'WithdrawFromGasKey', publicKey: KEY, amount: 6n }],
    ])
      it(`give ${ours.kind} its fields`, () =>
        assert.deepEqual(chain.send(signed({ actions: [theirs] })).tree.actions, [ours]));

    it("may name anything as a key's receiver, of which the error shows 128 bytes", () => {
      const action = adding({ functionCall: { ...functionCall, receiverId: '€'.repeat(50) } });
      assertInvalid(chain.send(signed({ actions: [action] })), { InvalidAccountId: { account_id: '€'.repeat(42) } });
    });

    it('may be a view of a larger buffer', () => {
      succeeded(chain.send(Buffer.concat([code, signed(), code]).subarray(2, -2)));
    });
  });

  describe('with a delegate action', () => {
    function relay(key, version, { nonceIndex, signedActions = PAY } = {}) {
      const nonce = version === 1 ? NONCE + 1n : indexedNonce(NONCE + 1n, nonceIndex);
      const fields = { senderId: BOB, receiverId: CAROL, actions: PAY, nonce, maxBlockHeight: 200n };
      const payload = { ...fields, publicKey: kit.publicKeyToZorsh(key.publicKey) };
      const message =
        version === 1
          ? kit.serializeDelegateAction({ ...fields, publicKey: key.publicKey, actions: signedActions })
          : kit.serializeDelegateActionV2({ ...payload, actions: signedActions });
      const signature = kit.signatureToZorsh(key.sign(message));
      const action =
        version === 1
          ? { signedDelegate: { delegateAction: payload, signature } }
          : { delegateV2: { delegateAction: { v2: payload }, signature } };
      return chain.send(signed({ actions: [action], nonce: NONCE + BigInt(chain.height) }));
    }

    for (const key of keyPairs)
      for (const version of [1, 2])
        it(`check its version ${version} under ${key.scheme}`, () => {
          chain = chainWithKeys({ protocolVersion: 86 });
          assertFailed(relay(key, version, { signedActions: [] }), 'DelegateActionInvalidSignature');
          succeeded(relay(key, version));
          assert.equal(chain.balanceOf(CAROL), FUNDS + 5n);
        });

    it("read a gas key's index", () => {
      (chain = chainWithKeys({ protocolVersion: 86 })).setAccessKey(BOB, KEY, { gasKey: { nonceCount: 2 } });
      succeeded(relay(ed, 2, { nonceIndex: 1 }));
      assert.deepEqual(chain.accessKeys(BOB).get(KEY).gasKey.nonces, [NONCE, NONCE + 1n]);
    });
  });

  describe('that are malformed', () => {
    const assertMalformed = (input, problem) =>
      assert.throws(() => chain.send(input), new TypeError(`The bytes are not a signed transaction: ${problem}`));
    const string = (value) => concatBytes(u32(value.length), bytes(value));
    const raw = (...parts) =>
      signedRaw(concatBytes(...parts.map((part) => (typeof part === 'number' ? Uint8Array.of(part) : part))));
    const [first, second] = [signed({ actions: PAY }), signed({ version: 1, actions: PAY })];
    const keyAt = 4 + ALICE.length;

    it('are refused at every length short of the whole', () => {
      for (const whole of [first, second])
        for (let length = 0; length < whole.length; length++)
          assertMalformed(whole.subarray(0, length), 'the bytes end early');
    });

    for (const [input, problem] of [
      [concatBytes(first, Uint8Array.of(0, 0)), '2 bytes are left over'],
      [second.with(0, 2), '2 is not the tag of a transaction'],
      [first.with(keyAt, 3), '3 is not the tag of a public key'],
      [second.with(1 + keyAt + 33, 2), '2 is not the tag of a nonce'],
      [second.with(-66, 2), '2 is not the tag of a nonce mode'],
      [first.with(-65, 3), '3 is not the tag of a signature'],
      [first.with(-1, 0x20), 'a signature is out of range'],
      [first.with(4, 0xff), 'a string is not UTF-8'],
      [signed({ receiverId: 'Bob' }), '"Bob" is not an account id'],
      [raw(16), '16 is not the tag of an action'],
      [raw(1, u32(2 ** 32 - 1)), 'the bytes end early'],
      [raw(9, u32(0), 2), '2 is not the tag of a mode'],
      [raw(10, 2), '2 is not the tag of a global contract'],
      [raw(11, 1), '1 is not the tag of a state init'],
      [raw(5, new Uint8Array(33 + 8), 4), '4 is not the tag of a permission'],
      [raw(5, new Uint8Array(33 + 8), 0, 2), '2 is not the tag of an option'],
      ...[8, 14].map((tag) => [
        raw(8, string(BOB), string(BOB), u32(1), tag),
        `${tag} is not the tag of a delegated action`,
      ]),
    ])
      it(`are refused when ${problem}`, () => assertMalformed(input, problem));

    it('never run after a byte has changed', () => {
      const change = fc.tuple(
        fc.constantFrom(first, second),
        fc.nat(first.length - 1),
        fc.integer({ min: 1, max: 255 }),
      );
      const isRefused = ([whole, at, mask]) => {
        try {
          return chain.send(changed(whole, at, (byte) => byte ^ mask)).error?.group === 'InvalidTxError';
        } catch (error) {
          return error.message.startsWith('The bytes are not a signed transaction');
        }
      };
      fc.assert(fc.property(change, isRefused), { seed: 11, numRuns: 300 });
    });
  });
});
