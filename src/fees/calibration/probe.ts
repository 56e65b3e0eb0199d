// One call, laid out in the harness's memory.
import { concatBytes } from '@noble/hashes/utils.js';
import { littleEndian } from '../../crypto/bytes.js';
import type { CallContext } from '../../logic/context.js';
import type { HostFunction } from '../../logic/host-function.js';
import { hostFunctions } from '../../logic/host-functions.js';
import { U64_MAX, u64FromBits, type U64 } from '../../support/u64.js';
import { Address } from './harness.js';
import { defaultArgument, encode, letters, type Arguments } from './samples.js';
import type { Subject } from './subjects.js';
import type { Sizes } from './timings.js';

export interface Probe {
  /** Whether the function is the user's, and so may throw at inputs that it was never meant for. */
  readonly isOwn: boolean;
  readonly sizes: Sizes;
  readonly context: CallContext;
  /** What goes into memory at `Address.table`. */
  readonly image: Uint8Array;
  readonly before: readonly { readonly fn: HostFunction; readonly values: U64[] }[];
  readonly returns: bigint | undefined;
  /** Bytes that begin with the call's number and then the batch's, as u32s. */
  readonly unique: { readonly address: number; readonly bytes: Uint8Array } | undefined;
  readonly stored: Uint8Array | undefined;
}

export function probeOf({ fn, recipe, isOwn = false }: Subject, sizes: Sizes): Probe {
  const chunks: Uint8Array[] = [];
  let end: number = Address.data;
  let unique: Probe['unique'];

  function place(called: HostFunction, given: Arguments): bigint[] {
    const unknown = Object.keys(given).find((name) => !called.params.some((param) => param.name === name));
    if (unknown !== undefined) throw new TypeError(`The sample of ${fn.name} gives ${unknown}, which is no parameter`);
    return called.params.flatMap((param) => {
      const isSubject = called === fn;
      const argument = Object.hasOwn(given, param.name)
        ? given[param.name]!
        : defaultArgument(param, isSubject ? sizes : {});
      if (typeof argument === 'object' && 'register' in argument) return [U64_MAX, BigInt(argument.register)];
      const bytes = encode(param, argument);
      const hasLength = param.wasmTypes.length === 2;
      if (typeof bytes === 'bigint') {
        if (hasLength) throw new TypeError(`The sample of ${fn.name} must give bytes or text for ${param.name}`);
        return [BigInt.asUintN(64, bytes)];
      }
      const address = end;
      chunks.push(bytes);
      end += bytes.length;
      if (isSubject && param.name === recipe.unique) unique = { address, bytes };
      return hasLength ? [BigInt(bytes.length), BigInt(address)] : [BigInt(address)];
    });
  }

  const needsPromise = fn.params.some(({ meaning }) => meaning === 'promise');
  const steps = [...(needsPromise ? [['promise_batch_create', {}] as const] : []), ...(recipe.before?.(sizes) ?? [])];
  const before = steps.map(([name, args]) => {
    const step = hostFunctions.find((row) => row.name === name)!;
    return { fn: step, values: place(step, args).map(u64FromBits) };
  });
  const values = place(fn, recipe.args?.(sizes) ?? {});
  const table = new Uint8Array(Address.data - Address.table);
  [unique?.address ?? Address.spare, ...values].forEach((value, at) => table.set(littleEndian(value, 8), 8 * at));
  return {
    isOwn,
    sizes,
    context: recipe.context?.(sizes) ?? {},
    image: concatBytes(table, ...chunks),
    before,
    returns: recipe.returns === undefined ? undefined : BigInt(recipe.returns),
    unique,
    stored: recipe.stored && letters(recipe.stored(sizes)),
  };
}
