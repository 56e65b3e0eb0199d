import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { scheduleWith } from '../../src/costs/custom-schedule.js';
import { scheduleFor } from '../../src/costs/versions.js';
import { compareSchedules } from '../../src/fees/compare.js';
import { recordedFiles, source } from '../replay/recorded-cases.js';

const today = scheduleFor(88);
const dearWrites = scheduleWith(88, JSON.parse(readFileSync(new URL('dear-writes.json', import.meta.url), 'utf8')));
const dearHost = scheduleWith(88, { wasm_config: { ext_costs: { base: 1e9 } } });

const wat = `(module
  (import "env" "used_gas" (func $used (result i64)))
  (import "env" "value_return" (func $return (param i64 i64)))
  (import "env" "storage_write" (func $write (param i64 i64 i64 i64 i64) (result i64)))
  (import "env" "storage_usage" (func $usage (result i64)))
  (import "env" "promise_create" (func $promise (param i64 i64 i64 i64 i64 i64 i64 i64) (result i64)))
  (memory 1) (data (i32.const 64) "bob.near")
  (func (export "tell") (i64.store (i32.const 0) (call $used)) (call $return (i64.const 8) (i64.const 0)))
  (func (export "pass_on") (drop (call $promise (i64.const 8) (i64.const 64) (i64.const 3) (i64.const 64)
    (i64.const 0) (i64.const 0) (i64.const 0) (i64.sub (i64.const 10000000000000) (call $used)))))
  (func (export "set") (drop (call $write (i64.const 1) (i64.const 0) (i64.const 1) (i64.const 0) (i64.const 0))))
  (func (export "grow") (i64.store (i32.const 0) (call $usage))
    (drop (call $write (i64.const 8) (i64.const 0) (i64.const 1) (i64.const 0) (i64.const 0)))))`;

const compare = (b, calls, options = {}) =>
  compareSchedules(today, b, [{ name: 'probe', code: { wat }, calls }], { ...source, ...options });

describe('compareSchedules', () => {
  describe('on the token and the vault, with storage writes ten times dearer', () => {
    const cases = recordedFiles
      .filter(({ file }) => file === 'contracts.jsonl' || file === 'tight-gas.jsonl')
      .flatMap((file) => file.cases)
      .filter(({ name }) => /^(token|vault)\//.test(name));
    const recorded = cases.flatMap(({ expected }) => expected);
    let comparison;
    before(async () => (comparison = await compareSchedules(today, dearWrites, cases, source)));

    it("gives the gas that follows from the reference's profile", () => {
      let dearer = 0;
      for (const [index, { a, b, change, statesDifferSince }] of comparison.calls.entries()) {
        assert.equal(a.burntGas, BigInt(recorded[index].burntGas));
        if (b.error || statesDifferSince !== undefined) continue;
        const repriced = Object.entries(recorded[index].profile).map(([cost, gas]) => [
          cost,
          BigInt(gas) * (cost.startsWith('storage_write_') ? 10n : 1n),
        ]);
        assert.deepEqual(b.profile, Object.fromEntries(repriced));
        assert.equal(change, repriced.reduce((sum, [, gas]) => sum + gas, 0n) - a.burntGas);
        if (change > 0n) dearer++;
      }
      assert.ok(dearer > 40);
    });

    it('has costs that sum to the total, with the writes first', () => {
      for (const side of ['a', 'b', 'change']) {
        assert.equal(
          comparison.costs.reduce((sum, cost) => sum + cost[side], 0n),
          comparison.total[side],
        );
      }
      assert.equal(comparison.costs[0].cost, 'storage_write_base');
    });

    it('names the calls that stop succeeding, and those that differ because of them', () => {
      assert.deepEqual(
        comparison.changed.map((call) => [call.case, call.method, call.outcomeChange.kind, call.statesDifferSince]),
        [
          ['token/out of gas', 'ft_transfer_call', 'failsDifferently', undefined],
          ['token/transfer with 1 Tgas', 'ft_transfer', 'stopsSucceeding', undefined],
          ['token/transfer with 1 Tgas', 'ft_balance_of', 'behavesDifferently', 2],
          ['vault/callback with 1 Tgas', 'on_withdraw', 'stopsSucceeding', undefined],
          ['vault/callback with 1 Tgas', 'deposit_of', 'behavesDifferently', 3],
        ],
      );
      assert.equal(comparison.changed[3].b.error.kind, 'GasExceeded');
    });
  });

  it('reports a result that depends on gas, but not the gas that is passed on', async () => {
    const { calls } = await compare(dearHost, [{ method: 'tell' }, { method: 'pass_on' }]);
    assert.deepEqual(
      calls.map(({ outcomeChange }) => outcomeChange?.differences.map(({ path }) => path)),
      [['result.value'], undefined],
    );
    assert.equal(calls[1].a.attachedGas - calls[1].b.attachedGas, BigInt(1e9 - today.hostCosts.base.gas));
  });

  it('sees the two states come together again', async () => {
    const set = { method: 'set' };
    const { calls } = await compare(dearWrites, [{ ...set, gas: '200000000000' }, set, set]);
    assert.deepEqual(
      calls.map(({ statesDifferSince }) => statesDifferSince),
      [undefined, 0, undefined],
    );
  });

  it('does not blame a later call for a difference that it only inherits', async () => {
    const { calls } = await compare(dearWrites, [{ method: 'set', gas: '200000000000' }, { method: 'pass_on' }]);
    assert.deepEqual([calls[1].statesDifferSince, calls[1].outcomeChange], [0, undefined]);
  });

  it('cuts repeats short, and says so only if more runs could differ', async () => {
    const repeat = 10_000_000;
    const calls = ['set', 'grow'].map((method) => ({ method, repeat }));
    assert.deepEqual(
      (await compare(dearWrites, calls, { maxRepeat: 5 })).calls.map((call) => call.repeat),
      [
        { of: repeat, shown: 2, cut: false },
        { of: repeat, shown: 5, cut: true },
      ],
    );
  });

  it('shows a repeated call by the first run whose outcome changes', async () => {
    const dearEviction = scheduleWith(88, { wasm_config: { ext_costs: { storage_write_evicted_byte: 1e15 } } });
    const { changed } = await compare(dearEviction, [{ method: 'set', repeat: 9 }]);
    assert.deepEqual([changed[0].outcomeChange.kind, changed[0].repeat.shown], ['stopsSucceeding', 2]);
  });

  it('refuses what it cannot compare', async () => {
    await assert.rejects(compare(undefined, []), /schedule must be a Schedule/);
    await assert.rejects(compare(today, [], { maxRepeat: 0 }), /maxRepeat must be/);
    await assert.rejects(compare(today, [{}]), /case 1: calls\[0\]\.method: is missing/);
    await assert.rejects(compare(today, [], { assembleWat: undefined }), /without the option assembleWat/);
    await assert.rejects(compareSchedules(today, today, '\n{"name":"x"}'), /line 2: code: is missing/);
    await assert.rejects(compareSchedules(today, today, [{ steps: [] }]), /does not price Gear/);
  });
});
