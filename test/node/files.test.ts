import assert from 'node:assert/strict';
import { truncateSync } from 'node:fs';
import { readContract } from '../../src/node/contract-file.js';
import { MIB, readBytes, readJson, readLines } from '../../src/node/files.js';
import { savings } from './savings.js';
import { scratchFolder } from './scratch.js';

const collect = async (lines) => {
  const all = [];
  for await (const line of lines) all.push(line);
  return all;
};

describe('reading files', () => {
  const scratch = scratchFolder();

  it('reads a file at the limit and refuses one past it', () => {
    const path = scratch.write('big', Buffer.alloc(MIB, 7));
    assert.deepEqual(readBytes(path, MIB), Buffer.alloc(MIB, 7));
    truncateSync(path, MIB + 1);
    assert.throws(() => readBytes(path, MIB), {
      name: 'InputError',
      message: /big: is larger than the limit of 1 MiB/,
    });
  });

  it('names the file and the reason that it cannot be read', async () => {
    const missing = { name: 'InputError', message: `${scratch.path('none')}: no such file or directory` };
    assert.throws(() => readBytes(scratch.path('none'), MIB), missing);
    await assert.rejects(collect(readLines(scratch.path('none'), MIB)), missing);
    assert.throws(() => readBytes(scratch.path(), MIB), /is a directory/);
    await assert.rejects(collect(readLines(scratch.path(), MIB)), /is a directory/);
  });

  it('skips blank lines and keeps the numbers of the rest', async () => {
    assert.deepEqual(await collect(readLines(scratch.write('lines', '\na\r\n \t\r\nb'), MIB)), [
      { number: 2, text: 'a' },
      { number: 4, text: 'b' },
    ]);
  });

  it('says where JSON goes wrong', async () => {
    await assert.rejects(readJson(scratch.write('a.json', '{\n"a": 1,\n}'), MIB), /a\.json: not valid JSON.*line 3/);
  });

  it('assembles a .wat file however it was saved', async () => {
    for (const save of Object.values(savings)) {
      const bytes = await readContract(scratch.write('a.WAT', save(';; é\n(module\n  (memory 1))\n')));
      assert.equal(Buffer.from(bytes).toString('hex'), '0061736d010000000503010001');
    }
  });

  it('reports a mistake in a .wat file on one line', async () => {
    await assert.rejects(readContract(scratch.write('a.wat', '(module\n (func oops))')), {
      name: 'InputError',
      message: /^.*a\.wat: not valid WebAssembly text: unknown operator.* at line 2, column 8$/,
    });
  });
});
