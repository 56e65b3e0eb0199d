import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks, inRepository } from './gasworks.js';

const MODULE = `(module (import "host" "log" (func))
  (func $divide (export "divide") (param i32) (result i32) (block (result i32) (i32.div_u (i32.const 12) (local.get 0))))
  (func (export "\\1b[31m")))`;

describe('gasworks analyze', () => {
  const { write } = scratchFolder();

  it('shows a row for each function, with a name that cannot colour the terminal', () => {
    assert.deepEqual(gasworks(['analyze', write('m.wat', MODULE)]).stdout.split('\n'), [
      'Function  Frame  Operands  Charges  Gas  Name',
      '       1     68         8        1    4  divide',
      '       2     64         0        0    0  \\u001b[31m',
      '',
    ]);
  });

  it('prints every charge as JSON, under the fees of a file', () => {
    const costs = write('costs.json', '\ufeff{"i32.div_u": 20}\r\n');
    const [{ charges, ...divide }] = JSON.parse(
      gasworks(['analyze', write('m.wat', MODULE), '--json', '--costs', costs]).stdout,
    ).functions;
    assert.deepEqual(divide, { index: 1, name: 'divide', frameSize: 68, operandStackSize: 8 });
    assert.deepEqual(
      charges.map(([, ...fee]) => fee),
      [
        [23, 0, 'PreControlFlow'],
        [0, 0, 'PostControlFlow'],
      ],
    );
  });

  it('names the cause of a refusal', () => {
    assertRefused(gasworks(['analyze', write('m.wat', '(module (memory 1 1 shared))')]), /m\.wat: .*\(threads\)/);
    assertRefused(
      gasworks(['analyze', write('m.wat', MODULE), '--costs', write('c.json', '{"i32.dv_u": 1}')]),
      /c\.json: .*did you mean i32.div_u/,
    );
    assertRefused(
      gasworks(['analyze', write('m.wat', MODULE), '--costs', write('c.json', '[]')]),
      /must be a JSON object/,
    );
  });
});

describe('gasworks instrument', () => {
  const { path, write } = scratchFolder();

  for (const [name, options] of [
    ['env', []],
    ['meter', ['--import-env', 'meter']],
  ]) {
    it(`writes a module that reports to "${name}"`, () => {
      assert.equal(gasworks(['instrument', write('m.wat', MODULE), '-o', path('out.wasm'), ...options]).status, 0);
      let gas = 0n;
      const meter = { finite_wasm_gas: (amount) => (gas += amount), finite_wasm_stack() {}, finite_wasm_unstack() {} };
      const { exports } = new WebAssembly.Instance(new WebAssembly.Module(readFileSync(path('out.wasm'))), {
        host: { log() {} },
        [name]: meter,
      });
      assert.deepEqual([exports.divide(3), gas], [4, 4n]);
    });
  }

  it('writes nothing for a bad module, and says why it cannot write', () => {
    assertRefused(
      gasworks(['instrument', write('m.wasm', 'hello'), '-o', path('out.wasm')]),
      /not a WebAssembly module/,
    );
    assert.equal(existsSync(path('out.wasm')), false);
    assertRefused(
      gasworks(['instrument', write('m.wat', MODULE), '-o', path('no/out.wasm')]),
      /no such file or directory/,
    );
  });
});

describe('gasworks replay', () => {
  it('checks analysis cases', () => {
    const { status, stdout } = gasworks(['replay', '--check', inRepository('test/cases/near/analysis.jsonl')]);
    assert.deepEqual({ status, stdout }, { status: 0, stdout: '110 passed, 0 failed\n' });
  });
});
