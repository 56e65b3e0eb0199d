// What the Gear generator draws and shrinks: programs as lists of actions, and what users then do.
import fc, { type Arbitrary } from 'fast-check';
import { syscalls } from '../../gear/execution/syscalls.js';
import { anyOf, listOf, oneIn, seeds, weighted } from '../dice.js';
import { PROGRAMS } from './cast.js';

export interface Action {
  /** A syscall, or one of `load`, `store`, `trap` and `recurse`. */
  readonly name: string;
  readonly seed: number;
}

export interface Handler {
  readonly actions: readonly Action[];
  readonly ending: Action | null;
}

/** A program. A handler that is null is not exported. */
export interface Script {
  readonly seed: number;
  readonly init: Handler | null;
  /** `handle` chooses between these two by the length of its payload. */
  readonly even: Handler;
  readonly odd: Handler;
  readonly reply: Handler | null;
  readonly signal: Handler | null;
  readonly state: Handler | null;
}

export interface Move {
  readonly kind: 'send' | 'idle' | 'reply' | 'claim';
  readonly seed: number;
  /** What to cut down to the edge of a charge. */
  readonly squeeze: 'nothing' | 'gas' | 'allowance';
}

export interface Scenario {
  readonly programs: readonly Script[];
  readonly moves: readonly Move[];
  /** How often an argument is an edge value. */
  readonly bend: number;
  /** With the memory and gas to reach the limits on payloads, messages and reservations, which is slow. */
  readonly roomy: boolean;
  readonly endsWithQueries: boolean;
}

export const importable = [...syscalls.values()].filter(({ injected }) => !injected);

/** The syscalls that never return. */
export const ENDINGS = ['gr_leave', 'gr_wait', 'gr_wait_for', 'gr_wait_up_to', 'gr_exit', 'gr_panic', 'gr_oom_panic'];

/** Little of a program's later life is seen without these, so they come up more often. */
const FRUITFUL = /^gr_(send|wake|system_reserve_gas|reply_deposit)$/;

const sometimes = <T>(value: Arbitrary<T>, percent: number): Arbitrary<T | null> =>
  fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(null), weight: 100 - percent },
    { arbitrary: value, weight: percent },
  );

export function scenarios(aimedAt: readonly string[]): Arbitrary<Scenario> {
  const action = (names: readonly string[]): Arbitrary<Action> => fc.record({ name: anyOf(names), seed: seeds });
  const returning = aimedAt.filter((name) => !ENDINGS.includes(name));
  const endings = aimedAt.filter((name) => ENDINGS.includes(name));
  const waits = endings.filter((name) => name.startsWith('gr_wait'));
  const step = (favoured: RegExp): Arbitrary<Action> => {
    const often = returning.filter((name) => favoured.test(name));
    return action([...returning, ...often, ...often, ...often, 'load', 'store']);
  };
  const ending = action([...endings, ...waits, ...waits, 'trap', 'recurse']);
  const handler = (most: number, endingPercent: number, favoured = FRUITFUL): Arbitrary<Handler> =>
    fc.record({ actions: listOf(step(favoured), most), ending: sometimes(ending, endingPercent) });

  const script: Arbitrary<Script> = fc.record({
    init: sometimes(handler(4, 25), 25),
    even: handler(11, 20),
    odd: handler(9, 55),
    reply: sometimes(handler(6, 25, /^gr_reply_(to|code)$/), 70),
    signal: sometimes(handler(4, 25, /^gr_signal/), 50),
    state: sometimes(handler(2, 10), 30),
    seed: seeds,
  });
  const move: Arbitrary<Move> = fc.record({
    kind: weighted({ send: 4, idle: 1, reply: 2, claim: 1 }),
    squeeze: weighted({ nothing: 10, gas: 2, allowance: 1 }),
    seed: seeds,
  });
  return fc.record({
    moves: listOf(move, 8, 1),
    programs: listOf(script, 2, 1),
    bend: anyOf([0, 0.05, 0.15, 0.3]),
    roomy: oneIn(30),
    endsWithQueries: oneIn(4),
  });
}

/** A line for each handler that does something, and one for the users' moves. */
export function describeScenario({ programs, moves }: Scenario): string[] {
  const lines = programs.flatMap((script, position) =>
    handlersOf(script).flatMap(([entry, actions]) =>
      actions.length === 0 ? [] : [`${PROGRAMS[position]}, ${entry}: ${actions.map(({ name }) => name).join(', ')}`],
    ),
  );
  const words = moves.map(({ kind, squeeze }) => (squeeze === 'nothing' ? kind : `${kind} with little ${squeeze}`));
  return [...lines, `users: ${words.join(', ')}`];
}

export function handlersOf({ init, even, odd, reply, signal, state }: Script): [entry: string, actions: Action[]][] {
  const handlers = {
    init,
    'handle (even length)': even,
    'handle (odd length)': odd,
    handle_reply: reply,
    handle_signal: signal,
    state,
  };
  return Object.entries(handlers).flatMap(([entry, handler]) =>
    handler === null ? [] : [[entry, handler.actions.concat(handler.ending ?? [])]],
  );
}
