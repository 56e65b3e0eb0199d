import assert from 'node:assert/strict';
import { actorId, fromHex, ReplyCode, System, VARA } from '../../../src/gear/index.js';
import { assembleWat } from '../../../src/node/wat.js';
import { codeOf, metadataOf, setUp } from './set-up.js';

const texts = (messages) => messages.map(String);

describe('actors', () => {
  it('are names, ids in either case, or programs', () => {
    const id = `0x626f62${'00'.repeat(29)}`;
    assert.deepEqual(['bob', id, id.toUpperCase(), { id }].map(actorId), [id, id, id, id]);
  });

  it('are refused if they are none of these', () => {
    for (const actor of ['', '0x12', 'ab'.repeat(32), 'é'.repeat(17), 42, undefined, null, {}]) {
      assert.throws(() => actorId(actor), { kind: 'InvalidArgument' });
    }
  });
});

describe('a slip', () => {
  it('with funds names the actor, and counts in VARA', () => {
    const system = new System();
    const hello = system.deploy('hello', codeOf('hello'));
    const message = 'bob has 0 VARA, but needs 76 VARA; add funds with mint';
    assert.throws(() => hello.send('bob'), { kind: 'InsufficientBalance', message });
    assert.throws(() => system.mint('bob', VARA / 20n), /at least 1 VARA, not 0\.05 VARA/);
    system.mint('bob', 10n * VARA);
    assert.throws(() => hello.send('bob'), /bob has 10 VARA/);
    assert.throws(() => system.mint('hello', VARA), /: hello is a program/);
  });

  it('of a number for options is refused', () => {
    const { system } = setUp();
    const hello = system.deploy('hello', codeOf('hello'));
    assert.throws(() => system.runBlock(5), /use runBlocks\(5\)/);
    const slips = [
      () => system.runBlocks(1, 5),
      () => hello.send('bob', 'hi', 5n),
      () => system.program('hello', 5),
      () => new System(5),
    ];
    for (const slip of slips) assert.throws(slip, /must be an object with .*, not 5/);
    assert.equal(system.height, 0);
  });
});

describe('a payload', () => {
  const echo = () => setUp().system.mock('echo', { handle: (context) => context.reply(context.message.payload) });

  it('with no type is bytes or text', () => {
    const program = echo();
    const echoed = [fromHex('0x00FF'), 'é', '00ff', undefined].map((sent) => [
      ...program.call('bob', sent).reply.payload,
    ]);
    assert.deepEqual(echoed, [[0, 255], [0xc3, 0xa9], [48, 48, 102, 102], []]);
  });

  it('with no type cannot be a value, or text that looks like hex', () => {
    assert.throws(() => echo().send('bob', '0x00ff'), /could be text or hex; pass fromHex/);
    assert.throws(() => echo().send('bob', { a: 1 }), /must be bytes or text/);
    assert.throws(() => echo().call('bob', 'a').reply.decoded, /no metadata .* echo -> bob: reply "a"/);
  });

  it('with a type is a value, or its bytes', () => {
    const hello = setUp().start('hello', 'Hi');
    assert.equal(hello.call('bob', 'GreetMe').reply.decoded, 'Hi');
    assert.equal(hello.call('bob', fromHex('00')).reply.decoded, 'Hi');
    assert.deepEqual(hello.readState(), ['Hi', 2]);
    assert.deepEqual(hello.readStateBytes(), fromHex('08486902000000'));
    assert.throws(() => hello.send('bob', 'Wave'), { name: 'MetadataError' });
  });

  it('has the type of its place', () => {
    const { system } = setUp();
    const [metadata, seen] = [metadataOf('places'), []];
    const answer = (context) => {
      seen.push(context.message.payload.length);
      context.reply(1);
      context.send('bob', 2);
    };
    const handleReply = ({ message }) => seen.push(message.decoded);
    const places = system.mock('places', { init: answer, handle: answer, handleReply }, { metadata });
    const lengths = [0, 0].map(() => places.call('alice', 7).messages.map(({ payload }) => payload.length));
    assert.deepEqual(lengths.flat(), [2, 2, 2, 8]);
    const reply = system.mailbox('bob').reply({}, 3n, { gas: 1e9 });
    system.runBlock();
    assert.equal(system.trace(reply).message.payload.length, 16);
    assert.deepEqual(seen, [1, 4, 3n]);
  });

  it('can be changed by the test without changing the chain', () => {
    const { system, start } = setUp();
    start('hello', 'Hi').call('alice', { Greet: actorId('bob') });
    system.mailbox('bob').messages[0].payload.fill(0);
    assert.equal(system.mailbox('bob').messages[0].decoded, 'Hi');
  });
});

describe('a system', () => {
  it('runs nothing until it is asked to, and reports each turn', () => {
    const { system } = setUp();
    const hello = system.deploy('hello', codeOf('hello').original);
    const id = hello.send('alice', fromHex('084869'));
    assert.deepEqual([hello.status, system.trace(id).status], ['uninitialized', 'queued']);
    const before = system.balanceOf('alice');
    const { turns, debug } = system.runBlocks(10);
    assert.deepEqual([hello.status, system.height, debug], ['initialized', 10, ['greeting set to "Hi"']]);
    assert.deepEqual([turns.length, turns[0].height, turns[0].status], [1, 1, 'succeeded']);
    assert.equal(system.balanceOf('alice') - before, 100n * (750_000_000_000n - turns[0].burntGas));
  });

  it('restores a snapshot any number of times, in any order', () => {
    const { system, start } = setUp();
    const hello = start('hello', 'Hi');
    const early = system.snapshot();
    const greet = () => hello.call('alice', { Greet: actorId('bob') });
    const view = () => [
      system.height,
      hello.readState(),
      system.balanceOf('alice'),
      texts(system.mailbox('bob').messages),
    ];
    const [before, trace, after, late] = [view(), greet(), view(), system.snapshot()];
    for (let i = 0; i < 2; i++) {
      system.restore(early);
      assert.deepEqual(view(), before);
      assert.throws(() => system.trace(trace.message.id), { kind: 'MessageNotFound' });
      assert.equal(String(greet()), String(trace));
      greet();
      system.restore(late);
      assert.deepEqual(view(), after);
    }
    assert.throws(() => new System().restore(early), /only a snapshot that this system took/);
  });

  it("keeps a snapshot's pages while later messages replace them", () => {
    const { system, start } = setUp();
    const hello = start('hello', 'Hi');
    const greetThrice = () => [1, 2, 3].forEach(() => hello.call('alice', { Greet: actorId('bob') }));
    greetThrice();
    const [snapshot, state] = [system.snapshot(), hello.readState()];
    for (let i = 0; i < 2; i++) {
      greetThrice();
      assert.notDeepEqual(hello.readState(), state);
      system.restore(snapshot);
      assert.deepEqual(hello.readState(), state);
    }
  });

  it('gives a handle on a program that another created', () => {
    const { system, start } = setUp();
    const create = { code: system.submitCode(codeOf('hello')), payload: '0x084869', gas: null, value: 0n, delay: 0 };
    const { reply } = start('factory', 'Live').call('alice', { Create: create }, { value: VARA });
    const child = system.program(reply.decoded, { metadata: metadataOf('hello') });
    assert.deepEqual(system.program(child).readState(), ['Hi', 0]);
    assert.throws(() => system.program('nobody'), /no program at nobody/);
  });

  it('shares its state, its traces and its snapshots with the pallet', () => {
    const { system } = setUp();
    const empty = system.snapshot();
    const upload = { from: actorId('alice'), code: codeOf('hello'), payload: fromHex('084869'), gasLimit: 1e10 };
    const { programId, messageId } = system.pallet.uploadProgram(upload);
    const hello = system.program(programId, { metadata: metadataOf('hello') });
    system.pallet.runBlock();
    assert.deepEqual(system.trace(messageId).debug, ['greeting set to "Hi"']);
    assert.equal(hello.call('bob', 'GreetMe').reply.decoded, 'Hi');
    system.restore(empty);
    assert.deepEqual([system.pallet.programExists(programId), system.pallet.blockNumber], [false, 0]);
  });

  it("refuses metadata whose hash is not the program's", async () => {
    const { system } = setUp();
    const metadata = metadataOf('hello');
    const wasm = await assembleWat(`(module
      (import "env" "memory" (memory 1)) (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
      (data (i32.const 0) "${metadata.hash.slice(2).replace(/../g, '\\$&')}") (func (export "handle"))
      (func (export "metahash") (call $reply (i32.const 0) (i32.const 32) (i32.const -1) (i32.const 64))))`);
    assert.throws(() => system.deploy('a', wasm, { metadata: metadataOf('ledger') }), /not this program's/);
    assert.equal(system.deploy('a', wasm, { metadata }).metadata, metadata);
  });

  it('takes gas and value as a number or as a bigint', () => {
    const [fromNumbers, fromBigints] = [Number, BigInt].map((amount) => {
      const { system, start } = setUp();
      system.mint('carol', amount(100e12));
      const trace = start('hello', 'Hello').call('carol', 'GreetMe', { gas: amount(5e9), value: amount(2e12) });
      assert.equal(system.balanceOf('carol'), 98_000_000_000_000n - 100n * trace.totalBurntGas);
      return [trace.status, trace.burntGas];
    });
    assert.deepEqual(fromNumbers, ['succeeded', 511_296_212n]);
    assert.deepEqual(fromBigints, fromNumbers);
  });

  it('refuses bad arguments', () => {
    const { system, start } = setUp();
    const hello = start('hello', 'Hi');
    assert.throws(() => hello.send('bob', 'GreetMe', { gasLimit: 1 }), /"gasLimit" is not an option/);
    assert.throws(() => hello.send('bob', 'GreetMe', { gas: -1n }), /gas must be a whole number .*, not -1n/);
    assert.throws(() => system.deploy('a', codeOf('hello'), { metadata: '00' }), /Metadata.parse/);
    assert.throws(() => system.deploy('hello', codeOf('ledger')), { kind: 'ProgramAlreadyExists' });
    assert.throws(() => system.mock('hello', { handle() {} }), { kind: 'ProgramAlreadyExists' });
    assert.throws(() => system.deploy('plain', codeOf('hello')).readState(), /use readStateBytes/);
    assert.deepEqual(hello.readState(), ['Hi', 0]);
  });
});

describe('a mailbox', () => {
  it('pays out the value of what is claimed', () => {
    const { system, start } = setUp();
    start('hello', 'Hi').call('alice', { Greet: actorId('carol') }, { value: 5n * VARA });
    system.mint('carol', VARA);
    const mailbox = system.mailbox('carol');
    const claimed = mailbox.claim({ source: 'hello', payload: 'Hi' });
    assert.deepEqual([system.balanceOf('carol'), mailbox.messages], [6n * VARA, []]);
    assert.throws(() => mailbox.claim(claimed), { kind: 'MessageNotFound' });
    assert.throws(() => mailbox.reply({ source: 'hello' }), /source hello\. There are none/);
  });
});

describe('matching', () => {
  const greeted = () => {
    const { system, start } = setUp();
    const hello = start('hello', 'Hi');
    const ids = ['GreetMe', { Greet: actorId('bob') }, fromHex('09')].map((sent) => hello.send('alice', sent));
    return { hello, ids, report: system.runBlock() };
  };

  it('goes by every field that is given', () => {
    const { hello, ids, report } = greeted();
    const count = (pattern) => report.filter(pattern).length;
    assert.deepEqual(
      [{ source: hello }, { destination: 'bob' }, { payload: 'Hi' }, { payload: fromHex('084869') }, { value: 1n }].map(
        count,
      ),
      [4, 1, 2, 2, 0],
    );
    assert.equal(report.expect({ code: ReplyCode.Panic, payload: /unknown request/g }).reply.to, ids[2]);
    assert.equal(report.expect({ replyTo: ids[1] }).reply.code, ReplyCode.Auto);
  });

  it("leaves out the users' own messages", () => {
    assert.deepEqual(greeted().report.filter({ payload: 'GreetMe' }), []);
  });

  it('shows what was there instead, nearest first', () => {
    assert.throws(() => greeted().report.expect({ destination: 'bob', payload: 'Ho' }), {
      name: 'MatchError',
      message:
        /^Expected a message with destination bob, payload "Ho". Found instead:\n {2}hello -> bob: "Hi" {2}\[other payload\]\n/,
    });
  });

  it('refuses a pattern that would match by mistake', () => {
    const { report } = greeted();
    for (const pattern of [{ from: 'hello' }, { code: ReplyCode.Panicked }, { source: undefined }, 'Hi']) {
      assert.throws(() => report.filter(pattern), { kind: 'InvalidArgument' });
    }
  });
});

describe('a trace', () => {
  it('holds every message of one send and no other, and accounts for its gas', () => {
    const { system, start } = setUp();
    const session = start('session', [start('wordle', ['horse', 'house']).id, 20]);
    const [id] = ['alice', 'bob'].map((player) => session.send(player, 'Start'));
    const { turns } = system.runBlock();
    const trace = system.trace(id);
    assert.deepEqual(
      trace.flatten().map(({ status, turns }) => `${status} ${turns.length}`),
      ['succeeded 2', 'succeeded 1', 'succeeded 1', 'delivered 0', 'delayed 0'],
    );
    const burned = turns.reduce((sum, { burntGas }) => sum + burntGas, 0n);
    assert.equal(trace.totalBurntGas + system.trace(turns[1].message.id).totalBurntGas, burned);
    system.runBlocks(20);
    assert.equal(system.trace(id).expect({ payload: 'Lost' }).destination, actorId('alice'));
  });

  it('is drawn as a tree, with control characters spelt out', () => {
    const { system } = setUp();
    system.mock('b', { handle: (context) => context.panic('\u001b[2J') });
    const handle = (context) => (context.debug('x\ny'), context.send('b', fromHex('ff')), context.send('bob', 'hi'));
    assert.deepEqual(String(system.mock('a', { handle }).call('alice')).split('\n'), [
      'alice -> a: (empty)  [succeeded, 425,000,000 gas]',
      '│  debug: x\\ny',
      '├─ a -> b: 0xff  [failed, 25,000,000 gas]',
      '│  │  The program panicked: \\u001b[2J',
      '│  └─ b -> a: reply (Panic) 0x1b5b324a  [succeeded, 25,000,000 gas]',
      '├─ a -> alice: reply (Auto)  [delivered]',
      '└─ a -> bob: "hi"  [in the mailbox]',
    ]);
  });

  it('can be thousands of messages deep', () => {
    let left = 3000;
    const handle = (context) => left-- > 0 && context.send('loop');
    const trace = setUp().system.mock('loop', { handle }).call('alice');
    assert.equal(trace.filter({ source: 'loop', destination: 'loop' }).length, 6000);
    assert.ok(
      String(trace)
        .split('\n')
        .every((line) => line.length < 200),
    );
  });
});
