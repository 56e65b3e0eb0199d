import type { HostFunction, WasmType } from '../logic/host-function.js';
import { describeType, sameTypes, ValueType, type FunctionType, type Module } from '../wasm/module.js';
import { linkError, Refusal } from './call-errors.js';

const valueTypes: Record<WasmType, ValueType> = { i32: ValueType.I32, i64: ValueType.I64 };

/** The host function behind each import. Throws a `Refusal` if one is unknown or has another type. */
export function link(module: Module, available: ReadonlyMap<string, HostFunction>): HostFunction[] {
  return module.imports.map(({ name }, index) => {
    const found = available.get(name);
    const imports = `the contract imports ${JSON.stringify(name)}`;
    if (found === undefined)
      throw new Refusal(linkError(`${imports}, which is not a host function under this schedule`));
    const [wanted, actual] = [module.spaces.functions[index]!, typeOf(found)];
    if (!sameTypes(wanted.params, actual.params) || !sameTypes(wanted.results, actual.results)) {
      throw new Refusal(linkError(`${imports} as ${describeType(wanted)}, but it is ${describeType(actual)}`));
    }
    return found;
  });
}

function typeOf({ wasmParams, wasmResult }: HostFunction): FunctionType {
  return {
    params: wasmParams.map((type) => valueTypes[type]),
    results: wasmResult === undefined ? [] : [valueTypes[wasmResult]],
  };
}
