// What the meanings of a function's parameters cannot say.
import type { HostParam } from '../../logic/host-function.js';
import { span, type Scene } from './arguments.js';
import * as sample from './samples.js';
import type { Operand } from './script.js';

export interface CallScene extends Scene {
  /** How many promises the call has made. */
  readonly promises: number;
}

/** Sound arguments that only make sense together, by parameter. The others come from their meanings. */
export type Recipe = (scene: CallScene) => Readonly<Record<string, Operand[]>>;

const writtenRegister = ({ dice, registers }: Scene): Operand[] => [registers.length > 0 ? dice.pick(registers) : 0];

export const recipes: Readonly<Record<string, Recipe>> = {
  read_register: (scene) => ({ source: writtenRegister(scene) }),
  write_register: ({ dice }) => ({ data: span(dice.pick(dice.pick(REGISTER_CONTENTS))) }),
  promise_and({ dice, edges, promises }) {
    const count = dice.oneIn(20) ? dice.pick(edges.counts) + dice.below(2) : dice.below(4);
    // Each is a little-endian u64, of which the first byte is enough.
    const bytes = new Uint8Array(8 * count);
    for (let index = 0; index < count; index++) bytes[8 * index] = dice.below(Math.max(1, promises));
    return { promises: [{ bytes }], count: [count] };
  },
  set_state_init_data_entry: ({ dice }) => ({ action: [{ made: 'action', back: dice.oneIn(4) ? 1 : 0 }] }),
};

/** Something for each meaning that can come from a register. */
const REGISTER_CONTENTS = [sample.KEYS, sample.TEXTS, sample.ACCOUNTS, sample.PUBLIC_KEYS, sample.HASHES];

const POOLS = new Map([
  ['key', sample.KEYS],
  ['method', sample.METHODS],
  ['methods', sample.METHODS],
  ['codeHash', sample.HASHES],
  ['yieldId', sample.HASHES],
  ['dataId', sample.DATA_IDS],
]);

/** The values that a `bytes` parameter of this name should mostly take, in a user's function too. */
export function poolFor({ name, meaning }: HostParam): readonly Uint8Array[] | undefined {
  return meaning === 'bytes' ? POOLS.get(name) : undefined;
}

/** A function that should mostly come after one of some others. One that takes a promise needs no entry. */
export const preparations: ReadonlyMap<string, readonly string[]> = new Map([
  ['read_register', ['write_register', 'input', 'random_seed']],
  ['promise_and', ['promise_batch_create']],
  ['set_state_init_data_entry', ['promise_batch_action_state_init', 'promise_batch_action_state_init_by_account_id']],
  ['promise_yield_resume', ['promise_yield_create', 'promise_yield_create_with_id']],
  ['promise_yield_resume_with_yield_id', ['promise_yield_create_with_id']],
]);

/** Each call of these takes as long as a whole script of the others. */
export const SLOW = /^(alt_bn128_|bls12381_|ecrecover$)|_verify$/;
