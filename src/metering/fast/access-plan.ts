/*
 * Decides which addresses need a bounds check or a dirty mark, and where.
 *
 * A guard follows the instruction that produces an address, while the value is on top of the stack. What it proves
 * about a local holds wherever the guard dominates and the local is unchanged, since memory never shrinks in a call.
 * In straight-line code a later access widens the earlier guard instead of getting its own:
 *
 *     local.get 0   <- check 16 bytes, and mark
 *     i32.load offset=0
 *     ...
 *     local.get 0   <- nothing
 *     i64.const 7
 *     i64.store offset=8
 *
 * A guard may thus fail early, or even where the access would never run. That costs time but no exactness, since a
 * failed guard only hands the call to the plain path.
 */
import { emptyList } from '../../support/empty-list.js';
import { Arrival, type Instructions } from '../../wasm/instructions.js';
import type { Body } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { MAX_LOCALS } from '../../wasm/read-module.js';
import { Mark } from './layout.js';

export interface Guard {
  /** The bytes from the address on that must be in bounds, or 0 for no check. */
  extent: number;
  /** What to add to the address before marking it, or undefined for no mark. */
  markOffset: number | undefined;
}

/** A body's guards, by how far into the body the instruction that each follows is. */
export type Guards = readonly (Guard | undefined)[];

/** What is known about the value of a local, thanks to the guard after the instruction `site`. */
interface Fact {
  readonly local: number;
  readonly site: number;
  readonly guard: Guard;
  extent: number;
  marked: boolean;
  /** For a stack frame's base, its size: accesses within it may widen the guard from anywhere. */
  readonly frameSize: number;
  readonly replaced: Fact | undefined;
}

interface Block {
  readonly start: number;
  /** The first branch to the block's end. What was learnt after it does not hold there. */
  firstExit: number;
}

export class AccessPlanner {
  private guards: (Guard | undefined)[] = [];
  private start = 0;
  private facts: (Fact | undefined)[] = [];
  /** Facts in the order of learning. */
  private learnt: Fact[] = [];
  private readonly blocks: Block[] = [];
  /** The positions of the enclosing loops, outermost first. */
  private readonly loops: number[] = [];
  private straightSince = 0;
  /** For each `local.get` and `local.tee`, the position of the next assignment to its local, or 0. */
  private readonly nextAssignment: Uint32Array;
  private readonly laterAssignments = new Uint32Array(MAX_LOCALS);

  constructor(
    private readonly code: Instructions,
    private readonly initialBytes: number,
  ) {
    this.nextAssignment = new Uint32Array(code.count);
  }

  plan(body: Body): Guards {
    const { opcodes, first, addressUsers } = this.code;
    this.start = body.first;
    this.guards = emptyList(body.last + 1 - body.first);
    this.facts = emptyList(body.localCount);
    this.learnt = [];
    this.blocks.push({ start: body.first, firstExit: Infinity });
    this.findAssignments(body);

    for (let at = body.first; at <= body.last; at++) {
      const opcode = opcodes[at]!;
      if (opcode <= Op.CallIndirect) this.followControl(opcode, at);
      else if (opcode === Op.LocalSet || opcode === Op.LocalTee) this.assign(first[at]!, at);
      else if (opcode === Op.MemoryGrow) this.straightSince = at;
      if (addressUsers[at] !== 0) this.guardAddress(at, addressUsers[at]!);
    }
    return this.guards;
  }

  private findAssignments(body: Body): void {
    const { opcodes, first } = this.code;
    const { nextAssignment, laterAssignments: next } = this;
    next.fill(0, 0, body.localCount);
    for (let at = body.last; at >= body.first; at--) {
      const opcode = opcodes[at]!;
      if (opcode === Op.LocalGet || opcode === Op.LocalTee) nextAssignment[at] = next[first[at]!]!;
      if (opcode === Op.LocalSet || opcode === Op.LocalTee) next[first[at]!] = at;
    }
  }

  private followControl(opcode: number, at: number): void {
    const { first, second, labels, arrivals } = this.code;
    switch (opcode) {
      case Op.Block:
        this.blocks.push({ start: at, firstExit: Infinity });
        return;
      case Op.Loop:
        this.loops.push(at);
        this.blocks.push({ start: at, firstExit: Infinity });
        break;
      case Op.If:
        this.blocks.push({ start: at, firstExit: at });
        break;
      case Op.Else:
        this.forgetSince(this.blocks.at(-1)!.start);
        break;
      case Op.End: {
        const { start, firstExit } = this.blocks.pop()!;
        if (this.loops.at(-1) === start) this.loops.pop();
        if (arrivals[at] === Arrival.None) return;
        this.forgetSince(firstExit);
        break;
      }
      case Op.Br:
      case Op.BrIf:
        this.noteExit(first[at]!, at);
        break;
      case Op.BrTable:
        for (let label = 0; label < second[at]!; label++) this.noteExit(labels[first[at]! + label]!, at);
    }
    this.straightSince = at;
  }

  private noteExit(depth: number, at: number): void {
    const block = this.blocks[this.blocks.length - 1 - depth]!;
    block.firstExit = Math.min(block.firstExit, at);
  }

  private forgetSince(position: number): void {
    while (this.learnt.length > 0 && this.learnt.at(-1)!.site >= position) {
      const fact = this.learnt.pop()!;
      if (this.facts[fact.local] === fact) this.facts[fact.local] = fact.replaced;
    }
  }

  /** Compilers open a stack frame with `global.get $sp, i32.const size, i32.sub, local.tee $base`. */
  private assign(local: number, at: number): void {
    const { opcodes, first } = this.code;
    this.facts[local] = undefined;
    const opensFrame =
      opcodes[at - 1] === Op.I32Sub && opcodes[at - 2] === Op.I32Const && opcodes[at - 3] === Op.GlobalGet;
    if (opensFrame && first[at - 2]! < this.initialBytes) this.learn(local, at - 1, undefined, first[at - 2]!);
  }

  private guardAddress(at: number, access: number): void {
    const { opcodes, first } = this.code;
    const { accessSize, result } = opcodeTable[opcodes[access]!]!;
    const offset = first[access]!;
    const extent = offset + accessSize;
    const writes = result === undefined;
    const opcode = opcodes[at]!;

    if (opcode === Op.LocalGet || opcode === Op.LocalTee) {
      if (!writes || extent <= Mark.PageSize) return this.guardLocal(at, this.factAt(at), extent, writes);
    } else if (opcode === Op.I32Add && opcodes[at - 1] === Op.I32Const && opcodes[at - 2] === Op.LocalGet) {
      // Only a local that is already an address: a negative one plus a constant may wrap into bounds.
      const fact = this.factAt(at - 2);
      const reach = first[at - 1]! + extent;
      if (fact !== undefined && reach <= Mark.PageSize) return this.guardLocal(at - 2, fact, reach, writes);
    }
    const alwaysInBounds = opcode === Op.I32Const && first[at]! + extent <= this.initialBytes;
    if (alwaysInBounds && !writes) return;
    const markOffset = extent <= Mark.PageSize ? 0 : offset;
    this.guards[at - this.start] = { extent: alwaysInBounds ? 0 : extent, markOffset: writes ? markOffset : undefined };
  }

  private guardLocal(at: number, known: Fact | undefined, extent: number, writes: boolean): void {
    if (known !== undefined && extent <= known.extent && (known.marked || !writes)) return;
    const canWiden = known !== undefined && (known.site > this.straightSince || extent <= known.frameSize);
    const fact = canWiden ? known : this.learn(this.code.first[at]!, at, known, 0);
    if (extent > fact.extent) fact.guard.extent = fact.extent = extent;
    if (writes && !fact.marked) {
      fact.marked = true;
      fact.guard.markOffset = 0;
    }
  }

  private learn(local: number, site: number, known: Fact | undefined, frameSize: number): Fact {
    const guard = { extent: 0, markOffset: undefined };
    const replaced = this.facts[local];
    const fact = {
      local,
      site,
      guard,
      extent: known?.extent ?? 0,
      marked: known?.marked ?? false,
      frameSize,
      replaced,
    };
    this.guards[site - this.start] = guard;
    this.learnt.push(fact);
    return (this.facts[local] = fact);
  }

  /** The fact about the local read at `at`, unless a loop begun since it was learnt assigns the local further on. */
  private factAt(at: number): Fact | undefined {
    const fact = this.facts[this.code.first[at]!];
    const assignment = this.nextAssignment[at]!;
    if (fact === undefined || assignment === 0) return fact;
    const loop = this.outermostLoopAfter(fact.site);
    return loop !== undefined && assignment < this.code.second[loop]! ? undefined : fact;
  }

  private outermostLoopAfter(position: number): number | undefined {
    let [low, high] = [0, this.loops.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.loops[middle]! > position) high = middle;
      else low = middle + 1;
    }
    return this.loops[low];
  }
}
