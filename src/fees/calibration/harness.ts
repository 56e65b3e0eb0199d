// The contract that is timed. It asks the host to start the clock, makes one call many times, and asks it to stop:
//
//   count = start()
//   do { memory[place of the unique bytes] = count; total += subject(...arguments) } while (--count)
//   stop(total)
//
// `start` leaves the arguments in memory, so one contract serves every size.
import type { HostFunction, WasmType } from '../../logic/host-function.js';
import { CodeWriter } from '../../wasm/code-writer.js';
import { ValueType, type FunctionType, type LocalGroup } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { writeModule } from '../../wasm/write-module.js';
import { writeLeaf, type Mix } from './wasm-mixes.js';

export const START = 'gasworks_calibration_start';
export const STOP = 'gasworks_calibration_stop';
export const METHOD = 'run';

/** The table holds u64s: the place of the unique bytes, and then each argument. */
export const Address = { spare: 0, table: 1024, data: 4096 } as const;

const [I32, I64, F64] = [ValueType.I32, ValueType.I64, ValueType.F64];
const typeOf = (type: WasmType): ValueType => (type === 'i32' ? I32 : I64);
const oneEach = (...types: ValueType[]): LocalGroup[] => types.map((type) => ({ count: 1, type }));

function body(locals: LocalGroup[], write: (out: CodeWriter) => void): Uint8Array {
  const out = new CodeWriter();
  return out.sized(() => (write(out.locals(locals)), out.end())).written();
}

/** The subject is function 2, whether it is imported or, for a mix, defined here. */
export function harnessFor({ name, wasmParams, wasmResult }: HostFunction, mix?: Mix): Uint8Array {
  const [count, total] = [0, 1];
  const run = body(oneEach(I32, I64), (out) => {
    out.call(0).set(count).open(Op.Loop);
    out.i32(0).access(Op.I32Load, Address.table).get(count).access(Op.I32Store, 0);
    wasmParams.forEach((type, index) =>
      out.i32(0).access(type === 'i32' ? Op.I32Load : Op.I64Load, Address.table + 8 * (index + 1)),
    );
    out.call(2);
    if (wasmResult === 'i32') out.op(Op.I64ExtendI32U);
    if (wasmResult !== undefined) out.get(total).op(Op.I64Add).set(total);
    out.get(count).i32(1).op(Op.I32Sub).tee(count).indexed(Op.BrIf, 0).end();
    out.get(total).call(1);
  });
  const types: FunctionType[] = [
    { params: [], results: [I32] },
    { params: [I64], results: [] },
    { params: wasmParams.map(typeOf), results: wasmResult ? [typeOf(wasmResult)] : [] },
    { params: [I64], results: [I64] },
    { params: [], results: [] },
  ];
  const imported = mix ? [START, STOP] : [START, STOP, name];
  const own = mix ? [body(oneEach(I64, I64, I32, F64), mix.write), body([], writeLeaf)] : [];
  return writeModule(
    {
      types,
      imports: imported.map((name, typeIndex) => ({ module: 'env', name, kind: 'function', typeIndex })),
      functions: mix ? [2, 3, 4] : [4],
      exports: [{ name: METHOD, kind: 'function', index: imported.length + own.length }],
      tables: [],
      memories: [{ initial: 1, maximum: undefined }],
      globals: [],
      start: undefined,
      elements: [],
      hasDataCount: false,
      data: [],
      customSections: [],
    },
    [...own, run],
  );
}
