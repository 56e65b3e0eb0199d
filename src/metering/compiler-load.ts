/*
 * V8's baseline compiler tracks every local and operand of a function. It copies that state at each fork of control,
 * and walks it at each call, branch and assignment. A valid function of 25 KB, with 49,000 locals and 5,000 `if`s,
 * thus takes it gigabytes. Here such a module loses the locals that it never names, and is refused if that is not
 * enough. Costs were worked out before, so dropping a local changes no outcome.
 */
import { LimitError } from '../support/engine-error.js';
import { WASM_2 } from '../wasm/features.js';
import { Arrival } from '../wasm/instructions.js';
import { ModuleEditor } from '../wasm/module-editor.js';
import { listLocalTypes, type Body, type Module } from '../wasm/module.js';
import { Op } from '../wasm/opcodes.js';
import { readModule } from '../wasm/read-module.js';
import { TypeChecker } from '../wasm/type-checker.js';

/** Time spent on this many values is in proportion to the code's size, and is not counted. */
export const FREE_VALUES = 256;

/** In one function: about 700 MB. */
const MAX_COPIES = 25_000_000;
/** In one module: a few seconds. */
const MAX_STEPS = 2_000_000_000;
const STEPS_PER_COPY = 20;

/** Below this, no rewriting of ours can bring a module near either limit. */
const HARMLESS_LOAD = 2_000_000;

/** A module for the platform to compile, or why it must not. */
export type Compilable = Uint8Array<ArrayBuffer> | LimitError;

/** A quick test that spares nearly every real module from being read again. */
export function mayOverloadCompiler({ bodies, peakOperands }: Module): boolean {
  let load = 0;
  for (const { localCount, first, last } of bodies) {
    const [values, length] = [localCount + peakOperands, last - first + 1];
    // A fork takes two instructions at the least.
    if (values * length > 2 * MAX_COPIES) return true;
    load += counted(values) * length;
  }
  return load > HARMLESS_LOAD;
}

/** `rewritten` must have been made from `source`. */
export function compilable(rewritten: Uint8Array<ArrayBuffer>, source: Module): Compilable {
  if (!mayOverloadCompiler(source)) return rewritten;
  const lighter = withoutUnnamedLocals(readModule(rewritten, WASM_2));
  return findOverload(lighter) ?? lighter;
}

export function orRefuse(module: Compilable): Uint8Array<ArrayBuffer> {
  if (module instanceof LimitError) throw module;
  return module;
}

export function findOverload(bytes: Uint8Array): LimitError | undefined {
  const module = readModule(bytes, WASM_2);
  const checker = new TypeChecker(module);
  let allSteps = 0;
  for (const body of module.bodies) {
    const { copies, steps } = loadOf(body, module, checker);
    if (copies > MAX_COPIES) return overload(`a function needs ${copies} copies of a local or operand`, MAX_COPIES);
    allSteps += steps;
    if (allSteps > MAX_STEPS) return overload(`its functions need ${allSteps} steps or more`, MAX_STEPS);
  }
  return undefined;
}

function overload(found: string, limit: number): LimitError {
  return new LimitError(`The module is too costly to compile: ${found}, and the limit is ${limit}`);
}

function counted(values: number): number {
  return Math.max(0, values - FREE_VALUES);
}

function loadOf(body: Body, { code }: Module, checker: TypeChecker): { copies: number; steps: number } {
  let copies = 0;
  let steps = STEPS_PER_COPY * counted(body.localCount);
  checker.begin(body);
  for (let at = body.first; at < body.last; at++) {
    const opcode = code.opcodes[at]!;
    const values = body.localCount + checker.operandCount;
    const isBranchedTo = opcode === Op.Block && code.arrivals[code.second[at]!] !== Arrival.None;
    if (opcode === Op.If || opcode === Op.Loop || isBranchedTo) {
      copies += values;
      steps += STEPS_PER_COPY * counted(values);
    } else if (walksValues(opcode)) {
      steps += counted(values) * (opcode === Op.BrTable ? code.second[at]! : 1);
    }
    checker.step(at);
  }
  return { copies, steps };
}

function walksValues(opcode: number): boolean {
  return (opcode >= Op.Br && opcode <= Op.CallIndirect) || opcode === Op.LocalSet || opcode === Op.LocalTee;
}

function withoutUnnamedLocals(module: Module): Uint8Array<ArrayBuffer> {
  const editor = new ModuleEditor(module);
  const { bodies: out } = editor;
  const { opcodes, first } = module.code;
  const namesLocal = (at: number): boolean => opcodes[at]! >= Op.LocalGet && opcodes[at]! <= Op.LocalTee;
  let types: Uint8Array = new Uint8Array(0);

  function rewrite(body: Body): void {
    const paramCount = body.type.params.length;
    const kept = new Map<number, number>();
    for (let at = body.first; at < body.last; at++) {
      if (namesLocal(at) && first[at]! >= paramCount && !kept.has(first[at]!))
        kept.set(first[at]!, paramCount + kept.size);
    }
    types = listLocalTypes(body, types);
    out.locals(Array.from(kept.keys(), (local) => ({ count: 1, type: types[local]! })));
    for (let at = body.first; at <= body.last; at++) {
      if (namesLocal(at)) out.indexed(opcodes[at]!, kept.get(first[at]!) ?? first[at]!);
      else editor.copyInstruction(at);
    }
  }

  for (const body of module.bodies) out.sized(() => rewrite(body));
  // The names of locals would now be wrong.
  editor.output.customSections = [];
  return editor.finish();
}
