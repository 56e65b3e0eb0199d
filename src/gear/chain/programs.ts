// How programs begin, keep their memory and end.
import type { Allocations, CreatedProgram, Journal } from '../execution/journal.js';
import type { ActorId, MessageId } from '../ids.js';
import type { Dispatch } from '../messages.js';
import { GEAR_PAGE_SIZE } from '../vm/host.js';
import { releasePage } from '../vm/spare-pages.js';
import { EXISTENTIAL_DEPOSIT } from './constants.js';
import { unreserveAll } from './reservations.js';
import type { Run } from './run.js';
import { liveProgram, type LiveProgram } from './state.js';
import { wakeAll } from './waitlist.js';

const STORED_PAGES_PER_ALLOCATED = 65_536 / GEAR_PAGE_SIZE;

export function newProgram(code: LiveProgram['code'], awaitedInit: MessageId): LiveProgram {
  return {
    status: 'active',
    awaitedInit,
    code,
    allocations: [],
    pages: new Map(),
    unshared: new Set(),
    reservations: new Map(),
  };
}

export function createChild(run: Run, creator: ActorId, { codeId, programId, initMessageId }: CreatedProgram): void {
  const { codes, programs, bank } = run.state;
  const code = codes.get(codeId);
  if (code === undefined) {
    run.uncreated.push(programId);
  } else if (!programs.has(programId)) {
    programs.set(programId, newProgram(code, initMessageId));
    bank.transfer(creator, programId, EXISTENTIAL_DEPOSIT);
    run.pallet?.emit({ kind: 'ProgramChanged', id: programId, change: 'ProgramSet' });
  }
}

export function saveMemory(program: LiveProgram, { pages, allocations }: Journal): void {
  for (const [page, bytes] of pages) {
    if (program.unshared.has(page)) releasePage(program.pages.get(page)!);
    program.pages.set(page, bytes);
    program.unshared.add(page);
  }
  if (allocations === undefined) return;
  for (const { start, end } of difference(program.allocations, allocations)) {
    for (let page = start * STORED_PAGES_PER_ALLOCATED; page < end * STORED_PAGES_PER_ALLOCATED; page++) {
      program.pages.delete(page);
      program.unshared.delete(page);
    }
  }
  program.allocations = allocations;
}

/** The runs of pages that are in `before` and not in `after`. */
function* difference(before: Allocations, after: Allocations): Generator<Allocations[number]> {
  let next = 0;
  for (const { start: first, end } of before) {
    let start = first;
    while (start < end) {
      while (next < after.length && after[next]!.end <= start) next++;
      const kept = after[next] ?? { start: end, end };
      if (start < kept.start) yield { start, end: Math.min(kept.start, end) };
      start = kept.end;
    }
  }
}

/** Its waiting messages go back to the queue, where they find it gone. */
export function endProgram(run: Run, id: ActorId, status: 'exited' | 'terminated', inheritor: ActorId): void {
  const { programs, bank } = run.state;
  wakeAll(run, id);
  unreserveAll(run, id);
  programs.set(id, { status, inheritor });
  bank.transfer(id, inheritor, bank.balanceOf(id));
}

/** After an init that failed or expired. The program may never have been created, or have exited meanwhile. */
export function failInit(run: Run, { id, source, destination }: Dispatch): void {
  const { state } = run;
  if (liveProgram(state, destination)?.awaitedInit === id) {
    endProgram(run, destination, 'terminated', source);
  } else if (!state.programs.has(destination)) {
    state.bank.transfer(destination, source, state.bank.balanceOf(destination));
  }
  run.pallet?.emit({ kind: 'ProgramChanged', id: destination, change: 'Terminated' });
}
