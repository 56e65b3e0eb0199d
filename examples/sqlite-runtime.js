// A small contract runtime over a SQLite file, which keeps a call's writes only if the call succeeds.
// Usage: node examples/sqlite-runtime.js DATABASE [TOKEN.wasm]. In a clone, run `npm run setup:sqlite` first.
import { readFileSync } from 'node:fs';
import Database from 'better-sqlite3';
import { Engine } from 'gasworks';

const FORMAT_VERSION = 1;

/** One account's storage. Savepoints nest, as calls may. */
function externalOf(db, account) {
  const select = db.prepare('SELECT value FROM storage WHERE account = ? AND key = ?').pluck();
  const replace = db.prepare('REPLACE INTO storage VALUES (?, ?, ?)');
  const remove = db.prepare('DELETE FROM storage WHERE account = ? AND key = ? RETURNING value').pluck();
  return {
    storageGet: (key) => select.get(account, key),
    storageSet(key, value) {
      const previous = select.get(account, key);
      replace.run(account, key, value);
      return previous;
    },
    storageRemove: (key) => remove.get(account, key),
    beginCall: () => db.exec('SAVEPOINT call'),
    endCall: (succeeded) => db.exec(succeeded ? 'RELEASE call' : 'ROLLBACK TO call; RELEASE call'),
  };
}

class Runtime {
  #db;
  #engine = new Engine();

  constructor(path) {
    this.#db = new Database(path);
    if (this.#db.pragma('user_version', { simple: true }) > FORMAT_VERSION) throw new Error(`${path} is too new`);
    this.#db.exec(`
      CREATE TABLE IF NOT EXISTS accounts (id TEXT PRIMARY KEY, code BLOB, balance TEXT, storageUsage INTEGER);
      CREATE TABLE IF NOT EXISTS storage (account TEXT, key BLOB, value BLOB, PRIMARY KEY (account, key));
      PRAGMA user_version = ${FORMAT_VERSION};`);
  }

  /** Returns false, and changes nothing, if the account exists. */
  create(account, code) {
    const insert = this.#db.prepare('INSERT OR IGNORE INTO accounts VALUES (?, ?, ?, ?)');
    return insert.run(account, code, String(10n ** 25n), code.length).changes > 0;
  }

  /** One transaction holds the contract's writes and the account's new balance. Receipts are left in the outcome. */
  call(account, method, args, context = {}) {
    const db = this.#db;
    const run = db.transaction(() => {
      const row = db.prepare('SELECT * FROM accounts WHERE id = ?').get(account);
      if (row === undefined) throw new Error(`There is no account ${account}`);
      const outcome = this.#engine.run(row.code, method, {
        ...context,
        account,
        input: JSON.stringify(args),
        balance: BigInt(row.balance),
        storageUsage: row.storageUsage,
        external: externalOf(db, account),
      });
      if (outcome.error === undefined && !context.view) {
        const update = db.prepare('UPDATE accounts SET balance = ?, storageUsage = ? WHERE id = ?');
        update.run(String(outcome.balance), outcome.storageUsage, account);
      }
      return outcome;
    });
    return run.immediate();
  }

  close() {
    this.#db.close();
  }
}

const [path, tokenPath = new URL('../test/contracts/near/wasm/token.wasm', import.meta.url)] = process.argv.slice(2);
if (path === undefined) {
  console.error('Usage: node sqlite-runtime.js DATABASE [TOKEN.wasm]');
  process.exit(2);
}
const runtime = new Runtime(path);
const token = (method, args, context) => runtime.call('token.near', method, args, context);

function show(title, { error }) {
  const balanceOf = (account_id) => token('ft_balance_of', { account_id }, { view: true }).json();
  console.log(`${title}: ${error?.message ?? 'done'}`);
  console.log(`  Alice has ${balanceOf('alice.near')}, and Bob has ${balanceOf('bob.near')}`);
}

if (runtime.create('token.near', readFileSync(tokenPath))) {
  token('new', { owner_id: 'alice.near', total_supply: '1000', name: 'Example', symbol: 'EX' });
  show('Create the token', token('storage_deposit', {}, { signer: 'bob.near', deposit: 1_250n * 10n ** 18n }));
}
show('Send Bob 100', token('ft_transfer', { receiver_id: 'bob.near', amount: '100' }, { deposit: 1n }));
// The token debits Alice, and only then finds that Carol has no account.
show('Send Carol 100', token('ft_transfer', { receiver_id: 'carol.near', amount: '100' }, { deposit: 1n }));
runtime.close();
