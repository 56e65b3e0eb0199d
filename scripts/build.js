// Brings dist/ up to date. tsc compiles src/ and writes the declarations; Rolldown then joins the modules into a few
// files, because Node takes longer to load 160 small modules than to run a contract. No module is in two files, so the
// commands and every entry point share one copy of each class. Dependencies stay outside, and nothing is minified.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { rolldown } from 'rolldown';
import { bundlePage } from './build-page.js';
import { buildPlayground } from './build-playground.js';
import { bundleTypes, isLibrary } from './build-types.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');
const manifest = JSON.parse(fs.readFileSync(join(root, 'package.json'), 'utf8'));
const executables = Object.values(manifest.bin);

/** near-workspaces for JavaScript takes a folder, and looks in it for this name. As a `bin` it would hide the real one. */
const SANDBOX_ALIAS = 'bin/near-sandbox';

/**
 * Modules that are opened by their path, and so must keep it. Any other may move to dist/chunks/, so a path that
 * starts from `import.meta.url` belongs in a file one folder below src/, and begins with "../".
 */
const OPENED_BY_PATH = [
  'node/fork/worker',
  'node/fuzz-worker',
  ...['alt-bn128', 'bls12381', 'ed25519', 'ml-dsa', 'p256', 'secp256k1'].map((part) => `crypto/noble/${part}`),
];

/** Modules that tests and benchmarks import from dist/, though the package does not export them. */
const INTERNALS = [
  'crypto/backend',
  'crypto/on-demand',
  'node/wat',
  'replay/compare',
  'replay/replay',
  'wasm/code-writer',
  'wasm/features',
  'wasm/module-editor',
  'wasm/opcodes',
  'wasm/read-module',
  'wasm/write-module',
];

/** What a plain `gasworks call` loads, with all that these import. */
const START_UP = ['cli/program', 'cli/call', 'cli/report', 'node/crypto/install'];

/**
 * Left alone, a bundler makes a chunk for each set of importers, which is some 40 for those modules. These few, by
 * folder, still keep Node out of browsers and NEAR out of Gear. All other modules are split in the usual way.
 */
const START_UP_CHUNKS = {
  support: ['support'],
  wasm: ['wasm', 'metering'],
  near: ['crypto', 'costs', 'logic', 'vm', 'chain', 'replay'],
  node: ['node'],
  cli: ['cli'],
};

const staging = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'gasworks-build-')));
const [modules, declarations, built] = ['src', 'types', 'dist'].map((name) => join(staging, name));
try {
  // As with tsc alone, a type error fails the build but does not hold back its files.
  process.exitCode = compile();
  await embedPage();
  await bundleTypes({ entries: await bundle(), declarations, out: built });
  await buildPlayground({ root, modules, out: join(built, 'playground') });
  addSandboxAlias();
  publish();
} finally {
  fs.rmSync(staging, { recursive: true, force: true });
}

function compile() {
  const flags = ['--emitDeclarationOnly', 'false', '--outDir', modules, '--declarationDir', declarations];
  const tsc = ['node_modules/typescript/bin/tsc', ...flags];
  return spawnSync(process.execPath, tsc, { cwd: root, stdio: 'inherit' }).status ?? 1;
}

/** A copy goes into src/, where git ignores it, for the tests that run the sources. */
async function embedPage() {
  const source = await bundlePage(join(modules, 'profile/page/main.js'), root);
  fs.writeFileSync(join(modules, 'profile/page/bundle.js'), source);
  const copy = join(root, 'src/profile/page/bundle.js');
  if (!fs.existsSync(copy) || fs.readFileSync(copy, 'utf8') !== source) fs.writeFileSync(copy, source);
}

/** Returns the names that each of the package's entry points exports. */
async function bundle() {
  const entries = modulesAmong(pathsIn(manifest.exports));
  const published = [...entries, ...modulesAmong(executables)];
  const build = await rolldown({
    cwd: staging,
    input: Object.fromEntries(
      [...published, ...OPENED_BY_PATH, ...INTERNALS].map((name) => [name, join(modules, `${name}.js`)]),
    ),
    external: isLibrary,
    platform: 'neutral',
    preserveEntrySignatures: 'strict',
  });
  const { output } = await build.write({
    dir: built,
    chunkFileNames: 'chunks/[name].js',
    minifyInternalExports: false,
    comments: { jsdoc: false },
    codeSplitting: {
      groups: Object.entries(START_UP_CHUNKS).map(([name, folders]) => ({
        debugName: name,
        name: (id, graph) => (folders.includes(folderOf(id)) && isInStartUp(id, graph) ? name : undefined),
      })),
    },
  });
  await build.close();
  return new Map(entries.map((name) => [name, output.find((chunk) => chunk.fileName === `${name}.js`).exports]));
}

function addSandboxAlias() {
  fs.mkdirSync(dirname(join(built, SANDBOX_ALIAS)));
  fs.writeFileSync(join(built, SANDBOX_ALIAS), "#!/usr/bin/env node\nimport('../cli/sandbox.js');\n");
}

function modulesAmong(paths) {
  return paths.flatMap((path) => /dist\/(.*)\.js$/.exec(path)?.[1] ?? []);
}

function pathsIn(target) {
  return typeof target === 'string' ? [target] : Object.values(target).flatMap(pathsIn);
}

function folderOf(id) {
  return relative(modules, id).split(sep)[0];
}

function isInStartUp(id, graph) {
  const importers = new Set([id]);
  for (const each of importers) for (const next of graph.getModuleInfo(each).importers) importers.add(next);
  return START_UP.some((name) => importers.has(join(modules, `${name}.js`)));
}

/** Writes only what has changed, so a test that is running meanwhile finds every file. Then removes what is stale. */
function publish() {
  const fresh = new Set(fs.readdirSync(built, { recursive: true }));
  for (const name of fresh) {
    const [from, to] = [join(built, name), join(dist, name)];
    if (fs.statSync(from).isDirectory()) continue;
    if (fs.existsSync(to) && fs.readFileSync(to).equals(fs.readFileSync(from))) continue;
    fs.mkdirSync(dirname(to), { recursive: true });
    fs.copyFileSync(from, to);
  }
  for (const name of fs.readdirSync(dist, { recursive: true })) {
    if (!fresh.has(name)) fs.rmSync(join(dist, name), { recursive: true, force: true });
  }
  for (const path of [...executables, `dist/${SANDBOX_ALIAS}`]) fs.chmodSync(join(root, path), 0o755);
}
