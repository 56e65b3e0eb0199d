// Scripts for test/contracts/gear/puppet.wat, a program that does what its payload says.
import { readFileSync } from 'node:fs';

export const puppetWasm = readFileSync(new URL('../../contracts/gear/puppet.wasm', import.meta.url));

const OPERATIONS = `send sendWithGas sendFromReservation sendToChild reply replyWithGas replyFromReservation create
  createWithGas reserve unreserve systemReserve deposit remember wake wait waitFor waitUpTo waitWithLittle exit panic
  onReply onSignal everyOtherTime`.split(/\s+/);

/** The id that a case gives to a short name. */
export const actor = (name) => `0x${Buffer.from(name).toString('hex').padEnd(64, '0')}`;

/** Each operation is `{op, slot, blocks, gas, target, value, inner}`, where all but `op` may be left out. */
export function script(...operations) {
  return Buffer.concat(
    operations.map(({ op, slot = 0, blocks = 0, gas = 0, target = actor(''), value = 0n, inner = [] }) => {
      if (!OPERATIONS.includes(op)) throw new Error(`the puppet cannot ${op}`);
      const bytes = Buffer.concat([Buffer.alloc(64), script(...inner)]);
      bytes.set([OPERATIONS.indexOf(op), slot]);
      bytes.writeUInt16LE(bytes.length, 2);
      bytes.writeUInt32LE(blocks, 4);
      bytes.writeBigUInt64LE(BigInt(gas), 8);
      bytes.write(target.slice(2), 16, 'hex');
      bytes.writeBigUInt64LE(value, 48);
      return bytes;
    }),
  );
}

/** What the puppet pays between asking for its gas and waiting, when it reserves the rest for three blocks. */
const COST_OF_WAITING = 511_167_476;

/** An operation that waits with gas for just so many blocks. */
export const waitThatExpires = (blocks) => ({
  op: 'waitWithLittle',
  gas: COST_OF_WAITING + 100 * (blocks + 1),
  blocks: 3,
});
