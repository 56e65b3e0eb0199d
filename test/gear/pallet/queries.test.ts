import assert from 'node:assert/strict';
import { idFromBytes } from '../../../src/gear/ids.js';
import { ReplyCode } from '../../../src/gear/messages.js';
import { assembleWat } from '../../../src/node/wat.js';
import { actor, script } from '../chain/puppet.js';
import { alice, bob, bytes, carol, puppet, setUp, VARA } from './set-up.js';

/** `$echo` replies with the payload, and `$say` with the first bytes of memory: the alphabet, twice. */
const moduleWith = (functions) =>
  assembleWat(`(module
    (import "env" "memory" (memory 1))
    (import "env" "gr_size" (func $size (param i32)))
    (import "env" "gr_read" (func $read (param i32 i32 i32 i32)))
    (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
    (import "env" "gr_gas_available" (func $gas (param i32)))
    (import "env" "gr_random" (func $random (param i32 i32)))
    (data (i32.const 0) "${'abcdefghijklmnopqrstuvwxyz'.repeat(2)}")
    (func $say (param i32) (call $reply (i32.const 0) (local.get 0) (i32.const -1) (i32.const 200)))
    (func $echo
      (call $size (i32.const 100))
      (call $read (i32.const 0) (i32.load (i32.const 100)) (i32.const 0) (i32.const 200))
      (call $say (i32.load (i32.const 100))))
    ${functions})`);

async function withProgram(functions) {
  const context = setUp();
  const code = await moduleWith(`(func (export "init")) ${functions}`);
  const { programId } = context.pallet.uploadProgram({ from: bob, code });
  context.pallet.runBlock();
  return { ...context, programId };
}

const ECHO_STATE = '(func (export "state") (call $echo))';

describe('reading a program', () => {
  it("gives the reply of its state export, and drops that export's writes", async () => {
    const { pallet, programId, unchanged } = await withProgram(ECHO_STATE);
    assert.deepEqual(
      unchanged(() => pallet.readState({ programId, payload: bytes('hi') })),
      bytes('hi'),
    );
  });

  it('gives the first 32 bytes of its metahash', async () => {
    const { pallet, programId, unchanged } = await withProgram('(func (export "metahash") (call $say (i32.const 33)))');
    assert.equal(
      unchanged(() => pallet.readMetahash(programId)),
      idFromBytes(bytes('abcdefghijklmnopqrstuvwxyzabcdef')),
    );
  });

  it('refuses a metahash that is too short', async () => {
    const { pallet, programId, refuses } = await withProgram('(func (export "metahash") (call $say (i32.const 31)))');
    refuses('InvalidMetahash', () => pallet.readMetahash(programId));
  });

  it('fails without an active program or a reply', async () => {
    const { pallet, p, q, programId, send, refuses } = await withProgram(
      '(func (export "state") (loop (br 0))) (func (export "metahash") unreachable)',
    );
    send(q, { op: 'exit', target: bob });
    pallet.runBlock();
    const wasm = await moduleWith('(func (export "all") (call $echo))');
    for (const read of [
      (id) => pallet.readState({ programId: id, allowance: 1e8 }),
      (id) => pallet.readMetahash(id),
      (id) => pallet.readStateUsingWasm({ programId: id, wasm, fnName: 'all', allowance: 1e8 }),
    ]) {
      refuses('ProgramNotFound', () => read(bob));
      refuses('InactiveProgram', () => read(q));
      refuses('NoReply', () => read(p), /does not export/);
      refuses('NoReply', () => read(programId), /gas|trap/);
    }
    refuses('PayloadTooLarge', () => pallet.readState({ programId, payload: new Uint8Array(2 ** 23 + 1) }));
  });
});

describe('readStateUsingWasm', () => {
  it('runs any export on the argument followed by the state', async () => {
    const { pallet, programId, unchanged } = await withProgram(ECHO_STATE);
    const query = {
      programId,
      payload: bytes('state'),
      wasm: await moduleWith('(func (export "all") (call $echo))'),
      fnName: 'all',
    };
    assert.deepEqual(
      unchanged(() => pallet.readStateUsingWasm(query)),
      bytes('state'),
    );
    assert.deepEqual(pallet.readStateUsingWasm({ ...query, argument: bytes('my ') }), bytes('my state'));
  });

  it('says what is wrong with the module', async () => {
    const { pallet, programId, refuses } = await withProgram(ECHO_STATE);
    const reader = await moduleWith('(func (export "silent")) (func (export "traps") unreachable)');
    const read = (wasm, fnName) => () => pallet.readStateUsingWasm({ programId, wasm, fnName });
    refuses('CodeTooLarge', read(new Uint8Array(512 * 1024 + 1), 'all'));
    refuses('ProgramConstructionFailed', read(bytes('text'), 'all'));
    refuses('NoReply', read(reader, 'all'), /does not export all/);
    refuses('NoReply', read(reader, 'silent'), /did not reply/);
    refuses('NoReply', read(reader, 'traps'), /trap/);
  });
});

describe('calculateReplyForHandle', () => {
  it('gives the reply and what users were sent, for a sender without funds and whatever is queued', () => {
    const { pallet, p, q, send, unchanged } = setUp();
    send(p, { op: 'exit', target: bob });
    const payload = script(
      { op: 'send', target: bob, value: VARA },
      { op: 'send', target: alice, blocks: 2 },
      { op: 'send', target: q },
      { op: 'reply', value: 50n * VARA },
    );
    const reply = unchanged(() => pallet.calculateReplyForHandle({ from: carol, to: p, payload, value: 50n * VARA }));
    assert.deepEqual([reply.code, reply.value], [ReplyCode.Manual, 50n * VARA]);
    assert.deepEqual(
      reply.messages.map(({ destination, value }) => [destination, value]),
      [[bob, VARA]],
    );
  });

  it('follows a wait, and gives an error reply as a reply', () => {
    const { pallet, p, q } = setUp();
    const ask = (fields) => pallet.calculateReplyForHandle({ from: bob, to: p, ...fields }).code;
    const first = [
      { op: 'remember' },
      { op: 'onReply', inner: [{ op: 'wake' }] },
      { op: 'send', target: q, inner: [{ op: 'reply' }] },
      { op: 'waitFor', blocks: 5 },
    ];
    assert.equal(ask({ payload: script({ op: 'everyOtherTime', inner: first }) }), ReplyCode.Auto);
    assert.equal(ask({ payload: script({ op: 'panic' }) }), ReplyCode.Panic);
    assert.equal(ask({ gasLimit: 1 }), ReplyCode.OutOfGas);
  });

  it('fails as the call would, or without a reply', () => {
    const { pallet, p, q, send, refuses } = setUp();
    send(q, { op: 'exit', target: bob });
    pallet.runBlock();
    const ask = (fields) => () => pallet.calculateReplyForHandle({ from: bob, to: p, ...fields });
    refuses('NoReply', ask({ payload: script({ op: 'wait' }) }));
    refuses('ProgramNotFound', ask({ to: alice }));
    refuses('InactiveProgram', ask({ to: q }));
    refuses('GasLimitTooHigh', ask({ gasLimit: 750e9 + 1 }));
    refuses('AllowanceExceeded', ask({ allowance: 1e8 }));
  });

  it('sees a random seed that depends on the message', async () => {
    const { pallet, programId } = await withProgram(
      '(func (export "handle") (call $random (i32.const 0) (i32.const 0)) (call $say (i32.const 36)))',
    );
    const ask = (from) => pallet.calculateReplyForHandle({ from, to: programId }).payload;
    assert.deepEqual(ask(bob), ask(bob));
    assert.notDeepEqual(ask(bob), ask(alice));
  });
});

describe('calculateGasInfo', () => {
  function estimator() {
    const context = setUp();
    const { pallet, p, unchanged } = context;
    const estimate = (...operations) =>
      unchanged(() => pallet.calculateGasInfo({ kind: 'handle', from: carol, to: p, payload: script(...operations) }));
    return { ...context, estimate };
  }
  const beyondBurning = ({ minLimit, burned }) => minLimit - burned;

  it('gives what a plain message burns', () => {
    const { pallet, p, send, estimate } = estimator();
    const info = estimate({ op: 'reply' });
    send(p, { op: 'reply' });
    const [{ burntGas }] = pallet.runBlock().results;
    assert.deepEqual(info, { minLimit: burntGas, reserved: 0n, burned: burntGas, mayBeReturned: 0n, waited: false });
  });

  it('counts gas that is set aside in the limit, and that for mailboxes as reserved', () => {
    const { q, estimate } = estimator();
    const mailing = estimate({ op: 'send', target: bob }, { op: 'sendWithGas', target: bob, gas: 5000 });
    assert.deepEqual([mailing.reserved, beyondBurning(mailing)], [8000n, 8000n]);
    assert.equal(beyondBurning(estimate({ op: 'reserve', gas: 1e9, blocks: 4 })), 1_000_000_500n);
    assert.equal(beyondBurning(estimate({ op: 'systemReserve', gas: 1e9 })), 1_000_000_000n);
    assert.equal(beyondBurning(estimate({ op: 'send', target: q })), 0n);
  });

  it("counts as burned what an explicit limit pays for, but not what a reservation's gas does", () => {
    const { q, estimate } = estimator();
    const { burned: child } = estimate();
    assert.equal(beyondBurning(estimate({ op: 'sendWithGas', target: q, gas: 5e9 })), 5_000_000_000n - child);
    assert.equal(
      beyondBurning(estimate({ op: 'reserve', gas: 5e9, blocks: 4 }, { op: 'sendFromReservation', target: q })),
      5_000_000_500n,
    );
  });

  it('asks for the rent of a bounded wait, and for all the gas there is for an unbounded one', () => {
    const { q, estimate } = estimator();
    const bounded = estimate({ op: 'waitFor', blocks: 9 });
    assert.deepEqual([bounded.waited, beyondBurning(bounded)], [true, 1000n]);
    assert.ok(estimate({ op: 'wait' }).minLimit > 4e11);
    const { minLimit, waited } = estimate({ op: 'sendWithGas', target: q, gas: 5e9, inner: [{ op: 'wait' }] });
    assert.deepEqual([minLimit, waited], [750_000_000_000n, false]);
  });

  it('counts gas that an execution needs only for a while, in any message that it pays for', () => {
    const { q, estimate } = estimator();
    const delayed = { op: 'send', target: q, blocks: 4 };
    assert.equal(beyondBurning(estimate(delayed)), 3000n + 500n);
    assert.equal(beyondBurning(estimate({ op: 'send', target: q, inner: [delayed] })), 3000n + 500n);
  });

  it('needs no gas for a reply that has a deposit', () => {
    const { pallet, mail } = estimator();
    const info = pallet.calculateGasInfo({
      kind: 'reply',
      from: carol,
      replyTo: mail(carol, {}, { op: 'deposit', gas: 5e9 }),
    });
    assert.deepEqual([info.minLimit, info.burned > 0], [0n, true]);
  });

  it('fails if the message does, or on request if any other does', () => {
    const { pallet, p, q, estimate, refuses } = estimator();
    refuses('ProgramTrapped', () => estimate({ op: 'panic' }));
    const payload = script({ op: 'send', target: q, inner: [{ op: 'panic' }] });
    const query = { kind: 'handle', from: bob, to: p, payload };
    assert.ok(pallet.calculateGasInfo(query).minLimit > 0);
    refuses('ProgramTrapped', () => pallet.calculateGasInfo({ ...query, allowOtherPanics: false }), new RegExp(q));
  });

  it('forbids asking for the gas that is left', async () => {
    const { pallet, programId, refuses } = await withProgram('(func (export "handle") (call $gas (i32.const 0)))');
    refuses(
      'ProgramTrapped',
      () => pallet.calculateGasInfo({ kind: 'handle', from: bob, to: programId }),
      /gr_gas_available/,
    );
  });

  it('fails as the call would', () => {
    const { pallet, p, q, send, refuses } = estimator();
    send(q, { op: 'exit', target: bob });
    pallet.runBlock();
    const ask = (fields) => () => pallet.calculateGasInfo({ from: bob, ...fields });
    refuses('ProgramConstructionFailed', ask({ kind: 'upload', code: bytes('text') }));
    refuses('ProgramTrapped', ask({ kind: 'upload', code: puppet, payload: script({ op: 'panic' }) }));
    refuses('CodeDoesntExist', ask({ kind: 'create', codeId: actor('unknown') }));
    refuses('ProgramNotFound', ask({ kind: 'handle', to: alice }));
    refuses('InactiveProgram', ask({ kind: 'handle', to: q }));
    refuses('MessageNotFound', ask({ kind: 'reply', replyTo: actor('unknown') }));
    refuses('AllowanceExceeded', ask({ kind: 'handle', to: p, allowance: 1e8 }));
  });
});

describe("the pallet's look-ups", () => {
  it("tell each stage of a program's life", () => {
    const { pallet, p, q, send, deploy } = setUp();
    const failed = deploy('failed', { op: 'panic' });
    send(q, { op: 'exit', target: bob });
    pallet.runBlock();
    const ids = [carol, deploy('new'), p, failed, q];
    const ask = (query) => ids.map((id) => pallet[query](id));
    const none = undefined;
    assert.deepEqual(ask('programExists'), [false, true, true, true, true]);
    assert.deepEqual(ask('isActive'), [false, true, true, false, false]);
    assert.deepEqual(ask('isInitialized'), [false, false, true, false, false]);
    assert.deepEqual(ask('isTerminated'), [false, false, false, true, false]);
    assert.deepEqual(ask('isExited'), [false, false, false, false, true]);
    assert.deepEqual(ask('terminationInheritorOf'), [none, none, none, alice, none]);
    assert.deepEqual(ask('exitInheritorOf'), [none, none, none, none, bob]);
    assert.deepEqual(ask('firstInheritorOf'), [none, none, none, alice, bob]);
  });

  it('give the next message id without using it up', () => {
    const { pallet, p, send, unchanged } = setUp();
    send(p);
    assert.equal(
      unchanged(() => pallet.nextMessageId(alice)),
      send(p),
    );
  });
});
