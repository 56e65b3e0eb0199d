import { assembleWat } from '../../src/node/wat.js';

/** A passive segment stays in every form of a module, and is quicker to meter than as much code. */
const PAST_THE_LIMIT = `(data "${'x'.repeat(8 * 2 ** 20)}")`;

/** `extra` is in a method that no test calls. */
const contract = (extra) => `(module
  (import "env" "storage_write" (func $write (param i64 i64 i64 i64 i64) (result i64)))
  (memory 1) ${PAST_THE_LIMIT}
  (func $store (export "store") (drop (call $write (i64.const 1) (i64.const 0) (i64.const 1) (i64.const 0) (i64.const 0))))
  (func (export "idle"))
  (func (export "divide") (call $store) (drop (i32.div_u (i32.const 1) (i32.const 0))))
  (func (export "extra") (memory.init 0 (i32.const 0) (i32.const 0) (i32.const 1)) ${extra}))`;

/** Modules that are past 8 MiB once metered, by the path to serve each at. */
export async function largeModules() {
  return {
    '/large/near.wasm': await assembleWat(contract('')),
    '/large/single-use.wasm': await assembleWat(contract('(data.drop 0)')),
    // Only 600 KB. The checks on its loads make it large.
    '/large/gear.wasm': await assembleWat(`(module (import "env" "memory" (memory 1)) (func (export "init"))
      ${`(func (drop (i32.const 0) ${'(i32.load) '.repeat(1000)}))`.repeat(200)})`),
    '/large/any.wasm': await assembleWat(`(module (import "host" "seven" (func $seven (result i32))) ${PAST_THE_LIMIT}
      (func (export "main") (result i32) (call $seven)))`),
  };
}
