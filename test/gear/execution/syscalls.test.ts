import assert from 'node:assert/strict';
import { syscalls, syscallSignature } from '../../../src/gear/execution/syscalls.js';
import { ValueType } from '../../../src/wasm/module.js';

const { I32, I64 } = ValueType;

describe('the table of syscalls', () => {
  it('has 56 rows, of which a program can import all but the break', () => {
    assert.equal(syscalls.size, 56);
    const closed = [...syscalls.keys()].filter((name) => syscallSignature(name) === undefined);
    assert.deepEqual(closed, ['gr_system_break']);
    assert.equal(syscallSignature('constructor'), undefined);
  });

  it('derives a signature from the meanings of the parameters', () => {
    assert.deepEqual(syscallSignature('gr_send_wgas'), { params: [I32, I32, I32, I64, I32, I32], results: [] });
    assert.deepEqual(syscallSignature('free_range'), { params: [I32, I32], results: [I32] });
  });

  it('prices the bytes of each parameter that has them', () => {
    for (const { name, weight, perByte, params } of syscalls.values()) {
      const sized = params.filter(({ meaning }) => ['bytes', 'utf8', 'payload'].includes(meaning));
      assert.equal(perByte.length, weight === undefined ? 0 : sized.length, name);
    }
  });
});
