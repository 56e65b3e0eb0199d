// What to call a host function with. Most of it follows from the meanings of its parameters; a sample says the rest.
import { utf8ToBytes } from '@noble/hashes/utils.js';
import { littleEndian } from '../../crypto/bytes.js';
import type { Schedule } from '../../costs/schedule.js';
import { PUBLIC_KEYS } from '../../fuzz/near/samples.js';
import type { CallContext } from '../../logic/context.js';
import type { HostFunction, HostParam } from '../../logic/host-function.js';
import type { Sizes } from './timings.js';

/** Bytes, or text as UTF-8, go into the contract's memory. A number is passed as it is, unless it is an amount. */
export type SampleArgument = Uint8Array | string | number | bigint;

/** Valid inputs for a function that does not do its real work on just any. */
export interface Sample {
  /** The sizes to try, by names of your choice. Default: a range of lengths for the bytes and texts that `args` omits. */
  readonly sizes?: Readonly<Record<string, readonly number[]>>;
  /** What the sizes count. Default: "byte". */
  readonly unit?: string;
  /** Arguments by the parameter's name. Any that are left out follow from their meanings. */
  readonly args?: (sizes: Sizes) => Readonly<Record<string, SampleArgument>>;
  /** What the function returns when it has done its work. Any other result stops it being timed. */
  readonly returns?: number | bigint;
}

export type Arguments = Readonly<Record<string, SampleArgument | { readonly register: number }>>;

/** A sample with the surroundings that NEAR's own functions need. */
export interface Recipe extends Omit<Sample, 'args'> {
  /** Tells this way of calling the function from its others. */
  readonly variant?: string;
  readonly args?: (sizes: Sizes) => Arguments;
  readonly context?: (sizes: Sizes) => CallContext;
  /** Host calls to make before the clock starts. */
  readonly before?: (sizes: Sizes) => (readonly [name: string, args: Arguments])[];
  /** The parameter whose bytes differ from call to call. */
  readonly unique?: string;
  /** The length of the value that each of those keys holds beforehand. */
  readonly stored?: (sizes: Sizes) => number;
}

const LENGTHS = [8, 64, 256, 1024, 4096, 16_384, 65_536];
const upTo = (most: number): number[] => [...new Set(LENGTHS.map((length) => Math.min(length, most)))];

/** Letters, so that the same bytes serve as text or as a method's name. */
export const letters = (length: number): Uint8Array => new Uint8Array(length).map((_, at) => 0x61 + ((at * 7) % 26));

const FIXED_LENGTHS = new Map(Object.entries({ method: 8, codeHash: 32, yieldId: 32, dataId: 32 }));

export function sizesFor(fn: HostFunction, recipe: Recipe, { limits }: Schedule): NonNullable<Sample['sizes']> {
  if (recipe.sizes !== undefined) return recipe.sizes;
  const given = recipe.args?.({}) ?? {};
  const longest = ({ name, meaning }: HostParam): number => {
    if (meaning === 'utf8' || meaning === 'utf16') return limits.max_total_log_length;
    if (meaning !== 'bytes' || FIXED_LENGTHS.has(name)) return 0;
    if (name === 'key') return limits.max_length_storage_key;
    return name === 'methods' ? limits.max_length_method_name : Infinity;
  };
  const sized = fn.params.filter((param) => longest(param) > 0 && !Object.hasOwn(given, param.name));
  return Object.fromEntries(sized.map((param) => [param.name, upTo(longest(param))]));
}

export function defaultArgument({ name, meaning }: HostParam, sizes: Sizes): SampleArgument {
  const length = Object.hasOwn(sizes, name) ? sizes[name]! : (FIXED_LENGTHS.get(name) ?? LENGTHS[0]!);
  switch (meaning) {
    case 'bytes':
    case 'utf8':
      return letters(length);
    case 'utf16':
      return letters(length).map((byte, at) => (at % 2 === 0 ? byte : 0));
    case 'accountId':
      return 'bob.near';
    case 'publicKey':
      return PUBLIC_KEYS[0]!;
    case 'amountOut':
    case 'pointer':
    case 'pointer32':
      return new Uint8Array(Math.max(length, 64));
    case 'register':
    case 'promise':
      return 0;
    case 'amount':
    case 'gas':
    case 'u64':
    case 'u32':
      return 1;
  }
}

/** The bytes that an argument puts in memory, or the number that it is. */
export function encode({ meaning }: HostParam, argument: SampleArgument): Uint8Array | bigint {
  if (typeof argument === 'string') return utf8ToBytes(argument);
  if (argument instanceof Uint8Array) return argument;
  return meaning === 'amount' ? littleEndian(argument, 16) : BigInt(argument);
}

/** nearcore charges more for reading a longer value. */
const LARGEST_SMALL_VALUE = 4000;

export function nearRecipes({ limits }: Schedule): Record<string, Recipe[]> {
  const key = upTo(limits.max_length_storage_key);
  const data = upTo(limits.max_yield_payload_size);
  const present: Recipe = { unique: 'key', stored: ({ value = 8 }) => value, returns: 1 };
  const lengths = (name: string): Recipe => ({ sizes: { [name]: LENGTHS } });
  return {
    read_register: [
      { ...lengths('destination'), before: (sizes) => [['write_register', { data: letters(sizes.destination!) }]] },
    ],
    input: [{ ...lengths('input'), context: ({ input }) => ({ input: letters(input!) }) }],
    promise_result: [
      {
        ...lengths('value'),
        args: () => ({ index: 0 }),
        context: ({ value }) => ({ promiseResults: [{ kind: 'value', value: letters(value!) }] }),
        returns: 1,
      },
    ],
    storage_write: [
      { unique: 'key', returns: 0 },
      { ...present, ...lengths('evicted'), variant: 'replacing', stored: ({ evicted }) => evicted! },
    ],
    storage_read: [
      { ...present, sizes: { key, value: upTo(LARGEST_SMALL_VALUE) } },
      { ...present, variant: 'large', sizes: { value: [4096, 8192, 16_384, 32_768, 65_536] } },
    ],
    storage_remove: [{ ...present, sizes: { key, value: LENGTHS } }],
    storage_has_key: [present],
    promise_and: [
      {
        sizes: { count: [2, 4, 8, 16, 32, 64, 128] },
        unit: 'promise',
        args: ({ count }) => ({ promises: new Uint8Array(8 * count!), count: count! }),
        before: () => [['promise_batch_create', {}]],
      },
    ],
    set_state_init_data_entry: [
      { unique: 'key', args: () => ({ action: 0 }), before: () => [['promise_batch_action_state_init', {}]] },
    ],
    promise_yield_create_with_id: [{ unique: 'yieldId' }],
    promise_yield_resume: [
      {
        sizes: { data },
        args: () => ({ dataId: { register: 0 } }),
        before: () => [['promise_yield_create', {}]],
        returns: 1,
      },
    ],
    promise_yield_resume_with_yield_id: [
      { sizes: { data }, before: () => [['promise_yield_create_with_id', {}]], returns: 1 },
    ],
    universal_state_init_to_account_id: [{ returns: 0 }],
  };
}
