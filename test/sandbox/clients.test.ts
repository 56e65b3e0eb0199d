// The same story, told by each of two real clients to the executable.
import assert from 'node:assert/strict';
import { sha256 } from '@noble/hashes/sha2.js';
import { base58 } from '@scure/base';
import { Account, actions, JsonRpcProvider, KeyPair } from 'near-api-js';
import { generateKey, Near } from 'near-kit';
import { contract } from '../vm/contracts.js';
import { token, vault } from './rpc/connect.js';
import { startSandbox } from './start.js';

const NEAR = 10n ** 24n;
const GAS = 200n * 10n ** 12n;

function nearApiJs({ url, rootAccount, secretKey }) {
  const provider = new JsonRpcProvider({ url }, { retries: 1 });
  const accounts = { [rootAccount]: new Account(rootAccount, provider, secretKey) };
  return {
    async create(id) {
      const key = KeyPair.fromRandom('ed25519');
      const terms = { accountOrPrefix: id, publicKey: key.getPublicKey(), nearToTransfer: 50n * NEAR };
      await accounts[rootAccount].createSubAccount(terms);
      accounts[id] = new Account(id, provider, key.toString());
    },
    deploy: (id, code) => accounts[id].deployContract(code),
    async start(signer, receiverId, method, args) {
      const terms = { receiverId, actions: [actions.functionCall(method, args, GAS)] };
      const signed = await accounts[signer].createSignedTransaction(terms);
      await provider.sendTransactionAsync(signed);
      return base58.encode(sha256(signed.transaction.encode()));
    },
    call: (signer, receiverId, method, args, deposit = 0n) =>
      accounts[signer].signAndSendTransaction({
        receiverId,
        actions: [actions.functionCall(method, args, GAS, deposit)],
      }),
    view: (contractId, method, args) => provider.callFunction({ contractId, method, args }),
    balance: async (accountId) => (await provider.viewAccount({ accountId })).amount,
    status: (txHash, accountId) => provider.viewTransactionStatus({ txHash, accountId, waitUntil: 'FINAL' }),
    rpc: (method, params) => provider.sendJsonRpc(method, params),
  };
}

function nearKit({ url, rootAccount, secretKey }) {
  const network = { rpcUrl: url, networkId: 'localnet' };
  const connect = (id, key) => new Near({ network, keyStore: { [id]: key }, retryConfig: { maxRetries: 0 } });
  const root = connect(rootAccount, secretKey);
  const signers = {};
  return {
    async create(id) {
      const key = generateKey();
      const funded = root.transaction(rootAccount).createAccount(id).transfer(id, '50 NEAR');
      await funded.addKey(key.publicKey.toString(), { type: 'fullAccess' }).send();
      signers[id] = connect(id, key.secretKey);
    },
    deploy: (id, code) => signers[id].transaction(id).deployContract(id, code).send(),
    async start(signer, receiver, method, args) {
      const builder = signers[signer].transaction(signer).functionCall(receiver, method, args, { gas: `${GAS}` });
      return (await builder.send({ waitUntil: 'INCLUDED' })).transaction.hash;
    },
    call: (signer, receiver, method, args, deposit = 0n) =>
      signers[signer]
        .transaction(signer)
        .functionCall(receiver, method, args, { gas: `${GAS}`, attachedDeposit: deposit })
        .send(),
    view: (contract, method, args) => root.view(contract, method, args),
    balance: async (id) => BigInt((await root.rpc.getAccount(id)).amount),
    status: (hash, id) => root.getTransactionStatus(hash, id, 'FINAL'),
    rpc: (method, params) => root.rpc.call(method, params),
  };
}

const valueOf = ({ status }) => JSON.parse(atob(status.SuccessValue));
const logsOf = ({ receipts_outcome }) => receipts_outcome.flatMap(({ outcome }) => outcome.logs);
const panicsOf = ({ receipts_outcome }) =>
  receipts_outcome.flatMap(({ outcome }) => outcome.status.Failure?.ActionError.kind.FunctionCallError ?? []);

for (const [name, connect] of Object.entries({ 'near-api-js': nearApiJs, 'near-kit': nearKit })) {
  describe(`${name} against gasworks-sandbox`, () => {
    let sandbox, client, alice, tokenId, vaultId;

    before(async () => {
      sandbox = await startSandbox();
      client = connect(sandbox);
      [alice, tokenId, vaultId] = ['alice', 'token', 'vault'].map((prefix) => `${prefix}.${sandbox.rootAccount}`);
      for (const id of [alice, tokenId, vaultId]) await client.create(id);
      await client.deploy(tokenId, token);
      await client.deploy(vaultId, vault);
      await client.call(tokenId, tokenId, 'new', { owner_id: alice, total_supply: '1000', name: 'Ex', symbol: 'EX' });
      await client.call(vaultId, vaultId, 'new', { token_id: tokenId, limit: '600', lock_ns: '0' });
      await client.call(alice, tokenId, 'storage_deposit', { account_id: vaultId }, NEAR / 100n);
    });
    after(() => sandbox?.stop());

    const tokensOf = (account_id) => client.view(tokenId, 'ft_balance_of', { account_id });
    const deposit = (amount, msg) =>
      client.call(alice, tokenId, 'ft_transfer_call', { receiver_id: vaultId, amount, msg }, 1n);
    const ask = (question) => client.start(alice, vaultId, 'ask', { question });

    it('creates an account with its tokens', async () => {
      await client.create(`bob.${sandbox.rootAccount}`);
      assert.equal(await client.balance(`bob.${sandbox.rootAccount}`), 50n * NEAR);
    });

    it('has a callback undo a transfer whose receiver failed', async () => {
      const held = await tokensOf(alice);
      const result = await deposit('10', 'refuse');
      assert.deepEqual(panicsOf(result), [{ ExecutionError: 'Smart contract panicked: Refused on request' }]);
      assert.deepEqual([valueOf(result), await tokensOf(alice)], ['0', held]);
    });

    it('refunds part of a transfer, and charges what the outcomes say was burnt', async () => {
      const before = await client.balance(alice);
      const result = await deposit('1000', '');
      assert.deepEqual([valueOf(result), await tokensOf(alice), await tokensOf(vaultId)], ['600', '400', '600']);
      assert.ok(logsOf(result).includes(`Kept 600 of 1000 from ${alice}`));
      const paid = [result.transaction_outcome, ...result.receipts_outcome].map(({ outcome }) => outcome.tokens_burnt);
      assert.equal(before - (await client.balance(alice)), 1n + paid.map(BigInt).reduce((sum, each) => sum + each));
    });

    it('throws the panic of a callback that fails', async () => {
      const junk = `junk.${sandbox.rootAccount}`;
      await client.create(junk);
      await client.deploy(
        junk,
        await contract('(func (export "ft_balance_of") (call $value_return (i64.const 1) (i64.const 0)))'),
      );
      await assert.rejects(
        client.call(alice, vaultId, 'holdings', { first: tokenId, second: junk }),
        /Failed to deserialize callback/,
      );
    });

    it('throws the panic of a view', async () => {
      await assert.rejects(client.view(tokenId, 'ft_balance_of', {}), /Failed to deserialize input/);
    });

    it('waits for a yield until it times out', async () => {
      const waiting = client.status(await ask('when'), alice);
      await client.rpc('sandbox_fast_forward', { delta_height: 250 });
      assert.equal(valueOf(await waiting), null);
    });

    it('waits for a yield until another account resumes it', async () => {
      const waiting = client.status(await ask('what'), alice);
      assert.equal(valueOf(await client.call(vaultId, vaultId, 'answer', { question: 'what', answer: '42' })), true);
      assert.equal(valueOf(await waiting), '42');
    });
  });
}
