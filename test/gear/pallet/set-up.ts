import assert from 'node:assert/strict';
import { Chain } from '../../../src/gear/chain/chain.js';
import { copyState } from '../../../src/gear/chain/state.js';
import { Code } from '../../../src/gear/code/code.js';
import { Pallet } from '../../../src/gear/pallet/pallet.js';
import { actor, puppetWasm, script } from '../chain/puppet.js';

export const VARA = 10n ** 12n;
export const GAS = 2e10;
/** The price of `GAS`. */
export const PRICE = 2n * VARA;
export const [alice, bob, carol] = ['alice', 'bob', 'carol'].map(actor);
export const puppet = new Code(puppetWasm);
export const bytes = (text) => new TextEncoder().encode(text);
export const kinds = (events) => events.map(({ kind }) => kind);
export const only = (events, kind) => events.filter((event) => event.kind === kind);

/** Alice and Bob have funds and Carol has no account. The puppets `p` and `q` are initialised in block 1. */
export function setUp(options) {
  const chain = new Chain(options);
  const pallet = new Pallet(chain);
  for (const user of [alice, bob]) chain.mint(user, 1000n * VARA);

  const deploy = (salt, ...operations) => {
    const terms = { from: alice, payload: script(...operations), gasLimit: GAS, value: 10n * VARA };
    return pallet.uploadProgram({ code: puppet, salt: bytes(salt), ...terms }).programId;
  };
  const send = (to, ...operations) =>
    pallet.sendMessage({ from: alice, to, payload: script(...operations), gasLimit: GAS }).messageId;
  const [p, q] = [deploy('p'), deploy('q')];
  pallet.runBlock();

  /** Has `p` put a message in a user's mailbox, and returns its id. */
  const mail = (target, fields = {}, ...more) => {
    send(p, { op: 'send', target, ...fields }, ...more);
    return pallet.runBlock().toUsers.find(({ kind }) => kind === 'handle').id;
  };
  const unchanged = (action) => {
    const before = copyState(chain.state);
    const result = action();
    assert.deepEqual(copyState(chain.state), before);
    return result;
  };
  const refuses = (kind, action, message = /./) => unchanged(() => assert.throws(action, { kind, message }));
  return { chain, pallet, p, q, deploy, send, mail, unchanged, refuses };
}
