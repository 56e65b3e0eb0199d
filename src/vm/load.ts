import type { CallError } from '../logic/outcome.js';
import type { VMLogic } from '../logic/vm-logic.js';
import { describeType } from '../wasm/module.js';
import { methodError } from './call-errors.js';
import { isMethod, PreparedContract, type Preparation } from './prepare.js';

/** Pays for loading and finds the method, in nearcore's order. Returns the index of its function, or why it cannot run. */
export function load(logic: VMLogic, preparation: Preparation, method: string, codeLength: number): number | CallError {
  const early = logic.beforeLoadingExecutable(method, codeLength);
  if (early !== undefined) return early;
  if (!(preparation instanceof PreparedContract)) {
    return (preparation.compiles ? logic.afterLoadingExecutable(codeLength) : undefined) ?? preparation.error;
  }
  const unpaid = logic.afterLoadingExecutable(codeLength);
  if (unpaid !== undefined) return unpaid;

  const found = preparation.functions.get(method);
  if (found === undefined)
    return methodError('MethodNotFound', `the contract exports no function ${JSON.stringify(method)}`);
  if (isMethod(found)) return preparation.instantiationTrap ?? found.index;
  return methodError(
    'MethodInvalidSignature',
    `${JSON.stringify(method)} is ${describeType(found.type)}, but a method is () -> ()`,
  );
}
