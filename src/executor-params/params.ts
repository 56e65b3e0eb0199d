import type { U64 } from '../support/u64.js';

/** One entry of the list, in the form that its JSON has. Sizes are in bytes, and timeouts in milliseconds. */
export type ExecutorParam =
  | { readonly MaxMemoryPages: number }
  | { readonly StackLogicalMax: number }
  | { readonly StackNativeMax: number }
  | { readonly PrecheckingMaxMemory: U64 }
  // `Lenient` is the former name of `Prepare`: it is read, and never written.
  | { readonly PvfPrepTimeout: readonly [kind: 'Precheck' | 'Prepare' | 'Lenient', milliseconds: U64] }
  | { readonly PvfExecTimeout: readonly [kind: 'Backing' | 'Approval', milliseconds: U64] }
  | 'WasmExtBulkMemory'
  | { readonly EnabledHostFunction: 'EccRfc163' };

/** Polkadot's executor parameters. Any may be absent, and their order counts in the hash. */
export type ExecutorParams = readonly ExecutorParam[];

/** Parameters that cannot be read or used, with everything that is wrong with them. */
export class ExecutorParamsError extends Error {
  override readonly name = 'ExecutorParamsError';

  constructor(readonly problems: readonly string[]) {
    super(
      problems.length === 1
        ? `invalid executor parameters: ${problems[0]}`
        : `invalid executor parameters, with ${problems.length} problems:\n  ${problems.join('\n  ')}`,
    );
  }
}
