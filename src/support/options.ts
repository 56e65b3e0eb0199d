import { nearMiss } from './near-miss.js';

const sets = new WeakMap<readonly string[], ReadonlySet<string>>();

/** Throws a TypeError unless `options` is an object with only these names. `what` is as in "an option of a call". */
export function refuseOthers(options: object, names: readonly string[], what: string): void {
  if (typeof options !== 'object' || options === null) throw new TypeError(`The options of ${what} must be an object`);
  if (!sets.has(names)) sets.set(names, new Set(names));
  const known = sets.get(names)!;
  for (const name in options) {
    if (known.has(name)) continue;
    const suggestion = nearMiss(name, names);
    const help =
      suggestion === undefined ? `the options are ${names.join(', ') || 'none'}` : `did you mean ${suggestion}?`;
    throw new TypeError(`${JSON.stringify(name)} is not an option of ${what}; ${help}`);
  }
}
