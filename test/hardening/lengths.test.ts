import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { HostError } from '../../src/costs/host-error.js';
import { scheduleFor } from '../../src/costs/versions.js';
import { Passing } from '../../src/gear/execution/syscall.js';
import { syscalls } from '../../src/gear/execution/syscalls.js';
import { ReplyCode } from '../../src/gear/messages.js';
import { PagedMemory } from '../../src/gear/vm/paged-memory.js';
import { ByteArrayMemory } from '../../src/logic/guest-memory.js';
import { hostFunctionsFor } from '../../src/logic/host-functions.js';
import { VMLogic } from '../../src/logic/vm-logic.js';
import { assembleWat } from '../../src/node/wat.js';
import { valueTypeNames } from '../../src/wasm/module.js';
import { runInit } from './gear.js';

const LENGTH = 4 * 2 ** 20;

const longest = (spies) => Math.max(0, ...spies.flatMap((spy) => spy.mock.calls.map((call) => call.arguments[1])));

describe('a huge length with little gas', () => {
  afterEach(() => mock.restoreAll());

  it("gets none of NEAR's host functions to look at the bytes", () => {
    const schedule = scheduleFor(88);
    // Letters, so that a short stretch anywhere is an account id, a method's name or text.
    const bytes = new Uint8Array(2 * LENGTH).fill(0x61);

    function longestRead({ name, params }, hugeAt, gas) {
      const memory = new ByteArrayMemory(bytes);
      const logic = new VMLogic({ schedule, memory, context: { gas } });
      logic.promise_batch_create(8, 0);
      const spies = [mock.method(memory, 'view'), mock.method(memory, 'copy')];
      const args = params.flatMap(({ wasmTypes }) => (wasmTypes.length === 2 ? [8, 0] : [0]));
      try {
        logic.invoke(name, ...args.with(hugeAt, LENGTH));
      } catch (error) {
        if (!(error instanceof HostError)) throw error;
      }
      bytes.fill(0x61, 0, 64);
      return longest(spies);
    }

    let readWhenPaid = 0;
    for (const row of hostFunctionsFor(schedule).values()) {
      for (const position of row.wasmParams.keys()) {
        assert.ok(longestRead(row, position, 5n * 10n ** 12n) < LENGTH / 2, `${row.name}, argument ${position}`);
        if (row.name.startsWith('storage_') && longestRead(row, position, 10n ** 14n) >= LENGTH) readWhenPaid++;
      }
    }
    assert.ok(readWhenPaid > 0, 'the spies see a read that is paid for');
  });

  it("gets none of Gear's syscalls to look at the bytes", async () => {
    const view = mock.method(PagedMemory.prototype, 'view');
    for (const { name, params, type } of syscalls.values()) {
      for (const { passing, position } of params.filter((param) => param.passing >= Passing.Bytes)) {
        const lengthAt = passing === Passing.Buffer ? position : position + 1;
        const types = type.params.map((each) => valueTypeNames[each]);
        const args = types.map((each, index) => `(${each}.const ${index === lengthAt ? LENGTH : 0})`);
        const code = await assembleWat(`(module (import "env" "memory" (memory 128))
          (import "env" "${name}" (func $call (param ${types.join(' ')})))
          (func (export "init") (call $call ${args.join(' ')})))`);
        assert.equal(runInit(code, 2e9).error?.code, ReplyCode.OutOfGas, name);
      }
    }
    assert.ok(longest([view]) < LENGTH);

    const paid = `(module (import "env" "memory" (memory 128)) (import "env" "gr_panic" (func $panic (param i32 i32)))
      (func (export "init") (call $panic (i32.const 0) (i32.const ${LENGTH}))))`;
    runInit(await assembleWat(paid));
    assert.equal(longest([view]), LENGTH);
  });
});
