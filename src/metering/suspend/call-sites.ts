import type { Body, Module } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import { endsFlow } from '../gas-analysis.js';

/** Stands for every `call_indirect` in the call graph. */
const INDIRECT = -1;

/** The imports, and the functions that can reach one. `INDIRECT` is among them if a table may hold such a function. */
export function findSuspenders({ code, bodies, spaces, elements, globals }: Module): ReadonlySet<number> {
  const callers = new Map<number, Set<number>>();
  const addCall = (caller: number, callee: number): unknown =>
    callers.set(callee, (callers.get(callee) ?? new Set()).add(caller));

  for (const { index, first, last } of bodies) {
    for (let at = first; at < last; at++) {
      const opcode = code.opcodes[at];
      if (opcode === Op.Call) addCall(index, code.first[at]!);
      else if (opcode === Op.CallIndirect) addCall(index, INDIRECT);
      else if (opcode === Op.RefFunc) addCall(INDIRECT, code.first[at]!);
    }
  }
  const tableItems = elements.filter(({ mode }) => mode !== 'declared').flatMap(({ items }) => [...items]);
  for (const item of [...tableItems, ...globals.map(({ initial }) => initial)]) {
    if (typeof item === 'number') addCall(INDIRECT, item);
    else if (item.kind === 'function') addCall(INDIRECT, item.index);
  }

  const suspenders = new Set(spaces.functions.slice(bodies.length).keys());
  // Iterating a set visits what is added meanwhile.
  for (const index of suspenders) for (const caller of callers.get(index) ?? []) suspenders.add(caller);
  return suspenders;
}

export interface CallSites {
  /** The number, from 1 in order of position, of each call that may suspend. */
  readonly numbers: ReadonlyMap<number, number>;
  /**
   * For each sequence of instructions that holds such calls, the last number within each of its stops: a call, or a
   * block with calls inside. A sequence is known by the position of its first instruction.
   */
  readonly stops: ReadonlyMap<number, readonly number[]>;
  /** The positions of the blocks that are stops. */
  readonly blocks: ReadonlySet<number>;
}

/** Calls in dead code are left out. */
export function findCallSites({ code }: Module, body: Body, suspenders: ReadonlySet<number>): CallSites {
  const numbers = new Map<number, number>();
  const stops = new Map<number, number[]>();
  const blocks = new Set<number>();
  const enclosing: { block: number; sequence: number; countBefore: number }[] = [];
  let sequence = body.first;

  function addStop(): void {
    if (!stops.has(sequence)) stops.set(sequence, []);
    stops.get(sequence)!.push(numbers.size);
  }

  for (let at = body.first; at < body.last; at++) {
    const opcode = code.opcodes[at]!;
    if (opcode >= Op.Block && opcode <= Op.Else) {
      if (opcode !== Op.Else) enclosing.push({ block: at, sequence, countBefore: numbers.size });
      sequence = at + 1;
    } else if (opcode === Op.End) {
      const outer = enclosing.pop()!;
      sequence = outer.sequence;
      if (numbers.size === outer.countBefore) continue;
      blocks.add(outer.block);
      addStop();
    } else if (opcode === Op.Call || opcode === Op.CallIndirect) {
      if (!suspenders.has(opcode === Op.Call ? code.first[at]! : INDIRECT)) continue;
      numbers.set(at, numbers.size + 1);
      addStop();
    } else if (endsFlow(opcode)) {
      at = code.lastDeadAfter(at);
    }
  }
  return { numbers, stops, blocks };
}
