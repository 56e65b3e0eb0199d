import { nearMiss } from '../support/near-miss.js';
import { valueTypeNames, type Body, type ValueType } from '../wasm/module.js';
import { Op, opcodeTable } from '../wasm/opcodes.js';
import type { Prices } from './gas-analysis.js';
import type { ValueSizes } from './stack-analysis.js';

export type ValueTypeName = (typeof valueTypeNames)[ValueType];

/** An instruction's gas. The linear part is for each byte, page or element that a bulk instruction handles. */
export interface Fee {
  readonly constant: number;
  readonly linear: number;
}

type FeeGiven = number | Partial<Fee>;

/**
 * Fees by the instructions' names in the text format, such as "i32.div_s", with "default" for all the rest; or a
 * function from a name to its fee. `else` and `end` are free.
 */
export type GasModel = Readonly<Record<string, FeeGiven>> | ((instruction: string) => FeeGiven);

export interface StackModel {
  sizeOfValue(type: ValueTypeName): number;
  /** What a call takes besides its operands. `locals` are runs of one type, and start with the parameters. */
  sizeOfActivation(locals: readonly { readonly type: ValueTypeName; readonly count: number }[]): number;
}

/** Every instruction costs 1. */
export const unitGasModel: GasModel = Object.freeze({ default: 1 });

/** NEAR's kind of model: one fee for bulk instructions, none for `block`, and one for all others. */
export function bulkGasModel(regular: number, bulk: Fee): GasModel {
  const bulkNames = new Set(opcodeTable.filter((info) => info?.isBulk).map((info) => info!.name));
  return (name) => (name === 'block' ? 0 : bulkNames.has(name) ? bulk : regular);
}

const byteSize = (type: ValueTypeName): number => (type === 'v128' ? 16 : type === 'i32' || type === 'f32' ? 4 : 8);

/** Sizes in bytes, as NEAR counts them: 64 for a call, plus its parameters and locals. */
export const byteStackModel: StackModel = Object.freeze<StackModel>({
  sizeOfValue: byteSize,
  sizeOfActivation: (locals) => locals.reduce((sum, { type, count }) => sum + count * byteSize(type), 64),
});

// With these, a linear fee times any 32-bit count still fits in an i64.
const MAX_CONSTANT = 2 ** 32 - 1;
const MAX_LINEAR = 2 ** 31 - 1;

export function pricesOf(model: GasModel): Prices {
  if (typeof model !== 'function') checkNames(model);
  const prices = { constant: new Float64Array(opcodeTable.length), linear: new Float64Array(opcodeTable.length) };
  opcodeTable.forEach((info, opcode) => {
    if (info === undefined || opcode === Op.Else || opcode === Op.End) return;
    const { name, isBulk } = info;
    const isDefault = typeof model !== 'function' && model[name] === undefined;
    const given = typeof model === 'function' ? model(name) : model[isDefault ? 'default' : name];
    if (given === undefined)
      throw new RangeError(`the gas model has no fee for ${name}${isDefault ? ', and no "default"' : ''}`);
    const { constant, linear } = checkFee(given, isDefault ? 'default' : name);
    if (linear > 0 && !isBulk && !isDefault)
      throw new RangeError(`${name} has no count, so it cannot have a linear fee`);
    prices.constant[opcode] = constant;
    prices.linear[opcode] = isBulk ? linear : 0;
  });
  return prices;
}

function checkNames(model: Readonly<Record<string, FeeGiven>>): void {
  if (typeof model !== 'object' || model === null || Array.isArray(model)) {
    throw new TypeError('a gas model must be an object of fees by instruction, or a function');
  }
  const known = ['default', ...opcodeTable.flatMap((info) => info?.name ?? [])];
  for (const [name, given] of Object.entries(model)) {
    if (!known.includes(name)) {
      const suggestion = nearMiss(name, known);
      throw new RangeError(
        `${JSON.stringify(name)} is not an instruction${suggestion ? ` (did you mean ${suggestion}?)` : ''}`,
      );
    }
    const { constant, linear } = checkFee(given, name);
    if ((name === 'else' || name === 'end') && constant + linear > 0) {
      throw new RangeError(`${name} must be free: a branch passes it without executing it`);
    }
  }
}

function checkFee(given: FeeGiven, name: string): Fee {
  if (typeof given === 'number' && given >>> 0 === given) return { constant: given, linear: 0 };
  const isObject = typeof given === 'object' && given !== null && !Array.isArray(given);
  const { constant = 0, linear = 0, ...rest } = isObject ? given : { constant: given as number };
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined)
    throw new RangeError(`the fee of ${name} has "constant" and "linear", not ${JSON.stringify(unknown)}`);
  return {
    constant: checkWhole(constant, MAX_CONSTANT, `the fee of ${name}`),
    linear: checkWhole(linear, MAX_LINEAR, `the linear fee of ${name}`),
  };
}

export function checkWhole(value: number, max: number, what: string): number {
  if (Number.isInteger(value) && value >= 0 && value <= max) return value;
  throw new RangeError(
    `${what} must be a whole number from 0 to ${max}, not ${typeof value === 'string' ? JSON.stringify(value) : String(value)}`,
  );
}

export function valueSizesOf(model: StackModel): ValueSizes {
  const sizes = new Uint8Array(128);
  for (const [type, name] of Object.entries(valueTypeNames))
    sizes[Number(type)] = checkWhole(model.sizeOfValue(name), 255, `the size of ${name}`);
  return sizes;
}

export function frameSizeOf({ type: { params }, locals }: Body, model: StackModel): number {
  const groups = [];
  for (const type of params) groups.push({ type: valueTypeNames[type], count: 1 });
  for (const { type, count } of locals) if (count > 0) groups.push({ type: valueTypeNames[type], count });
  return checkWhole(model.sizeOfActivation(groups), MAX_CONSTANT, 'the size of an activation');
}
