// Draws one call's host calls: sound ones that build on each other, a few of them bent.
import type { HostFunction } from '../../logic/host-function.js';
import { U64_MAX, type U64 } from '../../support/u64.js';
import { bentArgument, soundArgument, span, type Edges } from './arguments.js';
import type { Dice } from './dice.js';
import { poolFor, preparations, type CallScene, type Recipe } from './recipes.js';
import { Address, whatItMakes, type Operand, type Step } from './script.js';

/** What can be called at one protocol version. */
export interface Menu {
  readonly functions: ReadonlyMap<string, HostFunction>;
  /** The functions to aim at, in the table's order, each as many times as its weight. */
  readonly lots: readonly HostFunction[];
  readonly recipes: ReadonlyMap<string, Recipe>;
  readonly edges: Edges;
}

const MOST_AIMS = 6;
const BEND_ONE_IN = 5;
const BURST_ONE_IN = 150;
const USUAL_BURST = 128;
/** The table is in order of family, so the lots this near to a function are mostly its relatives. */
const NEIGHBOURHOOD = 40;

export function drawSteps(dice: Dice, menu: Menu, view: boolean): Step[] {
  const draft = new Draft(dice, menu, view);
  const { lots, edges } = menu;
  let lot = dice.below(lots.length);
  if (edges.counts.length > 0 && dice.oneIn(BURST_ONE_IN)) {
    const limit = dice.pick(edges.counts);
    // The longer a burst, the rarer, so that each limit gets the same share of the time.
    if (dice.below(limit) < USUAL_BURST) draft.burst(limit + dice.below(3) - 1);
  }
  for (let aims = 1 + dice.below(MOST_AIMS); aims > 0; aims--) {
    draft.add(lots[lot]!, dice.oneIn(BEND_ONE_IN));
    const near = lot + dice.below(2 * NEIGHBOURHOOD) - NEIGHBOURHOOD;
    if (!dice.oneIn(6)) lot = dice.oneIn(2) && near >= 0 && near < lots.length ? near : dice.below(lots.length);
  }
  draft.showResults();
  return draft.steps;
}

class Draft implements CallScene {
  readonly steps: Step[] = [];
  readonly registers: U64[] = [];
  readonly edges: Edges;
  promises = 0;

  constructor(
    readonly dice: Dice,
    private readonly menu: Menu,
    private readonly view: boolean,
  ) {
    this.edges = menu.edges;
  }

  add(fn: HostFunction, bend: boolean): void {
    const { dice } = this;
    this.#prepareFor(fn);
    const args = this.#soundArguments(fn);
    // Two faults at once show which of them is checked first.
    for (let bends = bend && args.length > 0 ? dice.pick([1, 1, 1, 2]) : 0; bends > 0; bends--) {
      const at = dice.below(args.length);
      args[at] = bentArgument(fn.params[at]!.meaning, args[at]!, this);
    }
    this.#push(fn, args);
  }

  /** Takes the call to a limit on a count, such as that of logs, registers or promises. */
  burst(count: number): void {
    const fn = this.menu.functions.get(this.dice.pick(['log_utf8', 'write_register', 'promise_batch_create']));
    if (fn === undefined) return;
    const args = this.#soundArguments(fn);
    for (let index = 0; index < count; index++)
      this.#push(
        fn,
        args.map((arg, at) => (fn.params[at]!.meaning === 'register' ? [index] : arg)),
      );
  }

  /** Results and registers are no part of an outcome until the contract returns them. */
  showResults(): void {
    const { dice, registers, steps } = this;
    const last = steps.at(-1)!.fn.name;
    if (last === 'value_return' || last === 'promise_return') return;
    const register = registers.at(-1);
    if (register !== undefined && dice.oneIn(2)) return this.#pushNamed('value_return', [[U64_MAX, register]]);
    if (register !== undefined && dice.oneIn(2)) this.#pushNamed('read_register', [[register], [Address.output]]);
    if (!dice.oneIn(8)) this.#pushNamed('value_return', [[Address.outputEnd, Address.results]]);
  }

  #prepareFor({ name, params }: HostFunction): void {
    const { dice, steps } = this;
    // A view would be refused at the preparation, and never get to the function.
    if (this.view && name !== 'read_register') return;
    const needsPromise = this.promises === 0 && params.some(({ meaning }) => meaning === 'promise');
    const before = preparations.get(name) ?? (needsPromise ? ['promise_batch_create'] : undefined);
    if (before !== undefined && !steps.some(({ fn }) => before.includes(fn.name)) && !dice.oneIn(20))
      this.#addNamed(dice.pick(before));
    if (needsPromise && dice.oneIn(25)) this.#addNamed('promise_and');
  }

  #soundArguments({ name, params }: HostFunction): Operand[][] {
    const { dice } = this;
    const known = this.menu.recipes.get(name)?.(this);
    return params.map((param) => {
      if (known !== undefined && Object.hasOwn(known, param.name)) return known[param.name]!;
      const pool = poolFor(param);
      return pool !== undefined && !dice.oneIn(16) ? span(dice.pick(pool)) : soundArgument(param.meaning, this);
    });
  }

  #addNamed(name: string): void {
    const fn = this.menu.functions.get(name);
    if (fn !== undefined) this.add(fn, false);
  }

  /** A user may have removed the function, or given it other parameters. */
  #pushNamed(name: string, args: Operand[][]): void {
    const fn = this.menu.functions.get(name);
    const fits = fn?.wasmParams.length === 2 && fn.wasmParams.every((type) => type === 'i64');
    if (fits) this.steps.push({ fn, args });
  }

  #push(fn: HostFunction, args: Operand[][]): void {
    this.steps.push({ fn, args });
    if (whatItMakes(fn) === 'promise') this.promises++;
    if (fn.name === 'register_len' || fn.name === 'read_register') return;
    fn.params.forEach(({ meaning }, at) => meaning === 'register' && this.registers.push(args[at]![0] as U64));
  }
}
