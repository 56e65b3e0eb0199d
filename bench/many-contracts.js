// Prints the resident memory of a process that keeps 100 different contracts, each of them well used.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { ContractCode, Engine } from 'gasworks';

const compute = readFileSync(new URL('../test/contracts/near/wasm/compute.wasm', import.meta.url));
const engine = new Engine();

// V8 shares compiled code between equal modules, so the copies differ in the stack pointer's first value.
const stackPointer = compute.indexOf(Buffer.of(0x7f, 0x01, 0x41, 0x80, 0x80, 0xc0, 0x00, 0x0b)) + 3;

for (let number = 0; number < 100; number++) {
  const wasm = Buffer.from(compute);
  wasm.set([0x80, 0x80 | number, 0xbf], stackPointer);
  const code = new ContractCode(wasm);
  for (let call = 0; call < 20; call++)
    assert.equal(engine.run(code, 'parse', { input: '{"n":200}' }).error, undefined);
}
console.log(`${Math.round(process.memoryUsage.rss() / 1e6)} MB`);
