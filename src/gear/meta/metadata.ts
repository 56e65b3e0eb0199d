import type { Id } from '../ids.js';
import { MetadataError } from './metadata-error.js';

export { MetadataError };

/** Turns plain values into the SCALE bytes of one type, and back. Both throw a `MetadataError` for bad input. */
export interface PayloadCodec {
  readonly typeName: string;
  encode(value: unknown): Uint8Array;
  decode(bytes: Uint8Array): unknown;
}

/** What goes into a program and what comes out. A side is undefined if the program declares no type for it. */
export interface CodecPair {
  readonly input: PayloadCodec | undefined;
  readonly output: PayloadCodec | undefined;
}

/** The types of a program's messages and state. */
export class Metadata {
  /** What the program's `metahash` export replies with. */
  declare readonly hash: Id;
  declare readonly init: CodecPair;
  declare readonly handle: CodecPair;
  /** `input` is what `handle_reply` takes. */
  declare readonly reply: CodecPair;
  declare readonly others: CodecPair;
  /** `output` is what `handle_signal` sends. */
  declare readonly signal: CodecPair;
  declare readonly state: CodecPair;

  private constructor() {}

  /** Takes the text of a `.meta.txt`, or the file's bytes. */
  static parse(_text: string | Uint8Array): Metadata {
    throw new MetadataError('metadata cannot be read yet');
  }
}

/** The types of a state-reading module's functions. */
export class StateMetadata {
  /** By name. `input` is the argument that follows the state, and `output` is the result. */
  declare readonly functions: ReadonlyMap<string, CodecPair>;

  private constructor() {}

  /** Takes what the module's `metadata` export replies with. */
  static decode(_bytes: Uint8Array): StateMetadata {
    throw new MetadataError('metadata cannot be read yet');
  }

  /** Runs the `metadata` export of a `.meta.wasm`. */
  static fromWasm(_wasm: Uint8Array): StateMetadata {
    throw new MetadataError('metadata cannot be read yet');
  }

  /** The codecs of one function. Throws if the module has no such function. */
  function(_name: string): CodecPair {
    throw new MetadataError('metadata cannot be read yet');
  }
}
