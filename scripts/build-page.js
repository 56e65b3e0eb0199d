// Bundles the flame graph page's script with its libraries, so that the package depends on none of them.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { rolldown } from 'rolldown';

/** Takes tsc's output of the script. Returns the source of a module that exports `script` and `licences`. */
export async function bundlePage(entry, root) {
  const build = await rolldown({
    input: entry,
    platform: 'browser',
    resolve: { modules: ['node_modules', join(root, 'node_modules')] },
    // The page has styles of its own.
    moduleTypes: { '.css': 'empty' },
  });
  const [{ code, moduleIds }] = (await build.generate({ format: 'iife', minify: true })).output;
  await build.close();
  if (/<\/script|<!--/i.test(code)) throw new Error("The page's script cannot stand inside a <script> element");

  const folders = new Set(moduleIds.flatMap((id) => /^.*node_modules[\\/][^\\/]+/.exec(id) ?? []));
  const licences = [...folders].map(noticeOf).sort().join('\n\n');
  return `export const script = ${JSON.stringify(code)};\nexport const licences = ${JSON.stringify(licences)};\n`;
}

function noticeOf(folder) {
  const { name, version } = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
  return `${name} ${version}\n\n${fs.readFileSync(join(folder, 'LICENSE'), 'utf8').trim()}`;
}
