// Installs the package as a stranger would, outside the checkout. It needs the registry, so `npm test` leaves it to
// `npm run test:install`. With INSTALL_FROM=git, it installs the last commit from a git URL.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { CHECKOUT, copyFromCheckout, pack, shell } from './source.js';

const MAX_INSTALLED_BYTES = 15_000_000;
const BLOCK = 4096;

/** Not devDependencies: a git install would fetch them too, and two versions of TypeScript both want to be `tsc`. */
const TOOLS = {
  '@arethetypeswrong/cli': '0.18.5',
  publint: '0.3.25',
  typescript: '5.9.3',
};

const manifest = JSON.parse(fs.readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
const entryPoints = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => manifest.name + path.slice(1));
const readme = fs.readFileSync(join(CHECKOUT, 'README.md'), 'utf8');

function install(folder, dependencies) {
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module', dependencies }));
  shell('npm install --prefer-offline --no-audit --no-fund', folder);
}

/** As `du` counts on most file systems, where a file or folder takes whole blocks. */
function sizeOnDisk(path) {
  const stats = fs.lstatSync(path);
  if (!stats.isDirectory()) return Math.ceil(stats.size / BLOCK) * BLOCK;
  return fs.readdirSync(path).reduce((sum, name) => sum + sizeOnDisk(join(path, name)), BLOCK);
}

describe('the installed package', function () {
  this.timeout(600_000);
  let folder, project, tools, tarball;

  before(() => {
    folder = fs.mkdtempSync(join(tmpdir(), 'gasworks install '));
    [project, tools] = [join(folder, 'project'), join(folder, 'tools')];
    tarball = pack(folder).filename;
    const fromGit = process.env.INSTALL_FROM === 'git';
    install(project, { gasworks: fromGit ? `git+${pathToFileURL(CHECKOUT)}` : `file:../${tarball}` });
    install(tools, TOOLS);
    copyFromCheckout('test/contracts', project);
  });

  after(() => fs.rmSync(folder, { recursive: true, force: true }));

  function node(args, input) {
    const options = { cwd: project, input, encoding: 'utf8', env: { ...process.env, NODE_PATH: '' } };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, options);
    assert.equal(status, 0, stdout + stderr);
    return stdout;
  }
  const runModule = (source) => node(['--input-type=module'], source);
  const bin = (name) => join(project, 'node_modules/gasworks', manifest.bin[name]);
  const npx = (command, cwd = project) => shell(`npx --offline --no -- ${command}`, cwd);

  /** Starts a server, and gives `use` the address that it prints. */
  async function whileServing(args, stream, use) {
    const child = spawn(process.execPath, args, { cwd: project });
    const closed = once(child, 'close');
    try {
      for await (const line of createInterface(child[stream])) {
        const url = /http:\/\/127\.0\.0\.1:\d+/.exec(line);
        if (url) return await use(url[0]);
      }
      assert.fail('The server did not start');
    } finally {
      child.kill();
      child[stream].resume();
      await closed;
    }
  }

  it('takes under 15 MB', () => {
    const size = sizeOnDisk(join(project, 'node_modules'));
    console.log(`\n  The installed package takes ${(size / 1e6).toFixed(1)} MB`);
    assert.ok(size < MAX_INSTALLED_BYTES);
  });

  it('passes publint', () => npx(`publint run ../${tarball} --strict`, tools));

  // .attw.json waives the one rule which says that Node cannot require an ES module. Ours can, as is tested below.
  it('passes are-the-types-wrong', () => npx(`attw ../${tarball} --config-path ../clone/.attw.json`, tools));

  it("runs the README's samples", () => {
    const samples = [...readme.matchAll(/^```js\n(.*?)^```/gms)].map(([, sample]) => sample);
    assert.notEqual(samples.length, 0);
    for (const sample of samples) {
      const promised = [...sample.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
      const printed = runModule(sample).split('\n');
      assert.deepEqual(
        printed.filter((line) => promised.includes(line)),
        promised,
      );
    }
  });

  it("runs the README's calls from the command line", function () {
    if (process.platform === 'win32') this.skip(); // They are quoted for a POSIX shell.
    const commands = [...readme.matchAll(/^(?:\$ )?npx (gasworks call .*)/gm)].map(([, command]) => command);
    assert.notEqual(commands.length, 0);
    for (const command of commands) assert.match(npx(command), / gas\b/);
  });

  it('has both commands', () => {
    assert.match(npx('gasworks call test/contracts/near/wasm/compute.wasm noop'), /199,207,844,767 gas/);
    assert.ok(npx('gasworks-sandbox --version').includes(manifest.version));
  });

  it("finds the fuzzer's worker and libraries", () => npx('gasworks fuzz --seed 1 --runs 20 --jobs 2'));

  it('serves the playground', () =>
    whileServing([bin('gasworks'), 'playground', '--port', '0'], 'stdout', async (url) => {
      for (const path of ['/', '/page.js', '/worker.js', '/examples/token.wasm']) {
        assert.equal((await fetch(url + path, { method: 'HEAD' })).status, 200, path);
      }
    }));

  it('serves a sandbox, and forks it', () => {
    const sandbox = [bin('gasworks-sandbox'), '--home', 'home'];
    node([...sandbox, 'init', '--chain-id', 'localnet']);
    return whileServing([...sandbox, 'run', '--rpc-addr', '127.0.0.1:0'], 'stderr', (url) => {
      const program = `
        import { forkChain } from 'gasworks/chain';
        console.log(forkChain({ url: '${url}' }).balanceOf('test.near') > 0n);`;
      assert.equal(runModule(program), 'true\n');
    });
  });

  it('gives the same from `require` as from `import`', () => {
    const program = `
      const assert = require('node:assert/strict');
      const required = ${JSON.stringify(entryPoints)}.map((name) => [name, require(name)]);
      for (const [name, exports] of required) import(name).then((same) => assert.deepEqual({ ...exports }, { ...same }));`;
    node(['--input-type=commonjs'], program);
  });

  describe('has types that name just what it exports, for a strict consumer', () => {
    const withNode = ['--lib', 'es2022', '--types', 'node', '--typeRoots', join(CHECKOUT, 'node_modules/@types')];
    const withDom = ['--lib', 'es2022,dom'];

    /** Writes a program that compiles only if the declared values are those that there are at run time. */
    function writeConsumer(files, names, conditionless = false) {
      const lines = names.map((name, index) => {
        const target = manifest.exports[`.${name.slice(manifest.name.length)}`];
        const from = conditionless ? `./node_modules/gasworks/${target.default}` : name;
        const keys = runModule(`console.log(Object.keys(await import('${from}')).map((key) => key + ': true').join())`);
        return `import * as m${index} from '${name}';\nexport const k${index}: Record<keyof typeof m${index}, true> = {${keys}};\n`;
      });
      for (const file of files) fs.writeFileSync(join(project, file), lines.join(''));
    }

    before(() => {
      writeConsumer(['node.ts', 'node.cts'], entryPoints);
      writeConsumer(['browser.ts'], entryPoints, true);
      // Only the metering toolkit speaks of `WebAssembly`, and so brings the DOM's types with it.
      const rest = entryPoints.filter((name) => name !== 'gasworks/metering').map((name) => `import '${name}';\n`);
      fs.writeFileSync(join(project, 'no-dom.ts'), `${rest.join('')}// @ts-expect-error\ndocument;\n`);
    });

    for (const [compiler, installedIn] of [
      ['TypeScript 5', () => tools],
      ['our TypeScript', () => CHECKOUT],
    ]) {
      for (const [setting, flags] of Object.entries({
        'nodenext, as a module and as CommonJS': ['--module', 'nodenext', ...withDom, 'node.ts', 'node.cts'],
        "nodenext, with Node's types": ['--module', 'nodenext', ...withNode, 'node.ts'],
        "nodenext, with Node's types and never the DOM's": ['--module', 'nodenext', ...withNode, 'no-dom.ts'],
        bundler: ['--module', 'esnext', '--moduleResolution', 'bundler', ...withDom, 'browser.ts'],
      })) {
        it(`${compiler}, ${setting}`, () => {
          const tsc = join(installedIn(), 'node_modules/typescript/bin/tsc');
          node([tsc, '--noEmit', '--strict', '--target', 'es2022', '--skipDefaultLibCheck', ...flags]);
        });
      }
    }
  });

  // Last, since it installs them.
  it('names the optional peers that it lacks, and works once that advice is taken', () => {
    fs.writeFileSync(join(project, 'a.wat'), '(module (func (export "main")))');
    const call = [bin('gasworks'), 'call', 'a.wat', 'main'];
    const fast = `
      import { fastCryptography } from 'gasworks';
      console.log(await fastCryptography().then(() => 'loaded', (error) => error.message));`;
    const complaints = [spawnSync(process.execPath, call, { cwd: project, encoding: 'utf8' }).stderr, runModule(fast)];
    const advised = complaints.flatMap((complaint) => /npm install (.*)/.exec(complaint)[1].split(' '));
    assert.deepEqual(
      advised.map((name) => name.replace(/@[\d.]+$/, '')).sort(),
      Object.keys(manifest.peerDependencies),
    );

    shell(`npm install --prefer-offline --no-audit --no-fund ${advised.join(' ')}`, project);
    assert.match(node(call), /^main succeeded/);
    assert.equal(runModule(fast), 'loaded\n');
  });
});
