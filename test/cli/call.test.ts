import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { readContract } from '../../src/node/contract-file.js';
import { savings } from '../node/savings.js';
import { scratchFolder } from '../node/scratch.js';
import { assertRefused, gasworks, inRepository, startGasworks, withBrokenEngine } from './gasworks.js';

const TOKEN = inRepository('test/contracts/near/wasm/token.wasm');
const PROBE_TEXT = inRepository('test/cli/probe.wat');

const hex = (text) => Buffer.from(text).toString('hex');

describe('gasworks call', () => {
  const scratch = scratchFolder();
  let probe;
  beforeEach(async () => {
    probe = scratch.write('probe.wasm', await readContract(PROBE_TEXT));
  });

  const call = (...args) => gasworks(['call', probe, ...args]);
  const outcomeOf = (...args) => JSON.parse(call(...args, '--json').stdout);

  it("prints the reference's outcomes for a token's life, one process after another", () => {
    const lines = readFileSync(inRepository('test/cases/near/contracts.jsonl'), 'utf8').split('\n');
    const { calls, expected } = JSON.parse(lines[0]);
    for (const [index, { method, input = '', view }] of calls.entries()) {
      const options = ['--json', '--state', scratch.path('state.json'), ...(view ? ['--view'] : [])];
      const { status, stdout } = gasworks(['call', TOKEN, method, input, ...options]);
      assert.deepEqual(JSON.parse(stdout), expected[index]);
      assert.equal(status, expected[index].error ? 1 : 0);
    }
  });

  it('runs WebAssembly text', () => {
    assert.match(gasworks(['call', PROBE_TEXT, 'echo', 'hello']).stdout, /^Result +hello$/m);
  });

  it('passes on who calls, with what', () => {
    assert.deepEqual(outcomeOf('who').logs, ['contract.near', 'alice.near', 'alice.near']);
    assert.deepEqual(outcomeOf('who', '--account', 'aa', '--signer', 'bb').logs, ['aa', 'bb', 'bb']);
    assert.deepEqual(outcomeOf('who', '--predecessor', 'cc').logs, ['contract.near', 'alice.near', 'cc']);
    assert.equal(outcomeOf('echo', '--deposit', '1.1 NEAR').balance, '1001100000000000000000000000');
    assert.equal(outcomeOf('count', '--view').error.kind, 'ProhibitedInView');

    const { error, burntGas } = outcomeOf('count', '--gas', '0.01 Tgas');
    assert.deepEqual([error.kind, burntGas], ['GasExceeded', '10000000000']);
  });

  it('gives the same outcome on the plain path', () => {
    assert.deepEqual(outcomeOf('count', '--plain'), outcomeOf('count'));
  });

  it('links the host functions of the protocol version', () => {
    const wat = '(module (import "env" "chain_id" (func (param i64))) (func (export "main")))';
    const run = (version) => gasworks(['call', scratch.write('a.wat', wat), 'main', '--protocol', version]);
    assert.match(run('84').stdout, /^main failed: LinkError/);
    assert.match(run('88').stdout, /^main succeeded/);
  });

  it("takes overrides, a node's config or its RPC reply as the schedule", () => {
    const config = JSON.parse(readFileSync(inRepository('test/cases/near/config-88.json'), 'utf8'));
    config.wasm_config.ext_costs.contract_loading_base = 7;
    const overrides = { wasm_config: { ext_costs: { contract_loading_base: 7 } } };
    for (const schedule of [overrides, config, { jsonrpc: '2.0', result: { runtime_config: config } }]) {
      const path = scratch.write('fees.json', JSON.stringify(schedule));
      assert.equal(outcomeOf('echo', '--schedule', path).profile.contract_loading_base, '7');
    }
    const misspelt = scratch.write('fees.json', '{"wasm_config": {"ext_costs": {"bas": 7}}}');
    assertRefused(call('echo', '--schedule', misspelt), /fees\.json: wasm_config\.ext_costs\.bas/);
  });

  it('takes ARGS as typed, as hex, or from a file however it was saved', () => {
    assert.equal(outcomeOf('echo', ' {"a": 1} ').result.value, hex(' {"a": 1} '));
    assert.equal(outcomeOf('echo', '0x00FF', '--hex').result.value, '00ff');
    assert.equal(outcomeOf('echo', `@${scratch.write('args', '00 ff\r\n01\r\n')}`, '--hex').result.value, '00ff01');
    assert.equal(outcomeOf('echo', `@${scratch.write('args', 'two  words\r\n')}`).result.value, hex('two  words'));

    const saved = savings['UTF-16 LE with a mark and CRLF']('\n{\n  "é \\" \\\\": 18446744073709551615\n}\n\n');
    const compact = '{"é \\" \\\\":18446744073709551615}';
    assert.equal(outcomeOf('echo', `@${scratch.write('args', saved)}`).result.value, hex(compact));
  });

  it('lists the methods when it is given an unknown one', () => {
    const { status, stdout } = call('ecco');
    assert.equal(status, 1);
    assert.match(stdout, /^Methods +\w+\n(?: +\w+\n){4}Gas/m);
    assert.match(
      call('ecco', '--json').stderr,
      /^gasworks: ecco failed: MethodNotFound.*; the methods are echo, who, .*\n$/,
    );
  });

  it('says why a module was refused, and keeps that out of the JSON', () => {
    const path = scratch.write('simd.wat', '(module (func (export "main") (drop (v128.const i64x2 0 0))))');
    const { status, stdout, stderr } = gasworks(['call', path, 'main', '--json']);
    assert.equal(status, 1);
    assert.deepEqual(Object.keys(JSON.parse(stdout).error), ['group', 'kind', 'message']);
    assert.match(stderr, /SIMD/i);
  });

  it("lets no contract's text control the terminal", () => {
    const text = 'a\u001b[2J\u009b31m\u202e\r\nResult forged';
    for (const args of [['spread'], ['spread_and_panic'], ['spread_and_panic', '--json']]) {
      const { stdout, stderr } = call(args[0], text, ...args.slice(1));
      assert.doesNotMatch(stdout + stderr, /[^\n -~]|^Result forged/m);
      assert.ok(stdout.includes('a\\u001b[2J\\u009b31m\\u202e\\r\\nResult forged'));
    }
    assert.deepEqual(outcomeOf('spread', text).logs, [text]);
  });

  it('prints a large result to its end', () => {
    const input = 'x'.repeat(3_000_000);
    assert.ok(outcomeOf('echo', `@${scratch.write('args', input)}`).result.value === hex(input));
  });

  it('refuses bad input on one line', () => {
    assertRefused(gasworks(['call', scratch.path('none.wasm'), 'm']), /none\.wasm: no such file or directory/);
    assertRefused(gasworks(['call', scratch.write('a.wat', '(module'), 'm']), /a\.wat: not valid WebAssembly text/);
    assertRefused(call('echo', `@${scratch.path('none')}`), /none: no such file/);
    assertRefused(call('echo', `@${scratch.write('args.json', '{"a": 1,}')}`), /args\.json: not valid JSON/);
    assertRefused(call('echo', 'abc', '--hex'), /ARGS: "abc" is not hex/);
    assertRefused(call('echo', '--signer', 'Alice'), /--signer: "Alice" is not an account id/);
    assertRefused(call('echo', '--gas', '1 NEAR'), /--gas: "NEAR" is not a unit/);
    assertRefused(call('echo', '--protocol', '83'), /--protocol: .*83.* not supported: use 84 to 88/);
    assertRefused(call('echo', '--deposit', String(2n ** 128n - 1n)), /balance past 2\^128/);
  });

  it('gives a fault of the engine an exit code of its own', () => {
    assert.deepEqual(gasworks(['call', probe, 'fault', '--json'], { node: withBrokenEngine }), {
      status: 3,
      stdout: '',
      stderr: 'gasworks: engine fault: broken on purpose\n',
    });
  });

  describe('--state', () => {
    const state = () => ['--state', scratch.path('state.json')];
    const saved = () => readFileSync(scratch.path('state.json'), 'utf8');

    it('keeps storage, balance and storage usage', () => {
      outcomeOf('count', '--deposit', '5', ...state());
      const { result, balance, storageUsage } = outcomeOf('count', ...state());
      assert.deepEqual([result.value, balance, storageUsage], ['02', String(10n ** 27n + 5n), '1000042']);
    });

    it('is untouched by a failed call or a view', () => {
      const changeNothing = () => {
        assert.equal(call('spread_and_panic', 'x', '--deposit', '1', ...state()).status, 1);
        assert.equal(call('echo', '--view', ...state()).status, 0);
      };
      changeNothing();
      assert.ok(!existsSync(scratch.path('state.json')));

      call('count', ...state());
      const marked = `${saved()}\n\n`;
      writeFileSync(scratch.path('state.json'), marked);
      changeNothing();
      assert.equal(saved(), marked);
    });

    it('loses no change when calls run at once', async () => {
      const runs = Array.from({ length: 6 }, () => startGasworks(['call', probe, 'count', ...state()]).ended);
      for (const ended of await Promise.all(runs)) assert.deepEqual(ended, { status: 0, stderr: '' });
      assert.deepEqual(JSON.parse(saved()).storage, { '6e': '06' });
      assert.deepEqual(readdirSync(scratch.path()).sort(), ['probe.wasm', 'state.json']);
    });

    it('leaves a file that is not its own alone', () => {
      scratch.write('state.json', '{"name": "my package"}');
      assertRefused(call('count', ...state()), /is not a gasworks state file/);
      assert.equal(saved(), '{"name": "my package"}');
    });

    it('reports no success that it could not save', () => {
      assertRefused(call('count', '--state', scratch.path('none/state.json')), /not saved: no such file or directory/);
    });
  });
});
