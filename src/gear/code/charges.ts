// Where Gear charges gas. A charge pays in advance for all the instructions that must run once it has, traps aside:
//
//   A  (if (then B) (else C))  A  (block A (br_if 0) D)  A  (block A (br_if 1) E)  F
//
// Each letter is one charge, made where it first appears. A run goes on after a nested construct, unless a branch from
// inside that construct can leap past its end.
import type { Body, Module } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { CodeError } from './code-error.js';
import { FORBIDDEN, type Prices } from './gas-rules.js';
import { placeOf } from './place.js';

export const MAX_CHARGE = 2 ** 32 - 1;

interface Scope {
  readonly isLoop: boolean;
  /** Where the enclosing run is charged. */
  readonly outerRun: number;
  /** The least depth whose `end` a branch from in here reaches. The body has depth 0. */
  reach: number;
}

/**
 * The gas to charge in front of each instruction of the module; mostly 0. `guardPrice` is added for each call of a
 * defined function.
 */
export function planCharges(module: Module, prices: Prices, guardPrice: number): Float64Array {
  const charges = new Float64Array(module.code.count);
  for (const body of module.bodies) planBody(module, body, prices, guardPrice, charges);
  return charges;
}

function planBody(module: Module, body: Body, prices: Prices, guardPrice: number, charges: Float64Array): void {
  const { opcodes, first, second, labels } = module.code;
  const importCount = module.spaces.functions.length - module.functions.length;
  let run = body.first;
  const scopes: Scope[] = [{ isLoop: false, outerRun: run, reach: 0 }];
  charges[run] = prices.perLocal * (body.localCount - body.type.params.length);

  for (let at = body.first; at < body.last; at++) {
    const opcode = opcodes[at]!;
    const price = prices.byOpcode[opcode]!;
    if (price === FORBIDDEN) throw forbidden(module, body, at);
    charges[run]! += price;
    if (opcode > Op.CallIndirect) continue;

    const index = first[at]!;
    switch (opcode) {
      case Op.Block:
      case Op.Loop:
      case Op.If:
        scopes.push({ isLoop: opcode === Op.Loop, outerRun: run, reach: scopes.length });
        if (opcode !== Op.Block) run = at + 1;
        break;
      case Op.Else:
        run = at + 1;
        break;
      case Op.End: {
        const { outerRun, reach } = scopes.pop()!;
        run = reach < scopes.length ? at + 1 : outerRun;
        extendReach(scopes, reach);
        break;
      }
      case Op.Br:
      case Op.BrIf:
      case Op.Return:
        noteBranch(scopes, opcode === Op.Return ? scopes.length - 1 : index);
        run = at + 1;
        break;
      case Op.BrTable:
        charges[run]! += Math.min(prices.perBranchTableEntry * (second[at]! - 1), MAX_CHARGE - price);
        for (let label = index; label < index + second[at]!; label++) noteBranch(scopes, labels[label]!);
        run = at + 1;
        break;
      case Op.Call:
        if (index >= importCount) charges[run]! += guardPrice;
        break;
      case Op.CallIndirect:
        charges[run]! += Math.min(prices.perIndirectParameter * module.types[index]!.params.length, MAX_CHARGE - price);
    }
  }
}

/** A branch back to a loop leaps past nothing, as Gear sees it. */
function noteBranch(scopes: Scope[], label: number): void {
  const depth = scopes.length - 1 - label;
  if (!scopes[depth]!.isLoop) extendReach(scopes, depth);
}

function extendReach(scopes: Scope[], depth: number): void {
  const innermost = scopes.at(-1)!;
  innermost.reach = Math.min(innermost.reach, depth);
}

function forbidden(module: Module, body: Body, at: number): CodeError {
  const opcode = module.code.opcodes[at]!;
  const advice = opcode === Op.MemoryGrow ? '; a program gets memory from the alloc syscall' : '';
  return new CodeError(
    'ForbiddenInstruction',
    `${opcodeTable[opcode]!.name} is not allowed, but is used ${placeOf(module, body, at)}${advice}`,
  );
}
