// What the metering runner takes from a list. Nothing here loads the SCALE library or a hash.
import { keyOf, readEntries } from './entries.js';
import { ExecutorParamsError, type ExecutorParams } from './params.js';
import { checkEntries, settingOf } from './soundness.js';

/** The parameters that a JavaScript host can enforce. */
export interface ExecutorLimits {
  /** In pages of 64 KiB, if the list sets it. */
  readonly maxMemoryPages: number | undefined;
  /** In values. */
  readonly stackLogicalMax: number;
  readonly bulkMemory: boolean;
}

/** @throws ExecutorParamsError with every problem, if the list is malformed or unsound. */
export function executorLimits(params: ExecutorParams): ExecutorLimits {
  const { entries, malformed } = readEntries(params);
  // A malformed entry may be one side of a comparison, and a default in its place would make up a problem.
  const unsound = checkEntries(entries).problems.filter(
    ({ rule }) => malformed.length === 0 || rule === 'duplicate' || rule === 'range',
  );
  const problems = [...malformed, ...unsound.map(({ message }) => message)];
  if (problems.length > 0) throw new ExecutorParamsError(problems);

  const pages = entries.find((entry) => keyOf(entry) === 'MaxMemoryPages')?.value;
  return {
    maxMemoryPages: pages === undefined ? undefined : Number(pages),
    stackLogicalMax: Number(settingOf(entries, 'StackLogicalMax').value),
    bulkMemory: entries.some((entry) => keyOf(entry) === 'WasmExtBulkMemory'),
  };
}
