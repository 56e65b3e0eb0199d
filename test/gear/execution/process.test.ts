import assert from 'node:assert/strict';
import { Code } from '../../../src/gear/code/code.js';
import { processMessage } from '../../../src/gear/execution/process.js';
import { runForReply } from '../../../src/gear/execution/query.js';
import { hash256, outgoingIdOf, ZERO_ID } from '../../../src/gear/ids.js';
import { ReplyCode, replyTo } from '../../../src/gear/messages.js';
import { defaultSchedule } from '../../../src/gear/schedule.js';
import { assembleWat } from '../../../src/node/wat.js';

const id = (digit) => `0x${digit.repeat(64)}`;
const text = (bytes) => Buffer.from(bytes).toString();
const seed = new Uint8Array(32).fill(9);
const environment = {
  schedule: defaultSchedule,
  height: 7,
  timestamp: 1_700_000_000_123,
  existentialDeposit: 10n ** 12n,
  valuePerGas: 100n,
  random: () => ({ seed, height: 5 }),
};
const budget = { gasLimit: 1e10, allowance: 1e12, balance: 0n };
const payload = Buffer.from('hi');
const message = { kind: 'handle', id: id('1'), source: id('a'), destination: id('b'), payload, value: 3n };
const active = (code) => ({ status: 'active', code, allocations: [], pages: new Map(), reservations: new Map() });

async function codeWith(body) {
  const wat = `(module (import "env" "memory" (memory 1))
    (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
    (import "env" "gr_random" (func $random (param i32 i32)))
    (import "env" "gr_block_timestamp" (func $timestamp (param i32)))
    (import "env" "gr_leave" (func $leave))
    (import "env" "alloc" (func $alloc (param i32) (result i32)))
    (func (export "handle") (export "state") ${body}))`;
  return new Code(await assembleWat(wat));
}

const replyWith = (length) => `(call $reply (i32.const 0) (i32.const ${length}) (i32.const -1) (i32.const 100))`;

describe('processMessage', () => {
  it("gives a program the block's time and randomness", async () => {
    const code = await codeWith(
      `(call $random (i32.const 0) (i32.const 8)) (call $timestamp (i32.const 0)) ${replyWith(44)}`,
    );
    const reply = Buffer.from(processMessage(message, active(code), budget, environment).sent[0].dispatch.payload);
    assert.equal(reply.readBigUInt64LE(0), 1_700_000_000_123n);
    assert.equal(reply.readUInt32LE(8), 5);
    assert.deepEqual(reply.subarray(12), Buffer.from(hash256(new Uint8Array(32), seed)));
  });

  it('ends with a backend error at a forbidden syscall', async () => {
    const target = active(await codeWith('(call $timestamp (i32.const 0))'));
    const forbidding = (name) => ({ ...environment, forbiddenSyscalls: new Set([name]) });
    assert.equal(processMessage(message, target, budget, forbidding('gr_leave')).outcome.kind, 'success');
    const { outcome } = processMessage(message, target, budget, forbidding('gr_block_timestamp'));
    assert.equal(outcome.code, ReplyCode.BackendError);
    assert.equal(outcome.reason, 'gr_block_timestamp: not allowed here');
  });

  it('changes nothing of its target', async () => {
    const code = await codeWith('(i32.store8 (i32.const 0) (call $alloc (i32.const 1)))');
    const stored = () => ({
      allocations: [{ start: 1, end: 2 }],
      pages: new Map([[0, new Uint8Array(16_384).fill(7)]]),
    });
    const target = { ...active(code), ...stored() };
    const journal = processMessage(message, target, budget, environment);
    assert.deepEqual(journal.allocations, [{ start: 1, end: 3 }]);
    assert.deepEqual([...journal.pages.get(0).subarray(0, 2)], [2, 7]);
    assert.deepEqual({ allocations: target.allocations, pages: target.pages }, stored());
  });
});

describe('a mock program', () => {
  const run = (handlers, dispatch = message) =>
    processMessage(dispatch, active({ isMock: true, ...handlers }), budget, environment);

  it('sends and replies, and pays the fees', () => {
    const journal = run({
      handle(context) {
        context.reply(context.message.payload, { value: 1n });
        context.send(id('c'), Buffer.from('on'), { value: 2n, delay: 4 });
      },
    });
    const sent = journal.sent.map(({ dispatch, delay }) => [dispatch.destination, text(dispatch.payload), delay]);
    assert.deepEqual(sent, [
      [id('c'), 'on', 4],
      [id('a'), 'hi', 0],
    ]);
    assert.equal(journal.systemReply, undefined);
    assert.equal(journal.gasBurned, 25e6 + 6 * 100e6);
  });

  it('waits, is woken by a reply, and goes on with its nonce', () => {
    const handlers = {
      handle(context) {
        context.send(id('c'), payload);
        if (context.message.carried === undefined) context.wait(3);
      },
      handleReply: (context) => context.wake(message.id),
    };
    const { outcome, sent } = run(handlers);
    assert.deepEqual([outcome.kind, outcome.duration, outcome.wakesAtDeadline], ['wait', 3, true]);
    const answer = replyTo(sent[0].dispatch, ReplyCode.Manual);
    assert.deepEqual(run(handlers, answer).wakes, [{ messageId: message.id, delay: 0 }]);
    const woken = run(handlers, { ...message, carried: outcome.carried });
    assert.equal(woken.sent[0].dispatch.id, outgoingIdOf(message.id, 1));
    assert.equal(woken.systemReply.dispatch.reply.code, ReplyCode.Auto);
  });

  it('panics at an action that is refused, and sends nothing', () => {
    const journal = run({
      handle: (context) => [1n, 3n].forEach((value) => context.send(ZERO_ID, payload, { value })),
    });
    assert.deepEqual(journal.sent, []);
    const { reply, payload: reason, value } = journal.systemReply.dispatch;
    assert.deepEqual([reply.code, text(reason), value], [ReplyCode.Panic, 'NotEnoughValue (error 101)', 3n]);
  });

  it('lets its own exception reach the caller', () => {
    assert.throws(() => run({ handle: () => assert.fail('not expected') }), /not expected/);
  });
});

describe('runForReply', () => {
  const ask = async (body, entry = 'state') =>
    runForReply({ code: await codeWith(body), entry, payload, gasLimit: 1e9 }, environment);

  it('gives the reply', async () => {
    assert.deepEqual(await ask(`(i32.store8 (i32.const 0) (i32.const 4)) ${replyWith(1)}`), {
      reply: Uint8Array.of(4),
    });
  });

  it('says why there is none', async () => {
    assert.match((await ask('')).problem, /state did not reply/);
    assert.match((await ask('', 'metahash')).problem, /does not export metahash/);
    assert.match((await ask(`${replyWith(1)} (call $leave)`)).problem, /must return, and ended with leave/);
    assert.match((await ask('unreachable')).problem, /traps/);
    assert.match((await ask('(loop (br 0))')).problem, /out of gas/);
  });
});
