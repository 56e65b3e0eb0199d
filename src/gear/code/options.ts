import { InputError, quote } from '../../support/input-error.js';
import { refuseOthers } from '../../support/options.js';
import { defaultSchedule, type GearSchedule } from '../schedule.js';
import { constantRules, Prices, scheduleRules, type GasRules } from './gas-rules.js';
import type { Passes } from './instrument.js';

const codeChecks = ['stackEnd', 'data', 'globalExports', 'start', 'exports', 'imports', 'types'] as const;

/** A group of checks that a test may skip. A module must always be valid, and import its memory. */
export type CodeCheck = (typeof codeChecks)[number];

/** With no options, code is treated as the chain treats it. All but `schedule` are for tests and tools. */
export interface CodeOptions {
  readonly schedule?: GearSchedule;
  /** Prices instead of the schedule's. `'constant'` is 1 for an instruction or a local; `'none'` adds no charges. */
  readonly rules?: GasRules | 'constant' | 'none';
  /** A stack height instead of the schedule's. `'none'` adds no stack limiter. */
  readonly stackLimit?: number | 'none';
  /** Exports the stack limiter's counter as `__gear_stack_height`. */
  readonly exportStackHeight?: boolean;
  /** Without the check `'stackEnd'`, a program has no stack end. */
  readonly skipChecks?: readonly CodeCheck[];
}

interface Settings {
  readonly limits: GearSchedule['limits'];
  readonly version: number;
  readonly checks: ReadonlySet<CodeCheck>;
  readonly passes: Passes;
}

const OPTION_NAMES = [
  'schedule',
  'rules',
  'stackLimit',
  'exportStackHeight',
  'skipChecks',
] satisfies (keyof CodeOptions)[];

export function settle(options: CodeOptions): Settings {
  refuseOthers(options, OPTION_NAMES, 'a Code');
  const { limits, instructionWeights } = options.schedule ?? defaultSchedule;
  const { rules = scheduleRules(instructionWeights), stackLimit = limits.stackHeight } = options;
  const { exportStackHeight = false, skipChecks = [] } = options;

  const unknown = skipChecks.find((check) => !codeChecks.includes(check));
  if (unknown !== undefined) {
    throw new InputError(`there is no check ${quote(unknown)}; the checks are ${codeChecks.join(', ')}`);
  }
  if (stackLimit !== 'none' && stackLimit !== stackLimit >>> 0) {
    throw new InputError(`the stack limit must be 'none' or a whole number below 2^32, not ${stackLimit}`);
  }
  if (typeof rules !== 'object' && rules !== 'constant' && rules !== 'none') {
    throw new InputError(`the rules must be 'constant', 'none' or an object, not ${quote(String(rules))}`);
  }
  return {
    limits,
    version: instructionWeights.version,
    checks: new Set(codeChecks.filter((check) => !skipChecks.includes(check))),
    passes: {
      prices: rules === 'none' ? undefined : new Prices(rules === 'constant' ? constantRules : rules),
      stackLimit: stackLimit === 'none' ? undefined : stackLimit,
      exportStackHeight,
    },
  };
}
