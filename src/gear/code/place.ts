import { quote } from '../../support/input-error.js';
import type { Body, Module } from '../../wasm/module.js';
import { functionNames } from '../../wasm/names.js';

/** Says where an instruction is, for a message. */
export function placeOf(module: Module, { index }: Body, at: number): string {
  const name = functionNames(module).get(index);
  return `in function ${index}${name === undefined ? '' : ` (${quote(name)})`} at byte 0x${module.code.offsets[at]!.toString(16)}`;
}
