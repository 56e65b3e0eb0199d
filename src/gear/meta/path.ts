import { quote } from '../../support/input-error.js';
import { MetadataError } from './metadata-error.js';

/** Well within the stack, and the end of any cycle in a type or a value. */
const MAX_DEPTH = 512;
const MAX_SHOWN = 12;

/** A field, a variant, a key or an index. The value in an Option has no step of its own. */
export type Step = string | number | undefined;

/** The place in a value that is being encoded or decoded: `Ledger.Transfer.amount`. */
export class Path {
  private readonly steps: Step[] = [];

  constructor(private readonly root: string) {}

  enter(step: Step): void {
    if (this.steps.push(step) > MAX_DEPTH) this.refuse(`the value is nested more than ${MAX_DEPTH} deep`);
  }

  leave(): void {
    this.steps.pop();
  }

  refuse(problem: string): never {
    throw new MetadataError(`${this.toString()}: ${problem}`);
  }

  toString(): string {
    const shown = this.steps.filter((step) => step !== undefined).map(show);
    if (shown.length > MAX_SHOWN) shown.splice(MAX_SHOWN / 2, shown.length - MAX_SHOWN, ' ... ');
    return this.root + shown.join('');
  }
}

function show(step: string | number): string {
  if (typeof step === 'number') return `[${step}]`;
  return /^[a-z_]\w{0,69}$/i.test(step) ? `.${step}` : `[${quote(step)}]`;
}
