// Joins tsc's declarations, and keeps only what an export leads to. The rest is ten times the size, and would ask a
// user's compiler for the DOM's types and for those of our libraries.
import { isAbsolute, join } from 'node:path';
import { rolldown } from 'rolldown';
import { dts } from 'rolldown-plugin-dts';

export const isLibrary = (specifier) => !specifier.startsWith('.') && !isAbsolute(specifier);

/** `entries` maps each entry point, such as "gear/index", to the names that it exports at run time. */
export async function bundleTypes({ entries, declarations, out }) {
  const build = await rolldown({
    cwd: declarations,
    input: Object.fromEntries([...entries.keys()].map((name) => [`${name}.d`, join(declarations, `${name}.d.ts`)])),
    external: isLibrary,
    plugins: [dts({ dtsInput: true, tsconfig: false }), { name: 'finish', generateBundle: finishing(entries) }],
  });
  await build.write({ dir: out, chunkFileNames: 'types/[name].js', minifyInternalExports: false });
  await build.close();
}

const finishing = (entries) => (options, chunks) => {
  for (const chunk of Object.values(chunks)) {
    if (chunk.isEntry) chunk.code = markTypes(chunk.code, entries.get(chunk.name.replace(/\.d$/, '')));
    // Node's types have no such namespace.
    if (/: WebAssembly\./.test(chunk.code)) chunk.code = `/// <reference lib="dom" />\n${chunk.code}`;
  }
};

/** The plugin forgets `export type` behind an `export *`, and would so promise classes that cannot be imported. */
function markTypes(code, values) {
  const mark = (item) => (item.startsWith('type ') || values.includes(item.split(' ').at(-1)) ? item : `type ${item}`);
  return code.replace(/^export \{ (.*) \};/m, (_, list) => `export { ${list.split(', ').map(mark).join(', ')} };`);
}
