import assert from 'node:assert/strict';
import { scheduleFor } from '../../src/costs/versions.js';
import { hostFunctionsFor } from '../../src/logic/host-functions.js';
import { isCrowded, mayBeCrowded } from '../../src/metering/crowded-functions.js';
import { operandSizeBound } from '../../src/metering/stack-analysis.js';
import { Refusal } from '../../src/vm/call-errors.js';
import { checkContract } from '../../src/vm/check-contract.js';
import { instrumentedSize, instrumentedSizeBound } from '../../src/vm/instrumented-size.js';
import { prepare } from '../../src/vm/prepare.js';
import { recordedFiles, source } from '../replay/recorded-cases.js';
import { contract } from './contracts.js';

const schedule = scheduleFor(88);

describe('preparing a contract', () => {
  it('rewrites the first method alone, and all of them when another is called', async () => {
    const wasm = await contract('(func (export "a")) (func (export "b")) (func (export "c"))');
    const prepared = prepare(wasm, schedule, hostFunctionsFor(schedule), 'fast', 'b');
    assert.deepEqual([...prepared.fastProgram(1).entries], [1]);
    const whole = prepared.fastProgram(0);
    assert.deepEqual([...whole.entries], [0, 1, 2]);
    for (const entry of [1, 2, undefined]) assert.equal(prepared.fastProgram(entry), whole);
  });

  it('skips an exact figure only where its quick bound is no smaller', () => {
    const codes = recordedFiles.flatMap(({ cases }) => cases.map(({ code }) => code));
    let checked = 0;
    for (const { file, base64 } of new Map(codes.map((code) => [code.file ?? code.base64, code])).values()) {
      let module, costsOf;
      try {
        ({ module, costsOf } = checkContract(file ? source.readFile(file) : Buffer.from(base64, 'base64'), schedule));
      } catch (error) {
        if (error instanceof Refusal) continue;
        throw error;
      }
      checked++;
      assert.ok(instrumentedSizeBound(module) >= instrumentedSize(module, costsOf, schedule.limits));
      for (const body of module.bodies) {
        assert.ok(operandSizeBound(module, body) >= costsOf(body).operandStackSize);
        assert.ok(mayBeCrowded(module, body) || !isCrowded(body, costsOf(body)));
      }
    }
    assert.ok(checked > 500);
  });
});
