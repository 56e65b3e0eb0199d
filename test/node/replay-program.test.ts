import assert from 'node:assert/strict';
import { ReplayProgram } from '../../src/node/replay-program.js';
import { scratchFolder } from './scratch.js';

const ECHO = `
  require('node:readline').createInterface({ input: process.stdin }).on('line', (line) => {
    const { name } = JSON.parse(line);
    if (name === 'crash') console.error('out of luck'), process.exit(7);
    console.log(name === 'noise' ? 'hello' : JSON.stringify({ name }));
  });`;

describe('ReplayProgram', () => {
  const { write } = scratchFolder();
  const echo = () => new ReplayProgram(`"${process.execPath}" "${write('echo.cjs', ECHO)}"`);

  it('blames a stop on its own case, and answers the rest in order', async () => {
    const program = echo();
    const replies = await Promise.all(['crash', 'a', 'noise', 'b'].map((name) => program.answer({ name })));
    await program.close();
    assert.deepEqual(replies, [
      { stopped: 'exited with status 7: out of luck' },
      { name: 'a' },
      { stopped: 'wrote "hello", which is not JSON' },
      { name: 'b' },
    ]);
  });

  it('gives up on a program that does not answer', async () => {
    // With no reply ever, the machine's speed cannot change the result.
    const command = `"${process.execPath}" -e "process.stdin.resume()"`;
    await assert.rejects(new ReplayProgram(command, { timeoutSeconds: 0.2 }).answer({}), /gave no answer in 0.2 s/);
  });

  it('takes a command that never works for bad input', async () => {
    await assert.rejects(new ReplayProgram('exit 3').answer({}), { name: 'InputError', message: /status 3/ });
  });
});
