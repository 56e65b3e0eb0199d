import assert from 'node:assert/strict';
import { assembleWat } from '../../src/node/wat.js';
import { WASM_2 } from '../../src/wasm/features.js';
import { reachableFunctions } from '../../src/wasm/reachable.js';
import { readModule } from '../../src/wasm/read-module.js';

async function reached(fields, roots) {
  const module = readModule(await assembleWat(`(module ${fields})`), WASM_2);
  return [...reachableFunctions(module, roots)].sort((a, b) => a - b);
}

describe('reachableFunctions', () => {
  it('follows calls, through cycles and into imports', async () => {
    const fields = '(import "a" "b" (func)) (func call 2) (func call 1 call 0) (func call 1)';
    assert.deepEqual(await reached(fields, [1]), [0, 1, 2]);
  });

  it('begins at the start function too', async () => {
    assert.deepEqual(await reached('(func) (func call 2) (func) (start 1)', []), [1, 2]);
  });

  it('takes an indirect call to reach each listed function with the same values, under any type index', async () => {
    const fields = `(type (func)) (type (func (result i32))) (type (func (result i32))) (table 3 funcref)
      (func (type 0) (drop (call_indirect (type 1) (i32.const 0))))
      (func (type 2) (call 4)) (func (type 1) (i32.const 0)) (func (type 0)) (func (type 1) (i32.const 0))
      (func (type 1) (i32.const 0))
      (elem (i32.const 0) 1 3) (elem declare func 2)`;
    assert.deepEqual(await reached(fields, [0]), [0, 1, 2, 4]);
  });
});
