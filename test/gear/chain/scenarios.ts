// Random steps of a case, among three puppets and three users.
import fc from 'fast-check';
import { Code } from '../../../src/gear/code/code.js';
import { actor, puppetWasm, script, waitThatExpires } from './puppet.js';

export const USERS = ['alice', 'bob'];
export const PROGRAMS = ['p', 'q', 'r'];
/** Has no account to begin with. */
export const STRANGER = 'carol';

const VARA = 10n ** 12n;
const of = fc.constantFrom;
const weighted = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

const fields = {
  slot: of(0, 0, 1),
  target: of(...PROGRAMS, ...PROGRAMS, ...USERS, STRANGER).map(actor),
  value: of(0n, 0n, 0n, 7n, VARA, 2n * VARA),
  gas: of(0, 2999, 3000, 3100, 3500, 3e7, 2e8, 1e9, 2e9, 5e9),
  blocks: of(0, 0, 0, 1, 2, 5),
};
const duration = of(1, 2, 3, 6, 40);
const enoughGas = of(4000, 3e8, 1e9, 3e9);
const codeId = of(...Array(4).fill(new Code(puppetWasm).id), actor('unknown code'));

/** Lists of operations, whose inner scripts go `depth` levels further. */
function operations(depth) {
  const inner = depth > 0 ? operations(depth - 1) : fc.constant([]);
  const op = (names, more = {}) => fc.record({ op: of(...names.split(' ')), ...fields, ...more });
  const sequence = (...parts) => fc.tuple(...parts).map((list) => list.flat());
  const anyWait = weighted(
    [2, op('wait waitFor waitFor waitUpTo', { blocks: duration })],
    [1, of(1, 2, 4).map(waitThatExpires)],
  );
  const group = weighted(
    [5, op('send sendWithGas', { inner })],
    [3, sequence(op('send sendWithGas', { inner }), op('deposit', { gas: enoughGas }))],
    [2, op('reply replyWithGas replyFromReservation')],
    [1, sequence(op('create createWithGas', { target: codeId, inner }), op('sendToChild deposit', { inner }))],
    [3, op('reserve', { gas: enoughGas, blocks: duration })],
    [2, op('sendFromReservation sendFromReservation unreserve', { inner })],
    [2, sequence(op('reserve', { gas: enoughGas, blocks: duration }), op('sendFromReservation', { inner }))],
    [2, op('systemReserve', { gas: enoughGas })],
    [1, sequence(op('systemReserve', { gas: enoughGas }), weighted([1, op('panic')], [1, anyWait]))],
    [3, op('wake')],
    [4, op('everyOtherTime', { inner: sequence(op('remember'), anyWait) })],
    [3, op('onReply onSignal', { inner })],
    [1, op('panic panic exit')],
  );
  return fc.array(group, { maxLength: depth + 2, size: 'max' }).map((groups) => groups.flat());
}

const payloadHex = (depth) =>
  operations(depth)
    .map((list) => script(...list))
    .filter((bytes) => bytes.length < 8000)
    .map((bytes) => bytes.toString('hex'));

const message = (op, more = {}) =>
  fc.record({
    op,
    from: of(...USERS, ...USERS, STRANGER),
    to: of(...PROGRAMS),
    payloadHex: payloadHex(2),
    gas: of(2e7, 6e8, 3e9, 1e10, 3e10, 3e10, 3e10).map(String),
    value: fields.value.map(String),
    ...more,
  });

const allowance = weighted(
  [1, of(0, 2e8, 225e6, 225e6 + 1, 4e8)],
  [3, fc.integer({ min: 5, max: 60 }).map((tenths) => tenths * 1e8)],
);

/** `to` is for the caller to turn into one of the messages to users so far. */
const mailStep = fc.record({
  op: of('reply', 'claim'),
  to: fc.nat(1000),
  value: of('0', '5', String(VARA)),
});

const step = weighted(
  [8, message(of('call', 'call', 'send'))],
  [1, message(of('peek'))],
  [3, fc.record({ op: of('run'), blocks: of(1, 2, 4, 35) })],
  [2, fc.record({ op: of('run'), blocks: of(1, 2, 3), allowance: allowance.map(String) })],
  [2, mailStep],
);

const init = (to) =>
  message(of('call'), {
    from: of(...USERS),
    to: of(to),
    payloadHex: weighted([3, of('')], [1, payloadHex(0)]),
    gas: of('30000000000'),
    value: of(String(5n * VARA)),
  });

/** The inits of the three puppets, and then anything. */
export const scenario = fc
  .tuple(...PROGRAMS.map(init), fc.array(step, { minLength: 4, maxLength: 20, size: 'max' }))
  .map((parts) => parts.flat());

/** Takes a step on the chain, and returns the blocks that it ran. A refused step throws. */
export function take(chain, { op, from, to, payloadHex = '', gas, value = '0', blocks, allowance }) {
  if (op === 'run') return chain.runBlocks(blocks, { allowance: allowance && Number(allowance) });
  if (op === 'reply' || op === 'claim') {
    const mail = mailAt(chain, to) ?? { id: actor('nothing'), destination: actor(USERS[0]) };
    if (op === 'claim') chain.claim(mail.destination, mail.id);
    else chain.reply({ from: mail.destination, to: mail.id, value: BigInt(value) });
    return [];
  }
  const payload = Buffer.from(payloadHex, 'hex');
  const sent = { from: actor(from), to: actor(to), payload, gasLimit: Number(gas), value: BigInt(value) };
  if (op === 'peek') chain.calculateReply(sent);
  else chain.send(sent);
  return op === 'call' ? [chain.runBlock()] : [];
}

export function mailAt({ state: { mailbox } }, choice) {
  return [...mailbox.values()][choice % mailbox.size]?.dispatch;
}
