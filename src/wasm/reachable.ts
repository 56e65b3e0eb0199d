import type { FunctionType, Module } from './module.js';
import { Op } from './opcodes.js';

/**
 * The indices of the functions that can run once the start function and `roots` have. An indirect call reaches every
 * function of its type that the module refers to, so the host must put no other into a table.
 */
export function reachableFunctions(module: Module, roots: Iterable<number>): Set<number> {
  const { bodies, spaces, types, start } = module;
  const { opcodes, first } = module.code;
  const firstDefined = spaces.functions.length - bodies.length;
  const uncalled = referencedBySignature(module);
  const calledTypes = new Set<number>();
  const reached = new Set(start === undefined ? roots : [start, ...roots]);

  for (const index of reached) {
    if (index < firstDefined) continue;
    const body = bodies[index - firstDefined]!;
    for (let at = body.first; at < body.last; at++) {
      const opcode = opcodes[at]!;
      if (opcode < Op.Call || opcode > Op.ReturnCallIndirect) continue;
      if (opcode === Op.Call || opcode === Op.ReturnCall) {
        reached.add(first[at]!);
      } else if (!calledTypes.has(first[at]!)) {
        calledTypes.add(first[at]!);
        for (const target of uncalled.get(signatureOf(types[first[at]!]!))?.splice(0) ?? []) reached.add(target);
      }
    }
  }
  return reached;
}

function referencedBySignature({ spaces }: Module): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  for (const index of spaces.referenced) {
    const signature = signatureOf(spaces.functions[index]!);
    if (!groups.has(signature)) groups.set(signature, []);
    groups.get(signature)!.push(index);
  }
  return groups;
}

/** Two types with the same values are one type to `call_indirect`. */
function signatureOf({ params, results }: FunctionType): string {
  return `${params.join()}>${results.join()}`;
}
