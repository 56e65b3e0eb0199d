import assert from 'node:assert/strict';
import { LATEST_PROTOCOL_VERSION, protocolVersions } from '../../src/index.js';
import { assembleWat } from '../../src/node/wat.js';
import { showGas, showTokens } from '../../src/playground/amounts.js';
import { EXAMPLES } from '../../src/playground/page/examples.js';
import { Workbench } from '../../src/playground/worker/workbench.js';
import { read, unruly } from './playground-fixtures.js';

const near = (name) => ({ name: `${name}.near`, file: { name, bytes: read(`test/contracts/near/wasm/${name}.wasm`) } });
const only = (bytes, more = {}) => ({
  contracts: [{ name: 'contract.near', file: { name: 'a.wasm', bytes } }],
  ...more,
});
const pay = EXAMPLES.token.suggestions['Pay Bob'];
const ping = EXAMPLES.ping.suggestions.Ping;
const PING = 'src/playground/static/examples/ping';

async function open(setup, steps = []) {
  const workbench = new Workbench();
  const opened = await workbench.answer({ kind: 'open', setup, steps });
  return { ...opened, workbench, run: (step) => workbench.answer({ kind: 'run', step }) };
}

const openToken = () => open({ contracts: [near('token'), near('vault')] }, EXAMPLES.token.setUp);
const last = ({ reports }) => [...reports.values()].at(-1);

describe("the playground's worker", () => {
  it('explains a wrong file', async () => {
    const gear = (body) => `(module (import "env" "memory" (memory 1)) (func (export "init") ${body}))`;
    for (const [bytes, cause] of [
      [Buffer.alloc(0), /^a.wasm is empty/],
      [Buffer.from('version https://git-lfs\n'), /is text, not WebAssembly/],
      [Buffer.from('\uFEFF\r\n(module)', 'utf16le'), /is WebAssembly text. Assemble it/],
      [read('docs/images/flame-graph.png'), /is not WebAssembly: it does not start/],
      [near('token').file.bytes.subarray(0, 5000), /not valid WebAssembly, and may be cut short/],
      [await assembleWat('(module)'), /neither a NEAR contract nor a Gear program: it exports no function/],
      [await assembleWat('(module (import "wasi" "exit" (func)))'), /neither.*imports "wasi.exit"/],
      [await assembleWat('(module (func (export "f") (drop (v128.const i64x2 0 0))))'), /^NEAR refuses a.wasm.*simd/i],
      [await assembleWat(gear('(drop (f32.const 1))')), /^Gear refuses a.wasm.*float/i],
    ])
      assert.match((await open(only(bytes))).problem, cause);
  });

  it('names the field that is wrong, and changes nothing', async () => {
    const { run, overview } = await openToken();
    for (const [fields, cause] of [
      [{ args: '{"a":' }, /^Arguments: not valid JSON/],
      [{ args: 'abc', format: 'hex' }, /^Arguments: "abc" is not hex/],
      [{ deposit: '1.5' }, /^Deposit: "1.5" is not a whole number of yoctoNEAR/],
      [{ gas: '3 NEAR' }, /^Gas: "NEAR" is not a unit here; use one of gas/],
      [{ signer: 'Carol!' }, /Carol!/],
      [{ signer: 'carol.near', deposit: '1e99 NEAR' }, /^Deposit: .* is more than 2\^128/],
      [{ kind: 'blocks', count: '-1' }, /^Blocks: "-1"/],
    ])
      assert.match((await run({ ...pay, ...fields })).problem, cause);
    assert.deepEqual((await run(EXAMPLES.token.suggestions["Bob's balance"])).overview, overview);
  });

  it('fills in a pending call once blocks have passed', async () => {
    const { run } = await openToken();
    const asked = await run({ ...pay, account: 'vault.near', method: 'ask', args: '{"question":"?"}', deposit: '' });
    assert.equal(asked.reports.get(4).status, 'pending');
    const { status, value } = (await run({ kind: 'blocks', count: '300' })).reports.get(4);
    assert.deepEqual([status, value], ['succeeded', 'null']);
  });

  it('runs under the protocol version that was chosen', async () => {
    const versions = [protocolVersions[0], LATEST_PROTOCOL_VERSION];
    const code = await assembleWat(`(module (import "env" "chain_id" (func (param i64))) (func (export "f")))`);
    const step = { ...pay, account: 'contract.near', method: 'f' };
    const [old, latest] = await Promise.all(
      versions.map((protocolVersion) => open(only(code, { protocolVersion }), [step])),
    );
    assert.match(old.problem, /^NEAR refuses a.wasm at protocol \d+: the contract imports "chain_id"/);
    assert.equal(last(latest).status, 'succeeded');
  });

  it('reads a schedule however it was saved, and keeps its chain if one is refused', async () => {
    const code = await unruly();
    const step = { ...pay, account: 'contract.near', method: 'panic' };
    const setupWith = (bytes) => only(code, { schedule: { name: 'fees.json', bytes } });
    const gasWith = async (bytes) => last(await open(setupWith(bytes), [step])).burntGas;
    const text = '{\r\n"wasm_config": {"regular_op_cost": 1000000000}}\r\n';
    const dear = await gasWith(Buffer.from(text));
    assert.ok(dear > (await gasWith(Buffer.from('{}'))));
    for (const encoding of ['utf8', 'utf16le'])
      assert.equal(await gasWith(Buffer.from(`\uFEFF${text}`, encoding)), dear);

    const { workbench, run } = await open(setupWith(Buffer.from(text)));
    const refused = await workbench.answer({ kind: 'open', setup: setupWith(Buffer.from('{"wasm":1}')), steps: [] });
    assert.match(refused.problem, /^fees.json: .*wasm/s);
    assert.equal(last(await run(step)).burntGas, dear);
  });

  it("queues, reads state and claims on Gear, with the example's own program", async () => {
    assert.deepEqual(read(`${PING}.wasm`), Buffer.from(await assembleWat(String(read(`${PING}.wat`)))));
    const { run } = await open(only(read(`${PING}.wasm`)), EXAMPLES.ping.setUp);
    assert.equal(last(await run({ ...ping, kind: 'queue', payload: '50 49 4E 47', format: 'hex' })).status, 'pending');
    assert.equal((await run({ ...ping, payload: 'LATER', from: 'carol' })).reports.get(1).value, 'PONG');
    assert.equal(last(await run({ ...ping, kind: 'state' })).value, '0x01000000');
    const [{ id }] = (await run({ kind: 'blocks', count: '3' })).overview.mail;
    assert.deepEqual((await run({ ...ping, kind: 'claim', mail: id })).overview.mail, []);
    assert.match((await run({ ...ping, payload: '0x00' })).problem, /^Payload: .*choose Hex/);
  });

  it('words amounts', () => {
    const tokens = [0n, 1n, 10n ** 27n, 15n * 10n ** 23n].map((amount) => showTokens(amount, 'NEAR'));
    assert.deepEqual(tokens, ['0 NEAR', '1 yoctoNEAR', '1,000 NEAR', '1.5 NEAR']);
    assert.deepEqual([0, 999n, 2_367_993_000_000n].map(showGas), ['0 gas', '999 gas', '2.368 Tgas']);
  });
});
