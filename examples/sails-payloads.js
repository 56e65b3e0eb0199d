// A Sails program has an IDL in place of a .meta.txt. sails-js turns values into bytes and back, and needs no node.
import { readFileSync } from 'node:fs';
import { System, VARA, fromHex } from 'gasworks/gear';
import { Sails } from 'sails-js';

const sails = await Sails.new();
sails.parseIdl(`
  constructor { New : (start: u32); };
  service Counter { Add : (amount: u32) -> u32; };
`);

const system = new System();
system.mint('alice', 1000n * VARA);
const counter = system.deploy('counter', readFileSync(new URL('sails-counter.wasm', import.meta.url)));
counter.call('alice', fromHex(sails.ctors.New.encodePayload(40)));

const { Add } = sails.services.Counter.functions;
for (const amount of [2, 1000]) {
  const { reply } = counter.call('alice', fromHex(Add.encodePayload(amount)));
  const total = Add.decodeResult(`0x${Buffer.from(reply.payload).toString('hex')}`);
  console.log(`Add ${amount}: the total is ${total}`);
}
