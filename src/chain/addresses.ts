import { readFirstState, type FirstState } from './inputs.js';
import { deterministicAccountId as derive } from './wire/state-inits.js';

/** The account that a `DeterministicStateInit` with this contract and data must be sent to. */
export function deterministicAccountId(state: FirstState): string {
  return derive(readFirstState(state));
}
