import { blake2b } from '@noble/hashes/blake2.js';
import { MAX_GAS_LIMIT } from '../chain/constants.js';
import { Code } from '../code/code.js';
import type { Environment } from '../execution/environment.js';
import { runForReply } from '../execution/query.js';
import { idFromBytes, type Id } from '../ids.js';
import { NO_BYTES } from '../messages.js';
import { defaultSchedule } from '../schedule.js';
import { Codecs, checkedBytes, readIdPair, type CodecPair } from './codecs.js';
import { bytesOfMetaText, readMetaFile } from './meta-file.js';
import { MetadataError } from './metadata-error.js';
import { readName } from './registry.js';
import { Reader } from './scale.js';
import { noSuch } from './values.js';

export type { CodecPair, PayloadCodec } from './codecs.js';
export { MetadataError };

/** The types of a program's messages and state. */
export class Metadata {
  /** What the program's `metahash` export replies with. */
  readonly hash: Id;
  readonly init: CodecPair;
  readonly handle: CodecPair;
  /** `input` is what `handle_reply` takes. */
  readonly reply: CodecPair;
  readonly others: CodecPair;
  /** `output` is what `handle_signal` sends. */
  readonly signal: CodecPair;
  readonly state: CodecPair;

  private constructor(bytes: Uint8Array) {
    const file = readMetaFile(bytes);
    const codecs = new Codecs(file.registry);
    this.hash = idFromBytes(blake2b(bytes, { dkLen: 32 }));
    this.init = codecs.pair(file.init);
    this.handle = codecs.pair(file.handle);
    this.reply = codecs.pair(file.reply);
    this.others = codecs.pair(file.others);
    this.signal = codecs.pair(file.signal);
    this.state = codecs.pair(file.state);
  }

  /**
   * Takes the text of a `.meta.txt`, or the file's bytes.
   *
   * @throws MetadataError if it is not metadata.
   */
  static parse(text: string | Uint8Array): Metadata {
    return new Metadata(bytesOfMetaText(text));
  }
}

/** A module's metadata depends on no chain. */
const NO_BLOCK: Environment = {
  schedule: defaultSchedule,
  height: 0,
  timestamp: 0,
  existentialDeposit: 0n,
  valuePerGas: 0n,
  random: () => ({ seed: NO_BYTES, height: 0 }),
};

/** The types of a state-reading module's functions. */
export class StateMetadata {
  /** By name. `input` is the argument that follows the state, and `output` is the result. */
  readonly functions: ReadonlyMap<string, CodecPair>;

  private constructor(bytes: Uint8Array) {
    const reader = new Reader(bytes, () => "the module's metadata");
    const functions = reader.list(() => [readName(reader), readIdPair(reader)] as const);
    const codecs = new Codecs(reader.bytes(reader.count()));
    reader.end();
    this.functions = new Map(functions.map(([name, ids]) => [name, codecs.pair(ids)]));
  }

  /** Takes what the module's `metadata` export replies with. */
  static decode(bytes: Uint8Array): StateMetadata {
    return new StateMetadata(checkedBytes('StateMetadata.decode', bytes));
  }

  /**
   * Runs the `metadata` export of a `.meta.wasm`.
   *
   * @throws CodeError if the module cannot be run, and MetadataError if it gives no metadata.
   */
  static fromWasm(wasm: Uint8Array): StateMetadata {
    const code = new Code(wasm, { skipChecks: ['exports'] });
    const result = runForReply({ code, entry: 'metadata', payload: NO_BYTES, gasLimit: MAX_GAS_LIMIT }, NO_BLOCK);
    if ('problem' in result) throw new MetadataError(`cannot read the module's metadata: ${result.problem}`);
    return new StateMetadata(result.reply);
  }

  /** The codecs of one function. Throws if the module has no such function. */
  function(name: string): CodecPair {
    const codecs = this.functions.get(name);
    if (codecs === undefined) throw new MetadataError(noSuch('function', String(name), this.functions.keys()));
    return codecs;
  }
}
