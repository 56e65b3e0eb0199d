// What the module generator draws and shrinks. Any plan, and so any part of one, gives a valid module.
import fc, { type Arbitrary } from 'fast-check';
import { anyOf, listOf, oneIn, seeds, weighted } from '../dice.js';

/** How often each kind of statement comes up. The first is the one that the others shrink to. */
const STATEMENTS = {
  observe: 8,
  assign: 4,
  load: 5,
  store: 8,
  point: 4,
  frame: 1,
  idiom: 2,
  block: 3,
  loop: 3,
  if: 4,
  else: 3,
  end: 8,
  branch: 6,
  call: 3,
  host: 3,
  grow: 1,
  bulk: 2,
  table: 2,
};

export type StatementKind = keyof typeof STATEMENTS;

type Weights = Partial<Record<StatementKind, number>>;

const MEMORY_STATEMENTS: Weights = {
  store: 8,
  load: 3,
  point: 6,
  idiom: 8,
  if: 5,
  else: 5,
  end: 7,
  block: 3,
  loop: 3,
  branch: 5,
  call: 1,
  frame: 1,
  grow: 1,
  bulk: 1,
};

/**
 * A missing dirty mark shows only if no other store marks the page, and a missing bounds check only if no other
 * check fails. So some modules do little but store, through pointers that are far apart or at memory's end.
 */
export type Focus = 'everything' | 'marks' | 'bounds';

/** A body is a flat list, so that shrinking can take a block away and keep what was in it. */
export interface Statement {
  readonly kind: StatementKind;
  readonly seed: number;
}

export interface FunctionPlan {
  readonly statements: readonly Statement[];
  /** For its type. */
  readonly seed: number;
}

export interface ModulePlan {
  readonly functions: readonly FunctionPlan[];
  readonly focus: Focus;
  /** How often an address, an operand or a branch is one that may trap or never end. */
  readonly bend: number;
  readonly hasStart: boolean;
  /** It may change its table and drop segments, which rules out keeping its instance. */
  readonly changesInstance: boolean;
  readonly seed: number;
}

export interface CallPlan {
  readonly seed: number;
  /** Its gas is cut, to run out on the way or only just suffice. */
  readonly isShortOfGas: boolean;
}

function plansFor(
  focus: Focus,
  weights: Weights,
  mostStatements: number,
  bends: readonly number[],
): Arbitrary<ModulePlan> {
  const statements = listOf(fc.record({ kind: weighted(weights), seed: seeds }), mostStatements);
  return fc.record({
    functions: listOf(fc.record({ statements, seed: seeds }), 4, 1),
    focus: fc.constant(focus),
    bend: anyOf(bends),
    hasStart: oneIn(6),
    changesInstance: oneIn(4),
    seed: seeds,
  });
}

export const modulePlans: Arbitrary<ModulePlan> = fc.oneof(
  { weight: 3, arbitrary: plansFor('everything', STATEMENTS, 36, [0, 0.01, 0.04, 0.15]) },
  { weight: 1, arbitrary: plansFor('marks', MEMORY_STATEMENTS, 30, [0]) },
  { weight: 1, arbitrary: plansFor('bounds', MEMORY_STATEMENTS, 6, [0]) },
);

export const callPlans: Arbitrary<CallPlan[]> = listOf(fc.record({ isShortOfGas: oneIn(3), seed: seeds }), 3, 1);

export function describePlan({ functions }: ModulePlan): string[] {
  return functions.map(({ statements }) => `a function: ${statements.map(({ kind }) => kind).join(', ') || 'empty'}`);
}
