import assert from 'node:assert/strict';
import { TGAS } from '../../src/node/chain.js';
import { bytes, contract } from '../vm/contracts.js';
import {
  ALICE,
  assertFailed,
  BOB,
  call,
  CAROL,
  deleteAccount,
  FUNDS,
  newChain,
  paid,
  send,
  succeeded,
  text,
} from './rules.js';
import { amount, callback, PANIC, promise, REGISTER, RETURNED, returning, script, words } from './scripts.js';

const [SUCCESSFUL, FAILED] = ['\x01', '\x02'];
const YIELD_ID = 'y'.repeat(32);

/** Keeps the status of a promise's result and its value. The register starts as a "-". */
const keepResult = (index) => [
  ['write_register', 0, '-'],
  ['promise_result', index, 0],
  ['storage_write', `status ${index}`, RETURNED, 1],
  ['storage_write', `value ${index}`, REGISTER, 1],
];

const common = {
  one: returning('1'),
  two: returning('2'),
  silent: [],
  fail: PANIC,
  forward: [promise(CAROL, 'two'), ['promise_return', 0]],
  forwardFailure: [promise(CAROL, 'fail'), ['promise_return', 0]],
  keep: [...keepResult(0), ...returning('kept')],
  keepBoth: [...keepResult(0), ...keepResult(1)],
};

describe("the chain's receipts", () => {
  let chain;
  beforeEach(() => (chain = newChain()));

  async function deploy(methods) {
    const code = await script({ ...common, ...methods });
    for (const account of [BOB, CAROL]) chain.deploy(account, code);
  }
  const start = (method = 'main', options = {}) => chain.call(BOB, method, { signer: ALICE, ...options });
  const run = async (...main) => (await deploy({ main }), start());
  const kept = (index = 0) => ['status', 'value'].map((name) => text(chain.getStorage(BOB, `${name} ${index}`)));
  const timeline = (result) =>
    paid(result).map(({ actions: [action], height }) => `${action.method ?? action.kind} ${height}`);

  it('run in the block of their transaction only if the signer is the receiver', async () => {
    await deploy();
    assert.deepEqual(timeline(start('forward')), ['forward 102', 'two 103']);
    chain.setBlock({ height: 200 });
    assert.deepEqual(timeline(start('forward', { signer: BOB })), ['forward 201', 'two 202']);
  });

  it("run a signer's own before those of the block before", async () => {
    await deploy({ a: [['storage_write', 'last', 'a', 0]], b: [['storage_write', 'last', 'b', 0]] });
    start('a', { wait: false });
    chain.runBlock();
    start('b', { signer: BOB });
    assert.equal(text(chain.getStorage(BOB, 'last')), 'a');
  });

  it('run a lone deletion in the same block', async () => {
    const result = await run(['promise_batch_create', BOB], ['promise_batch_action_delete_account', 0, CAROL]);
    assert.deepEqual([timeline(result), chain.balanceOf(CAROL)], [['main 102', 'DeleteAccount 102'], 2n * FUNDS]);
  });

  it("give a batch its last action's result, after the promises of earlier ones", async () => {
    await deploy({ main: [promise(CAROL, 'one'), ['promise_return', 0]] });
    const batch = (...methods) => text(send(chain, ALICE, BOB, ...methods.map((method) => call(method))).value);
    assert.deepEqual([batch('main', 'forward'), batch('forward', 'one'), batch('one', 'silent')], ['2', '1', '']);
  });

  it('send none of the promises of a batch that fails', async () => {
    await deploy();
    assert.equal(paid(send(chain, ALICE, BOB, call('forward'), call('fail'))).length, 1);
  });

  for (const [receiver, method, expected, height] of [
    [CAROL, 'one', [SUCCESSFUL, '1'], 104],
    [CAROL, 'silent', [SUCCESSFUL, ''], 104],
    [CAROL, 'fail', [FAILED, '-'], 104],
    ['nobody.near', 'one', [FAILED, '-'], 104],
    [CAROL, 'forward', [SUCCESSFUL, '2'], 105],
    [CAROL, 'forwardFailure', [FAILED, '-'], 105],
  ])
    it(`hold a callback until ${receiver}'s ${method} has ended`, async () => {
      const first = ['promise_create', receiver, method, '', amount(0), 5e13];
      const result = await run(first, callback(0, BOB, 'keep'), ['promise_return', 1]);
      assert.deepEqual([text(result.value), kept(), timeline(result).at(-1)], ['kept', expected, `keep ${height}`]);
    });

  it('join results in the order of the promises, not of their arrival', async () => {
    const slow = ['promise_create', CAROL, 'forward', '', amount(0), 5e13];
    const result = await run(
      slow,
      promise(CAROL, 'fail'),
      ['promise_and', words(0n, 1n), 2],
      callback(2, BOB, 'keepBoth'),
    );
    assert.deepEqual([kept(0), kept(1), timeline(result).at(-1)], [[SUCCESSFUL, '2'], [FAILED, '-'], 'keepBoth 105']);
  });

  it('give one result to each callback that waits for it', async () => {
    await run(promise(CAROL, 'one'), callback(0, BOB, 'keep'), callback(0, CAROL, 'keep'));
    assert.deepEqual(
      [BOB, CAROL].map((account) => text(chain.getStorage(account, 'value 0'))),
      ['1', '1'],
    );
  });

  it("refund a failed call's deposit to its sender, or to whom that names", async () => {
    const heir = chain.createAccount('heir.near', { balance: 0 });
    await run(promise(CAROL, 'fail', 5), promise(CAROL, 'fail', 7), ['promise_set_refund_to', 1, heir]);
    assert.deepEqual(
      [BOB, CAROL, heir].map((id) => chain.balanceOf(id)),
      [FUNDS - 7n, FUNDS, 7n],
    );
  });

  it('tell a contract who would get its refund', async () => {
    await deploy({
      main: [promise(CAROL, 'report'), ['promise_set_refund_to', 0, ALICE], promise(CAROL, 'report')],
      report: [['refund_to_account_id', 0], ...returning(REGISTER)],
    });
    assert.deepEqual(
      paid(start())
        .slice(1)
        .map(({ value }) => text(value)),
      [ALICE, BOB],
    );
  });

  it('give each call of a batch its own random seed', async () => {
    await deploy({
      main: [
        ['random_seed', 0],
        ['storage_write', REGISTER, '', 1],
      ],
    });
    succeeded(send(chain, ALICE, BOB, call('main'), call('main')));
    assert.deepEqual(
      chain.listStorage(BOB).map(([seed]) => seed.length),
      [32, 32],
    );
  });

  describe('that yield', () => {
    const resume = (data) => [['promise_yield_resume_with_yield_id', YIELD_ID, data], ...returning(RETURNED)];
    const wait = ['promise_yield_create_with_id', 'keep', '', amount(0), 1e13, 0, YIELD_ID];
    const resumes = (method = 'resume') => start(method).value[0] === 1;
    const runTo = (height) => chain.runBlocks(height - chain.height);
    beforeEach(() =>
      deploy({
        main: [wait, ['promise_return', 0]],
        tryWait: [wait, ...returning(RETURNED)],
        waitAndFail: [wait, ...PANIC],
        resume: resume('first'),
        resumeTwice: [...resume('first'), ...resume('second')],
        resumeAndFail: [...resume('first'), ...PANIC],
        atOnce: [
          ['promise_yield_create', 'keep', '', 1e13, 0, 0],
          ['promise_yield_resume', REGISTER, 'soon'],
        ],
      }),
    );

    it('wait for a resume, and then free their id', () => {
      const waiting = start();
      assert.deepEqual([waiting.status, start('tryWait').value[0]], ['pending', 0xff]);
      assert.deepEqual(
        [resumes(), text(waiting.value), kept(), resumes()],
        [true, 'kept', [SUCCESSFUL, 'first'], false],
      );
      assert.equal(start('tryWait').value[0], 0);
    });

    it('can be resumed by the call that makes them', () => {
      assert.deepEqual(
        [timeline(start('atOnce')), kept()],
        [
          ['atOnce 102', 'keep 103'],
          [SUCCESSFUL, 'soon'],
        ],
      );
    });

    it('accept two resumes, and take the first', () => {
      start();
      assert.deepEqual([resumes('resumeTwice'), kept()], [true, [SUCCESSFUL, 'first']]);
    });

    it('belong to one account', () => {
      start();
      assert.deepEqual([...chain.call(CAROL, 'resume').value], [0]);
    });

    it('are not made by a call that fails', () => {
      start('waitAndFail');
      assert.equal(resumes(), false);
    });

    it('time out after 200 blocks and run in the next, whatever a failed call has resumed', () => {
      const waiting = start();
      start('resumeAndFail');
      runTo(302);
      assert.equal(waiting.status, 'pending');
      runTo(303);
      assert.deepEqual([timeline(waiting), kept(), resumes()], [['main 102', 'keep 303'], [FAILED, '-'], false]);
    });

    it('let a resume cancel a timeout that is on its way', () => {
      const waiting = start();
      runTo(302);
      assert.deepEqual([...start('resume', { signer: BOB }).value], [1]);
      assert.deepEqual(
        [timeline(waiting), kept()],
        [
          ['main 102', 'keep 304'],
          [SUCCESSFUL, 'first'],
        ],
      );
    });

    it('do not let an old timeout end a new yield of the same id', () => {
      start();
      resumes();
      const second = start();
      runTo(304);
      assert.equal(second.status, 'pending');
    });

    it('outlive their account, and then fail and refund their gas', () => {
      const waiting = start();
      succeeded(send(chain, BOB, BOB, deleteAccount(CAROL)));
      runTo(304);
      assertFailed(waiting, { AccountDoesNotExist: { account_id: BOB } });
      assert.equal(chain.balanceOf(ALICE), FUNDS - waiting.burntTokens);
    });
  });

  describe('whose call fails', () => {
    const execution = (ExecutionError) => ({ ExecutionError });
    const main = (body, more = '') => contract(`${more} (func (export "main") ${body})`);
    const manyGlobals = () => main('', '(global (mut i32) (i32.const 0))'.repeat(66_000));
    const notLoaded = execution('Loading Error: module instance size does not fit in pooling allocator requirements');

    it('report a missing contract, and burn only their fees', () => {
      const result = start();
      assertFailed(result, { FunctionCallError: { CompilationError: { CodeDoesNotExist: { account_id: BOB } } } });
      assert.equal(result.tree.burntGas, 108_059_500_000n + 780_000_000_000n + 4n * 2_235_934n);
    });

    for (const [name, code, error, { method = 'main', gas, protocolVersion } = {}] of [
      ['a panic', () => script({ main: PANIC }), execution('Smart contract panicked: no')],
      ['a trap', () => main('unreachable'), execution('WebAssembly trap: An `unreachable` opcode was executed.')],
      ['a lack of gas', () => main('(loop (br 0))'), execution('Exceeded the prepaid gas.'), { gas: TGAS }],
      ['a missing method', () => main(''), { MethodResolveError: 'MethodNotFound' }, { method: 'other' }],
      ['an empty name', () => main(''), { MethodResolveError: 'MethodEmptyName' }, { method: '', protocolVersion: 86 }],
      ['a method with a parameter', () => main('(param i32)'), { MethodResolveError: 'MethodInvalidSignature' }],
      ['bytes that are no module', () => bytes('no'), { CompilationError: { PrepareError: 'Deserialization' } }],
      [
        'an unknown import',
        () => contract('(func (export "main") (call $unknown))', { unknown: '' }),
        execution('Link Error: unknown or invalid import'),
      ],
      [
        'a module that does not compile',
        () => main(`(local${' i32'.repeat(50_000)})`),
        { CompilationError: { WasmerCompileError: { msg: 'failed to compile' } } },
        { protocolVersion: 86 },
      ],
      ['a module that does not load', manyGlobals, notLoaded],
      ['a module that does not load at protocol 86', manyGlobals, notLoaded, { protocolVersion: 86 }],
    ])
      it(`report ${name}`, async () => {
        chain = newChain({ protocolVersion });
        succeeded(send(chain, BOB, BOB, { kind: 'DeployContract', code: await code() }));
        assertFailed(start(method, { gas }), { FunctionCallError: error });
      });
  });
});

describe("the chain's views", () => {
  const asInteger = (name) => [[name], ...returning([8, 0])];
  const asAmount = (name) => [[name, 0], ...returning([8, 0])];
  let chain;
  before(async () => {
    const integers = ['block_index', 'block_timestamp', 'epoch_height', 'storage_usage'].map((name) => [
      name,
      asInteger(name),
    ]);
    const amounts = ['account_balance', 'account_locked_balance'].map((name) => [name, asAmount(name)]);
    const code = await script({
      ...Object.fromEntries([...integers, ...amounts]),
      signer: [['signer_account_id', 0]],
      write: [['storage_write', 'k', 'v', 0]],
    });
    chain = newChain({ timestamp: 12_345, epochHeight: 6 });
    chain.setAccount(chain.deploy(BOB, code), { balance: 7, lockedBalance: 8, storageUsage: 9 });
  });

  it('see the latest block and the account', () => {
    const expected = {
      block_index: 100,
      block_timestamp: 12_345,
      epoch_height: 6,
      account_balance: 7,
      account_locked_balance: 8,
      storage_usage: 9,
    };
    for (const [method, value] of Object.entries(expected))
      assert.equal(Buffer.from(chain.view(BOB, method).result.value).readUInt32LE(), value, method);
  });

  it('have no signer, and cannot write', () => {
    for (const method of ['signer', 'write']) assert.equal(chain.view(BOB, method).error.kind, 'ProhibitedInView');
  });
});
