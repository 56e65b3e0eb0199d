import { span } from './arguments.js';
import { isData, type Call, type Operand, type Script, type Step } from './script.js';

/** The boldest cuts come first. Each result is smaller in some way and larger in none, so shrinking ends. */
export function* smallerScripts(script: Script): IterableIterator<Script> {
  const { calls, state, validators, lockedBalance } = script;
  for (const fewer of shorterLists(calls)) if (fewer.length > 0) yield { ...script, calls: fewer };
  for (const shrinkCall of [withFewerSteps, withPlainerContext, withSimplerArguments]) {
    for (const [index, call] of calls.entries()) {
      for (const smaller of shrinkCall(call)) yield { ...script, calls: calls.with(index, smaller) };
    }
  }
  for (const fewer of shorterLists(state)) yield { ...script, state: fewer };
  if (validators.length > 0) yield { ...script, validators: [] };
  if (lockedBalance > 0n) yield { ...script, lockedBalance: 0n };
}

/** Without the whole, then without each half, each quarter and so on. */
function* shorterLists<Item>(items: readonly Item[]): IterableIterator<Item[]> {
  for (let size = items.length; size > 0; size = size === 1 ? 0 : Math.ceil(size / 2)) {
    for (let start = 0; start < items.length; start += size) yield items.toSpliced(start, size);
  }
}

function* withFewerSteps({ context, steps, starvation }: Call): IterableIterator<Call> {
  for (const fewer of shorterLists(steps))
    yield { context, steps: fewer, starvation: starvation && fewer.includes(starvation.step) ? starvation : undefined };
}

function* withPlainerContext(call: Call): IterableIterator<Call> {
  if (call.starvation !== undefined) yield { ...call, starvation: undefined };
  for (const [field, value] of Object.entries(call.context))
    if (value !== undefined) yield { ...call, context: { ...call.context, [field]: undefined } };
}

function* withSimplerArguments({ context, steps, starvation }: Call): IterableIterator<Call> {
  for (const [index, step] of steps.entries()) {
    for (const [position, argument] of step.args.entries()) {
      for (const simpler of simplerArguments(argument)) {
        const changed: Step = { fn: step.fn, args: step.args.with(position, simpler) };
        yield {
          context,
          steps: steps.with(index, changed),
          starvation: starvation?.step === step ? { ...starvation, step: changed } : starvation,
        };
      }
    }
  }
}

function* simplerArguments(argument: readonly Operand[]): IterableIterator<Operand[]> {
  const [first, second] = argument as [Operand, Operand?];
  if (argument.some((operand) => operand !== 0)) yield argument.map(() => 0);
  if (second === undefined) return;
  if (isData(second) && first === second.bytes.length) {
    if (first > 1) yield span(second.bytes.slice(0, first >> 1));
  } else if (first !== 0 && second !== 0) {
    // Bytes from a register need an earlier step to fill it, which bytes from memory do not.
    if (first !== 1) yield [1, 0];
    yield [0, second];
    yield [first, 0];
  }
}
