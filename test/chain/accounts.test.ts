import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { base58 } from '@scure/base';
import { NEAR } from '../../src/node/chain.js';
import {
  addKey,
  ALICE,
  assertFailed,
  assertRefused,
  BOB,
  BYTE_PRICE,
  call,
  CAROL,
  CREATE,
  delegate,
  deleteAccount,
  FUNDS,
  KEY,
  newChain,
  own,
  send,
  succeeded,
  text,
  transfer,
} from './rules.js';
import { returning, script } from './scripts.js';

const SUB = 'sub.alice.near';
const NEAR_IMPLICIT = Buffer.from(base58.decode(KEY.slice('ed25519:'.length))).toString('hex');
const ETH_IMPLICIT = `0x${'ab'.repeat(20)}`;
const DETERMINISTIC = `0s${'ab'.repeat(20)}`;
const UNIVERSAL = `0u${'a'.repeat(51)}0`;

const deploy = (code) => ({ kind: 'DeployContract', code });
const stake = (amount) => ({ kind: 'Stake', stake: amount, publicKey: KEY });

describe("the chain's accounts", () => {
  let chain;
  beforeEach(() => (chain = newChain()));

  describe('when created', () => {
    it('take the rest of the batch from their creator', async () => {
      const code = await script({ hello: returning('hi') });
      const result = send(chain, ALICE, SUB, CREATE, transfer(NEAR), addKey(KEY), deploy(code), call('hello'));
      assert.equal(text(result.value), 'hi');
      assert.deepEqual(chain.account(SUB), {
        balance: NEAR,
        lockedBalance: 0n,
        storageUsage: 182 + code.length,
        contract: { kind: 'local', codeHash: new Uint8Array(createHash('sha256').update(code).digest()) },
        bootstrapNonce: undefined,
      });
    });

    it('may be at the top level if the registrar asks', () => {
      succeeded(send(chain, chain.createAccount('registrar'), 'top', CREATE));
      assert.equal(chain.account('top').storageUsage, 100);
    });

    const by = { predecessor_id: ALICE };
    for (const [account_id, variant, more] of [
      [BOB, 'AccountAlreadyExists'],
      ['sub.bob.near', 'CreateAccountNotAllowed', by],
      ['deep.sub.alice.near', 'CreateAccountNotAllowed', by],
      ['system', 'CreateAccountNotAllowed', by],
      ['top', 'CreateAccountOnlyByRegistrar', { ...by, registrar_account_id: 'registrar' }],
      ['z'.repeat(64), 'CreateAccountOnlyByRegistrar', { ...by, registrar_account_id: 'registrar' }],
      ...[NEAR_IMPLICIT, ETH_IMPLICIT, DETERMINISTIC, UNIVERSAL].map((id) => [
        id,
        'OnlyImplicitAccountCreationAllowed',
      ]),
    ])
      it(`cannot be ${account_id}: ${variant}`, () =>
        assertFailed(send(chain, ALICE, account_id, CREATE), { [variant]: { account_id, ...more } }));
  });

  describe('when sent an action', () => {
    const code = Uint8Array.of(0);
    const ownersOnly = [
      deploy(code),
      stake(1),
      addKey(KEY),
      { kind: 'DeleteKey', publicKey: KEY },
      deleteAccount(ALICE),
      { kind: 'DeployGlobalContract', code, mode: 'CodeHash' },
      { kind: 'UseGlobalContract', contract: { account: CAROL } },
      { kind: 'WithdrawFromGasKey', publicKey: KEY, amount: 1 },
    ];
    const anyones = [call('main'), delegate([]), { kind: 'TransferToGasKey', publicKey: KEY, deposit: 1 }];

    for (const action of ownersOnly)
      it(`refuse ${action.kind} from another account`, () =>
        assertFailed(send(chain, ALICE, BOB, action), { ActorNoPermission: { account_id: BOB, actor_id: ALICE } }));

    for (const action of [...ownersOnly, ...anyones])
      it(`must exist and have their first state for ${action.kind}`, () => {
        assertFailed(send(chain, ALICE, UNIVERSAL, action), { AccountDoesNotExist: { account_id: UNIVERSAL } });
        succeeded(chain.transfer(ALICE, UNIVERSAL, 1));
        assertFailed(send(chain, ALICE, UNIVERSAL, action), { AccountNotInitialized: { account_id: UNIVERSAL } });
      });

    it('undo the whole of a failed batch, and refund all its deposits', async () => {
      const code = await script({
        write: [
          ['storage_write', 'k', 'v', 0],
          ['log_utf8', 'wrote'],
        ],
      });
      const before = [CREATE, transfer(NEAR), addKey(KEY), deploy(code), call('write', { deposit: 5 })];
      const result = send(chain, ALICE, SUB, ...before, addKey(KEY), transfer(7));
      assertFailed(result, { AddKeyAlreadyExists: { account_id: SUB, public_key: KEY } }, 5);
      assert.deepEqual(result.logs, ['wrote']);
      assert.deepEqual(result.tree.children[0].actions, [transfer(NEAR + 12n)]);
      assert.equal(chain.balanceOf(ALICE), FUNDS - result.burntTokens);
      chain.createAccount(SUB);
      assert.deepEqual([chain.accessKeys(SUB).size, chain.listStorage(SUB)], [0, []]);
    });

    it('throw, and change nothing, if a balance would pass 2^128', async () => {
      chain.setAccount(chain.deploy(BOB, await script({ main: [] })), { balance: 2n ** 128n - 2n });
      for (const action of [transfer(2), call('main', { deposit: 2 })])
        assert.throws(() => send(chain, ALICE, BOB, action), /^RangeError: The balance of bob.near would pass/);
      assert.deepEqual([chain.height, chain.balanceOf(ALICE)], [100, FUNDS]);
      succeeded(chain.transfer(ALICE, BOB, 1));
    });
  });

  describe('when a transfer creates them', () => {
    const wallet = (hash) => ({ kind: 'global', codeHash: base58.decode(hash) });
    const empty = {
      balance: 5n,
      lockedBalance: 0n,
      storageUsage: 100,
      contract: { kind: 'none' },
      bootstrapNonce: undefined,
    };
    for (const [id, differences] of [
      [NEAR_IMPLICIT, { storageUsage: 182 }],
      [ETH_IMPLICIT, { storageUsage: 132, contract: wallet('FAq9tQRbwJPTV3PQLn2F7AUD3FW2Fw1V8ZeZuazfeu1v') }],
      [DETERMINISTIC, {}],
      [UNIVERSAL, { bootstrapNonce: 101_000_000n }],
    ])
      it(`are made for ${id}`, () => {
        succeeded(chain.transfer(ALICE, id, 5));
        assert.deepEqual(chain.account(id), { ...empty, ...differences });
      });

    for (const [chainId, hash] of [
      ['mainnet', '2zodJZK2e4nnv5AqwCRnenNSmkikXhEd7PPY6BmfTmW4'],
      ['testnet', '3PpYvRxBfC5BkZxTw8ZFG3D52w1ZRhvDDWirKoxphMDn'],
    ])
      it(`run ${chainId}'s own Ethereum wallet there`, () => {
        succeeded((chain = newChain({ chainId })).transfer(ALICE, ETH_IMPLICIT, 5));
        assert.deepEqual(chain.account(ETH_IMPLICIT).contract, wallet(hash));
      });

    it('have the key that they are named after', () => {
      succeeded(chain.transfer(ALICE, NEAR_IMPLICIT, 5));
      const key = { nonce: 101_000_000n, permission: undefined, gasKey: undefined };
      assert.deepEqual([...chain.accessKeys(NEAR_IMPLICIT)], [[KEY, key]]);
    });

    it('need a transfer that is alone, unless they are universal', () => {
      for (const account_id of [NEAR_IMPLICIT, ETH_IMPLICIT, DETERMINISTIC])
        assertFailed(send(chain, ALICE, account_id, transfer(1), transfer(2)), { AccountDoesNotExist: { account_id } });
      succeeded(send(chain, ALICE, UNIVERSAL, transfer(1), transfer(2)));
      assert.equal(chain.balanceOf(UNIVERSAL), 3n);
    });

    it('cannot be named ones, nor universal ones before protocol 88', () => {
      for (const account_id of ['nobody.near', UNIVERSAL])
        assertFailed(newChain({ protocolVersion: 86 }).transfer(ALICE, account_id, 1), {
          AccountDoesNotExist: { account_id },
        });
    });

    it('have no code to run until the Ethereum wallet is deployed', () => {
      succeeded(chain.transfer(ALICE, ETH_IMPLICIT, 5));
      assertFailed(send(chain, ALICE, ETH_IMPLICIT, call('rlp_execute')), {
        FunctionCallError: { CompilationError: { CodeDoesNotExist: { account_id: ETH_IMPLICIT } } },
      });
    });
  });

  describe('when deleted', () => {
    it('pay their beneficiary, lose their gas refund, and leave nothing behind', () => {
      chain.setAccessKey(ALICE, KEY);
      chain.setStorage(ALICE, 'k', 'v');
      const { children } = succeeded(own(chain, deleteAccount(BOB))).tree;
      // 255,548,500,000 gas each way. That of execution was bought at ten times its price.
      assert.equal(chain.balanceOf(BOB), 2n * FUNDS - 255_548_500_000n * 11n * 10n ** 8n);
      assertFailed(children[1], { AccountDoesNotExist: { account_id: ALICE } });
      assert.equal(chain.totalSupply, chain.balanceOf(BOB) + FUNDS);
      chain.createAccount(ALICE);
      assert.deepEqual([chain.accessKeys(ALICE).size, chain.listStorage(ALICE)], [0, []]);
    });

    for (const heir of ['nobody.near', NEAR_IMPLICIT, UNIVERSAL])
      it(`burn what they leave to ${heir}, which does not exist`, () => {
        assertFailed(succeeded(own(chain, deleteAccount(heir))).failures[0], {
          AccountDoesNotExist: { account_id: heir },
        });
        assert.equal(chain.totalSupply, 2n * FUNDS);
      });

    it('must have no stake', () => {
      chain.setAccount(ALICE, { lockedBalance: 1 });
      assertFailed(own(chain, deleteAccount(BOB)), { DeleteAccountStaking: { account_id: ALICE } });
    });

    it('must hold at most 10,000 bytes besides their code', () => {
      succeeded(own(chain, deploy(new Uint8Array(20_000))));
      chain.setAccount(ALICE, { storageUsage: 30_001 });
      assertFailed(own(chain, deleteAccount(BOB)), { DeleteAccountWithLargeState: { account_id: ALICE } });
      chain.setAccount(ALICE, { storageUsage: 30_000 });
      succeeded(own(chain, deleteAccount(BOB)));
    });

    for (const [protocolVersion, kind] of [
      [84, 'DeleteAccountWithLargeState'],
      [85, undefined],
    ])
      it(`count a global contract's name as ${kind ? 'state' : 'code'} at protocol ${protocolVersion}`, () => {
        chain = newChain({ protocolVersion });
        succeeded(own(chain, { kind: 'DeployGlobalContract', code: Uint8Array.of(0), mode: 'AccountId' }));
        succeeded(own(chain, { kind: 'UseGlobalContract', contract: { account: ALICE } }));
        chain.setAccount(ALICE, { storageUsage: 10_000 + ALICE.length });
        assert.equal(own(chain, deleteAccount(BOB)).error?.kind, kind);
      });
  });

  describe('for their storage', () => {
    const create = (balance, size) => send(chain, ALICE, SUB, CREATE, transfer(balance), deploy(new Uint8Array(size)));
    const lacking = (amount) => ({ LackBalanceForState: { account_id: SUB, amount: String(amount) } });

    it('need no tokens up to 770 bytes', () => {
      assertFailed(create(0, 671), lacking(771n * BYTE_PRICE), null);
      succeeded(create(0, 670));
    });

    it('need tokens for every byte beyond that size', () => {
      assertFailed(create(1000n * BYTE_PRICE - 1n, 900), lacking(1), null);
      succeeded(create(1000n * BYTE_PRICE, 900));
    });

    it('count only their latest code', () => {
      succeeded(own(chain, deploy(new Uint8Array(500)), deploy(new Uint8Array(30))));
      assert.equal(chain.account(ALICE).storageUsage, 130);
    });

    it("count a contract's writes, which are undone if the tokens are lacking", async () => {
      chain.deploy(SUB, await script({ write: [['storage_write', 'key', 'v'.repeat(1000), 0]] }));
      const needed = BigInt(chain.account(SUB).storageUsage + 40 + 3 + 1000) * BYTE_PRICE;
      chain.setAccount(SUB, { balance: needed - 9n, lockedBalance: 4 });
      assertFailed(send(chain, ALICE, SUB, call('write')), lacking(5), null);
      assert.deepEqual(chain.listStorage(SUB), []);
      succeeded(send(chain, ALICE, SUB, call('write', { deposit: 5 })));
    });

    it('cannot sign away the tokens that they need', () => {
      chain = newChain({ protocolVersion: 84 });
      chain.setAccount(ALICE, { storageUsage: 100_000 });
      const spare = FUNDS - NEAR - 2n * 223_182_562_500n * 10n ** 8n;
      assertRefused(chain.transfer(ALICE, BOB, spare + 1n), { LackBalanceForState: { signer_id: ALICE, amount: '1' } });
      succeeded(chain.transfer(ALICE, BOB, spare));
    });
  });

  describe('when staking', () => {
    const locked = () => chain.account(ALICE).lockedBalance;
    const runTo = (height) => chain.runBlocks(height - chain.height);
    beforeEach(() => (chain = newChain({ epochLength: 100, minimumStake: 10 })));

    it('lock only what a higher stake adds', () => {
      const burnt = [30, 50].reduce((sum, amount) => sum + succeeded(own(chain, stake(amount))).burntTokens, 0n);
      assert.deepEqual([locked(), chain.balanceOf(ALICE)], [50n, FUNDS - 50n - burnt]);
    });

    it('unlock each lowering at the start of the third epoch after it', () => {
      for (const [height, amount] of [
        [100, 50],
        [250, 20],
        [350, 0],
      ]) {
        runTo(height);
        succeeded(own(chain, stake(amount)));
      }
      const total = chain.balanceOf(ALICE) + 50n;
      for (const [height, expected] of [
        [499, 50n],
        [500, 20n],
        [599, 20n],
        [600, 0n],
      ]) {
        runTo(height);
        assert.deepEqual([locked(), chain.balanceOf(ALICE)], [expected, total - expected], `at ${height}`);
      }
    });

    it('lock nothing in a batch that fails', () => {
      assert.equal(own(chain, stake(50), call('missing')).status, 'failed');
      assert.equal(locked(), 0n);
    });

    it('refuse to unstake nothing, to stake too little, or more than they have', () => {
      assertFailed(own(chain, stake(0)), { TriesToUnstake: { account_id: ALICE } });
      assertFailed(own(chain, stake(9)), { InsufficientStake: { account_id: ALICE, stake: '9', minimum_stake: '10' } });
      assertFailed(
        send(chain, ALICE, SUB, CREATE, transfer(30), stake(10), stake(31)),
        { TriesToStake: { account_id: SUB, stake: '31', locked: '10', balance: '20' } },
        3,
      );
    });
  });
});
