import { decodeValue } from './decode.js';
import { encodeValue } from './encode.js';
import { MetadataError } from './metadata-error.js';
import { readRegistry, type Registry } from './registry.js';
import type { Reader } from './scale.js';
import { typeNameOf } from './type-names.js';
import { Types } from './types.js';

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

/** Ids in a registry. */
export interface IdPair {
  readonly input?: number | undefined;
  readonly output?: number | undefined;
}

export const readId = (reader: Reader): number | undefined => reader.option(() => reader.u32());
export const readIdPair = (reader: Reader): IdPair => ({ input: readId(reader), output: readId(reader) });

/** Makes the codecs of one registry's types. */
export class Codecs {
  private readonly registry: Registry;
  private readonly types: Types;

  constructor(registry: Uint8Array) {
    this.registry = readRegistry(registry);
    this.types = new Types(this.registry);
  }

  pair({ input, output }: IdPair): CodecPair {
    return { input: this.codec(input), output: this.codec(output) };
  }

  private codec(id: number | undefined): PayloadCodec | undefined {
    if (id === undefined) return undefined;
    if (!this.registry.has(id)) throw new MetadataError(`the metadata uses type ${id}, but does not define it`);
    const type = this.types.get(id);
    const typeName = typeNameOf(this.registry, id);
    return {
      typeName,
      encode: (value) => encodeValue(type, typeName, value),
      decode: (bytes) => decodeValue(type, typeName, checkedBytes('decode', bytes)),
    };
  }
}

export function checkedBytes(taker: string, bytes: unknown): Uint8Array {
  if (bytes instanceof Uint8Array) return bytes;
  throw new MetadataError(`${taker} takes a Uint8Array`);
}
