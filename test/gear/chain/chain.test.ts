import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { copyState } from '../../../src/gear/chain/state.js';
import { Chain } from '../../../src/gear/chain/chain.js';
import { Code, ReplyCode } from '../../../src/gear/index.js';
import { assembleWat } from '../../../src/node/wat.js';
import { actor, puppetWasm, script } from './puppet.js';

const VARA = 10n ** 12n;
const [alice, bob, p, q, fresh] = ['alice', 'bob', 'p', 'q', 'fresh'].map(actor);
const code = new Code(puppetWasm);

/** `p` and `q` are initialised, and `fresh` has had no message. */
function setUp() {
  const chain = new Chain();
  chain.mint(alice, 1000n * VARA);
  for (const id of [p, q, fresh]) chain.createProgram(id, code);
  const send = (to, ...operations) => chain.send({ from: alice, to, payload: script(...operations), gasLimit: 2e10 });
  send(p);
  send(q);
  chain.runBlock();
  return { chain, send };
}

describe('a Gear chain', () => {
  it('is tested with the puppet as its text has it', async () => {
    const text = readFileSync(new URL('../../contracts/gear/puppet.wat', import.meta.url), 'utf8');
    assert.ok(puppetWasm.equals(await assembleWat(text)));
  });

  it('says what happened to each message, and which message caused it', () => {
    const { chain, send } = setUp();
    const root = send(p, { op: 'send', target: q, inner: [{ op: 'panic' }] });
    const { height, results, toUsers } = chain.runBlock();
    const asked = results[1].message.id;
    assert.equal(height, 2);
    assert.deepEqual(
      results.map(({ message, status, error }) => [
        message.kind,
        message.destination,
        message.cause,
        status,
        error?.code,
      ]),
      [
        ['handle', p, undefined, 'succeeded', undefined],
        ['handle', q, root, 'failed', ReplyCode.Panic],
        ['reply', p, asked, 'succeeded', undefined],
      ],
    );
    assert.deepEqual(
      toUsers.map(({ cause, reply }) => [cause, reply]),
      [[root, { to: root, code: ReplyCode.Auto }]],
    );
  });

  it('keeps the cause through a delay and a wait, and skips the idle blocks between', () => {
    const { chain, send } = setUp();
    const inner = [{ op: 'everyOtherTime', inner: [{ op: 'waitFor', blocks: 5e6 }] }];
    const root = send(p, { op: 'send', target: q, blocks: 1e6, inner });
    const turns = chain
      .runBlocks(4e9)
      .map(({ height, results: [{ message, status }] }) => [height, message.cause, status]);
    assert.deepEqual(turns, [
      [2, undefined, 'succeeded'],
      [1e6 + 2, root, 'waiting'],
      [6e6 + 2, root, 'succeeded'],
    ]);
    assert.equal(chain.height, 4e9 + 1);
  });

  it('reports a message that did not fit as postponed, and runs it next', () => {
    const { chain, send } = setUp();
    const id = send(p);
    const turn = ({ results: [{ message, status, gasBurned }] }) => [message.id, status, gasBurned > 0];
    assert.deepEqual(turn(chain.runBlock({ allowance: 25e7 })), [id, 'postponed', false]);
    assert.deepEqual(turn(chain.runBlock()), [id, 'succeeded', true]);
  });

  it('keeps every task that a tight allowance leaves over', () => {
    const { chain, send } = setUp();
    send(p, ...Array.from({ length: 4 }, () => ({ op: 'sendWithGas', target: bob, blocks: 1 })));
    chain.runBlock();
    const delivered = chain.runBlocks(6, { allowance: 2e9 }).map(({ toUsers }) => toUsers.length);
    assert.deepEqual(delivered.slice(0, 4), [1, 1, 1, 1]);
  });

  it('answers for a program that has not been sent its init', () => {
    const { chain, send } = setUp();
    send(p, { op: 'send', target: fresh });
    const { status, error } = chain.runBlock().results[1];
    assert.deepEqual([status, error.code], ['notExecuted', ReplyCode.Uninitialized]);
    assert.deepEqual(chain.statusOf(fresh), { status: 'uninitialized' });
  });

  it("names the init's sender as the inheritor of a program that failed it", () => {
    const { chain, send } = setUp();
    send(fresh, { op: 'panic' });
    chain.runBlock();
    assert.deepEqual(chain.statusOf(fresh), { status: 'terminated', inheritor: alice });
  });

  it('takes upper-case ids, and its own copy of a payload', () => {
    const { chain } = setUp();
    const payload = script({ op: 'panic' });
    chain.send({ from: alice.toUpperCase(), to: p, payload });
    payload.fill(0);
    const [{ message, error }] = chain.runBlock().results;
    assert.deepEqual([message.source, error.code], [alice, ReplyCode.Panic]);
  });

  describe('refuses, and changes nothing for,', () => {
    const refusals = {
      'a short id': [(chain) => chain.balanceOf('0x12'), 'InvalidArgument', /actor must be "0x" and 64 hex digits/],
      'an inexact value': [(chain) => chain.mint(bob, 2 ** 53), 'InvalidArgument', /value must be a bigint/],
      'a negative value': [(chain) => chain.send({ from: alice, to: p, value: -1n }), 'InvalidArgument', /not -1n/],
      'a payload as text': [(chain) => chain.send({ from: alice, to: p, payload: 'hi' }), 'InvalidArgument', /Uint8/],
      'a misspelt option': [(chain) => chain.send({ from: alice, to: p, gas: 1 }), 'InvalidArgument', /"gas" is not/],
      'too much allowance': [(chain) => chain.runBlock({ allowance: 1e12 + 1 }), 'InvalidArgument', /allowance/],
      'blocks past the last': [(chain) => chain.runBlocks(2 ** 32 - 1), 'InvalidArgument', /count/],
      'a tiny new account': [(chain) => chain.mint(bob, VARA - 1n), 'BelowExistentialDeposit', /at least/],
      'minting to a program': [(chain) => chain.mint(p, VARA), 'NotAUser', /is a program/],
      'a program as sender': [(chain) => chain.send({ from: p, to: p }), 'NotAUser', /is a program/],
      'an init without funds': [
        (chain) => chain.send({ from: bob, to: fresh }),
        'InsufficientBalance',
        /has 0 VARA, but/,
      ],
      'too much gas': [
        (chain) => chain.send({ from: alice, to: p, gasLimit: 75e10 + 1 }),
        'GasLimitTooHigh',
        /at most/,
      ],
      'too long a payload': [
        (chain) => chain.send({ from: alice, to: p, payload: new Uint8Array(2 ** 23 + 1) }),
        'PayloadTooLarge',
        /8388608 bytes/,
      ],
      'a message to a user': [(chain) => chain.send({ from: alice, to: bob }), 'ProgramNotFound', /no program/],
      'a message to an exited program': [(chain) => chain.send({ from: alice, to: q }), 'InactiveProgram', /exited/],
      'a taken id': [(chain) => chain.createProgram(q, code), 'ProgramAlreadyExists', /already/],
      'bad code': [(chain) => chain.createProgram(bob, new Uint8Array(3)), 'InvalidModule', /./],
      "another user's mail": [(chain, mail) => chain.claim(alice, mail.fromP), 'MessageNotFound', /mailbox/],
      'a claim with no account': [(chain, mail) => chain.claim(bob, mail.fromP), 'InsufficientBalance', /has 0/],
      'a reply without funds': [
        (chain, mail) => chain.reply({ from: bob, to: mail.fromP }),
        'InsufficientBalance',
        /has 0/,
      ],
      'a reply to an exited program': [
        (chain, mail) => chain.reply({ from: alice, to: mail.fromQ }),
        'InactiveProgram',
        /exited/,
      ],
      'the state of a program that has none': [(chain) => chain.readState(p), 'NoReply', /cannot read the state/],
      'the reply to a message that waits': [
        (chain) => chain.calculateReply({ from: alice, to: p, payload: script({ op: 'wait' }) }),
        'NoReply',
        /does not reply/,
      ],
      'the reply to an init': [(chain) => chain.calculateReply({ from: alice, to: fresh }), 'InactiveProgram', /init/],
    };
    for (const [name, [call, kind, message]] of Object.entries(refusals)) {
      it(name, () => {
        const { chain, send } = setUp();
        send(p, { op: 'send', target: bob });
        send(q, { op: 'send', target: alice }, { op: 'exit', target: alice });
        const [fromP, fromQ] = chain
          .runBlock()
          .toUsers.filter(({ reply }) => !reply)
          .map(({ id }) => id);
        const before = copyState(chain.state);
        assert.throws(() => call(chain, { fromP, fromQ }), { kind, message });
        assert.deepEqual(copyState(chain.state), before);
      });
    }
  });
});
