import { u64FromBits, type U64 } from '../support/u64.js';
import { entriesOf, keyOf, type Entry } from './entries.js';
import type { ExecutorParams } from './params.js';

export interface ParamFinding {
  readonly rule: 'duplicate' | 'range' | 'nativeStack' | 'timeoutOrder';
  /** Such as `MaxMemoryPages`, or `PvfExecTimeout.Backing` for one that has kinds. */
  readonly param: string;
  /** For a duplicate, how many times it is given. */
  readonly value: U64;
  readonly bound: U64;
  readonly message: string;
}

export interface Soundness {
  /** There are no problems, though there may be warnings. */
  readonly sound: boolean;
  readonly problems: readonly ParamFinding[];
  readonly warnings: readonly ParamFinding[];
}

const MIB = 2n ** 20n;

const ranges: Readonly<Record<string, readonly [min: bigint, max: bigint]>> = {
  MaxMemoryPages: [1n, 65_536n],
  StackLogicalMax: [1024n, 131_072n],
  PrecheckingMaxMemory: [256n * MIB, 16_384n * MIB],
};

const defaults = {
  StackLogicalMax: 65_536n,
  StackNativeMax: 256n * MIB,
  'PvfPrepTimeout.Precheck': 60_000n,
  'PvfPrepTimeout.Prepare': 360_000n,
  'PvfExecTimeout.Backing': 2000n,
  'PvfExecTimeout.Approval': 12_000n,
} as const;

/** Bytes of native stack for each value of the logical one. With too few, the native stack could run out first. */
const NATIVE_RATIO = { min: 128n, usualMax: 512n } as const;

/** One side of a comparison. */
interface Setting {
  readonly key: string;
  readonly value: bigint;
  readonly isDefault: boolean;
}

/**
 * Finds every problem of a list. It is sound exactly when polkadot-primitives' `check_consistency` passes it.
 *
 * @throws ExecutorParamsError if the list is malformed.
 */
export function checkExecutorParams(params: ExecutorParams): Soundness {
  return checkEntries(entriesOf(params));
}

export function checkEntries(entries: readonly Entry[]): Soundness {
  const setting = (key: keyof typeof defaults): Setting => settingOf(entries, key);
  const [logical, native] = [setting('StackLogicalMax'), setting('StackNativeMax')];
  const problems = [
    ...duplicates(entries),
    ...entries.flatMap(outOfRange),
    ...smallNativeStack(logical, native),
    ...misordered(setting('PvfPrepTimeout.Precheck'), setting('PvfPrepTimeout.Prepare')),
    ...misordered(setting('PvfExecTimeout.Backing'), setting('PvfExecTimeout.Approval')),
  ];
  return { sound: problems.length === 0, problems, warnings: largeNativeStack(logical, native) };
}

/** Of a parameter given twice, the first counts, as in Polkadot's own look-ups. */
export function settingOf(entries: readonly Entry[], key: keyof typeof defaults): Setting {
  const given = entries.find((entry) => keyOf(entry) === key)?.value;
  return { key, value: given ?? defaults[key], isDefault: given === undefined };
}

function duplicates(entries: readonly Entry[]): ParamFinding[] {
  return [...new Set(entries.map(keyOf))].flatMap((key) => {
    const copies = entries.filter((entry) => keyOf(entry) === key);
    if (copies.length === 1) return [];
    const values = copies[0]!.value === undefined ? '' : ` (${copies.map(({ value }) => value).join(', ')})`;
    const message = `${key} is given ${copies.length} times${values}, but may be given only once`;
    return [finding('duplicate', key, BigInt(copies.length), 1n, message)];
  });
}

function outOfRange({ variant: { name }, value }: Entry): ParamFinding[] {
  const range = ranges[name];
  if (range === undefined || value === undefined) return [];
  const [min, max] = range;
  if (min <= value && value <= max) return [];
  return [finding('range', name, value, value < min ? min : max, `${name} is ${value}, but must be ${min} to ${max}`)];
}

function smallNativeStack(logical: Setting, native: Setting): ParamFinding[] {
  const bound = NATIVE_RATIO.min * logical.value;
  if (native.value >= bound) return [];
  const message = `${state(native)}, but must be at least ${bound}: ${NATIVE_RATIO.min} times ${mention(logical)}`;
  return [finding('nativeStack', native.key, native.value, bound, message)];
}

/** Only a warning, and only with both given, since Polkadot's own defaults are 4,096 times apart. */
function largeNativeStack(logical: Setting, native: Setting): ParamFinding[] {
  const bound = NATIVE_RATIO.usualMax * logical.value;
  if (logical.isDefault || native.isDefault || native.value <= bound) return [];
  const message = `${state(native)}, which is more than ${bound}: ${NATIVE_RATIO.usualMax} times ${mention(logical)}`;
  return [finding('nativeStack', native.key, native.value, bound, message)];
}

function misordered(strict: Setting, lenient: Setting): ParamFinding[] {
  if (lenient.value > strict.value) return [];
  const message = `${state(lenient)}, but must be above ${mention(strict)}`;
  return [finding('timeoutOrder', lenient.key, lenient.value, strict.value, message)];
}

function state({ key, value, isDefault }: Setting): string {
  return `${key} is ${value}${isDefault ? ' by default' : ''}`;
}

function mention({ key, value, isDefault }: Setting): string {
  return `${key} (${value}${isDefault ? ' by default' : ''})`;
}

function finding(
  rule: ParamFinding['rule'],
  param: string,
  value: bigint,
  bound: bigint,
  message: string,
): ParamFinding {
  return { rule, param, value: u64FromBits(value), bound: u64FromBits(bound), message };
}
