import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';

const source = fileURLToPath(new URL('../src', import.meta.url));

/** Each folder imports only from those before it. docs/architecture.md says what they are for. */
const layers = [
  'support',
  'wasm',
  'crypto',
  'executor-params',
  'metering',
  'costs',
  'logic',
  'vm',
  'chain',
  'gear',
  'replay',
  'fuzz',
  'profile',
  'fees',
  'index',
  'node',
  'sandbox',
  'playground',
  'cli',
];

const layerOf = (path) =>
  relative(source, path)
    .split(sep)[0]
    .replace(/\.[jt]s$/, '');

describe('the layers of src/', () => {
  const files = readdirSync(source, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => join(source, name));

  it('are all listed', () => {
    assert.deepEqual(new Set(files.map(layerOf)), new Set(layers));
  });

  const imports = files.flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(/(?:from |import\()'(\.[^']+)'/g)].map(([, path]) => [
      file,
      join(dirname(file), path),
    ]),
  );

  it('keep NEAR and Gear apart', () => {
    const chainOf = (path) => (['costs', 'logic', 'vm', 'chain'].includes(layerOf(path)) ? 'near' : layerOf(path));
    const across = imports.filter((pair) => pair.map(chainOf).sort().join() === 'gear,near');
    assert.deepEqual(across, []);
  });

  it('import only from earlier ones', () => {
    assert.ok(imports.length > files.length);
    const upward = imports.filter(([file, target]) => layers.indexOf(layerOf(target)) > layers.indexOf(layerOf(file)));
    assert.deepEqual(upward, []);
  });
});
