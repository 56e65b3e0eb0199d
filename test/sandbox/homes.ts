import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { actions } from 'near-api-js';
import '../../src/node/crypto/install.js';
import { readHome } from '../../src/sandbox/home/home.js';
import { initHome } from '../../src/sandbox/home/init.js';
import { SandboxNode } from '../../src/sandbox/node.js';
import { signed, vault } from './signing.js';
import { temporaryFolder } from './start.js';

export const call = (method, args = {}) => actions.functionCall(method, args, 100n * 10n ** 12n, 0n);

export const NEW_VAULT = [actions.deployContract(vault), call('new', { token_id: 'near', limit: '1', lock_ns: '1' })];

export const account = (account_id, fields = {}) => ({
  Account: {
    account_id,
    account: { amount: '5', locked: '0', code_hash: '1'.repeat(32), storage_usage: 7, ...fields },
  },
});

export const rpc = async (url, method, params) =>
  (await fetch(url, { method: 'POST', body: JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }) })).json();

/** A new home for each test of the suite, and a node on it in this process. */
export function eachWithHome() {
  let secretKey;
  const home = {
    folder: '',
    node: undefined,
    path: (...names) => join(home.folder, ...names),
    json: (name) => JSON.parse(readFileSync(home.path(name), 'utf8')),
    edit(name, change) {
      const json = home.json(name);
      change(json);
      writeFileSync(home.path(name), JSON.stringify(json));
    },
    async open() {
      home.close();
      const read = await readHome(home.folder);
      secretKey = read.secretKey;
      return (home.node = await SandboxNode.open(read));
    },
    close() {
      home.node?.close();
      home.node = undefined;
    },
    state: () => home.node.stateAfter(home.node.latest),
    sign: (list, fields?) => signed(home.node, secretKey, list, fields),
    send(list, fields?) {
      const transaction = home.sign(list, fields);
      assert.equal(home.node.submit(transaction), undefined);
      return transaction;
    },
    /** Undefined while it waits. */
    resultOf({ hash }) {
      let result = { receiptId: home.node.transaction(hash).found.receipt.id };
      while (result?.receiptId !== undefined) result = home.node.outcome(result.receiptId)?.found.result;
      return result && (result.error?.kind ?? Buffer.from(result.value).toString());
    },
  };
  beforeEach(() => initHome((home.folder = temporaryFolder()), { chainId: 'localnet' }));
  afterEach(() => {
    home.close();
    rmSync(home.folder, { recursive: true, force: true });
  });
  return home;
}
