import type { Body, Module } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import type { GasCounter } from './gas-counter.js';

/** More would not stay in registers. */
export const MAX_LOOP_GLOBALS = 8;
const MAX_CARRIED_LOCALS = 8;
/** In all of one function's tight loops, where an access takes up to 500 bytes. */
const MAX_INSTRUCTIONS = 3000;

export interface TightLoops {
  /**
   * The globals that get a local, in the order of those locals. V8 reads a global from memory every time, but in a
   * tight loop no other code can change one, so it is read once on entry.
   */
  readonly globals: readonly number[];
  /** For each loop's position, the locals that it reads and then assigns. No loop lies inside another. */
  readonly carried: ReadonlyMap<number, readonly number[]>;
}

/** Finds the loops that call nothing. */
export function findTightLoops({ code, spaces }: Module, body: Body, gas: GasCounter): TightLoops {
  const { opcodes, first, second } = code;
  const globals = new Set<number>();
  const carried = new Map<number, number[]>();
  const calls = (at: number): boolean =>
    opcodes[at] === Op.CallIndirect || (opcodes[at] === Op.Call && !gas.isCharger(first[at]!));

  let nextCall = body.first;
  let room = MAX_INSTRUCTIONS;
  for (let at = body.first; at < body.last; at++) {
    if (opcodes[at] !== Op.Loop) continue;
    nextCall = Math.max(nextCall, at);
    while (nextCall < body.last && !calls(nextCall)) nextCall++;
    const [start, end] = [at, second[at]!];
    if (nextCall < end || end - start > room) continue;
    room -= end - start;
    const [readFirst, assigned] = [new Set<number>(), new Set<number>()];
    for (; at < end; at++) {
      const [opcode, index] = [opcodes[at], first[at]!];
      if (opcode === Op.LocalSet || opcode === Op.LocalTee) assigned.add(index);
      else if (opcode === Op.LocalGet && !assigned.has(index)) readFirst.add(index);
      else if (opcode === Op.GlobalGet && spaces.globals[index]!.mutable && globals.size < MAX_LOOP_GLOBALS)
        globals.add(index);
    }
    carried.set(start, [...readFirst].filter((local) => assigned.has(local)).slice(0, MAX_CARRIED_LOCALS));
  }
  return { globals: [...globals], carried };
}
