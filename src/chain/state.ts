import sortedBtree from 'sorted-btree';
import type { GlobalContractId } from '../logic/receipts.js';
import type { StorageEntry } from './actions.js';
import { fromBinary, toBinary, type Id } from './ids.js';
import { storedKey, type KeyText } from './keys.js';
import type { ActionReceipt } from './receipts.js';
import type { AccessKey, Account, Head, Origin, Stakes, Task, Yield } from './records.js';

// The package is CommonJS. Node gives its `exports` as the default, and bundlers give the class.
const BTree = sortedBtree.default ?? (sortedBtree as unknown as typeof sortedBtree.default);

/** By name, which is a table's letter, a colon and the rest. Null hides what the origin has. */
export type Records = InstanceType<typeof BTree<string, unknown>>;

/** The letters are part of the sandbox's stored format. */
export const enum Table {
  Accounts = 'a:',
  Code = 'c:',
  GlobalCode = 'g:',
  Keys = 'k:',
  Storage = 's:',
  /** The accounts that have been deleted since the fork, of which the origin knows nothing that still holds. */
  Deleted = 'x:',
  ReceivedData = 'd:',
  Postponed = 'p:',
  Yields = 'y:',
  YieldIds = 'i:',
  Stakes = 'l:',
  Tasks = 't:',
}

interface Contents {
  [Table.Accounts]: Account;
  [Table.Code]: Uint8Array;
  [Table.GlobalCode]: Uint8Array;
  [Table.Keys]: AccessKey;
  [Table.Storage]: Uint8Array;
  [Table.Deleted]: true;
  /** By data id. */
  [Table.ReceivedData]: { readonly data: Uint8Array | undefined };
  /** By the id of the first data that it still lacks. */
  [Table.Postponed]: ActionReceipt;
  /** By account and data id. */
  [Table.Yields]: Yield;
  /** The data id, by account and the contract's own id. */
  [Table.YieldIds]: Id;
  [Table.Stakes]: Stakes;
  /** By height, in 16 digits. */
  [Table.Tasks]: readonly Task[];
}

/** Past every character of a name. */
const END = '\u0100';

const HEIGHT_DIGITS = 16;

const byName = (a: string, b: string): number => (a < b ? -1 : a === b ? 0 : 1);

/** No account id has a space, and every character of one sorts after it. */
export const ofAccount = (account: string, name: string): string => `${account} ${name}`;

/** All that a chain knows. It is one copy-on-write tree, so a copy takes the same time whatever its size. */
export class State {
  constructor(
    public head: Head,
    readonly origin?: Origin,
    public records: Records = new BTree(undefined, byName),
  ) {}

  copy(): State {
    return new State(this.head, this.origin, this.records.clone());
  }

  restore(saved: State): void {
    this.head = saved.head;
    this.records = saved.records.clone();
  }

  /** Runs `change`, and undoes it if it throws. */
  atomically<Result>(change: () => Result): Result {
    const saved = this.copy();
    try {
      return change();
    } catch (thrown) {
      this.restore(saved);
      throw thrown;
    }
  }

  /** Does not ask the origin. */
  get<T extends Table>(table: T, name: string): Contents[T] | undefined {
    return (this.records.get(table + name) ?? undefined) as Contents[T] | undefined;
  }

  /** Undefined removes the record. */
  set<T extends Table>(table: T, name: string, value: Contents[T] | undefined): void {
    if (value !== undefined) this.records.set(table + name, value);
    else if (this.origin !== undefined && isInherited(table)) this.records.set(table + name, null);
    else this.records.delete(table + name);
  }

  /** In order of name, without the prefix. Does not ask the origin. */
  list<T extends Table>(table: T, prefix = ''): [string, Contents[T]][] {
    return this.withPrefix<Contents[T]>(table + prefix, []);
  }

  account(account: string): Account | undefined {
    return this.find(Table.Accounts + account, account, (origin) => origin.account(account));
  }

  /** The code that a call to the account runs, be it local or global. */
  code(account: string, { contract }: Account): Uint8Array | undefined {
    if (contract.kind === 'none') return undefined;
    if (contract.kind !== 'local') return this.globalCode(contract);
    return this.find(Table.Code + account, account, (origin) => origin.code(account));
  }

  globalCode(contract: GlobalContractId): Uint8Array | undefined {
    return this.get(Table.GlobalCode, globalName(contract)) ?? this.origin?.globalCode(contract);
  }

  setGlobalCode(contract: GlobalContractId, code: Uint8Array): void {
    this.set(Table.GlobalCode, globalName(contract), code);
  }

  accessKey(account: string, publicKey: KeyText): AccessKey | undefined {
    const name = Table.Keys + ofAccount(account, storedKey(publicKey));
    return this.find(name, account, (origin) => origin.accessKey(account, publicKey));
  }

  setAccessKey(account: string, publicKey: KeyText, key: AccessKey | undefined): void {
    this.set(Table.Keys, ofAccount(account, storedKey(publicKey)), key);
  }

  accessKeys(account: string): [KeyText, AccessKey][] {
    return this.withPrefix(Table.Keys + ofAccount(account, ''), this.originOf(account)?.accessKeys(account) ?? []);
  }

  storageGet(account: string, key: Uint8Array): Uint8Array | undefined {
    const name = Table.Storage + ofAccount(account, toBinary(key));
    return this.find(name, account, (origin) => origin.storageGet(account, key));
  }

  storageSet(account: string, key: Uint8Array, value: Uint8Array | undefined): void {
    this.set(Table.Storage, ofAccount(account, toBinary(key)), value);
  }

  /** In order of key. */
  storage(account: string, prefix: Uint8Array = new Uint8Array()): StorageEntry[] {
    const start = toBinary(prefix);
    const inherited = this.originOf(account)?.storage(account, prefix) ?? [];
    return this.withPrefix(
      Table.Storage + ofAccount(account, start),
      inherited.map(([key, value]) => [toBinary(key).slice(start.length), value]),
    ).map(([rest, value]) => [fromBinary(start + rest), value]);
  }

  /** With its code, keys and storage. */
  deleteAccount(account: string): void {
    for (const table of [Table.Accounts, Table.Code, Table.Stakes]) this.records.delete(table + account);
    for (const table of [Table.Keys, Table.Storage]) {
      const prefix = table + ofAccount(account, '');
      this.records.deleteRange(prefix, prefix + END, false);
    }
    if (this.origin !== undefined) this.set(Table.Deleted, account, true);
  }

  schedule(height: number, task: Task): void {
    const name = String(height).padStart(HEIGHT_DIGITS, '0');
    this.set(Table.Tasks, name, [...(this.get(Table.Tasks, name) ?? []), task]);
  }

  /** Infinity if there is no task. */
  get nextTaskHeight(): number {
    const name = this.records.nextHigherKey(Table.Tasks);
    return name?.startsWith(Table.Tasks) ? Number(name.slice(Table.Tasks.length)) : Infinity;
  }

  /** Removes and returns the tasks up to a height. */
  takeTasks(height: number): Task[] {
    const due: Task[] = [];
    for (let next = this.nextTaskHeight; next <= height; next = this.nextTaskHeight) {
      const name = String(next).padStart(HEIGHT_DIGITS, '0');
      for (const task of this.get(Table.Tasks, name)!) due.push(task);
      this.set(Table.Tasks, name, undefined);
    }
    return due;
  }

  private originOf(account: string): Origin | undefined {
    return this.origin === undefined || this.get(Table.Deleted, account) ? undefined : this.origin;
  }

  private find<Value>(name: string, account: string, ask: (origin: Origin) => Value | undefined): Value | undefined {
    const own = this.records.get(name) as Value | null | undefined;
    if (own !== undefined) return own ?? undefined;
    const origin = this.originOf(account);
    return origin && ask(origin);
  }

  private withPrefix<Value>(prefix: string, inherited: readonly (readonly [string, Value])[]): [string, Value][] {
    const own = this.records.getRange(prefix, prefix + END, false, Infinity) as [string, Value | null][];
    const merged = new Map<string, Value | null>(inherited);
    for (const [name, value] of own) merged.set(name.slice(prefix.length), value);
    const present = [...merged].filter((entry): entry is [string, Value] => entry[1] !== null);
    return inherited.length === 0 ? present : present.sort(([a], [b]) => byName(a, b));
  }
}

function isInherited(table: Table): boolean {
  return table === Table.Storage || table === Table.Keys || table === Table.Accounts || table === Table.Code;
}

/** No account id has a "#". */
function globalName(contract: GlobalContractId): string {
  return 'account' in contract ? contract.account : `#${toBinary(contract.codeHash)}`;
}
