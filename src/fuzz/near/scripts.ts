import { Arbitrary, Stream, Value, type Random } from 'fast-check';
import { loadCryptographyFor } from '../../crypto/backend.js';
import { U64_MAX } from '../../support/u64.js';
import { Edges } from './arguments.js';
import { Dice } from './dice.js';
import { drawSteps, type Menu } from './draw-steps.js';
import { MOST_GAS } from './invariants.js';
import { recipes, SLOW } from './recipes.js';
import { ACCOUNT_NAMES, KEYS, TEXTS } from './samples.js';
import type { Call, Context, Script } from './script.js';
import { smallerScripts } from './shrink-script.js';
import { ALWAYS_FAIL, type Target } from './target.js';

const PLAIN_ONE_IN = 50;
const RERUN_ONE_IN = 4;
const LARGE_VALUES = [4000, 4001].map((length) => new Uint8Array(length).fill(0x76));

/** Scripts that aim at these functions, or undefined if there are none. */
export async function scriptsFor(target: Target, aims: readonly string[]): Promise<Arbitrary<Script> | undefined> {
  await loadCryptographyFor(aims);
  const slow = aims.some((name) => SLOW.test(name)) ? (await import('./crypto-recipes.js')).cryptoRecipes : {};
  const allRecipes = new Map(Object.entries({ ...recipes, ...slow }));
  const menus = target.versions.map((version): [number, Menu] => {
    const { schedule, functions } = target.at(version);
    const lots = aims.flatMap((name) => (functions.has(name) ? Array(weightOf(name)).fill(functions.get(name)) : []));
    return [version, { functions, lots, recipes: allRecipes, edges: new Edges(schedule) }];
  });
  const usable = menus.filter(([, { lots }]) => lots.length > 0);
  return usable.length === 0 ? undefined : new Scripts(usable);
}

function weightOf(name: string): number {
  if (SLOW.test(name)) return 1;
  return ALWAYS_FAIL.includes(name) ? 4 : 16;
}

/** Each choice depends on those before it, which fast-check's own combinators would shrink poorly. */
class Scripts extends Arbitrary<Script> {
  constructor(private readonly menus: readonly (readonly [version: number, menu: Menu])[]) {
    super();
  }

  generate(random: Random): Value<Script> {
    const dice = new Dice(random);
    const [protocolVersion, menu] = dice.oneIn(2) ? this.menus.at(-1)! : dice.pick(this.menus);
    const script: Script = {
      protocolVersion,
      state: KEYS.filter(() => dice.oneIn(3)).map((key) => [key, dice.pick(dice.oneIn(30) ? LARGE_VALUES : TEXTS)]),
      validators: dice.oneIn(2)
        ? []
        : [
            ['bob.near', 2n ** 70n],
            ['contract.near', 1n],
          ],
      lockedBalance: dice.oneIn(4) ? 2n ** 100n + 1n : 0n,
      calls: dice.list(dice.pick([1, 1, 2, 3]), () => drawCall(dice, menu)),
      plain: dice.oneIn(PLAIN_ONE_IN),
      rerun: dice.oneIn(RERUN_ONE_IN),
    };
    return new Value(script, undefined);
  }

  canShrinkWithoutContext(_value: unknown): _value is Script {
    return false;
  }

  shrink(script: Script): Stream<Value<Script>> {
    return new Stream(smallerScripts(script)).map((smaller) => new Value(smaller, undefined));
  }
}

function drawCall(dice: Dice, menu: Menu): Call {
  const context = drawContext(dice);
  const steps = drawSteps(dice, menu, context.view ?? false);
  if (context.view || !dice.oneIn(5)) return { context, steps };
  return {
    context,
    steps,
    starvation: { step: dice.pick(steps), charge: dice.below(840), short: dice.oneIn(4) ? 0 : 1 },
  };
}

function drawContext(dice: Dice): Context {
  const sometimes = <Item>(oneIn: number, items: readonly Item[]): Item | undefined =>
    dice.oneIn(oneIn) ? dice.pick(items) : undefined;
  return {
    view: sometimes(12, [true]),
    gas: dice.oneIn(40) ? dice.below(4e9) : sometimes(4, [MOST_GAS, MOST_GAS, MOST_GAS - 1, 1e13]),
    deposit: sometimes(5, [1n, 7n, 2n ** 90n]),
    input: sometimes(2, TEXTS),
    account: sometimes(6, ACCOUNT_NAMES),
    signer: sometimes(8, ACCOUNT_NAMES),
    predecessor: sometimes(8, ACCOUNT_NAMES),
    refundTo: sometimes(8, ACCOUNT_NAMES),
    blockHeight: sometimes(8, CLOCK_VALUES),
    blockTimestamp: sometimes(8, CLOCK_VALUES),
    epochHeight: sometimes(8, CLOCK_VALUES),
    promiseResults: dice.oneIn(3)
      ? undefined
      : dice.list(1 + dice.below(4), () => (dice.oneIn(4) ? null : dice.pick(TEXTS))),
    dataReceivers: dice.oneIn(5) ? dice.list(1 + dice.below(2), () => dice.pick(ACCOUNT_NAMES)) : undefined,
  };
}

const CLOCK_VALUES = [0n, 2n ** 32n, 2n ** 53n + 1n, U64_MAX];
