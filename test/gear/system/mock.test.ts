import assert from 'node:assert/strict';
import { actorId, ReplyCode, VARA } from '../../../src/gear/index.js';
import { metadataOf, setUp } from './set-up.js';

describe('a mock in a system', () => {
  it('stands in for a program, with its types', () => {
    const { system, start } = setUp();
    const handle = (context) =>
      context.reply(
        'Start' in context.message.decoded ? 'Started' : { Checked: { exact: '0x0001020304', misplaced: '0x' } },
      );
    const session = start('session', [system.mock('wordle', { handle }, { metadata: metadataOf('wordle') }).id, 20]);
    session.call('bob', 'Start');
    assert.equal(session.call('bob', { Guess: 'zzzzz' }).reply.decoded, 'Won');
  });

  it('sends, waits, and is woken by a reply', () => {
    const { system } = setUp();
    class Relay {
      handle(context) {
        if (context.woken) return context.reply(this.answer);
        this.waiting = context.message.id;
        context.depositForReply(context.send('bob', context.message.payload), 1e9);
        context.wait(10);
      }
      handleReply(context) {
        this.answer = context.message.text;
        context.wake(this.waiting);
      }
    }
    const { message, status } = system.mock('relay', new Relay()).call('alice', 'well?');
    assert.equal(status, 'waiting');
    system.mailbox('bob').reply({ payload: 'well?' }, 'yes');
    assert.equal(system.runBlock().expect({ replyTo: message.id }).text, 'yes');
  });

  it('can spend what it is sent, and panics at more', () => {
    const payer = setUp().system.mock('payer', { handle: (context) => context.reply('', { value: VARA }) });
    assert.equal(payer.call('alice', '', { value: VARA }).reply.value, VARA);
    assert.match(payer.call('alice').error.reason, /NotEnoughValue/);
  });

  it('needs an init only if it has a handler for one, and can exit', () => {
    const { system } = setUp();
    const mock = system.mock('a', { init() {}, handle: (context) => context.exit('bob') });
    const statuses = [mock.status, (mock.call('alice'), mock.status), (mock.call('alice'), mock.status)];
    assert.deepEqual(statuses, ['uninitialized', 'initialized', 'exited']);
    assert.equal(system.mock('b', { handle() {} }).status, 'initialized');
  });

  it('throws to the test once the block has ended, and leaves the system usable', () => {
    const { system, start } = setUp();
    const [hello, failure] = [start('hello', 'Hi'), new assert.AssertionError({ message: 'not expected' })];
    const handle = (context) => {
      context.send('bob', 'lost');
      throw failure;
    };
    const ids = [system.mock('strict', { handle }).send('alice'), hello.send('alice', 'GreetMe')];
    assert.throws(
      () => system.runBlocks(5),
      (thrown) => thrown === failure,
    );
    assert.deepEqual(
      ids.map((id) => system.trace(id).reply.reply.code),
      [ReplyCode.Panic, ReplyCode.Manual],
    );
    assert.deepEqual([system.height, system.runBlock().turns, system.mailbox('bob').messages], [2, [], []]);
  });

  it("throws through the pallet's blocks and queries too", () => {
    const { system } = setUp();
    const strict = system.mock('strict', { handle: () => assert.fail('not expected') });
    const message = { from: actorId('alice'), to: strict.id, gasLimit: 1e9 };
    assert.throws(() => system.pallet.calculateReplyForHandle(message), { name: 'AssertionError' });
    const { messageId } = system.pallet.sendMessage(message);
    assert.throws(() => system.pallet.runBlock(), { name: 'AssertionError' });
    assert.deepEqual([system.trace(messageId).status, system.runBlock().turns], ['failed', []]);
  });

  it('keeps its own variables when a snapshot is restored', () => {
    const { system } = setUp();
    let count = 0;
    const counter = system.mock('counter', { handle: (context) => context.reply(String(++count)) });
    const snapshot = system.snapshot();
    counter.call('alice');
    system.restore(snapshot);
    assert.equal(counter.call('alice').reply.text, '2');
  });

  it('does nothing more once it has ended, even if it catches that', () => {
    const handle = (context) => {
      assert.throws(() => context.wait(3));
      context.send('bob', 'late');
    };
    const { status, messages } = setUp().system.mock('a', { handle }).call('alice');
    assert.deepEqual([status, messages], ['waiting', []]);
  });

  it('is refused if it is not one', () => {
    const refused = (mock, cause) => assert.throws(() => setUp().system.mock('a', mock), cause);
    refused({ async handle() {} }, /handle cannot be async/);
    refused({ *init() {} }, /init cannot be async or a generator/);
    refused({ handle: 1 }, /must be a function/);
    refused({ handle() {}, handle_reply() {} }, /use handleReply/);
    for (const mock of [undefined, {}, () => {}]) refused(mock, /at least one of init, handle, handleReply/);
  });

  it('tells the test of a bad argument or a misuse', () => {
    const { system } = setUp();
    let kept;
    const misuses = [
      [(context) => context.send('0x1', 'a'), /64 hex digits/],
      [(context) => context.send('bob', 'a', { value: 0.5 }), /value must be a bigint/],
      [(context) => context.send('bob', 'a', { delay: -1 }), /delay must be a whole number/],
      [(context) => context.reply('a', { delay: 1 }), /"delay" is not an option/],
      [(context) => context.reply('a', { gas: 0.5 }), /gas must be a whole number/],
      [(context) => context.wait('3'), /blocks must be a whole number/],
      [(context) => context.wake('bob'), /waiting must be/],
      [(context) => (kept = context).debug({}), /must be a string/],
      [() => Promise.reject(new Error('later')), /cannot return a promise/],
      [() => system.runBlock(), /cannot drive the system/],
    ];
    for (const [index, [handle, cause]] of misuses.entries()) {
      assert.throws(() => system.mock(`m${index}`, { handle }).call('alice'), cause);
    }
    assert.throws(() => kept.reply(), /after its handler has returned/);
  });
});
