import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { itRunsTheExamples } from './example-checks.js';
import { CHECKOUT, copyFromCheckout, link, pack, shell } from './package/source.js';

describe('the packed package', () => {
  let folder, project, installed, manifest, packedFiles;

  // Dependencies are linked, so that no network is needed. package/install.ts installs them for real.
  before(() => {
    folder = fs.mkdtempSync(join(tmpdir(), 'gasworks-'));
    const { filename, files } = pack(folder);
    packedFiles = files;
    shell(`tar -xzf ${filename}`, folder);

    project = join(folder, 'project');
    installed = join(project, 'node_modules/gasworks');
    fs.mkdirSync(dirname(installed), { recursive: true });
    fs.renameSync(join(folder, 'package'), installed);
    manifest = JSON.parse(fs.readFileSync(join(installed, 'package.json'), 'utf8'));
    for (const name of Object.keys(manifest.dependencies)) {
      link(join(CHECKOUT, 'node_modules', name), join(project, 'node_modules', name));
    }
    fs.copyFileSync(join(CHECKOUT, 'test/contracts/near/wasm/compute.wasm'), join(project, 'compute.wasm'));
  });

  after(() => fs.rmSync(folder, { recursive: true, force: true }));

  const run = (file, args, input) =>
    spawnSync(file, args, { cwd: project, encoding: 'utf8', input, env: { ...process.env, NODE_PATH: '' } });

  // Run directly where that is possible, which tries the file's first line and its mode too.
  function gasworks(args, input) {
    const bin = join(installed, manifest.bin.gasworks);
    return process.platform === 'win32' ? run(process.execPath, [bin, ...args], input) : run(bin, args, input);
  }

  it('holds the build with its types, and no tests or tools', () => {
    assert.ok(packedFiles.includes('dist/index.d.ts'));
    assert.deepEqual(
      packedFiles.filter((path) => !/^(dist\/.*|package\.json|README\.md|LICENSE)$/.test(path)),
      [],
    );
  });

  it('has a command that works outside the checkout', () => {
    assert.equal(gasworks(['--version']).stdout, `${manifest.version}\n`);
    assert.match(gasworks(['call', 'compute.wasm', 'noop', '--state', 'state.json']).stdout, /199,207,844,767 gas/);

    const input = JSON.stringify({ name: 'x', code: { file: 'compute.wasm' }, calls: [{ method: 'noop' }] });
    assert.equal(JSON.parse(gasworks(['replay'], input).stdout).outcomes[0].burntGas, '199207844767');
  });

  it('has a library that works outside the checkout', () => {
    const program = `
      import { readFileSync } from 'node:fs';
      import { Engine } from 'gasworks';
      console.log(String(new Engine().run(readFileSync('compute.wasm'), 'noop').burntGas));`;
    assert.equal(run(process.execPath, ['--input-type=module'], program).stdout, '199207844767\n');
  });

  describe('under the examples, outside the checkout', () => {
    before(() => {
      copyFromCheckout('examples', project);
      fs.writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
      link(join(CHECKOUT, 'examples/node_modules/better-sqlite3'), join(project, 'node_modules/better-sqlite3'));
    });

    itRunsTheExamples(() => join(project, 'examples'));
  });

  it('says what to install for WebAssembly text, and uses it once it is there', () => {
    fs.writeFileSync(join(project, 'a.wat'), '(module (func (export "main")))');
    const { status, stderr } = gasworks(['call', 'a.wat', 'main']);
    assert.equal(status, 2);
    assert.ok(stderr.endsWith(`npm install @wasmer/sdk@${manifest.peerDependencies['@wasmer/sdk']}\n`), stderr);

    link(join(CHECKOUT, 'node_modules/@wasmer/sdk'), join(project, 'node_modules/@wasmer/sdk'));
    assert.match(gasworks(['call', 'a.wat', 'main']).stdout, /^main succeeded/);
  });
});
