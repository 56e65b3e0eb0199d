import assert from 'node:assert/strict';
import { Chain } from '../../../src/gear/chain/chain.js';
import { Metadata } from '../../../src/gear/meta/metadata.js';
import { contractFile, metaText } from './fixtures.js';

const [ALICE, BOB, FIRST, SECOND] = ['a1', 'b0', '01', '02'].map((byte) => `0x${byte.repeat(32)}`);

/** Enough for the deposit of a program that another creates. */
const PAID = 10n ** 13n;

describe('typed payloads, read and written by real programs', () => {
  let chain;

  beforeEach(() => {
    chain = new Chain();
    chain.mint(ALICE, 10n ** 18n);
  });

  function deploy(name, id, argument) {
    const { init, handle, state } = Metadata.parse(metaText(name));
    const send = (payload) => {
      const sent = chain.send({ from: ALICE, to: id, payload, value: PAID });
      const reply = chain.runBlock().toUsers.find((message) => message.reply?.to === sent);
      assert.equal(chain.statusOf(id).status, 'initialized');
      return reply.payload;
    };
    chain.createProgram(id, contractFile(`wasm/${name}.wasm`));
    send(init.input.encode(argument));
    return {
      tell: (value) => send(handle.input.encode(value)),
      ask: (value) => handle.output.decode(send(handle.input.encode(value))),
      state: (query) => state.output.decode(chain.readState(id, state.input?.encode(query))),
    };
  }

  it('greet', () => {
    const hello = deploy('hello', FIRST, 'Grüß Gott');
    assert.equal(hello.ask('GreetMe'), 'Grüß Gott');
    assert.deepEqual(hello.state(), ['Grüß Gott', 1]);
  });

  it('move amounts past 2^53 exactly', () => {
    const ledger = deploy('ledger', FIRST, 2n ** 100n);
    const escrow = deploy('escrow', SECOND, FIRST);
    ledger.tell({ Approve: { spender: SECOND, amount: '9007199254740993' } });
    escrow.tell({ Pay: { to: BOB, amount: '9007199254740993', deposit: 0 } });
    assert.deepEqual(ledger.state({ Richest: 2 }), [
      [ALICE, 2n ** 100n - 9007199254740993n],
      [BOB, 9007199254740993n],
    ]);
    assert.deepEqual(escrow.state(), { ledger: FIRST, stage: 0, held: 0n, hooked: 0, signalled: 0 });
  });

  it('play Wordle', () => {
    deploy('wordle', FIRST, ['house']);
    const session = deploy('session', SECOND, [FIRST, 100]);
    assert.deepEqual(session.ask('Start'), { Going: 'Started' });
    assert.deepEqual(session.ask({ Guess: 'hoist' }), { Going: { Checked: { exact: '0x000103', misplaced: '0x' } } });
    assert.deepEqual(session.state(), { [ALICE]: { number: 1, guesses_left: 5, pending: null, verdict: null } });
  });

  it('reserve gas', () => {
    const reserver = deploy('reserver', FIRST, [[1e9, 50]]);
    assert.deepEqual(reserver.state(), [1, 1, [], []]);
    assert.equal(reserver.ask({ Release: { gas: 1e12 } }), null);
  });

  it('create a program', () => {
    const factory = deploy('factory', FIRST, 'Live');
    const code = chain.submitCode(contractFile('wasm/hello.wasm'));
    const payload = Metadata.parse(metaText('hello')).init.input.encode('Hi');
    const child = factory.ask({ Create: { code, payload, value: 0, delay: 0 } });
    assert.deepEqual(chain.statusOf(child), { status: 'initialized' });
    // The child's automatic reply has no gas, so the factory cannot note it.
    assert.deepEqual(factory.state(), [[child], []]);
  });
});
