import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const root = new URL('../..', import.meta.url);
const asModule = (code) => `data:text/javascript,${encodeURIComponent(code)}`;

const hooks = asModule(`
  import { writeSync } from 'node:fs';
  export function load(url, context, next) {
    writeSync(3, url + '\\n');
    return next(url, context);
  }`);
const register = asModule(`import { register } from 'node:module'; register(${JSON.stringify(hooks)});`);

/** The folders of src/ from which a new process loads anything. The build heads each module with its path. */
function foldersLoadedBy(args, input) {
  const stdio = ['pipe', 'pipe', 'pipe', 'pipe'];
  const { status, output } = spawnSync(process.execPath, ['--import', register, ...args], { cwd: root, input, stdio });
  assert.equal(status, 0, String(output[2]));
  const dist = new URL('dist/', root).href;
  const loaded = String(output[3])
    .split('\n')
    .filter((url) => url.startsWith(dist));
  const headings = loaded.flatMap((url) => [
    ...readFileSync(new URL(url), 'utf8').matchAll(/^\/\/\S* src\/([^/\n]+)/gm),
  ]);
  return [...new Set(headings.map(([, folder]) => folder))].sort();
}

const importing = (name) => foldersLoadedBy(['--input-type=module'], `import '${name}';`);
const replaying = (json) => foldersLoadedBy(['dist/cli/main.js', 'replay'], JSON.stringify(json));

describe('what is loaded', () => {
  it('by gasworks has nothing of Gear', () => {
    const folders = importing('gasworks');
    assert.deepEqual([folders.includes('logic'), folders.includes('gear')], [true, false]);
  });

  it('by gasworks/gear has nothing of NEAR', () => {
    const shared = ['metering', 'support', 'wasm'];
    assert.deepEqual(
      importing('gasworks/gear').filter((folder) => !shared.includes(folder)),
      ['gear'],
    );
  });

  it('by gasworks/profile has neither chain', () => {
    assert.deepEqual(importing('gasworks/profile'), ['profile', 'support']);
  });

  it('by a call that succeeds has no profiler', () => {
    const call = ['dist/cli/main.js', 'call', 'test/contracts/near/wasm/token.wasm', 'contract_source_metadata'];
    assert.ok(!foldersLoadedBy(call).includes('profile'));
  });

  it('by replay has Gear only for a Gear case', () => {
    assert.ok(replaying({ name: 'x', users: [], steps: [] }).includes('gear'));
    assert.ok(!replaying({ name: 'x', code: { base64: 'AGFzbQEAAAA=' }, calls: [] }).includes('gear'));
  });
});
