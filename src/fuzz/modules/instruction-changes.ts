// Changes to single instructions, most of which keep a module valid, in code that a method is likely to run.
import { CodeWriter } from '../../wasm/code-writer.js';
import { sameTypes, type Body, type Module } from '../../wasm/module.js';
import { Immediate } from '../../wasm/opcode-shapes.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { writeModule } from '../../wasm/write-module.js';
import type { Dice } from '../dice.js';
import { constantOf } from './constants.js';
import { instructions } from './instruction-set.js';
import { EDGE_ADDRESSES, EDGE_OFFSETS, USUAL_OFFSETS } from './surroundings.js';

/** Each change has its own dice and is placed in the original, so it stays the same when shrinking drops another. */
export function changeInstructions(module: Module, entries: readonly number[], changes: readonly Dice[]): Uint8Array {
  if (changes.length === 0 || module.bodies.length === 0) return module.bytes;
  const changed = new Map<number, Dice>();
  for (const dice of changes) {
    const { first, last } = bodyNear(module, dice.pick(entries), dice);
    changed.set(first + dice.below(last - first), dice);
  }
  const { bytes, code } = module;
  const out = new CodeWriter(bytes.length);
  for (const body of module.bodies) {
    out.sized(() => {
      out.locals(body.locals);
      for (let at = body.first; at < body.last; at++) {
        const dice = changed.get(at);
        if (dice === undefined || !writeChanged(out, module, at, dice))
          out.range(bytes, code.offsets[at]!, code.offsets[at + 1]!);
      }
      out.end();
    });
  }
  return writeModule(module, [out.written()]);
}

/** Follows a few calls from a function. Most of a real module is code that one call never reaches. */
function bodyNear({ bodies, code }: Module, entry: number | undefined, dice: Dice): Body {
  const bodyOf = (index: number): Body | undefined => bodies[index - bodies[0]!.index];
  let body = bodyOf(entry ?? -1) ?? dice.pick(bodies);
  while (dice.chance(0.75)) {
    const callees: Body[] = [];
    for (let at = body.first; at < body.last; at++) {
      const callee = code.opcodes[at] === Op.Call ? bodyOf(code.first[at]!) : undefined;
      if (callee !== undefined) callees.push(callee);
    }
    if (callees.length === 0) break;
    body = dice.pick(callees);
  }
  return body;
}

/** Returns false if the instruction itself is still to be written. */
function writeChanged(out: CodeWriter, module: Module, at: number, dice: Dice): boolean {
  if (dice.chance(0.05)) return true;
  if (dice.chance(0.05)) out.copy(module, at);
  else if (!dice.chance(0.2) && writeReplacement(out, module, at, dice)) return true;
  else writeInsertion(out, dice);
  return false;
}

function writeReplacement(out: CodeWriter, { code, spaces }: Module, at: number, dice: Dice): boolean {
  const opcode = code.opcodes[at]!;
  const first = code.first[at]!;
  const { immediate, params, result } = opcodeTable[opcode]!;
  const sibling = (): number =>
    dice.pick(
      instructions.filter(
        (other) =>
          other.immediate === immediate && other.result === result && other.params && sameTypes(other.params, params!),
      ),
    ).opcode;

  if (opcode === Op.I32Const) {
    out.i32(dice.chance(0.3) ? dice.pick(EDGE_ADDRESSES) : first + dice.pick([1, -1, 8, -8, 4096]));
  } else if (opcode > Op.I32Const && opcode <= Op.F64Const) {
    out.constant(constantOf(result!, dice));
  } else if (immediate === Immediate.Address) {
    out.access(sibling(), dice.pick([first, dice.pick(USUAL_OFFSETS), dice.pick(EDGE_OFFSETS)]));
  } else if (immediate === Immediate.None && params !== undefined) {
    out.op(sibling());
  } else if (opcode === Op.Call) {
    const type = spaces.functions[first]!;
    const isAlike = (index: number): boolean =>
      sameTypes(spaces.functions[index]!.params, type.params) &&
      sameTypes(spaces.functions[index]!.results, type.results);
    out.call(dice.pick([...spaces.functions.keys()].filter(isAlike)));
  } else if (opcode === Op.Block || opcode === Op.Loop) {
    out.open(opcode === Op.Block ? Op.Loop : Op.Block, first);
  } else if (opcode === Op.BrIf && dice.chance(0.5)) {
    out.op(Op.I32Eqz).indexed(opcode, first);
  } else if (immediate === Immediate.Index) {
    out.indexed(opcode, Math.max(0, first + dice.pick([1, -1])));
  } else {
    return false;
  }
  return true;
}

/** Code that leaves the stack as it was. */
function writeInsertion(out: CodeWriter, dice: Dice): void {
  const address = dice.pick([1024, 4094, dice.pick(EDGE_ADDRESSES)]);
  dice.pick([
    () => out.open(Op.Block).end(),
    () => out.op(Op.Unreachable),
    () => out.op(Op.Return),
    () => out.i32(dice.below(2)).indexed(Op.BrIf, dice.below(2)),
    () =>
      out
        .i32(dice.pick([1, 1024, 1025]))
        .indexed(Op.MemoryGrow, 0)
        .op(Op.Drop),
    () => out.i32(address).i64(-1).access(Op.I64Store, 0),
    () =>
      out
        .i32(address)
        .i32(0xff)
        .i32(dice.pick([0, 8, 5000]))
        .indexed(Op.MemoryFill, 0),
    () => out.open(Op.Loop).indexed(Op.Br, 0).end(),
  ])();
}
