import assert from 'node:assert/strict';
import { scratchFolder } from '../node/scratch.js';
import { contract } from '../vm/contracts.js';
import { gasworks, inRepository } from './gasworks.js';

const PROBE = inRepository('test/cli/probe.wat');

/** Without the heading and the columns of gas. */
const hostCalls = (trace) =>
  trace
    .trimEnd()
    .split('\n')
    .slice(1)
    .map((line) => line.slice(33));

describe('gasworks call --trace', () => {
  const scratch = scratchFolder();

  it('lists the host calls, and then gives the same report', () => {
    const args = ['call', PROBE, 'spread_and_panic', 'a\x1b'];
    const [plain, { status, stdout }] = [gasworks(args), gasworks([...args, '--trace'])];
    assert.equal(status, 1);
    assert.ok(stdout.endsWith(`\n\n${plain.stdout}`));
    assert.deepEqual(hostCalls(stdout.slice(0, -plain.stdout.length)), [
      'input(result: r[0] = 0x611b)',
      'read_register(source: r[0] = 0x611b, destination: 16)',
      'register_len(register: r[0] = 0x611b) -> 2',
      'log_utf8(message: 0x611b)',
      'storage_write(key: 0x611b, value: 0x611b, evicted: r[1]) -> 0',
      'value_return(value: 0x611b)',
      'read_register(source: r[0] = 0x611b, destination: 16)',
      'register_len(register: r[0] = 0x611b) -> 2',
      'panic_utf8(message: 0x611b) failed: GuestPanic',
    ]);
  });

  it('goes to standard error with --json', () => {
    const args = ['call', PROBE, 'echo', 'hi', '--json'];
    const { stdout, stderr } = gasworks([...args, '--trace']);
    assert.equal(stdout, gasworks(args).stdout);
    assert.deepEqual(hostCalls(stderr), ["input(result: r[0] = 'hi')", "value_return(value: 'hi')"]);
  });

  it('keeps the start and the end of a long trace', async () => {
    const code = await contract(`(func (export "main") (local $n i32)
      (loop $next
        (call $gas (local.tee $n (i32.add (local.get $n) (i32.const 1))))
        (br_if $next (i32.lt_u (local.get $n) (i32.const 12345)))))`);
    const { stderr } = gasworks(['call', scratch.write('loop.wasm', code), 'main', '--json', '--trace']);
    const from = (first) => Array.from({ length: 5000 }, (_, n) => `gas(instructions: ${first + n})`);
    assert.deepEqual(hostCalls(stderr), [...from(1), '... 2,345 left out', ...from(7346)]);
  });
});
