import { CodeWriter } from '../../wasm/code-writer.js';
import { PAGE_SIZE, ValueType, type Constant, type Declarations, type Export } from '../../wasm/module.js';
import type { FunctionType, Global, Placement } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { writeModule } from '../../wasm/write-module.js';
import { Dice } from '../dice.js';
import { BodyWriter } from './body-writer.js';
import { constantOf } from './constants.js';
import { globalOf, observe, VARIABLE_TYPES } from './expression-writer.js';
import type { ModulePlan } from './plan.js';
import { GlobalIndex, HOST_FUNCTIONS, hostIndex, hostNames, MEMORY_END, NUMBER_TYPES } from './surroundings.js';
import { STACK_TOP, TEXT, WRITTEN_RANGES } from './surroundings.js';

const I32 = ValueType.I32,
  I64 = ValueType.I64,
  FuncRef = ValueType.FuncRef;
const NO_VALUES: FunctionType = { params: [], results: [] };
const RESULT_ADDRESS = TEXT.address + 100;

/** Each runs all of the plan's functions. The second makes a promise first, which changes how gas runs out. */
export const METHODS = ['run', 'promise_and_run'];
/** Returns a checksum of all that an earlier call could have left behind in a kept instance. */
export const INSPECT = 'inspect';

const hostTypes = Object.values(HOST_FUNCTIONS).map(([params, results]): FunctionType => {
  return { params: Array<ValueType>(params).fill(I64), results: Array<ValueType>(results).fill(I64) };
});

export function buildModule(plan: ModulePlan): Uint8Array {
  const dice = new Dice(plan.seed, plan.bend);
  const types = [...hostTypes, ...plan.functions.map(({ seed }) => typeOf(new Dice(seed)))];
  const defined = [...types.keys()].slice(hostNames.length);
  const out = new CodeWriter(4096);
  plan.functions.forEach((body, position) =>
    out.sized(() => new BodyWriter(out, { ...plan, types }, defined[position]!).write(body)),
  );

  const functions = [...defined];
  const exports: Export[] = [];
  const addEntry = (name: string | undefined, write: () => unknown): number => {
    const index = hostNames.length + functions.push(types.length) - 1;
    if (name !== undefined) exports.push({ name, kind: 'function', index });
    out.sized(() => {
      out.locals([{ count: 1, type: I32 }]);
      write();
      out.end();
    });
    return index;
  };
  const callOne = (index: number): void => {
    const { params, results } = types[index]!;
    for (const type of params) out.constant(type === FuncRef ? { kind: 'function', index } : constantOf(type, dice));
    out.call(index);
    for (const type of results) observe(out, type);
  };
  const run = addEntry(METHODS[0], () => {
    defined.forEach(callOne);
    returnChecksum(out);
  });
  addEntry(METHODS[1], () =>
    out.i64(TEXT.bytes.length).i64(TEXT.address).call(hostIndex('promise_batch_create')).op(Op.Drop).call(run),
  );
  addEntry(INSPECT, () => writeInspection(out, types.length));
  const start = plan.hasStart ? addEntry(undefined, () => callOne(defined.at(-1)!)) : undefined;

  const code = { types: [...types, NO_VALUES], functions, exports, start };
  return writeModule({ ...code, ...declareState(types.length, dice) }, [out.written()]);
}

function typeOf(dice: Dice): FunctionType {
  const params = Array.from({ length: dice.pick([0, 1, 2, 3, 9]) }, () => dice.pick(VARIABLE_TYPES));
  return { params, results: dice.chance(0.7) ? [dice.pick(VARIABLE_TYPES)] : [] };
}

/** The table holds the first `functionCount` functions in order, and then two empty slots. */
function declareState(
  functionCount: number,
  dice: Dice,
): Omit<Declarations, 'types' | 'functions' | 'exports' | 'start'> {
  const at = (value: number): Placement => ({ index: 0, offset: { kind: 'i32', value } });
  const pattern = (length: number): Uint8Array => Uint8Array.from({ length }, (_, position) => 0x81 + position);
  const variable = (type: ValueType, initial: Constant): Global => ({ type, mutable: true, initial });
  const references: Constant[] = [
    { kind: 'function', index: functionCount - 1 },
    { kind: 'null', type: FuncRef },
  ];
  const slots = functionCount + 2;
  const dataAddress = dice.chance(dice.bend / 4)
    ? MEMORY_END - 23
    : dice.pick([1020, 4084, PAGE_SIZE - 9, MEMORY_END - 24]);
  return {
    imports: hostNames.map((name, typeIndex) => ({ module: 'env', name, kind: 'function', typeIndex })),
    tables: [{ element: FuncRef, initial: slots, maximum: dice.pick([undefined, slots, slots + 3]) }],
    memories: [{ initial: dice.pick([1, 0, 17, 2048]), maximum: dice.pick([undefined, 2048, 0x10000]) }],
    globals: [
      variable(I64, { kind: 'i64', value: 1n }),
      variable(I32, { kind: 'i32', value: STACK_TOP }),
      ...NUMBER_TYPES.map((type) => variable(type, constantOf(type, dice))),
    ],
    elements: [
      { mode: 'passive', type: FuncRef, items: dice.chance(0.5) ? references : Uint32Array.of(0, functionCount - 1) },
      { mode: at(0), type: FuncRef, items: Uint32Array.from({ length: functionCount }, (_, index) => index) },
    ],
    hasDataCount: true,
    data: [
      { mode: 'passive', bytes: pattern(16) },
      { mode: at(dataAddress), bytes: pattern(24) },
      { mode: at(TEXT.address), bytes: TEXT.bytes },
    ],
    customSections: [],
  };
}

function returnChecksum(out: CodeWriter): void {
  for (const type of NUMBER_TYPES) observe(out.getGlobal(globalOf(type)), type);
  out.i32(RESULT_ADDRESS).getGlobal(GlobalIndex.Checksum).access(Op.I64Store, 0);
  out.i64(8).i64(RESULT_ADDRESS).call(hostIndex('value_return'));
}

function writeInspection(out: CodeWriter, spareSlot: number): void {
  observe(out.i32(2).indexed(Op.MemoryGrow, 0), I32);
  for (const [start, end] of WRITTEN_RANGES) {
    observe(out.i32(start).set(0).open(Op.Loop).get(0).access(Op.I64Load, 0), I64);
    out.get(0).i32(8).op(Op.I32Add).tee(0).i32(end).op(Op.I32LtU).indexed(Op.BrIf, 0).end();
  }
  observe(out.indexed(Op.TableSize, 0), I32);
  observe(out.i32(spareSlot).indexed(Op.TableGet, 0), FuncRef);
  observe(out.getGlobal(GlobalIndex.StackPointer), I32);
  returnChecksum(out);
}
