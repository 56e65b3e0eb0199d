// Gives a script's data and results their addresses, and writes the module that makes its calls.
import type { HostFunction } from '../../logic/host-function.js';
import type { U64 } from '../../support/u64.js';
import { CodeWriter } from '../../wasm/code-writer.js';
import { ValueType } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { writeModule } from '../../wasm/write-module.js';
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

export function assemble({ calls, data }: Layout): Uint8Array {
  const imported: HostFunction[] = [];
  const code = new CodeWriter();
  for (const steps of calls) {
    code.sized(() => {
      code.locals([]);
      for (const placed of steps) {
        if (!imported.includes(placed.step.fn)) imported.push(placed.step.fn);
        writeStep(code, placed, imported.indexOf(placed.step.fn));
      }
      code.end();
    });
  }
  const types = imported.map(({ wasmParams, wasmResult }) => ({
    params: wasmParams.map((type) => VALUE_TYPES[type]),
    results: wasmResult ? [VALUE_TYPES[wasmResult]] : [],
  }));
  return writeModule(
    {
      types: [...types, { params: [], results: [] }],
      imports: imported.map(({ name }, typeIndex) => ({ module: 'env', name, kind: 'function', typeIndex })),
      functions: calls.map(() => types.length),
      tables: [],
      memories: [{ initial: 1, maximum: undefined }],
      globals: [],
      exports: calls.map((_, at) => ({ name: methodName(at), kind: 'function', index: imported.length + at })),
      start: undefined,
      elements: [],
      hasDataCount: false,
      data: [{ mode: { index: 0, offset: { kind: 'i32', value: Address.data } }, bytes: data }],
      customSections: [],
    },
    [code.written()],
  );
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
