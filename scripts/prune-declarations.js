// tsc writes a declaration file for each module, and a user's compiler never opens most of them.
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';

/** In `from './a.js'`, `import './a.js'` and `import("./a.js")`. */
const RELATIVE_IMPORT = /\b(?:from |import[ (])['"](\.\.?\/[^'"]*)\.js['"]/g;

/** Removes the declarations in `folder` that none of the files `entries` leads to. */
export function pruneDeclarations(folder, entries) {
  const reached = new Set(entries);
  for (const file of reached) {
    for (const [, module] of fs.readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)) {
      reached.add(join(dirname(file), `${module}.d.ts`));
    }
  }
  for (const name of fs.readdirSync(folder, { recursive: true })) {
    if (name.endsWith('.d.ts') && !reached.has(join(folder, name))) fs.rmSync(join(folder, name));
  }
}
