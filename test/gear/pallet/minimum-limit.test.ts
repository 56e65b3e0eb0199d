// calculateGasInfo against real runs of every example program.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { copyState } from '../../../src/gear/chain/state.js';
import { Code } from '../../../src/gear/code/code.js';
import { ReplyCode } from '../../../src/gear/messages.js';
import { alice, bob, bytes, setUp } from './set-up.js';

const folder = new URL('../../contracts/gear/wasm/', import.meta.url);
const codes = Object.fromEntries(
  readdirSync(folder).map((file) => [file.replace('.wasm', ''), new Code(readFileSync(new URL(file, folder)))]),
);

const int = (size, value) => Array.from({ length: size }, (_, i) => Number((BigInt(value) >> BigInt(8 * i)) & 255n));
const id = (hex) => [...Buffer.from(hex.slice(2), 'hex')];
const text = (word) => [word.length << 2, ...bytes(word)];
const encode = (...parts) => Uint8Array.from(parts.flat());

/** For each program, its init payload and its messages in SCALE. `at` has the ids of the programs before it. */
const examples = {
  hello: () => ({ init: [text('Hello')], messages: [[0], [1, id(bob)], [2, text('Hi')]] }),
  wordle: () => ({
    init: [4, text('house')],
    messages: [
      [0, id(bob)],
      [1, id(bob), text('horse')],
    ],
  }),
  session: (at) => ({ init: [id(at.wordle), int(4, 20)], messages: [[0], [1, text('horse')]] }),
  ledger: () => ({
    init: [int(16, 1000)],
    messages: [[0, id(alice), id(bob), int(16, 5)], [2, int(4, 300)], [3, int(4, 100)], [4]],
  }),
  escrow: (at) => ({
    init: [id(at.ledger)],
    messages: [
      [2, 0, 0],
      [1, id(bob), int(4, 10), int(8, 0)],
      [1, id(at.hello), int(4, 10), int(8, 5e9)],
    ],
  }),
  reserver: () => ({
    init: [4, int(8, 5e9), int(4, 50)],
    messages: [
      [0, int(8, 4e9), int(4, 20)],
      [2, int(8, 1e9), id(bob), int(4, 0)],
      [1, int(8, 1e9)],
      [2, int(8, 1e9), id(bob), int(4, 0)],
    ],
  }),
  factory: () => ({
    init: [0],
    messages: [
      [0, id(codes.factory.id), 4, 0, 1, int(8, 5e9), int(16, 0), int(4, 0)],
      [2, id(bob)],
    ],
  }),
};

/** Leaves the chain as the message with the minimum limit does, and returns the call's result. */
function checkMinimum({ chain, pallet }, query, call) {
  const { minLimit, burned, waited } = pallet.calculateGasInfo({ from: alice, ...query });
  const before = copyState(chain.state);
  const tryWith = (gasLimit) => {
    chain.state = copyState(before);
    const sent = call({ from: alice, payload: query.payload, value: query.value, gasLimit });
    const { results } = pallet.runBlock();
    return { sent, results, turns: results.filter(({ message }) => message.id === sent.messageId) };
  };
  const [short, enough] = [tryWith(minLimit - 1n), tryWith(minLimit)];

  assert.equal(enough.turns.at(-1).status, waited ? 'waiting' : 'succeeded');
  assert.ok(burned >= enough.turns[0].burntGas && burned <= minLimit);
  if (enough.turns[0].status !== 'waiting') {
    const { status, error } = short.turns[0];
    // A message that cannot set gas aside is told so, and these programs then panic.
    assert.ok(status === 'failed' && [ReplyCode.OutOfGas, ReplyCode.Panic].includes(error.code), status);
  }
  return enough.sent;
}

describe("calculateGasInfo's minimum limit", () => {
  it('is tried on every example program', () => {
    assert.deepEqual(Object.keys(examples).sort(), Object.keys(codes).sort());
  });

  for (const name of Object.keys(examples)) {
    it(`is enough for ${name}, and one unit less is not unless the message waits`, () => {
      const context = setUp();
      const { pallet } = context;
      const at = {};
      for (const other of ['hello', 'wordle', 'ledger']) {
        const payload = encode(...examples[other]().init);
        at[other] = pallet.uploadProgram({ from: bob, code: codes[other], salt: bytes('other'), payload }).programId;
      }
      pallet.runBlock();

      const { init, messages } = examples[name](at);
      const [code, payload, value] = [codes[name], encode(...init), 5n * 10n ** 12n];
      const { codeId } = checkMinimum(context, { kind: 'upload', code, payload }, (terms) =>
        pallet.uploadProgram({ code, ...terms }),
      );
      const { programId: to } = checkMinimum(context, { kind: 'create', codeId, payload, value }, (terms) =>
        pallet.createProgram({ codeId, salt: bytes('second'), ...terms }),
      );
      for (const message of messages) {
        checkMinimum(context, { kind: 'handle', to, payload: encode(...message) }, (terms) =>
          pallet.sendMessage({ to, ...terms }),
        );
      }
    });
  }

  it('is enough for a reply, and one unit less is not', () => {
    const context = setUp();
    const replyTo = context.mail(alice);
    checkMinimum(context, { kind: 'reply', replyTo }, (terms) => context.pallet.sendReply({ replyTo, ...terms }));
  });
});
