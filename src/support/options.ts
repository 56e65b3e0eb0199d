import { nearMiss } from './near-miss.js';

const sets = new WeakMap<readonly string[], ReadonlySet<string>>();

/** Throws a TypeError unless `options` is an object with only these names. `what` is as in "an option of a call". */
export function refuseOthers(options: object, names: readonly string[], what: string): void {
  if (typeof options !== 'object' || options === null) throw new TypeError(`The options of ${what} must be an object`);
  if (!sets.has(names)) sets.set(names, new Set(names));
  const known = sets.get(names)!;
  for (const name in options) {
    if (!known.has(name))
      throw new TypeError(`${JSON.stringify(name)} is not an option of ${what}; ${optionHelp(name, names)}`);
  }
}

/** What to tell someone who gave `name`, which is none of `names`. */
export function optionHelp(name: string, names: readonly string[]): string {
  const suggestion = nearMiss(name, names);
  return suggestion === undefined ? `the options are ${names.join(', ') || 'none'}` : `did you mean ${suggestion}?`;
}
