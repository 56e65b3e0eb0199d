// Copies each host function's errors from the reference page into the fuzzer, since the comments that they come from
// are not in the package. Run it with `npm run docs`.
import { readFileSync, writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

const page = readFileSync(new URL('../docs/host-functions.md', import.meta.url), 'utf8');
const file = new URL('../src/fuzz/near/function-errors.ts', import.meta.url);

const rows = [...page.matchAll(/^### (\w+)$.*?^- Fee: (.*?)\n- Errors: (.*?)$/gms)].map(([, name, fee, errors]) => {
  const kinds = [...errors.matchAll(/`(\w+)`/g)].map(([, kind]) => kind);
  return `${name}: '${[...kinds, ...(fee === 'none' ? [] : ['GasExceeded'])].sort().join(' ')}',`;
});

const source = `// Written by scripts/function-errors.js from docs/host-functions.md.
const errors = {
${rows.join('\n')}
};

/** How each of NEAR's host functions can fail. */
export const functionErrors: ReadonlyMap<string, readonly string[]> = new Map(
  Object.entries(errors).map(([name, kinds]) => [name, kinds.match(/\\w+/g) ?? []]),
);
`;
writeFileSync(file, await format(source, { ...(await resolveConfig(file)), parser: 'typescript' }));
