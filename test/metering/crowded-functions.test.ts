import assert from 'node:assert/strict';
import { Engine } from '../../src/vm/engine.js';
import { withBody } from '../wasm/binary.js';

/** 10,000 locals, and a chain of loads that each end a charge. */
const contract = (loads) => withBody(`01 904e7f 4100 ${'280000'.repeat(loads)} 1a`);

describe('a long function with thousands of locals', () => {
  const engine = new Engine({ protocolVersion: 84 });

  it('leaves the fast path, which would take V8 gigabytes to compile', () => {
    assert.deepEqual(
      [100, 2100].map((loads) => engine.inspect(contract(loads)).path),
      ['fast', 'plain'],
    );
  });

  it('costs what it does on the reference driver', () => {
    const { burntGas, error } = engine.run(contract(2100), 'main');
    assert.deepEqual([burntGas, error], [12_798_996_488n, undefined]);
    assert.equal(engine.run(contract(2100), 'main', { gas: burntGas - 1n }).error.kind, 'GasExceeded');
  });
});
