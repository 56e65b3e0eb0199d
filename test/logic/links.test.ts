import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Engine, hostFunctionsFor, protocolVersions, scheduleFor } from '../../src/index.js';
import { assembleWat } from '../../src/node/wat.js';

// Every import in near-vm-runner's list, its internal and feature-gated ones included, and some wrong ones. Each has
// the versions at which the reference driver ran a module that imports it; scripts/record-links.js asks again.
const recording = JSON.parse(readFileSync(new URL('../cases/near/links.json', import.meta.url), 'utf8'));

describe('the host functions that link', () => {
  it('are recorded for every version', () => {
    assert.deepEqual(recording.protocolVersions, protocolVersions);
  });

  for (const version of protocolVersions) {
    it(`have the reference's names and signatures at ${version}, and there are no others`, () => {
      const ours = [...hostFunctionsFor(scheduleFor(version)).values()].map(
        ({ name, wasmParams, wasmResult = '' }) => `env ${name}(${wasmParams.join(' ')}) ${wasmResult}`,
      );
      const theirs = recording.imports
        .filter(([, , , , linkedAt]) => linkedAt.includes(version))
        .map(([module, name, params, result]) => `${module} ${name}(${params}) ${result}`);
      assert.deepEqual(ours.sort(), theirs.sort());
    });
  }

  it('let a module run at just the versions where the reference does', async () => {
    const engine = new Engine();
    for (const [module, name, params, result, linkedAt] of recording.imports) {
      const type = `(param ${params}) (result ${result})`;
      const code = await assembleWat(`(module (import "${module}" "${name}" (func ${type})) (func (export "main")))`);
      const ranAt = protocolVersions.filter((protocolVersion) => !engine.run(code, 'main', { protocolVersion }).error);
      assert.deepEqual(ranAt, linkedAt, `${module} ${name} ${type}`);
    }
  });
});
