import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseSchedule, ScheduleError, scheduleWith } from '../../src/costs/custom-schedule.js';
import { protocolVersions, scheduleFor } from '../../src/costs/versions.js';
import { assertDeeplyFrozen, configOf, configText, runtimeConfigOf } from './configs.js';

const LIMITS = 'wasm_config.limit_config';
const TRANSFER = 'transaction_costs.action_creation_config.transfer_cost.execution';

/** Sets a value at each dotted path of `target`. */
function edit(target, values) {
  for (const [path, value] of Object.entries(values)) {
    const names = path.split('.');
    names.slice(0, -1).reduce((at, name) => (at[name] ??= {}), target)[names.at(-1)] = value;
  }
  return target;
}

const overridden = (values) => scheduleWith(88, edit({}, values));
const edited = (values) => parseSchedule(edit(configOf(88), values));

function problemsOf(make) {
  try {
    make();
  } catch (error) {
    assert.ok(error instanceof ScheduleError, error);
    return error.problems.map(({ path, message }) => `${path}: ${message}`);
  }
  assert.fail('the schedule was accepted');
}

function leavesOf(value, path = []) {
  if (typeof value !== 'object' || Array.isArray(value)) return [[path.join('.'), value]];
  return Object.entries(value).flatMap(([name, child]) => leavesOf(child, [...path, name]));
}

describe('parseSchedule', () => {
  for (const version of protocolVersions) {
    it(`reads version ${version} in each form`, () => {
      const result = { protocol_version: version, chain_id: 'mainnet', runtime_config: runtimeConfigOf(version) };
      const other = { protocolVersion: version === 84 ? 88 : 84 };
      for (const schedule of [
        parseSchedule(configOf(version), other),
        parseSchedule(`\uFEFF${configText(version).replaceAll('\n', '\r\n')}`),
        parseSchedule(runtimeConfigOf(version), { protocolVersion: version }),
        parseSchedule({ runtime_config: result.runtime_config }, { protocolVersion: version }),
        parseSchedule(result, other),
        parseSchedule({ jsonrpc: '2.0', id: 1, result }),
      ]) {
        assert.deepEqual(schedule, scheduleFor(version));
      }
    });
  }

  it('fills in from the latest version by default', () => {
    const { rules } = parseSchedule(runtimeConfigOf(84));
    assert.deepEqual([rules.canonical_universal_state_init, rules.universal_accounts], [true, false]);
  });

  it('takes an absent optional limit for no limit', () => {
    const { limits } = edited({
      [`${LIMITS}.max_locals_per_contract`]: undefined,
      [`${LIMITS}.min_contract_size_per_local`]: undefined,
    });
    assert.deepEqual([limits.max_locals_per_contract, limits.min_contract_size_per_local], [Infinity, 0]);
  });

  it('keeps a compute cost that the input states, and moves one that it leaves out', () => {
    const change = { 'wasm_config.ext_costs.sha256_byte': 5 };
    assert.deepEqual(edited(change).hostCosts.sha256_byte, { gas: 5, compute: 24_117_351 });
    assert.deepEqual(parseSchedule(edit(runtimeConfigOf(88), change)).hostCosts.sha256_byte, { gas: 5, compute: 5 });
  });

  it('takes the edited copy of an action fee', () => {
    assert.deepEqual(edited({ [TRANSFER]: 5 }).actionFees.transfer.execution, { gas: 5, compute: 5 });
    assert.equal(edited({ 'action_fees.transfer.execution.gas': 6 }).actionFees.transfer.execution.gas, 6);
  });

  it('refuses two copies of an action fee when it cannot tell which is meant', () => {
    assert.deepEqual(
      problemsOf(() => edited({ [TRANSFER]: 5, 'action_fees.transfer.execution.gas': 6 })),
      [`${TRANSFER}: is 5, but action_fees.transfer.execution.gas, the same fee, is 6`],
    );
    const ofVersion84 = { 'action_fees.create_account.execution.gas': 3_850_000_000_000 };
    assert.throws(() => edited(ofVersion84), /create_account_cost.execution: is 7200000000000, but/);
  });

  it('refuses a file in a later format', () => {
    const runtime_config = runtimeConfigOf(88);
    assert.deepEqual(parseSchedule({ format: 1, runtime_config }), parseSchedule({ runtime_config }));
    assert.throws(() => parseSchedule({ format: 2, runtime_config }), /reads format 1, not 2/);
  });

  it("lists every problem with its path in the node's reply", () => {
    const runtime_config = edit(runtimeConfigOf(88), {
      'wasm_config.ext_costs.log_byte': undefined,
      'wasm_config.ext_costs.log_bytes': 1,
      [`${LIMITS}.max_memory_pages`]: 10,
      [TRANSFER]: -1,
    });
    assert.throws(() => parseSchedule({ result: { protocol_version: 99, runtime_config } }), {
      name: 'ScheduleError',
      message: `invalid schedule, with 5 problems:
  result.protocol_version: must be at most 88, but is 99; to use these figures on a supported version, pass runtime_config alone
  result.runtime_config.${TRANSFER}: must be at least 0, but is -1
  result.runtime_config.wasm_config.ext_costs.log_bytes: unknown name; did you mean log_byte?
  result.runtime_config.wasm_config.ext_costs.log_byte: missing
  result.runtime_config.${LIMITS}.initial_memory_pages: must be at most max_memory_pages (10), but is 1024`,
    });
  });

  it('says what it was given instead of a schedule', () => {
    const failure = { jsonrpc: '2.0', error: { message: 'Server error', data: 'Block not found' } };
    assert.throws(() => parseSchedule(failure), /the node replied with an error: "Block not found"/);
    assert.throws(() => parseSchedule('config.json'), /invalid schedule: the text is not JSON/);
    assert.throws(() => parseSchedule(null), /invalid schedule: must be an object, but is null/);
    assert.throws(() => parseSchedule(Promise.resolve()), /must be an object, but is of type Promise/);
    assert.throws(() => parseSchedule({ protocol_version: 88 }), /runtime_config: must be an object/);
    assert.throws(() => parseSchedule(configOf(88), { protocolVersion: 1 }), /version 1 is not supported/);
  });

  it('answers any value at any path with a schedule or a ScheduleError', () => {
    const paths = leavesOf(configOf(88)).map(([path]) => path.split('.'));
    const anything = fc.anything({ withBigInt: true, withMap: true, withNullPrototype: true, withTypedArray: true });
    const property = fc.property(fc.constantFrom(...paths), fc.nat(4), anything, (names, depth, value) => {
      try {
        assertDeeplyFrozen(edited({ [names.slice(0, depth + 1).join('.')]: value }));
      } catch (error) {
        assert.ok(error instanceof ScheduleError, error);
        assert.match(error.message, /^[\n -~]+$/);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('scheduleWith', () => {
  it('changes only what it is told to, and leaves its input and the version alone', () => {
    const overrides = { wasm_config: { sha3_host_fns: true }, transaction_costs: { burnt_gas_reward: [1, 2] } };
    const schedule = scheduleWith(84, overrides);
    const base = scheduleFor(84);
    assert.deepEqual(schedule, {
      ...base,
      rules: { ...base.rules, sha3_host_fns: true },
      economics: { ...base.economics, burnt_gas_reward: [1, 2] },
    });
    assertDeeplyFrozen(schedule);
    assert.equal(Object.isFrozen(overrides.transaction_costs.burnt_gas_reward), false);
    assert.equal(base.rules.sha3_host_fns, false);
  });

  it('gives every figure an effect, but for those that the manual says have none', () => {
    const unaffected = leavesOf(configOf(88))
      .filter(([path]) => !/^(congestion_control|witness)_config|discard_custom|vm_kind|get_mode/.test(path))
      .filter(([path, value]) => {
        const others = { number: Math.abs(value - 1), boolean: !value, string: '77', object: [1, 7] };
        const schedule = overridden({ [path]: others[typeof value] });
        return leavesOf(schedule).join() === leavesOf(scheduleFor(88)).join();
      });
    assert.deepEqual(
      unaffected.map(([path]) => path.split('.').at(-1)),
      ['contract_compile_base', 'contract_compile_bytes', 'grow_mem_cost'],
    );
  });

  it('maps each fee of transaction_costs to its action', () => {
    // Several actions cost the same, so the recorded figures alone would hide a swap.
    const actions = leavesOf(configOf(88).transaction_costs, ['transaction_costs'])
      .filter(([path]) => path.endsWith('.send_sir'))
      .map(
        ([path]) => Object.entries(overridden({ [path]: 1 }).actionFees).find(([, fee]) => fee.send_sir.gas === 1)[0],
      );
    const inTheOrderOfTheView = `new_action_receipt new_data_receipt_base new_data_receipt_byte create_account
      deploy_contract_base deploy_contract_byte function_call_base function_call_byte transfer stake add_full_access_key
      add_function_call_key_base add_function_call_key_byte delete_key delete_account delegate`;
    assert.deepEqual(actions, inTheOrderOfTheView.split(/\s+/));
  });

  it('moves a compute cost only if it equalled its gas and is not given', () => {
    const { hostCosts, actionFees } = overridden({
      'wasm_config.ext_costs': { sha256_base: 1, storage_write_base: 2, log_base: 3 },
      ext_compute_costs: { log_base: 4 },
      'transaction_costs.action_creation_config.deploy_contract_cost': { send_sir: 5, execution: 6 },
      'action_fees.stake.execution.gas': 7,
      [TRANSFER]: 8,
      'action_fees.transfer.execution.compute': 9,
    });
    assert.deepEqual(hostCosts.sha256_base, { gas: 1, compute: 1 });
    assert.deepEqual(hostCosts.storage_write_base, { gas: 2, compute: 200e9 });
    assert.deepEqual(hostCosts.log_base, { gas: 3, compute: 4 });
    assert.deepEqual(actionFees.deploy_contract_base.send_sir, { gas: 5, compute: 5 });
    assert.deepEqual(actionFees.deploy_contract_base.execution, { gas: 6, compute: 20e12 });
    assert.deepEqual(actionFees.stake.execution, { gas: 7, compute: 7 });
    assert.deepEqual(actionFees.transfer.execution, { gas: 8, compute: 9 });
  });

  it('refuses two figures for one action fee, even if one is the stock figure', () => {
    const both = (gas) => overridden({ [TRANSFER]: 5, 'action_fees.transfer.execution.gas': gas });
    assert.throws(() => both(115_123_062_500), /the same fee/);
    assert.equal(both('5').actionFees.transfer.execution.gas, 5);
  });

  it('takes numbers, bigints and decimal strings', () => {
    for (const value of [12, 12n, '12']) {
      const schedule = overridden({ 'wasm_config.regular_op_cost': value, storage_amount_per_byte: value });
      assert.deepEqual([schedule.wasmCosts.regular_op_cost, schedule.economics.storage_amount_per_byte], [12, 12n]);
    }
    for (const value of [1.5, '1.5', '', ' 1', '0x10', '1e3', NaN, Infinity, null, true, [1]]) {
      assert.throws(() => overridden({ 'wasm_config.ext_costs.base': value }), /base: must be a whole number, but is/);
    }
    assert.throws(() => overridden({ storage_amount_per_byte: 1e23 }), /must be a decimal string or a bigint/);
  });

  for (const [path, highest] of Object.entries({
    'wasm_config.ext_costs.base': 2n ** 53n - 1n,
    'ext_compute_costs.base': 2n ** 53n - 1n,
    'action_fees.stake.send_sir.gas': 2n ** 53n - 1n,
    'action_fees.stake.send_sir.compute': 2n ** 53n - 1n,
    [TRANSFER]: 2n ** 53n - 1n,
    'wasm_config.regular_op_cost': 2n ** 32n - 1n,
    'wasm_config.linear_op_base_cost': 2n ** 32n - 1n,
    'wasm_config.linear_op_unit_cost': 2n ** 31n - 1n,
    [`${LIMITS}.max_gas_burnt`]: 2n ** 53n - 1n,
    [`${LIMITS}.max_stack_height`]: 2n ** 31n - 1n,
    [`${LIMITS}.max_memory_pages`]: 32_000n,
    [`${LIMITS}.account_id_validity_rules_version`]: 2n,
    storage_amount_per_byte: 2n ** 128n - 1n,
  })) {
    it(`holds ${path} up to ${highest}`, () => {
      const schedule = overridden({ [path]: highest });
      assert.ok(leavesOf(schedule).some(([, value]) => String(value) === String(highest)));
      assert.deepEqual(
        problemsOf(() => overridden({ [path]: highest + 1n })),
        [`${path}: must be at most ${highest}, but is ${highest + 1n}`],
      );
    });
  }

  for (const [path, value, message] of [
    [`${LIMITS}.initial_memory_pages`, 0, 'must be at least 1, but is 0'],
    [`${LIMITS}.initial_memory_pages`, 2049, 'must be at most max_memory_pages (2048), but is 2049'],
    [`${LIMITS}.max_blocks_per_function`, 50_001, 'must be at most max_blocks_per_contract (50000), but is 50001'],
    [`${LIMITS}.max_number_logs`, null, 'must be a whole number, but is null'],
    ['wasm_config.discard_custom_sections', false, 'must be true, but is false'],
    ['wasm_config.sha3_host_fns', 'true', 'must be true or false, but is "true"'],
    ['wasm_config.ext_costs', new Map(), 'must be an object, but is of type Map'],
    ['transaction_costs.burnt_gas_reward', [3, 2], 'must be a ratio of at most 1, but is [3, 2]'],
    ['transaction_costs.burnt_gas_reward', [0, 0], 'must be a ratio whose denominator is 1 to 2^31 - 1, but is [0, 0]'],
    ['account_creation_config.registrar_account_id', 'A', 'must be an account id, but is "A"'],
    ['wasm_config.ext_costs.sha265_base', 1, 'unknown name; did you mean sha256_base?'],
    ['wasmConfig', {}, 'unknown name; did you mean wasm_config?'],
    ['max_gas_burnt', 1, `unknown name; did you mean ${LIMITS}.max_gas_burnt?`],
    ['action_fees.stake.execution.price', 1, 'unknown name; expected one of gas, compute'],
    ['action_fees.stake.gas', 1, 'unknown name; expected one of send_sir, send_not_sir, execution'],
    ['wasm_config.ext_costs.toString', 1, 'unknown name'],
  ]) {
    it(`refuses ${path}: ${message}`, () => {
      assert.deepEqual(
        problemsOf(() => overridden({ [path]: value })),
        [`${path}: ${message}`],
      );
    });
  }

  it('lifts an optional limit, and lets a whole be lowered below its part', () => {
    const { limits } = overridden({
      [LIMITS]: {
        max_blocks_per_function: null,
        max_types_per_contract: Infinity,
        min_contract_size_per_local: null,
        max_contract_size: 100,
        max_number_logs: 2n ** 64n - 1n,
      },
    });
    assert.deepEqual(limits, {
      ...scheduleFor(88).limits,
      max_blocks_per_function: Infinity,
      max_types_per_contract: Infinity,
      min_contract_size_per_local: 0,
      max_contract_size: 100,
      max_number_logs: 2 ** 64,
    });
  });

  it('does not compare a limit with one that it has refused', () => {
    assert.deepEqual(
      problemsOf(() => overridden({ [LIMITS]: { initial_memory_pages: 5000, max_memory_pages: 40_000 } })),
      [`${LIMITS}.max_memory_pages: must be at most 32000, but is 40000`],
    );
  });

  it('treats odd names as text', () => {
    const [proto, escape] = problemsOf(() => scheduleWith(88, JSON.parse('{"__proto__": {}, "\\u001b[2J\\u009b": 1}')));
    assert.match(proto, /^__proto__: unknown name/);
    assert.match(escape, /^"\\u001b\[2J\\u009b": unknown name/);
  });
});
