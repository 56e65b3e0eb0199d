// The module around a generated program's handlers: its imports, its memory and the functions that they share.
import { syscalls } from '../../gear/execution/syscalls.js';
import { ID_LENGTH } from '../../gear/ids.js';
import { GEAR_PAGE_SIZE } from '../../gear/vm/host.js';
import { CodeWriter } from '../../wasm/code-writer.js';
import { ValueType, type DataSegment, type Export, type FunctionType, type Import } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { writeModule } from '../../wasm/write-module.js';
import type { Dice } from '../dice.js';

/** What is above `StackEnd` outlives a message, so later messages use the ids that earlier ones were given. */
export const enum Address {
  Scratch = 512,
  /** For the clock and randomness, which no two chains agree on. Nothing reads it. */
  Unstable = 1024,
  StackEnd = 0x10000,
  Executions = 0x10100,
  Handle = 0x10120,
  Reservation = 0x10140,
  Message = 0x10160,
  Waiting = 0x10180,
  Actor = 0x101a0,
  Labels = 0x10200,
}

/** On the stack, in a page with constants, across two pages, and in pages of their own. */
export const USUAL_PLACES = [4096, 4096, 82_000, 6 * GEAR_PAGE_SIZE - 2, 150_000, 180_000];

export const enum Helper {
  /** (to, from) */
  CopyId,
  /** (label, label's length, bytes, their length): prints the label and the bytes in hex. */
  Show,
  Recurse,
}

const I32 = ValueType.I32;
const LABEL_ROOM = 176;
const CONSTANT_ROOM = 80;
const taking = (count: number): FunctionType => ({ params: Array<ValueType>(count).fill(I32), results: [] });
const placed = (value: number, bytes: Uint8Array): DataSegment => ({
  mode: { index: 0, offset: { kind: 'i32', value } },
  bytes,
});

export class ProgramImage {
  readonly pages: number;
  private readonly data: DataSegment[] = [];
  private readonly labels = new Map<string, number>();
  private readonly bodies = new CodeWriter(2048);
  private readonly types: FunctionType[] = [];
  private readonly functions: number[] = [];
  private readonly exports: Export[] = [];
  private constantCount = 0;

  /** `imported` must include `gr_debug`. */
  constructor(
    private readonly imported: readonly string[],
    readonly roomy: boolean,
  ) {
    this.pages = roomy ? 300 : 3;
    this.addFunction(taking(2), writeCopyId);
    this.addFunction(taking(4), (out) => this.call(writeHex(out), 'gr_debug'));
    this.addFunction(taking(0), (out) => this.help(out, Helper.Recurse), 40);
  }

  call(out: CodeWriter, syscall: string): CodeWriter {
    return out.call(this.imported.indexOf(syscall));
  }

  help(out: CodeWriter, helper: Helper): CodeWriter {
    return out.call(this.imported.length + helper);
  }

  /** Prints a line such as "gr_size 04000000", which puts a syscall's result into the case's outcome. */
  show(out: CodeWriter, label: string, address: number, length: number): void {
    if (!this.labels.has(label)) {
      const at = Address.Labels + LABEL_ROOM * this.labels.size;
      this.labels.set(label, at);
      this.data.push(placed(at, new TextEncoder().encode(`${label} `)));
    }
    out.i32(this.labels.get(label)!).i32(label.length + 1);
    this.help(out.i32(address).i32(length), Helper.Show);
  }

  constant(bytes: Uint8Array, dice: Dice): number {
    const address = GEAR_PAGE_SIZE * dice.pick([5, 5, 6, 8]) + 1000 + CONSTANT_ROOM * this.constantCount++;
    this.data.push(placed(address, bytes));
    return address;
  }

  /** An entry point has one i32 local. */
  addEntry(name: string, write: (out: CodeWriter) => unknown): void {
    this.exports.push({ name, kind: 'function', index: this.imported.length + this.functions.length });
    this.addFunction(taking(0), write);
  }

  finish(hasStackEnd: boolean): Uint8Array {
    const imports = this.imported.map((name): Import => ({
      module: 'env',
      name,
      kind: 'function',
      typeIndex: this.typeIndex(syscalls.get(name)!.type),
    }));
    imports.push({ module: 'env', name: 'memory', kind: 'memory', type: { initial: this.pages, maximum: undefined } });
    if (hasStackEnd) this.exports.push({ name: '__gear_stack_end', kind: 'global', index: 0 });
    const { types, functions, exports, data } = this;
    const globals = [{ type: I32, mutable: false, initial: { kind: 'i32', value: Address.StackEnd } } as const];
    const unused = { tables: [], memories: [], start: undefined, elements: [], hasDataCount: false };
    return writeModule({ ...unused, types, imports, functions, globals, exports, data, customSections: [] }, [
      this.bodies.written(),
    ]);
  }

  private addFunction(type: FunctionType, write: (out: CodeWriter) => unknown, locals = 1): void {
    const { bodies } = this;
    this.functions.push(this.typeIndex(type));
    bodies.sized(() => {
      write(bodies.locals([{ count: locals, type: I32 }]));
      bodies.end();
    });
  }

  private typeIndex(type: FunctionType): number {
    const key = ({ params, results }: FunctionType): string => `${params}:${results}`;
    const index = this.types.findIndex((other) => key(other) === key(type));
    return index >= 0 ? index : this.types.push(type) - 1;
  }
}

function writeCopyId(out: CodeWriter): void {
  for (let at = 0; at < ID_LENGTH; at += 8) out.get(0).get(1).access(Op.I64Load, at).access(Op.I64Store, at);
}

/** Writes digits after the label, and leaves the line's address and length on the stack. */
function writeHex(out: CodeWriter): CodeWriter {
  const [label, labelLength, bytes, length, digit] = [0, 1, 2, 3, 4];
  const writeDigit = (shiftOut: number): void => {
    out.get(label).get(labelLength).op(Op.I32Add);
    out.get(bytes).access(Op.I32Load8U, 0).i32(shiftOut).op(Op.I32Shl).i32(28).op(Op.I32ShrU).tee(digit);
    out.i32(0x57).i32(0x30).get(digit).i32(9).op(Op.I32GtU).op(Op.Select).op(Op.I32Add).access(Op.I32Store8, 0);
    out.get(labelLength).i32(1).op(Op.I32Add).set(labelLength);
  };
  out.open(Op.Loop).get(length).open(Op.If);
  writeDigit(24);
  writeDigit(28);
  out.get(bytes).i32(1).op(Op.I32Add).set(bytes).get(length).i32(1).op(Op.I32Sub).set(length);
  return out.indexed(Op.Br, 1).end().end().get(label).get(labelLength);
}
