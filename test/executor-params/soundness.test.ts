import assert from 'node:assert/strict';
import { checkExecutorParams } from '../../src/executor-params/index.js';
import { executorLimits } from '../../src/executor-params/limits.js';
import { assertProblems, everything } from './lists.js';

const brief = (findings) => findings.map(({ rule, param, value, bound }) => [rule, param, value, bound]);
const warningsOf = (...params) => brief(checkExecutorParams(params).warnings);

function problemsOf(...params) {
  const { sound, problems } = checkExecutorParams(params);
  assert.equal(sound, problems.length === 0);
  return brief(problems);
}

describe('the soundness of executor parameters', () => {
  it('holds for no parameters, and for all of them', () => {
    assert.deepEqual(checkExecutorParams([]), { sound: true, problems: [], warnings: [] });
    assert.deepEqual(problemsOf(...everything.params), []);
  });

  for (const [name, min, max] of [
    ['MaxMemoryPages', 1, 65_536],
    ['StackLogicalMax', 1024, 131_072],
    ['PrecheckingMaxMemory', 2 ** 28, 2 ** 34],
  ]) {
    it(`needs ${name} from ${min} to ${max}`, () => {
      assert.deepEqual([...problemsOf({ [name]: min }), ...problemsOf({ [name]: max })], []);
      assert.deepEqual(problemsOf({ [name]: min - 1 }), [['range', name, min - 1, min]]);
      assert.deepEqual(problemsOf({ [name]: max + 1 }), [['range', name, max + 1, max]]);
    });
  }

  it('needs each parameter once, under either name', () => {
    for (const param of everything.params) {
      const [[rule, , value, bound], ...others] = problemsOf(param, param, param);
      assert.deepEqual([rule, value, bound, others], ['duplicate', 3, 1, []]);
    }
    assert.deepEqual(problemsOf({ PvfPrepTimeout: ['Lenient', 70_000] }, { PvfPrepTimeout: ['Prepare', 80_000] }), [
      ['duplicate', 'PvfPrepTimeout.Prepare', 2, 1],
    ]);
  });

  it('needs 128 bytes of native stack for each value', () => {
    assert.deepEqual(problemsOf({ StackLogicalMax: 1024 }, { StackNativeMax: 131_072 }), []);
    assert.deepEqual(problemsOf({ StackLogicalMax: 1024 }, { StackNativeMax: 131_071 }), [
      ['nativeStack', 'StackNativeMax', 131_071, 131_072],
    ]);
    assert.deepEqual(problemsOf({ StackNativeMax: 0 }), [['nativeStack', 'StackNativeMax', 0, 2 ** 23]]);
    assert.deepEqual(problemsOf({ StackLogicalMax: 2 ** 22 })[1], ['nativeStack', 'StackNativeMax', 2 ** 28, 2 ** 29]);
  });

  it('warns of more than 512 bytes, only with both limits given', () => {
    const large = [{ StackLogicalMax: 1024 }, { StackNativeMax: 524_289 }];
    assert.deepEqual(warningsOf(...large), [['nativeStack', 'StackNativeMax', 524_289, 524_288]]);
    assert.deepEqual(problemsOf(...large), []);
    assert.deepEqual(warningsOf({ StackLogicalMax: 1024 }, { StackNativeMax: 524_288 }), []);
    assert.deepEqual([...warningsOf({ StackLogicalMax: 1024 }), ...warningsOf({ StackNativeMax: 2 ** 31 })], []);
  });

  for (const [name, strict, strictDefault, lenient, lenientDefault] of [
    ['PvfPrepTimeout', 'Precheck', 60_000, 'Prepare', 360_000],
    ['PvfExecTimeout', 'Backing', 2000, 'Approval', 12_000],
  ]) {
    it(`needs ${lenient} above ${strict}, given or by default`, () => {
      const timeout = (kind, milliseconds) => ({ [name]: [kind, milliseconds] });
      const tie = (value) => [['timeoutOrder', `${name}.${lenient}`, value, value]];
      assert.deepEqual(problemsOf(timeout(strict, lenientDefault - 1)), []);
      assert.deepEqual(problemsOf(timeout(strict, lenientDefault)), tie(lenientDefault));
      assert.deepEqual(problemsOf(timeout(lenient, strictDefault + 1)), []);
      assert.deepEqual(problemsOf(timeout(lenient, strictDefault)), tie(strictDefault));
      assert.deepEqual(problemsOf(timeout(strict, 0), timeout(lenient, 1)), []);
      assert.deepEqual(problemsOf(timeout(strict, 2n ** 60n), timeout(lenient, 2n ** 60n + 1n)), []);
    });
  }

  it('is reported whole, with each value and bound', () => {
    const { problems } = checkExecutorParams([
      { MaxMemoryPages: 1 },
      { MaxMemoryPages: 70_000 },
      { StackNativeMax: 5 },
      { PvfExecTimeout: ['Backing', 15_000] },
    ]);
    assert.deepEqual(
      problems.map(({ message }) => message),
      [
        'MaxMemoryPages is given 2 times (1, 70000), but may be given only once',
        'MaxMemoryPages is 70000, but must be 1 to 65536',
        'StackNativeMax is 5, but must be at least 8388608: 128 times StackLogicalMax (65536 by default)',
        'PvfExecTimeout.Approval is 12000 by default, but must be above PvfExecTimeout.Backing (15000)',
      ],
    );
  });
});

describe('executorLimits', () => {
  it("gives the list's values, or Polkadot's defaults", () => {
    assert.deepEqual(executorLimits([]), { maxMemoryPages: undefined, stackLogicalMax: 65_536, bulkMemory: false });
    assert.deepEqual(executorLimits(['WasmExtBulkMemory', { StackLogicalMax: 2048 }, { MaxMemoryPages: 3 }]), {
      maxMemoryPages: 3,
      stackLogicalMax: 2048,
      bulkMemory: true,
    });
  });

  it('lists what is unsound', () => {
    assertProblems(
      () => executorLimits([{ MaxMemoryPages: 0 }, { StackNativeMax: 1 }]),
      /Pages is 0/,
      /NativeMax is 1/,
    );
  });

  it('lists what is malformed too, and compares nothing with a default in its place', () => {
    const params = [{ StackLogicalMax: 1024.5 }, { StackNativeMax: 200_000 }, { MaxMemoryPages: 0 }];
    assertProblems(() => executorLimits(params), /^entry 1: StackLogicalMax/, /MaxMemoryPages is 0/);
  });
});
