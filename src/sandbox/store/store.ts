// A home's data/. It holds what blocks did rather than what they were given, so opening it runs no contract.
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import diffModule from 'sorted-btree/extended/diffAgainst.js';
import type { Head } from '../../chain/records.js';
import { State, type Records } from '../../chain/state.js';
import { fileError } from '../../node/files.js';
import { InputError } from '../../support/input-error.js';
import { FILES } from '../home/files.js';
import type { Home } from '../home/home.js';
import type { BlockRecord } from '../ledger.js';
import { IdleBlockWriter, readIdleBlocks } from './idle-blocks.js';
import { lockFolder } from './lock.js';
import { LogWriter, createLog, readLog } from './log.js';
import { decode, encode } from './values.js';

// The module is CommonJS. Node gives its `exports` as the default, and tsx gives the function.
const diffAgainst = diffModule.default ?? (diffModule as unknown as typeof diffModule.default);

/** A record's name in the state, and its new value unless it was removed. */
type Change = readonly [name: string, value?: unknown];

/** One frame of the log: the blocks of one transaction, patch or fast-forward. No receipt is on its way after it. */
interface Entry {
  readonly blocks: readonly { readonly block: BlockRecord; readonly changes: readonly Change[] }[];
  readonly clockOffset: bigint;
}

export interface Step {
  readonly block: BlockRecord;
  /** The state's records after it. */
  readonly records: Records;
}

/** Where a chain had got to. */
export interface Position {
  readonly state: State;
  /** How far fast-forwards have put it ahead of the wall clock, in nanoseconds. */
  readonly clockOffset: bigint;
}

export interface Reader {
  /** The blocks of the log, in order. */
  add(step: Step): void;
  /** The idle blocks, in order, after all those of the log. */
  addIdle(block: BlockRecord): void;
}

export class Store {
  private wasIdle = false;

  private constructor(
    private readonly folder: string,
    private readonly log: LogWriter,
    private readonly idle: IdleBlockWriter,
    private readonly hashes: Set<string>,
    private readonly unlock: () => void,
  ) {}

  /** The position is undefined if the store is new. */
  static async open(home: Home, reader: Reader): Promise<{ store: Store; position: Position | undefined }> {
    const { folder, logPath, idlePath } = pathsOf(home);
    let unlock: (() => void) | undefined;
    try {
      if (existsSync(join(folder, 'CURRENT'))) throw new InputError("holds a real node's database; use another home");
      mkdirSync(folder, { recursive: true });
      unlock = await lockFolder(folder);
    } catch (error) {
      throw fileError(folder, error);
    }
    try {
      if (!existsSync(logPath)) createLog(logPath);
      const { position, end, hashes, slots } = load(home, reader);
      // Without its log, a ring is of a chain that is gone.
      if (position === undefined) naming(idlePath, () => rmSync(idlePath, { force: true }));
      const log = naming(logPath, () => new LogWriter(logPath, end));
      const idle = naming(idlePath, () => new IdleBlockWriter(idlePath, slots));
      return { store: new Store(folder, log, idle, hashes, unlock), position };
    } catch (error) {
      unlock();
      throw error;
    }
  }

  /** Stores all the steps or none. `before` is what the first of them started from. */
  append(before: Records, steps: readonly Step[], clockOffset: bigint): void {
    const blocks = steps.map(({ block, records }) => {
      const changes = changesBetween(before, records);
      before = records;
      return { block, changes };
    });
    const { payload, added } = encode({ blocks, clockOffset } satisfies Entry, this.hashes);
    this.writing(() => this.log.append(payload));
    for (const hash of added) this.hashes.add(hash);
    this.wasIdle = false;
  }

  appendIdle(block: BlockRecord): void {
    this.writing(() => {
      if (this.wasIdle) this.log.sync();
      this.idle.write(block);
      this.wasIdle = true;
    });
  }

  close(): void {
    try {
      this.idle.close();
      this.writing(() => this.log.close());
    } finally {
      this.unlock();
    }
  }

  /** Not an `InputError`, which would blame the request. */
  private writing(write: () => void): void {
    try {
      write();
    } catch (cause) {
      throw new StoreError(`cannot write to ${this.folder}: ${(cause as Error).message}`, { cause });
    }
  }
}

export class StoreError extends Error {
  override readonly name = 'StoreError';
}

/** The latest state. It takes no lock and writes nothing, so a server may be running. */
export function readState(home: Home): State {
  const ignore = { add: () => {}, addIdle: () => {} };
  return (existsSync(pathsOf(home).logPath) ? load(home, ignore).position?.state : undefined) ?? home.genesisState();
}

export function headOf({ height, timestamp, epochHeight, hash, totalSupply }: BlockRecord): Head {
  return { height, timestamp, epochHeight, hash, totalSupply, inbox: [] };
}

function pathsOf(home: Home): { folder: string; logPath: string; idlePath: string } {
  const folder = join(home.folder, FILES.data);
  return { folder, logPath: join(folder, 'chain.log'), idlePath: join(folder, 'idle.ring') };
}

interface Loaded {
  readonly position: Position | undefined;
  readonly end: number;
  readonly hashes: Set<string>;
  readonly slots: readonly (BlockRecord | undefined)[];
}

function load(home: Home, reader: Reader): Loaded {
  const { logPath, idlePath } = pathsOf(home);
  const large = new Map<string, Uint8Array>();
  let state: State | undefined;
  let clockOffset = 0n;
  const replay = (payload: Buffer): void => {
    const entry = decode(payload, large) as Entry;
    clockOffset = entry.clockOffset;
    for (const { block, changes } of entry.blocks) {
      if (state === undefined && block.hash !== home.genesisHash)
        throw new InputError(`was made from another genesis; restore ${home.paths.genesis}, or remove ${FILES.data}`);
      state ??= new State(headOf(block));
      state.head = headOf(block);
      for (const [name, value] of changes) {
        if (value === undefined) state.records.delete(name);
        else state.records.set(name, value);
      }
      reader.add({ block, records: state.records.clone() });
    }
  };
  // The ring comes first: while a server runs, it could otherwise be ahead of blocks that we have not read.
  const ring = naming(idlePath, () => readIdleBlocks(idlePath));
  const end = naming(logPath, () => readLog(logPath, replay));
  const hashes = new Set(large.keys());
  if (state === undefined) return { position: undefined, end, hashes, slots: [] };

  const idle = ring.filter((block) => block !== undefined).sort((a, b) => a.height - b.height);
  for (const block of idle) reader.addIdle(block);
  const last = idle.at(-1);
  if (last !== undefined && last.height > state.head.height)
    state.head = { ...headOf(last), totalSupply: state.head.totalSupply };
  return { position: { state, clockOffset }, end, hashes, slots: ring };
}

/** Takes time in proportion to the changes, since the two trees share the rest. */
function changesBetween(before: Records, after: Records): Change[] {
  const changes: Change[] = [];
  diffAgainst<string, unknown, never>(
    before,
    after,
    (name) => void changes.push([name]),
    (name, value) => void changes.push([name, value]),
    (name, _, value) => void changes.push([name, value]),
  );
  return changes;
}

function naming<Result>(path: string, use: () => Result): Result {
  try {
    return use();
  } catch (error) {
    throw fileError(path, error);
  }
}
