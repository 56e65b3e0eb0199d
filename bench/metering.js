// The hot metering path, from the inside out.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import benny from 'benny';
import { ContractCode, Cost, Engine, InMemoryExternal, VMLogic } from 'gasworks';
import { assembleWat } from '../dist/node/wat.js';
import { printTable, showTime } from './table.js';

const TURNS = 100_000;

const loops = `(module
  (import "env" "register_len" (func $register_len (param i64) (result i64)))
  (import "env" "value_return" (func $value_return (param i64 i64)))
  (memory (export "memory") 1)
  (func (export "empty"))
  (func (export "host_calls") (local $i i32)
    (loop $next
      (drop (call $register_len (i64.const 0)))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (i32.const ${TURNS})))))
  (func (export "mix") (local $i i32) (local $at i32) (local $sum i32)
    (loop $next
      (local.set $at (i32.and (i32.shl (local.get $i) (i32.const 2)) (i32.const 0xffc)))
      (local.set $sum (i32.add (i32.rotl (local.get $sum) (i32.const 5)) (i32.load (local.get $at))))
      (i32.store (local.get $at) (i32.xor (local.get $sum) (local.get $i)))
      (br_if $next (i32.lt_u (local.tee $i (i32.add (local.get $i) (i32.const 1))) (i32.const ${TURNS}))))
    (call $value_return (i64.const 4096) (i64.const 0))))`;

function succeeding(run) {
  assert.equal(run().error, undefined);
  return run;
}

function counterCharges() {
  const { gasCounter } = new VMLogic();
  for (let turn = 0; turn < TURNS; turn++) gasCounter.pay(Cost.base);
  return gasCounter;
}

function unmeteredLoop(wasm) {
  const env = { register_len: () => 0n, value_return: () => {} };
  const { mix, memory } = new WebAssembly.Instance(new WebAssembly.Module(wasm), { env }).exports;
  const written = new Uint8Array(memory.buffer, 0, 4096);
  return () => (written.fill(0), mix(), written);
}

function tokenTransfer(engine) {
  const token = new ContractCode(readFileSync(new URL('../test/contracts/near/wasm/token.wasm', import.meta.url)));
  const external = new InMemoryExternal();
  const call = (method, args, deposit) => engine.run(token, method, { external, input: JSON.stringify(args), deposit });
  call('new', { owner_id: 'alice.near', total_supply: String(10n ** 30n), name: 'Gas', symbol: 'GAS' });
  call('storage_deposit', { account_id: 'bob.near' }, 10n ** 24n);
  return () => call('ft_transfer', { receiver_id: 'bob.near', amount: '1' }, 1n);
}

export async function benchMetering() {
  const wasm = await assembleWat(loops);
  const [code, fast, plain] = [new ContractCode(wasm), new Engine(), new Engine({ path: 'plain' })];
  const unmetered = unmeteredLoop(wasm);
  assert.equal(counterCharges().burnt, BigInt(TURNS * fast.schedule.hostCosts.base.gas));
  for (const engine of [fast, plain]) assert.deepEqual(engine.run(code, 'mix').result.value, unmetered());

  const cases = [
    ['One charge of the gas counter', TURNS, counterCharges],
    ['One host call from Wasm', TURNS, succeeding(() => fast.run(code, 'host_calls'))],
    ['One loop turn, unmetered', TURNS, unmetered],
    ['One loop turn, fast path', TURNS, () => fast.run(code, 'mix')],
    ['One loop turn, plain path', TURNS, () => plain.run(code, 'mix')],
    ['A whole call, empty method', 1, succeeding(() => fast.run(code, 'empty'))],
    ['A whole call, token transfer', 1, succeeding(tokenTransfer(fast))],
  ];
  const { results } = await benny.suite(
    'Metering',
    ...cases.map(([name, , run]) => benny.add(name, run, { maxTime: 1 })),
  );
  const times = results.map(({ details }, index) => (details.median * 1e9) / cases[index][1]);
  const ratio = (index) => (cases[index][0].includes('loop turn') ? (times[index] / times[2]).toFixed(2) : '');
  printTable(
    'The metering path',
    ['Operation', 'Time', 'Over unmetered'],
    cases.map(([name], index) => [name, showTime(times[index]), ratio(index)]),
  );
}
