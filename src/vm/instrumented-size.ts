/*
 * nearcore limits the size of a contract after its own instrumentation (`instrument_v3.rs`). gasworks emits other
 * code, so it adds up what nearcore would have written.
 */
import type { Limits } from '../costs/schedule.js';
import type { CostsOf, FunctionCosts } from '../metering/function-costs.js';
import { isPure } from '../metering/gas-analysis.js';
import { signedSize, u32Size } from '../wasm/byte-writer.js';
import { renumberFunctions } from '../wasm/module-editor.js';
import { SectionId, ValueType, type Body, type Declarations, type Global, type Module } from '../wasm/module.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';
import { writeModule } from '../wasm/write-module.js';

const addedImports = ['finite_wasm_gas_exhausted', 'finite_wasm_stack_exhausted', 'finite_wasm_gas'];

export const ADDED_IMPORTS = addedImports.length;
/** An i64 and an i32 for linear fees. */
export const ADDED_LOCALS = 2;

/** A wide addition, subtraction or multiplication, and the call made if it overflows. */
const CHECKED_OPERATION = 10;
/** `i64.const 0` */
const ZERO = 2;

const copiedSections = [SectionId.Table, SectionId.DataCount, SectionId.Data];

/** The most that nearcore adds for an instruction: the charge after it, a `return`'s stack update, a linear fee. */
const mostGrowth = Uint16Array.from(opcodeTable, (info, opcode) =>
  isPure(opcode) ? 0 : info?.isBulk ? 256 : opcode === Op.Return ? 96 : 60,
);

/** Quick, and generous: for nearly every contract, it shows that the exact figure is not needed. */
export function instrumentedSizeBound({ bytes, bodies, code: { opcodes, count } }: Module): number {
  let size = 1000 + 2 * bytes.length + 256 * bodies.length;
  for (let at = 0; at < count; at++) size += mostGrowth[opcodes[at]!]!;
  return size;
}

export function instrumentedSize(module: Module, costsOf: CostsOf, limits: Limits): number {
  const sectionSize = (content: number | undefined): number => (content === undefined ? 0 : 1 + withLength(content));
  const listSize = (sizes: number[]): number | undefined =>
    sizes.length === 0 ? undefined : sizes.reduce((sum, size) => sum + size, u32Size(sizes.length));
  const bodies = module.bodies.map((body) => withLength(bodySize(module, body, costsOf(body))));
  return (
    writeModule(rewrittenDeclarations(module, limits), []).length +
    sectionSize(listSize(module.functions.map(u32Size))) +
    sectionSize(listSize(bodies)) +
    copiedSections.reduce((sum, id) => sum + sectionSize(module.sectionSizes.get(id)), 0)
  );
}

function withLength(size: number): number {
  return u32Size(size) + size;
}

/** The sections that nearcore encodes anew, other than those of functions. */
export function rewrittenDeclarations(module: Module, limits: Limits): Declarations {
  const output = renumberFunctions(module, (index) => index + ADDED_IMPORTS);
  const hasCode = module.bodies.length > 0;
  output.exports = output.exports
    .filter(({ kind }) => kind !== 'memory')
    .map((item) => ({ ...item, name: `\0${item.name}` }));
  output.exports.push({ name: 'memory', kind: 'memory', index: 0 });
  if (output.start !== undefined) output.exports.push({ name: 'start', kind: 'function', index: output.start });

  if (hasCode || module.sectionSizes.has(SectionId.Import)) {
    const plain = output.types.push({ params: [], results: [] }, { params: [ValueType.I64], results: [] }) - 2;
    output.imports.unshift(
      ...addedImports.map((name, position) => ({
        module: 'internal',
        name,
        kind: 'function' as const,
        typeIndex: plain + (position >> 1),
      })),
    );
  }
  if (hasCode || module.sectionSizes.has(SectionId.Global)) {
    const counter = (value: number): Global => ({
      type: ValueType.I64,
      mutable: true,
      initial: { kind: 'i64', value: BigInt(value) },
    });
    output.exports.push({ name: 'remaining_gas', kind: 'global', index: output.globals.length });
    output.globals.push(counter(0), counter(limits.max_stack_height));
  }
  const memories = [{ initial: limits.initial_memory_pages, maximum: limits.max_memory_pages }];
  return {
    ...output,
    memories,
    functions: [],
    tables: [],
    start: undefined,
    hasDataCount: false,
    data: [],
    customSections: [],
  };
}

function bodySize({ code, globals }: Module, body: Body, costs: FunctionCosts): number {
  const indexed = (index: number): number => 1 + u32Size(index);
  const literal = (value: number): number => 1 + signedSize(value);
  const gasGlobal = indexed(globals.length);
  const stackUpdate =
    2 * indexed(globals.length + 1) + 2 * ZERO + literal(costs.frameSize + costs.operandStackSize) + CHECKED_OPERATION;
  /** Comparing the gas with an amount, and either reporting the amount or subtracting it. */
  const payment = (amount: number): number => 3 * gasGlobal + 3 * amount + 9;

  let size = body.locals.reduce(
    (sum, { count }) => sum + indexed(count),
    u32Size(body.locals.length + ADDED_LOCALS) + 2 * ADDED_LOCALS,
  );
  // A block round the body takes three bytes.
  size += 3 + 2 * stackUpdate + (costs.entryFee > 0 ? payment(literal(costs.entryFee)) : 0);
  size += code.offsets[body.last]! + 1 - code.offsets[body.first]!;

  const { charges } = costs;
  for (let index = costs.firstCharge; index < costs.endCharge; index++) {
    if (!charges.isPayable(index)) continue;
    const constant = charges.constant[index]!;
    const linear = charges.linear[index]!;
    if (linear === 0) {
      size += payment(literal(constant));
    } else {
      const product = 2 * indexed(body.localCount + 1) + 1 + literal(linear) + CHECKED_OPERATION;
      size += product + 2 * ZERO + literal(constant) + CHECKED_OPERATION + payment(indexed(body.localCount));
    }
  }
  for (let at = body.first; at < body.last; at++) {
    const opcode = code.opcodes[at]!;
    if (opcode === Op.Return) size += stackUpdate;
    else if (opcode === Op.Call || opcode === Op.RefFunc) {
      size += indexed(code.first[at]! + ADDED_IMPORTS) - (code.offsets[at + 1]! - code.offsets[at]!);
    }
  }
  return size;
}
