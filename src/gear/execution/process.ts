import type { Code } from '../code/code.js';
import type { ActorId } from '../ids.js';
import type { Dispatch } from '../messages.js';
import type { ActiveProgram, Budget, Environment, Target } from './environment.js';
import type { Journal } from './journal.js';

/** Works out all that one message does at its destination, and changes nothing. */
export declare function processMessage(
  dispatch: Dispatch,
  target: Target,
  budget: Budget,
  environment: Environment,
): Journal;

export interface Query {
  readonly code: Code;
  readonly entry: string;
  readonly payload: Uint8Array;
  readonly gasLimit: number;
  /** Whose memory the export runs on. Left out for a state-reading module. */
  readonly program?: Pick<ActiveProgram, 'allocations' | 'pages'> & { readonly id: ActorId };
}

export type QueryResult = { readonly reply: Uint8Array } | { readonly problem: string };

/** Runs an export for its reply alone. */
export declare function runForReply(query: Query, environment: Environment): QueryResult;
