import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { assembleWat } from '../../src/node/wat.js';
import { inRepository, startGasworks } from '../cli/gasworks.js';

export const MARKUP = '<img src=x onerror=document.title="owned">';

export const read = (path) => readFileSync(inRepository(path));

/** A NEAR contract that puts markup wherever a contract can, and can loop for ever. */
export const unruly = () =>
  assembleWat(`(module
    (import "env" "log_utf8" (func $log (param i64 i64)))
    (import "env" "value_return" (func $return (param i64 i64)))
    (import "env" "panic_utf8" (func $panic (param i64 i64)))
    (import "env" "storage_write" (func $write (param i64 i64 i64 i64 i64) (result i64)))
    (memory 1)
    (data (i32.const 0) ${JSON.stringify(MARKUP)})
    (func (export ${JSON.stringify(MARKUP)})
      (call $log (i64.const ${MARKUP.length}) (i64.const 0))
      (drop (call $write (i64.const ${MARKUP.length}) (i64.const 0) (i64.const ${MARKUP.length}) (i64.const 0) (i64.const 0)))
      (call $return (i64.const ${MARKUP.length}) (i64.const 0)))
    (func (export "panic") (call $panic (i64.const ${MARKUP.length}) (i64.const 0)))
    (func (export "spin") (loop (br 0))))`);

export async function startPlayground() {
  const { child, ended } = startGasworks(['playground', '--port', '0']);
  const early = ended.then(({ stderr }) => [stderr]);
  const line = String((await Promise.race([once(child.stdout, 'data'), early]))[0]);
  const url = /http:\S+/.exec(line)?.[0];
  if (url === undefined) throw new Error(`The playground did not start: ${line}`);
  const stop = () => {
    child.kill();
    return ended;
  };
  return { url, stop };
}
