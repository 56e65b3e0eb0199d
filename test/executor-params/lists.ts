import assert from 'node:assert/strict';
import fc from 'fast-check';
import { ExecutorParamsError } from '../../src/executor-params/index.js';
import { u64FromBits } from '../../src/support/u64.js';

/** Every variant and kind. The JSON, the SCALE and the hashes are those that polkadot-primitives 26.0.0 gives. */
export const everything = {
  params: [
    { MaxMemoryPages: 8192 },
    { StackLogicalMax: 65536 },
    { StackNativeMax: 268435456 },
    { PrecheckingMaxMemory: 2147483648 },
    { PvfPrepTimeout: ['Precheck', 60000] },
    { PvfPrepTimeout: ['Prepare', 2n ** 64n - 1n] },
    { PvfExecTimeout: ['Backing', 2500] },
    { PvfExecTimeout: ['Approval', 2n ** 53n + 1n] },
    'WasmExtBulkMemory',
    { EnabledHostFunction: 'EccRfc163' },
  ],
  json:
    '[{"MaxMemoryPages":8192},{"StackLogicalMax":65536},{"StackNativeMax":268435456},' +
    '{"PrecheckingMaxMemory":2147483648},{"PvfPrepTimeout":["Precheck",60000]},' +
    '{"PvfPrepTimeout":["Prepare",18446744073709551615]},{"PvfExecTimeout":["Backing",2500]},' +
    '{"PvfExecTimeout":["Approval",9007199254740993]},"WasmExtBulkMemory",{"EnabledHostFunction":"EccRfc163"}]',
  scale:
    '28010020000002000001000300000010040000008000000000050060ea0000000000000501ffffffffffffffff' +
    '0600c40900000000000006010100000000002000070801',
  hash: '0xdf16742c6ed9425093f027edbaf6656455769972afe4ace22cbf6ba2b130d69e',
  prepHash: '0x985951772c8431a84008c65be1c3b4e59ae50a9a33ba65e3b20ea956aae138cc',
};

const u32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const u64 = fc.bigInt(0n, 2n ** 64n - 1n).map(u64FromBits);

/** Well formed, and long enough at times for a count of two bytes. */
export const anyList = fc.array(
  fc.oneof(
    ...['MaxMemoryPages', 'StackLogicalMax', 'StackNativeMax'].map((name) => u32.map((value) => ({ [name]: value }))),
    u64.map((value) => ({ PrecheckingMaxMemory: value })),
    fc.tuple(fc.constantFrom('Precheck', 'Prepare'), u64).map((fields) => ({ PvfPrepTimeout: fields })),
    fc.tuple(fc.constantFrom('Backing', 'Approval'), u64).map((fields) => ({ PvfExecTimeout: fields })),
    fc.constantFrom('WasmExtBulkMemory', { EnabledHostFunction: 'EccRfc163' }),
  ),
  { maxLength: 80, size: 'max' },
);

export function assertProblems(run, ...patterns) {
  assert.throws(run, (error) => {
    assert.ok(error instanceof ExecutorParamsError, error);
    assert.equal(error.problems.length, patterns.length, error.message);
    error.problems.forEach((problem, index) => assert.match(problem, patterns[index]));
    return error.problems.every((problem) => error.message.includes(problem));
  });
}
