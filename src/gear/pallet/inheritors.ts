import type { State } from '../chain/state.js';
import type { ActorId } from '../ids.js';
import { PalletError } from './pallet-error.js';

/** Undefined unless `id` is a program that has ended, and has done so as `status` says. */
export function inheritorOf({ programs }: State, id: ActorId, status?: 'exited' | 'terminated'): ActorId | undefined {
  const program = programs.get(id);
  if (program === undefined || program.status === 'active') return undefined;
  return status === undefined || status === program.status ? program.inheritor : undefined;
}

/** Empties a line of at most `depth` ended programs into the inheritor of the last. A line that loops is left alone. */
export function claimValueToInheritor(state: State, programId: ActorId, depth: number): void {
  let heir = inheritorOf(state, programId);
  if (heir === undefined) {
    throw new PalletError('ActiveProgram', `${programId} is not a program that has exited or failed its init`);
  }
  const line = new Set([programId]);
  for (let next = inheritorOf(state, heir); next && line.size < depth; next = inheritorOf(state, heir)) {
    if (line.has(heir)) return;
    line.add(heir);
    heir = next;
  }
  for (const holder of line) state.bank.transfer(holder, heir, state.bank.balanceOf(holder));
}
