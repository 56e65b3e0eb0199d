import assert from 'node:assert/strict';
import { keccak_256, sha3_256 } from '@noble/hashes/sha3.js';
import { bytesToHex, concatBytes } from '@noble/hashes/utils.js';
import { base32crockford } from '@scure/base';
import { NEAR } from '../../src/node/chain.js';
import { bytes } from '../vm/contracts.js';
import {
  addKey,
  ALICE,
  assertFailed,
  assertInvalid,
  assertRefused,
  BOB,
  BYTE_PRICE,
  call,
  CAROL,
  delegate,
  FUNDS,
  gasOf,
  KEY,
  newChain,
  OTHER_KEY,
  PRICE,
  send,
  succeeded,
  text,
  transfer,
} from './rules.js';
import { amount, REGISTER, returning, script } from './scripts.js';
import { keyPairs, signed, signedRaw, u32 } from './signing.js';

const entries = (count) => Array.from({ length: count }, (_, index) => [String(index).padStart(4, '0'), '']);
const stored = (chain, account) => chain.listStorage(account).map((entry) => entry.map(text));

// Borsh.
const sized = (value) => concatBytes(u32(value.length), bytes(value));
const list = (items) => concatBytes(u32(items.length), ...items);
const pairList = (data) => list(data.map((entry) => concatBytes(...entry.map(sized))));

const reader = await script({ main: [['storage_read', 'k', 0], ...returning(REGISTER)] });

/** Carol has published a contract that returns what it stores under "k". */
function chainWithCode(options) {
  const chain = newChain(options);
  succeeded(send(chain, CAROL, CAROL, { kind: 'DeployGlobalContract', code: reader, mode: 'AccountId' }));
  return chain;
}

describe('deterministic accounts', () => {
  let chain;
  beforeEach(() => (chain = chainWithCode()));

  const pairs = (data) => new Map(data.map((entry) => entry.map(bytes)));
  const stateOf = (data) => concatBytes(Uint8Array.of(0, 1), sized(CAROL), pairList(data.toSorted()));
  const idOf = (data) => `0s${bytesToHex(keccak_256(stateOf(data)).subarray(12))}`;
  const init = (data, deposit) => ({ kind: 'DeterministicStateInit', contract: { account: CAROL }, data, deposit });
  const [SMALL, LARGE] = [
    [
      ['k', 'v'],
      ['a', ''],
    ],
    [['k', 'v'.repeat(849)]],
  ];

  it('get their code and data, for a call in the same batch', () => {
    const id = idOf(SMALL);
    const result = send(chain, ALICE, id, init(SMALL, 5), call('main'));
    assert.deepEqual(
      [text(result.value), stored(chain, id)],
      [
        'v',
        [
          ['a', ''],
          ['k', 'v'],
        ],
      ],
    );
    assert.deepEqual(
      [chain.account(id).storageUsage, chain.balanceOf(id), chain.balanceOf(ALICE)],
      [100 + 10 + 42 + 41, 0n, FUNDS - result.burntTokens],
    );
  });

  it('are made by signed bytes, for their fees', () => {
    chain.setAccessKey(ALICE, KEY);
    const stateInit = { V1: { code: { AccountId: CAROL }, data: pairs(LARGE) } };
    const result = succeeded(
      chain.send(
        signed({
          receiverId: idOf(LARGE),
          nonce: 102_000_000n,
          actions: [{ deterministicStateInit: { stateInit, deposit: NEAR } }],
        }),
      ),
    );
    const costs = [
      'new_action_receipt',
      'deterministic_state_init_base',
      'deterministic_state_init_entry',
      ['deterministic_state_init_byte', 850],
    ];
    assert.equal(result.burntGas, gasOf('send_not_sir', costs) + gasOf('execution', costs));
  });

  it('keep as much of the deposit as their storage lacks', () => {
    const [id, needed] = [idOf(LARGE), 1000n * BYTE_PRICE];
    succeeded(chain.transfer(ALICE, id, 3));
    assertFailed(send(chain, ALICE, id, init(LARGE, needed - 4n)), {
      LackBalanceForState: { account_id: id, amount: String(needed - 3n) },
    });
    succeeded(send(chain, ALICE, id, init(LARGE, NEAR)));
    assert.equal(chain.balanceOf(id), needed);
  });

  it('keep their state through a second init, which tops up their storage', () => {
    const id = idOf(LARGE);
    succeeded(send(chain, ALICE, id, init(LARGE, NEAR)));
    chain.setStorage(id, 'k', 'w'.repeat(850));
    succeeded(send(chain, ALICE, id, init(LARGE, NEAR)));
    assert.deepEqual([stored(chain, id), chain.balanceOf(id)], [[['k', 'w'.repeat(850)]], 1001n * BYTE_PRICE]);
  });

  it("are made by a contract, whose refund_to gets the deposit's rest", async () => {
    const id = idOf([['k', 'v']]);
    const main = [
      ['promise_batch_create', id],
      ['promise_batch_action_state_init_by_account_id', 0, CAROL, amount(5)],
      ['set_state_init_data_entry', 0, 0, 'k', 'v'],
      ['promise_set_refund_to', 0, ALICE],
    ];
    succeeded(chain.call(chain.deploy(BOB, await script({ main })), 'main'));
    assert.deepEqual([stored(chain, id), chain.balanceOf(ALICE)], [[['k', 'v']], FUNDS + 5n]);
  });

  it('cannot be taken over by their batch, nor made without their code', () => {
    const account_id = idOf([]);
    assertFailed(
      send(chain, ALICE, account_id, init([]), addKey(KEY)),
      { ActorNoPermission: { account_id, actor_id: ALICE } },
      1,
    );
    assertFailed(send(newChain(), ALICE, account_id, init([])), {
      GlobalContractDoesNotExist: { identifier: { account_id: CAROL } },
    });
  });

  it('must be the receiver, which at protocol 84 is the outer one of a delegate action', () => {
    const wrong = { InvalidDeterministicStateInitReceiver: { receiver_id: BOB, derived_id: idOf([]) } };
    assertInvalid(send(chain, ALICE, BOB, init([])), wrong);
    const relayed = delegate([init([])], { receiver: idOf([]), nonce: 103_000_000 });
    assertInvalid(send(newChain({ protocolVersion: 84 }), ALICE, BOB, relayed), wrong);
    chain.setAccessKey(BOB, KEY);
    assert.deepEqual(send(chain, ALICE, BOB, relayed).failures, []);
  });

  it('have keys and values that storage can hold', () => {
    for (const [part, limit, entry] of [
      ['Key', 2048, ['k'.repeat(2049), '']],
      ['Value', 2 ** 22, ['k', 'v'.repeat(2 ** 22 + 1)]],
    ])
      assertInvalid(send(chain, ALICE, idOf([entry]), init([entry])), {
        [`DeterministicStateInit${part}LengthExceeded`]: { length: limit + 1, limit },
      });
  });

  it('have at most 1,500 entries in a receipt since protocol 87', () => {
    const data = entries(751);
    const twice = (protocolVersion) =>
      send(chainWithCode({ protocolVersion }), ALICE, idOf(data), init(data, NEAR), init(data));
    assertInvalid(twice(87), { TotalNumberOfStateInitEntriesExceeded: { number_of_entries: 1502, limit: 1500 } });
    succeeded(twice(86));
  });
});

describe('universal accounts', () => {
  let chain;
  beforeEach(() => (chain = chainWithCode()));

  const stateOf = ({ code, data = [], keys = [] }) =>
    concatBytes(
      code ? concatBytes(Uint8Array.of(0, 1, 1), sized(code)) : Uint8Array.of(0, 0),
      pairList(data),
      list(keys),
    );
  const idOf = (state) => `0u${base32crockford.encode(sha3_256(state)).toLowerCase()}`;
  const init = (stateInit, deposit) => ({ kind: 'UniversalStateInit', stateInit, deposit });
  const create = (state, deposit) => send(chain, ALICE, idOf(state), init(state, deposit));

  const [ed, secp, postQuantum] = keyPairs;
  const edKey = Uint8Array.of(0, ...ed.publicKey.data);
  const hashedKey = Uint8Array.of(
    3,
    ...sha3_256(concatBytes(bytes('near:ml-dsa-65-pubkey-hash:v1'), postQuantum.publicKey.data)),
  );
  const manyKeys = (count) =>
    Array.from({ length: count }, (_, index) => Uint8Array.of(0, index >> 8, index, ...new Uint8Array(30)));
  const STATE = stateOf({ code: CAROL, data: [['k', 'v']], keys: [edKey, hashedKey] });
  const ID = idOf(STATE);

  it('get their code, data and keys, for their fees', () => {
    const result = succeeded(create(STATE, 5));
    assert.deepEqual([chain.account(ID).storageUsage, chain.balanceOf(ID)], [100 + 10 + 42 + 2 * 82, 0n]);
    assert.deepEqual(
      [text(chain.view(ID, 'main').result.value), chain.accessKeys(ID).get(KEY).nonce],
      ['v', BigInt(result.tree.height - 1) * 1_000_000n],
    );
    const costs = [
      'new_action_receipt',
      'universal_state_init_base',
      ['universal_state_init_byte', STATE.length],
      'universal_state_init_entry',
      ['add_full_access_key', 2],
    ];
    assert.equal(result.burntGas, gasOf('send_not_sir', costs) + gasOf('execution', costs));
  });

  it('can be funded, made and called by one batch, but not taken over', () => {
    assertFailed(
      send(chain, ALICE, ID, transfer(9), init(STATE), addKey(OTHER_KEY)),
      { ActorNoPermission: { account_id: ID, actor_id: ALICE } },
      2,
    );
    assert.equal(text(send(chain, ALICE, ID, transfer(9), init(STATE), call('main')).value), 'v');
    assert.deepEqual([chain.balanceOf(ID), chain.account(ID).bootstrapNonce], [9n, undefined]);
  });

  it('keep what their storage needs of the first deposit, and none of a later one', () => {
    const state = stateOf({ data: [['k', 'v'.repeat(859)]] });
    const [id, needed] = [idOf(state), 1000n * BYTE_PRICE];
    assertFailed(create(state, needed - 1n), { LackBalanceForState: { account_id: id, amount: String(needed) } });
    succeeded(create(state, NEAR));
    chain.setStorage(id, 'k', 'w');
    succeeded(create(state, NEAR));
    assert.deepEqual([chain.balanceOf(id), stored(chain, id)], [needed, [['k', 'w']]]);
  });

  it('are made by a contract', async () => {
    const main = [
      ['promise_batch_create', ID],
      ['promise_batch_action_universal_state_init', 0, STATE, amount(0)],
    ];
    assert.deepEqual(chain.call(chain.deploy(BOB, await script({ main })), 'main').failures, []);
    assert.equal(chain.accessKeys(ID).size, 2);
  });

  it('must be the receiver', () => {
    assertInvalid(send(chain, ALICE, BOB, init(STATE)), {
      InvalidUniversalStateInitReceiver: { receiver_id: BOB, derived_id: ID },
    });
  });

  it('count as post-quantum at protocol 84 if a key is', () => {
    assertInvalid(send(newChain({ protocolVersion: 84 }), ALICE, ID, init(STATE)), {
      UnsupportedProtocolFeature: { protocol_feature: 'PostQuantumSignatures', version: 84 },
    });
  });

  const MALFORMED = 'MalformedUniversalStateInit';
  for (const [name, state, error] of [
    ['too few bytes', STATE.subarray(0, -1), MALFORMED],
    ['a byte too many', Uint8Array.of(...STATE, 0), MALFORMED],
    ['entries out of order', stateOf({ data: entries(2).reverse() }), MALFORMED],
    ['a repeated key', stateOf({ keys: [edKey, edKey] }), MALFORMED],
    ['keys out of order', stateOf({ keys: [hashedKey, edKey] }), MALFORMED],
    [
      'a long storage key',
      stateOf({ data: [['k'.repeat(2049), '']] }),
      { UniversalStateInitKeyLengthExceeded: { length: 2049, limit: 2048 } },
    ],
    [
      'a long value',
      stateOf({ data: [['k', 'v'.repeat(2 ** 22 + 1)]] }),
      { UniversalStateInitValueLengthExceeded: { length: 2 ** 22 + 1, limit: 2 ** 22 } },
    ],
    [
      'too many keys',
      stateOf({ keys: manyKeys(1025) }),
      { TotalNumberOfStateInitKeysExceeded: { number_of_keys: 1025, limit: 1024 } },
    ],
    [
      'too many entries, before too many keys',
      stateOf({ data: entries(1501), keys: manyKeys(1025) }),
      { TotalNumberOfStateInitEntriesExceeded: { number_of_entries: 1501, limit: 1500 } },
    ],
  ])
    it(`refuse a state with ${name}`, () => assertInvalid(create(state), error));

  describe('that send their own state init', () => {
    let next;
    const bootstrap = (nonce, key = ed, state = STATE) =>
      signedRaw(concatBytes(Uint8Array.of(15), u32(state.length), state, new Uint8Array(16)), {
        signerId: idOf(state),
        receiverId: idOf(state),
        nonce,
        key,
      });
    const fund = (id) => (next = BigInt(succeeded(chain.transfer(ALICE, id, NEAR)).tree.height - 1) * 1_000_000n + 1n);
    const notFound = (public_key) => ({ InvalidAccessKeyError: { AccessKeyNotFound: { account_id: ID, public_key } } });
    beforeEach(() => fund(ID));

    for (const key of [ed, postQuantum])
      it(`sign it with their ${key.scheme} key, and pay for it`, () => {
        const { burntTokens, burntGas } = succeeded(chain.send(bootstrap(next, key)));
        assert.deepEqual(
          [chain.accessKeys(ID).size, chain.balanceOf(ID), burntTokens],
          [2, NEAR - burntTokens, burntGas * PRICE],
        );
      });

    it('need the very next nonce', () => {
      assertRefused(chain.send(bootstrap(next + 1n)), { InvalidNonce: { tx_nonce: next + 1n, ak_nonce: next - 1n } });
    });

    it('can sign nothing else, and with no other key', () => {
      assertRefused(chain.send(bootstrap(next, secp)), notFound(secp.text));
      assertRefused(chain.send(signed({ signerId: ID, receiverId: ID, nonce: next })), notFound(KEY));
    });

    it('use the nonce up even if it fails', () => {
      const state = stateOf({ code: BOB, keys: [edKey] });
      fund(idOf(state));
      assert.equal(chain.send(bootstrap(next, ed, state)).error.kind, 'GlobalContractDoesNotExist');
      assertRefused(chain.send(bootstrap(next, ed, state)), { InvalidNonce: { tx_nonce: next, ak_nonce: next } });
    });

    it('start their keys at that nonce if the block would give a lower one', () => {
      chain.setBlock({ height: Number(next / 1_000_000n) });
      succeeded(chain.send(bootstrap(next)));
      assertRefused(chain.send(bootstrap(next)), { InvalidNonce: { tx_nonce: next, ak_nonce: next } });
    });
  });
});
