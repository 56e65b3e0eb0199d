// Gives a script's data and results their addresses, and writes the module that makes its calls.
import type { HostFunction, WasmType } from '../../logic/host-function.js';
import type { U64 } from '../../support/u64.js';
import { CodeWriter } from '../../wasm/code-writer.js';
import { SectionId, ValueType } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { HEADER } from '../../wasm/read-module.js';
import { Address, isData, whatItMakes, type Data, type Operand, type Script, type Step } from './script.js';

/** A constant, or the i64 at an address. */
export type Value = U64 | { readonly load: number };

export interface PlacedStep {
  readonly step: Step;
  readonly values: readonly Value[];
  /** Where its result is stored, if it has one. */
  readonly resultAt: number | undefined;
}

export interface Layout {
  readonly calls: readonly (readonly PlacedStep[])[];
  /** Goes at `Address.data`. */
  readonly data: Uint8Array;
}

export const methodName = (index: number): string => `call${index}`;

export function layOut(script: Script): Layout {
  const addresses = new Map<Uint8Array, number>();
  let size = 0;

  function addressOf({ bytes, offset = 0 }: Data): number {
    if (!addresses.has(bytes)) {
      addresses.set(bytes, size);
      size += bytes.length + 2;
    }
    return Address.data + addresses.get(bytes)! + offset;
  }

  const calls = script.calls.map(({ steps }) => {
    const made = { promise: [] as number[], action: [] as number[] };
    let results = 0;

    function valueOf(operand: Operand): Value {
      if (typeof operand !== 'object') return operand;
      if (isData(operand)) return addressOf(operand);
      const places = made[operand.made];
      return places.length === 0 ? 0 : { load: places.at(-1 - (operand.back % places.length))! };
    }

    return steps.map((step): PlacedStep => {
      const values: Value[] = [];
      for (const operands of step.args) for (const operand of operands) values.push(valueOf(operand));
      // A long call's results go round, so that they stay clear of its output.
      const resultAt = step.fn.wasmResult && Address.results + ((8 * results++) % Address.output);
      const kind = whatItMakes(step.fn);
      if (kind !== undefined) made[kind].push(resultAt!);
      return { step, values, resultAt };
    });
  });

  const data = new Uint8Array(size);
  for (const [bytes, address] of addresses) data.set(bytes, address);
  return { calls, data };
}

const VALUE_TYPES = { i32: ValueType.I32, i64: ValueType.I64 } as const;

const utf8 = new TextEncoder();
const encodedNames = new Map<string, Uint8Array>();
const FUNCTION_TYPE = 0x60;
const FUNCTION_KIND = 0;

/** Encoding the same few names for every script would take longer than the rest of its module. */
function encoded(name: string): Uint8Array {
  if (!encodedNames.has(name)) encodedNames.set(name, utf8.encode(name));
  return encodedNames.get(name)!;
}

/** Each import has a type of its own, and the methods share the last. */
export function assemble({ calls, data }: Layout): Uint8Array {
  const imported: HostFunction[] = [];
  for (const steps of calls) for (const { step } of steps) if (!imported.includes(step.fn)) imported.push(step.fn);

  const out = new CodeWriter(data.length + 512).bytes(HEADER);
  const section = <Item>(
    id: SectionId,
    items: readonly Item[],
    write: (item: Item, index: number) => unknown,
  ): unknown => out.byte(id).sized(() => (out.u32(items.length), items.forEach(write)));
  const types = (list: readonly WasmType[]): CodeWriter => out.list(list, (type) => out.byte(VALUE_TYPES[type]));

  section(SectionId.Type, [...imported, undefined], (fn) => {
    out.byte(FUNCTION_TYPE);
    types(fn?.wasmParams ?? []);
    types(fn?.wasmResult ? [fn.wasmResult] : []);
  });
  section(SectionId.Import, imported, ({ name }, index) =>
    out.sizedBytes(encoded('env')).sizedBytes(encoded(name)).byte(FUNCTION_KIND).u32(index),
  );
  section(SectionId.Function, calls, () => out.u32(imported.length));
  section(SectionId.Memory, [1], (pages) => out.byte(0).u32(pages));
  section(SectionId.Export, calls, (_, index) =>
    out
      .sizedBytes(encoded(methodName(index)))
      .byte(FUNCTION_KIND)
      .u32(imported.length + index),
  );
  section(SectionId.Code, calls, (steps) =>
    out.sized(() => {
      out.locals([]);
      for (const placed of steps) writeStep(out, placed, imported.indexOf(placed.step.fn));
      out.end();
    }),
  );
  section(SectionId.Data, [data], (bytes) => out.byte(0).i32(Address.data).end().sizedBytes(bytes));
  return out.written();
}

/** direct.ts charges for these same instructions. */
function writeStep(code: CodeWriter, { step: { fn }, values, resultAt }: PlacedStep, index: number): void {
  if (resultAt !== undefined) code.i32(resultAt);
  values.forEach((value, position) => {
    if (typeof value === 'object') code.i32(value.load).access(Op.I64Load, 0);
    else if (fn.wasmParams[position] === 'i32') code.i32(Number(value));
    else if (typeof value === 'number') code.i64(value);
    else code.constant({ kind: 'i64', value: BigInt.asIntN(64, value) });
  });
  code.call(index);
  if (resultAt !== undefined) code.access(fn.wasmResult === 'i32' ? Op.I32Store : Op.I64Store, 0);
}
