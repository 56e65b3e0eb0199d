import assert from 'node:assert/strict';
import { blake2b } from '@noble/hashes/blake2.js';
import { ReplyCode } from '../../../src/gear/messages.js';
import { defaultSchedule } from '../../../src/gear/schedule.js';
import { assembleWat } from '../../../src/node/wat.js';
import { actor, puppetWasm, script } from '../chain/puppet.js';
import { alice, bob, bytes, carol, GAS, kinds, PRICE, puppet, setUp, VARA } from './set-up.js';

const raw = (id) => Buffer.from(id.slice(2), 'hex');
const hash = (...parts) => `0x${Buffer.from(blake2b(Buffer.concat(parts), { dkLen: 32 })).toString('hex')}`;
const externalId = (block, user, nonce) =>
  hash(bytes('external'), Buffer.of(block, 0, 0, 0), raw(user), Buffer.of(nonce), Buffer.alloc(15));

/** The puppet under another code id: an empty custom section is appended. */
const otherWasm = Buffer.concat([puppetWasm, Buffer.of(0, 1, 0)]);
const codeId = hash(puppetWasm);
const TOO_LONG = new Uint8Array(8 * 2 ** 20 + 1);
const TOO_MUCH_GAS = 750e9 + 1;

describe('uploadCode', () => {
  it('stores code under its hash, once', () => {
    const { pallet, refuses } = setUp();
    const id = hash(otherWasm);
    assert.deepEqual(pallet.uploadCode(otherWasm), {
      codeId: id,
      events: [{ kind: 'CodeChanged', id, change: 'Active' }],
    });
    refuses('CodeAlreadyExists', () => pallet.uploadCode(otherWasm));
  });

  it('says why code cannot be a program', async () => {
    const { pallet, refuses } = setUp();
    const wasm = await assembleWat('(module (func (export "init")))');
    refuses('ProgramConstructionFailed', () => pallet.uploadCode(wasm), /memory/);
    assert.throws(
      () => pallet.uploadCode(wasm),
      (error) => error.cause.kind === 'MemoryNotImported',
    );
  });

  it('limits the size before and after instrumentation', () => {
    const { pallet, refuses } = setUp();
    refuses('CodeTooLarge', () => pallet.uploadCode(new Uint8Array(512 * 1024 + 1)), /as given/);
    refuses('ProgramConstructionFailed', () => pallet.uploadCode(new Uint8Array(512 * 1024)));

    const limitedTo = (codeLen) => ({
      schedule: { ...defaultSchedule, limits: { ...defaultSchedule.limits, codeLen } },
    });
    setUp(limitedTo(puppet.instrumented.length));
    assert.throws(() => setUp(limitedTo(puppet.instrumented.length - 1)), {
      kind: 'CodeTooLarge',
      message: /instrumented/,
    });
  });
});

for (const [name, code] of [
  ['uploadProgram', { code: puppetWasm }],
  ['createProgram', { codeId }],
]) {
  describe(name, () => {
    const call = (pallet, fields) => pallet[name]({ from: bob, ...code, gasLimit: GAS, ...fields });

    it('derives the id from code and salt, pays the existential deposit, and queues the init', () => {
      const { chain, pallet } = setUp();
      const programId = hash(bytes('program_from_user'), raw(codeId), bytes('salt'));
      const messageId = externalId(2, bob, 0);
      const events = [
        { kind: 'ProgramChanged', id: programId, change: 'ProgramSet' },
        { kind: 'MessageQueued', id: messageId, source: bob, destination: programId, entry: 'Init' },
      ];
      assert.deepEqual(call(pallet, { salt: bytes('salt'), value: 5n }), { codeId, programId, messageId, events });
      assert.deepEqual([chain.balanceOf(bob), chain.balanceOf(programId)], [999n * VARA - PRICE - 5n, VARA]);
      pallet.runBlock();
      assert.deepEqual([pallet.isInitialized(programId), chain.balanceOf(programId)], [true, VARA + 5n]);
    });

    it('refuses an id that is taken, even by a program that has ended', () => {
      const { pallet, p, send, refuses } = setUp();
      send(p, { op: 'exit', target: alice });
      pallet.runBlock();
      for (const salt of ['p', 'q']) refuses('ProgramAlreadyExists', () => call(pallet, { salt: bytes(salt) }));
    });

    it('refuses what is past a limit, and a program as the sender', () => {
      const { pallet, p, refuses } = setUp();
      refuses('GasLimitTooHigh', () => call(pallet, { gasLimit: TOO_MUCH_GAS }));
      refuses('PayloadTooLarge', () => call(pallet, { payload: TOO_LONG }), /payload/);
      refuses('PayloadTooLarge', () => call(pallet, { salt: TOO_LONG }), /salt/);
      refuses('BadOrigin', () => call(pallet, { from: p }));
    });

    it('names the payment that fails', () => {
      const { chain, pallet, refuses } = setUp();
      const leaving = (left, keepAlive) => () => call(pallet, { value: 1000n * VARA - PRICE - left, keepAlive });
      refuses('InsufficientBalance', leaving(-1n, false));
      refuses('InsufficientBalance', leaving(VARA - 1n, true));
      refuses('FundsUnavailable', leaving(VARA - 1n, false));
      refuses('NotExpendable', leaving(2n * VARA - 1n, true));
      leaving(VARA, false)();
      assert.equal(chain.balanceOf(bob), 0n);
    });
  });
}

describe('new code', () => {
  it('is stored by uploadProgram, unless the call fails', () => {
    const { pallet, refuses } = setUp();
    refuses('InsufficientBalance', () => pallet.uploadProgram({ from: carol, code: otherWasm }));
    refuses('ProgramConstructionFailed', () => pallet.uploadProgram({ from: bob, code: bytes('text') }));
    refuses('CodeTooLarge', () => pallet.uploadProgram({ from: bob, code: TOO_LONG }));
    refuses('CodeDoesntExist', () => pallet.createProgram({ from: bob, codeId: hash(otherWasm) }));
    const { events } = pallet.uploadProgram({ from: bob, code: otherWasm });
    assert.deepEqual(kinds(events), ['CodeChanged', 'ProgramChanged', 'MessageQueued']);
    pallet.createProgram({ from: bob, codeId: hash(otherWasm), salt: bytes('2') });
  });
});

describe('sendMessage', () => {
  it('queues a message, and counts the messages of all users from 0 in each block', () => {
    const { pallet, p } = setUp();
    const id = externalId(2, alice, 0);
    assert.deepEqual(pallet.sendMessage({ from: alice, to: p }), {
      messageId: id,
      events: [{ kind: 'MessageQueued', id, source: alice, destination: p, entry: 'Handle' }],
    });
    assert.equal(pallet.sendMessage({ from: bob, to: p }).messageId, externalId(2, bob, 1));
    pallet.runBlock();
    assert.equal(pallet.sendMessage({ from: bob, to: p }).messageId, externalId(3, bob, 0));
  });

  it("never repeats the id of a message that was sent in gtest's way", () => {
    const { chain, p, send } = setUp();
    const plain = () => chain.send({ from: alice, to: p, gasLimit: GAS });
    const ids = [send(p), send(p), send(p), plain(), send(p), plain(), send(p)];
    assert.equal(new Set(ids).size, ids.length);
  });

  it('has a sponsor buy the gas and get the refund, while the sender pays the value', () => {
    const { chain, pallet, p, refuses } = setUp();
    chain.mint(carol, 3n * VARA);
    pallet.sendMessage({ from: carol, to: p, value: VARA, sponsor: bob });
    const [{ burntGas }] = pallet.runBlock().results;
    assert.deepEqual([chain.balanceOf(carol), chain.balanceOf(bob)], [2n * VARA, 1000n * VARA - burntGas * 100n]);
    refuses('InsufficientBalance', () => pallet.sendMessage({ from: carol, to: p, value: 3n * VARA, sponsor: bob }));
    refuses('InsufficientBalance', () => pallet.sendMessage({ from: bob, to: p, sponsor: carol }));
    refuses('BadOrigin', () => pallet.sendMessage({ from: bob, to: p, sponsor: p }));
    pallet.sendMessage({ from: actor('has no account'), to: p, sponsor: bob });
  });

  it('ends an account only without keepAlive', () => {
    const { chain, pallet, p, refuses } = setUp();
    const message = { from: bob, to: p, gasLimit: GAS, value: 999n * VARA - PRICE + 1n };
    refuses('InsufficientBalance', () => pallet.sendMessage(message), /stay alive/);
    // The value is paid first, and what it leaves is too little for an account.
    const dusting = { ...message, gasLimit: 1, value: 999n * VARA + 1n, keepAlive: false };
    refuses('InsufficientBalance', () => pallet.sendMessage(dusting));
    pallet.sendMessage({ ...message, keepAlive: false });
    assert.equal(chain.balanceOf(bob), 0n);
  });

  it('to a user moves the value at once, and ignores the gas limit', () => {
    const { chain, pallet } = setUp();
    const { messageId, events } = pallet.sendMessage({
      from: bob,
      to: carol,
      payload: bytes('hi'),
      value: VARA,
      gasLimit: TOO_MUCH_GAS,
    });
    const [{ kind, message, expiration }] = events;
    assert.deepEqual(
      [kind, message.id, message.payload, expiration],
      ['UserMessageSent', messageId, bytes('hi'), undefined],
    );
    assert.deepEqual([chain.balanceOf(bob), chain.balanceOf(carol)], [999n * VARA, VARA]);
    assert.deepEqual(pallet.runBlock().events, []);
  });

  it('to a user fails as a transfer does', () => {
    const { pallet, refuses } = setUp();
    const give =
      (value, to = carol) =>
      () =>
        pallet.sendMessage({ from: bob, to, value });
    refuses('BelowMinimum', give(VARA - 1n));
    refuses('NotExpendable', give(999n * VARA + 1n));
    refuses('FundsUnavailable', give(1000n * VARA + 1n));
    give(0n)();
    give(5000n * VARA, bob)();
  });

  it('refuses a program that has ended, and what is past a limit', () => {
    const { pallet, p, q, send, deploy, refuses } = setUp();
    const failed = deploy('failed', { op: 'panic' });
    send(q, { op: 'exit', target: alice });
    pallet.runBlock();
    for (const to of [q, failed]) refuses('InactiveProgram', () => pallet.sendMessage({ from: bob, to }));
    refuses('GasLimitTooHigh', () => pallet.sendMessage({ from: bob, to: p, gasLimit: TOO_MUCH_GAS }));
    refuses('PayloadTooLarge', () => pallet.sendMessage({ from: bob, to: p, payload: TOO_LONG }));
    refuses('BadOrigin', () => pallet.sendMessage({ from: q, to: p }));
  });
});

describe('sendReply', () => {
  it('empties the mailbox and queues a reply with the gas that the user chose', () => {
    const { chain, pallet, p, mail } = setUp();
    const id = mail(bob, { value: VARA });
    const messageId = hash(bytes('reply'), raw(id));
    const events = [
      { kind: 'UserMessageRead', id, reason: 'MessageReplied' },
      { kind: 'MessageQueued', id: messageId, source: bob, destination: p, entry: { Reply: id } },
    ];
    assert.deepEqual(pallet.sendReply({ from: bob, replyTo: id, gasLimit: GAS }), { messageId, events });
    assert.equal(chain.balanceOf(bob), 1001n * VARA - PRICE);
    const [{ status, message }] = pallet.runBlock().results;
    assert.deepEqual([status, message.reply], ['succeeded', { to: id, code: ReplyCode.Manual }]);
  });

  it('buys no gas if there is a deposit, and lets a sponsor buy it otherwise', () => {
    const { chain, pallet, mail } = setUp();
    const [deposited, plain] = [mail(carol, {}, { op: 'deposit', gas: 5e9 }), mail(carol)];
    pallet.sendReply({ from: carol, replyTo: deposited });
    pallet.sendReply({ from: carol, replyTo: plain, gasLimit: GAS, sponsor: bob });
    assert.equal(chain.balanceOf(bob), 1000n * VARA - PRICE);
    assert.deepEqual(
      pallet.runBlock().results.map(({ status }) => status),
      ['succeeded', 'succeeded'],
    );
  });

  it("can be paid from the message's own value", () => {
    const { pallet, mail, refuses } = setUp();
    const reply = { from: carol, replyTo: mail(carol, { value: PRICE }), gasLimit: GAS };
    refuses('InsufficientBalance', () => pallet.sendReply(reply));
    pallet.sendReply({ ...reply, keepAlive: false });
  });

  it('leaves the message in the mailbox when it fails', () => {
    const { pallet, p, send, mail, refuses } = setUp();
    const reply = { from: bob, replyTo: mail(bob) };
    refuses('MessageNotFound', () => pallet.sendReply({ ...reply, from: alice }));
    refuses('GasLimitTooHigh', () => pallet.sendReply({ ...reply, gasLimit: TOO_MUCH_GAS }));
    refuses('PayloadTooLarge', () => pallet.sendReply({ ...reply, payload: TOO_LONG }));
    refuses('BadOrigin', () => pallet.sendReply({ ...reply, from: p }));
    send(p, { op: 'exit', target: alice });
    pallet.runBlock();
    refuses('InactiveProgram', () => pallet.sendReply(reply));
  });
});

describe('claimValue', () => {
  it('pays the user, charges rent up to the open block, and answers the program', () => {
    const { chain, pallet, p, mail, refuses } = setUp();
    const claim = { from: carol, messageId: mail(carol, { value: VARA }) };
    refuses('MessageNotFound', () => pallet.claimValue({ ...claim, from: bob }));
    refuses('BadOrigin', () => pallet.claimValue({ ...claim, from: p }));
    const before = chain.balanceOf(alice);
    assert.deepEqual(pallet.claimValue(claim).events, [
      { kind: 'UserMessageRead', id: claim.messageId, reason: 'MessageClaimed' },
    ]);
    assert.deepEqual([chain.balanceOf(carol), chain.balanceOf(alice) - before], [VARA, (3000n - 100n) * 100n]);
    refuses('MessageNotFound', () => pallet.claimValue(claim));
    assert.deepEqual(pallet.runBlock().results[0].message.reply, { to: claim.messageId, code: ReplyCode.Auto });
  });

  it('does not answer a program that has ended', () => {
    const { pallet, mail } = setUp();
    pallet.claimValue({ from: bob, messageId: mail(bob, {}, { op: 'exit', target: alice }) });
    assert.deepEqual(pallet.runBlock().results, []);
  });
});

describe('claimValueToInheritor', () => {
  /** `p` names `q`, which names `r`, which names `last`. Each of the three is left with 11 VARA. */
  function line(last) {
    const context = setUp();
    const { chain, pallet, p, q, deploy, send } = context;
    const r = deploy('r');
    const [a, b, c] = ['a', 'b', 'c'].map((salt) => deploy(salt));
    for (const [from, target] of [
      [p, q],
      [q, r],
      [r, last ?? p],
    ])
      send(from, { op: 'exit', target });
    pallet.runBlock();
    const start = [p, q, r, carol].map((id) => chain.balanceOf(id));
    for (const [from, target] of [
      [a, p],
      [b, q],
      [c, r],
    ])
      send(from, { op: 'exit', target });
    pallet.runBlock();
    const claim = (depth) => {
      assert.deepEqual(pallet.claimValueToInheritor({ programId: p, depth }), { events: [] });
      return [p, q, r, carol].map((id, i) => Number((chain.balanceOf(id) - start[i]) / VARA));
    };
    return { ...context, claim };
  }

  it('follows the inheritors to a depth', () => {
    assert.deepEqual(line(carol).claim(1), [0, 22, 11, 0]);
    assert.deepEqual(line(carol).claim(2), [0, 0, 33, 0]);
    assert.deepEqual(line(carol).claim(3), [0, 0, 0, 33]);
    assert.deepEqual(line(carol).claim(99), [0, 0, 0, 33]);
  });

  it('does nothing in a cycle, unless the depth ends first', () => {
    assert.deepEqual(line().claim(4), [11, 11, 11, 0]);
    assert.deepEqual(line().claim(3), [33, 0, 0, 0]);
  });

  it('refuses an active program, a user and a depth of 0', () => {
    const { pallet, p, refuses } = setUp();
    for (const programId of [p, bob])
      refuses('ActiveProgram', () => pallet.claimValueToInheritor({ programId, depth: 1 }));
    refuses('InvalidArgument', () => pallet.claimValueToInheritor({ programId: p, depth: 0 }), /depth/);
  });
});

describe('spendGas', () => {
  it('takes gas from a message, as a fee or for an account', () => {
    const { chain, pallet, p, send, refuses } = setUp();
    const id = send(p);
    pallet.spendGas({ id, amount: 1e10, to: carol });
    assert.equal(chain.balanceOf(carol), VARA);
    refuses('InsufficientBalance', () => pallet.spendGas({ id, amount: 1e10 + 1 }));
    pallet.spendGas({ id, amount: 1e10 });
    assert.equal(pallet.runBlock().results[0].error.code, ReplyCode.OutOfGas);
    refuses('NoMessageTree', () => pallet.spendGas({ id, amount: 1 }));
  });

  it('leaves a program knowing what its reservation still holds', () => {
    const { pallet, p, send } = setUp();
    const reserving = send(p, { op: 'reserve', gas: 1e9, blocks: 10 });
    pallet.runBlock();
    pallet.spendGas({ id: hash(bytes('reservation'), raw(reserving), Buffer.alloc(8)), amount: 1e9 });
    send(p, { op: 'sendFromReservation', target: bob, blocks: 50 });
    assert.deepEqual(
      pallet.runBlock().results.map(({ status }) => status),
      ['succeeded'],
    );
  });

  it('leaves a delayed message the gas to enter a mailbox', () => {
    const { pallet, p, send, refuses } = setUp();
    const id = hash(
      bytes('outgoing'),
      raw(send(p, { op: 'sendWithGas', target: bob, gas: 3500, blocks: 2 })),
      Buffer.alloc(4),
    );
    pallet.runBlock();
    refuses('InsufficientBalance', () => pallet.spendGas({ id, amount: 501 }));
    pallet.spendGas({ id, amount: 500 });
  });
});

describe('a malformed argument to the pallet', () => {
  it('is named', () => {
    const { pallet, p, refuses } = setUp();
    const message = { from: bob, to: p, payload: script() };
    for (const [action, cause] of [
      [() => pallet.sendMessage({ ...message, keep_alive: true }), /"keep_alive" is not an option/],
      [() => pallet.sendMessage({ ...message, keepAlive: 'no' }), /keepAlive must be true or false/],
      [() => pallet.sendMessage({ ...message, value: -1 }), /value must be a bigint/],
      [() => pallet.sendMessage({ ...message, sponsor: 'bob' }), /sponsor must be/],
      [() => pallet.sendMessage(), /must be an object with to/],
      [() => pallet.uploadCode('a.wasm'), /code must be/],
      [() => pallet.uploadProgram({ from: bob, code: puppet, salt: 'x' }), /salt must be a Uint8Array/],
      [() => pallet.calculateGasInfo({ ...message, kind: 'signal' }), /kind must be/],
      [() => pallet.calculateGasInfo({ ...message, kind: 'upload' }), /"to" is not an option/],
      [() => pallet.readStateUsingWasm({ programId: p, wasm: puppetWasm }), /fnName must be/],
      [() => pallet.runBlock({ maxGas: -1 }), /maxGas must be/],
      [() => pallet.setBlockNumber(2 ** 32), /blockNumber must be/],
      [() => pallet.setExecuteInherent(), /true or false/],
    ]) {
      refuses('InvalidArgument', action, cause);
    }
  });
});
