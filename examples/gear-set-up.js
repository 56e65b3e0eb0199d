// What the samples in docs/gear-guide.md share: a system with two users, and a way to start the example programs.
import { readFileSync } from 'node:fs';
import { Metadata, System, VARA } from 'gasworks/gear';

export const system = new System();
for (const user of ['alice', 'bob']) system.mint(user, 1000n * VARA);

const read = (path) => readFileSync(new URL(`../test/contracts/gear/${path}`, import.meta.url));

/** Deploys a program under its own name, and has alice send its init. */
export function start(name, init) {
  const metadata = Metadata.parse(read(`meta/${name}.meta.txt`));
  const program = system.deploy(name, read(`wasm/${name}.wasm`), { metadata });
  const trace = program.call('alice', init);
  if (trace.status !== 'succeeded') throw new Error(`${name} did not start:\n${trace}`);
  return program;
}
