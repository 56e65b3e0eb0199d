import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { inRepository } from '../cli/gasworks.js';

describe("the package's types", () => {
  // With no skipLibCheck, this also checks each declaration file that is left once internal members are stripped.
  it("check a host function's signature, and show an embedder nothing internal", () => {
    const args = [inRepository('node_modules/typescript/bin/tsc'), '--project', inRepository('test/types')];
    const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    assert.deepEqual({ status, stdout }, { status: 0, stdout: '' });
  });
});
