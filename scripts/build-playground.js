// Makes the playground: static files that refer to each other by relative paths, and to nothing else.
import * as fs from 'node:fs';
import { join } from 'node:path';
import { rolldown } from 'rolldown';

const NEAR_EXAMPLES = ['token.wasm', 'vault.wasm'];

/** `modules` is tsc's output of src/. Whatever is in `out` is replaced, such as declarations that nobody can import. */
export async function buildPlayground({ root, modules, out }) {
  fs.rmSync(out, { recursive: true, force: true });
  const sources = join(root, 'src/playground/static');
  fs.cpSync(sources, out, { recursive: true, filter: (path) => !path.endsWith('.wat') });
  for (const name of NEAR_EXAMPLES)
    fs.copyFileSync(join(root, 'test/contracts/near/wasm', name), join(out, 'examples', name));

  // Apart, so that the page loads none of the engine.
  const bundled = await Promise.all(['page', 'worker'].map((name) => bundle(name, { root, modules, out })));
  const packages = new Set(
    bundled.flat().flatMap((id) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []),
  );
  const notices = [
    ...[root, ...[...packages].sort()].map(noticeOf),
    fs.readFileSync(join(sources, 'licences.txt'), 'utf8'),
  ];
  fs.writeFileSync(join(out, 'licences.txt'), notices.join(`\n\n${'-'.repeat(80)}\n\n`));
}

/** Returns the paths of the modules that went in. */
async function bundle(name, { root, modules, out }) {
  const build = await rolldown({
    input: { [name]: join(modules, 'playground', name, 'main.js') },
    platform: 'browser',
    resolve: { modules: ['node_modules', join(root, 'node_modules')] },
    // A profiler can write a page of its own, with D3 in it. The playground never asks for that.
    external: (specifier) => specifier.endsWith('/page/document.js'),
    makeAbsoluteExternalsRelative: false,
  });
  const { output } = await build.write({
    dir: out,
    chunkFileNames: `${name}/[name].js`,
    minify: true,
    comments: false,
  });
  await build.close();
  return output.flatMap(({ moduleIds = [] }) => moduleIds);
}

/** A package that ships no licence file is credited as its manifest has it. */
function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(fs.readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = fs.readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const terms = file
    ? fs.readFileSync(join(folder, file), 'utf8')
    : `By ${author.name ?? author}. Licence: ${license}.`;
  return `${name} ${version}\n\n${terms.trim()}`;
}
