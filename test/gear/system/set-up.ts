import { readFileSync } from 'node:fs';
import { Code, Metadata, System, VARA } from '../../../src/gear/index.js';

const read = (path) => readFileSync(new URL(`../../contracts/gear/${path}`, import.meta.url));
const codes = new Map();

export const codeOf = (name) => codes.get(name) ?? codes.set(name, new Code(read(`wasm/${name}.wasm`))).get(name);
export const metadataOf = (name) => Metadata.parse(read(`meta/${name}.meta.txt`));

/** A system in which alice and bob have funds. `start` deploys an example program and sends it its init. */
export function setUp() {
  const system = new System();
  for (const user of ['alice', 'bob']) system.mint(user, 10_000n * VARA);
  const start = (name, init) => {
    const program = system.deploy(name, codeOf(name), { metadata: metadataOf(name) });
    program.call('alice', init);
    return program;
  };
  return { system, start };
}
