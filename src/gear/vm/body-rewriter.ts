import type { CallHooks } from '../../metering/call-hooks.js';
import { MAX_COPIED_VALUES } from '../../metering/crowded-functions.js';
import { splitLargeBranchTables } from '../../metering/large-branch-tables.js';
import type { Pass } from '../../metering/rewrite.js';
import { BlockType } from '../../wasm/instructions.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { listLocalTypes, ValueType, type Body, type Module } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { MAX_LOCALS } from '../../wasm/read-module.js';
import { accessAt, groupAccesses } from './access-groups.js';
import type { GasCounter } from './gas-counter.js';
import { PageChecks, scratchTypes, type Locals } from './page-checks.js';
import { findTightLoops, MAX_LOOP_GLOBALS } from './tight-loops.js';

/** The gas left, and the scratch locals of an access. */
const addedTypes = [ValueType.I64, ...scratchTypes];

/** An instruction can grow to 65 bytes, and V8 refuses a function of more than 7.6 MB. */
const MAX_INSTRUCTIONS = 90_000;

/** Writes the bodies that run. */
export class BodyRewriter {
  private readonly pages: PageChecks;
  private readonly largeTables: Pass;

  constructor(
    private readonly editor: ModuleEditor,
    private readonly gas: GasCounter,
  ) {
    this.pages = new PageChecks(editor, gas);
    this.largeTables = splitLargeBranchTables(editor);
  }

  /** With `hooks`, the function reports its entry and its returns. */
  rewrite(body: Body, hooks?: CallHooks): void {
    if (hasRoom(body, this.editor.source) && !this.gas.isCharger(body.index)) this.rewriteWithLocals(body, hooks);
    else this.rewritePlainly(body, hooks);
  }

  /** Adds neither locals nor branches. */
  private rewritePlainly(body: Body, hooks: CallHooks | undefined): void {
    const { code } = this.editor.source;
    const { bodies: out } = this.editor;
    out.locals(body.locals);
    hooks?.enter(body);
    if (hooks) out.open(Op.Block, body.type.results[0] ?? BlockType.Empty);
    for (let at = body.first; at <= body.last; at++) {
      if (opcodeTable[code.opcodes[at]!]!.accessSize > 0) this.pages.checkPlainly(accessAt(code, at));
      if (code.opcodes[at] === Op.Return) hooks?.leave();
      this.copy(at);
    }
    hooks?.leave();
    if (hooks) out.end();
  }

  private rewriteWithLocals(body: Body, hooks: CallHooks | undefined): void {
    const { gas, pages } = this;
    const { source, bodies: out } = this.editor;
    const { opcodes, first, second } = source.code;
    const groups = groupAccesses(source.code, body);
    const { globals, carried } = findTightLoops(source, body, gas);
    const locals = this.declareLocals(body, globals);
    const copies = globals.map((_, position) => body.localCount + addedTypes.length + position);

    hooks?.enter(body);
    gas.load(locals.gas);
    // The block takes the place of the function's own label, so that a branch out of it saves the gas.
    out.open(Op.Block, body.type.results[0] ?? BlockType.Empty);
    let loop: { readonly end: number; readonly carried: readonly number[] } | undefined;
    for (let at = body.first; at <= body.last; at++) {
      const opcode = opcodes[at]!;
      if (opcode === Op.Loop && carried.has(at)) {
        globals.forEach((global, position) => out.getGlobal(global).set(copies[position]!));
        loop = { end: second[at]!, carried: [...carried.get(at)!, ...copies] };
      } else if (at === loop?.end) {
        loop = undefined;
      }

      if (gas.isCharge(at)) {
        gas.charge(first[at++]!, locals.gas);
      } else if (loop !== undefined && isGlobalAccess(opcode) && globals.includes(first[at]!)) {
        const copy = copies[globals.indexOf(first[at]!)]!;
        // An assignment reaches the global as well, so that leaving the loop needs no code.
        if (opcode === Op.GlobalSet) out.tee(copy).setGlobal(first[at]!);
        else out.get(copy);
      } else {
        if (groups.has(at)) pages.checkGroup(groups.get(at)!, locals, loop?.carried);
        if (mayLeave(opcode)) gas.save(locals.gas);
        if (opcode === Op.Return) hooks?.leave();
        this.copy(at);
        if (isCall(opcode)) gas.load(locals.gas);
      }
    }
    gas.save(locals.gas);
    hooks?.leave();
    out.end();
  }

  /** The body's own, `addedTypes`, and a copy of each of `globals`. */
  private declareLocals(body: Body, globals: readonly number[]): Locals {
    const { source, bodies: out } = this.editor;
    const added = [...addedTypes, ...globals.map((global) => source.spaces.globals[global]!.type)];
    out.locals([...body.locals, ...added.map((type) => ({ count: 1, type }))]);
    const types = [...listLocalTypes(body, new Uint8Array(body.localCount)), ...added];
    return { types, gas: body.localCount, scratch: body.localCount + 1 };
  }

  private copy(at: number): void {
    const { editor } = this;
    const opcode = editor.source.code.opcodes[at]!;
    if (opcodeTable[opcode]!.accessSize > 0) this.pages.access(accessAt(editor.source.code, at));
    else if (opcode === Op.MemorySize) this.pages.size();
    // Only test rules let this through. Memory grows by `alloc` alone, so it fails.
    else if (opcode === Op.MemoryGrow) editor.bodies.op(Op.Drop).i32(-1);
    else if (!this.largeTables.replace!(at)) editor.copyInstruction(at);
  }
}

const isCall = (opcode: number): boolean => opcode === Op.Call || opcode === Op.CallIndirect;

const isGlobalAccess = (opcode: number): boolean => opcode === Op.GlobalGet || opcode === Op.GlobalSet;

/** Gear has no floats and no table instructions, so nothing else traps but an access. */
function mayLeave(opcode: number): boolean {
  const divides = opcodeTable[opcode]!.trap === 'arithmetic';
  return divides || isCall(opcode) || opcode === Op.Return || opcode === Op.Unreachable;
}

function hasRoom({ localCount, first, last }: Body, { peakOperands }: Module): boolean {
  if (last - first > MAX_INSTRUCTIONS) return false;
  const copies = (localCount + peakOperands) * (last - first);
  return localCount + addedTypes.length + MAX_LOOP_GLOBALS <= MAX_LOCALS && copies <= MAX_COPIED_VALUES;
}
