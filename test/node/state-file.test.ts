import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { openStateFile } from '../../src/node/state-file.js';
import { NEW_ACCOUNT } from '../../src/replay/account.js';
import { savings } from './savings.js';
import { scratchFolder } from './scratch.js';

const bytes = (...values) => Uint8Array.from(values);

const STATE = {
  balance: 2n ** 128n - 1n,
  storageUsage: 42,
  storage: [
    [bytes(), bytes(0xab)],
    [bytes(0x0a), bytes()],
    [bytes(0x10), bytes(1, 2)],
  ],
};

// Files in this form are in users' hands, and must always open.
const VERSION_1 = `{
  "format": "gasworks-state",
  "version": 1,
  "balance": "340282366920938463463374607431768211455",
  "storageUsage": "42",
  "storage": {
    "": "ab",
    "0a": "",
    "10": "0102"
  }
}
`;

describe('the state file', () => {
  const scratch = scratchFolder();
  const open = (contents) => openStateFile(scratch.write('state.json', contents));
  const assertHoldsState = ({ state }) =>
    assert.deepEqual({ ...state, storage: new Set(state.storage) }, { ...STATE, storage: new Set(STATE.storage) });

  it('starts a new account from a missing or empty file', async () => {
    assert.equal((await openStateFile(scratch.path('none'))).state, NEW_ACCOUNT);
    assert.deepEqual(fs.readdirSync(scratch.path()), []);
    assert.equal((await open('')).state, NEW_ACCOUNT);
  });

  it('writes version 1, in order of key, and leaves nothing beside it', async () => {
    const file = await openStateFile(scratch.path('state.json'));
    assert.equal(await file.save({ ...STATE, storage: STATE.storage.toReversed() }), true);
    assert.equal(fs.readFileSync(scratch.path('state.json'), 'utf8'), VERSION_1);
    assert.deepEqual(fs.readdirSync(scratch.path()), ['state.json']);
  });

  it('reads version 1, however it was saved', async () => {
    for (const save of Object.values(savings)) assertHoldsState(await open(save(VERSION_1)));
    assertHoldsState(await open(VERSION_1.replace('"ab"', '"0xAB"').replace(/"(34\d+)"/, '$1')));
  });

  it('refuses a newer, foreign or damaged file', async () => {
    const refusals = [
      [VERSION_1.replace('"version": 1', '"version": 2'), /format version 2.*upgrade/],
      [VERSION_1.replace('"version": 1,', ''), /version: must be/],
      ['{"version": 1}', /not a gasworks state file/],
      ['null', /not a gasworks state file/],
      [VERSION_1.slice(0, -20), /not valid JSON/],
      [Buffer.alloc(100), /not valid JSON/],
      [VERSION_1.replace('455"', '456"'), /balance: .* does not fit/],
      [VERSION_1.replace('"42"', 'null'), /storageUsage: must be/],
      [VERSION_1.replace('"ab"', '"a"'), /storage: "a" is not hex/],
      [VERSION_1.replace('"10"', '"0A"'), /"0A" appears twice/],
      [VERSION_1.replace('"10"', '"__proto__"'), /"__proto__" is not hex/],
      [VERSION_1.replace('{', '{"mine": 1,'), /"mine" is not a field/],
    ];
    for (const [contents, message] of refusals) await assert.rejects(open(contents), { name: 'InputError', message });
    await assert.rejects(openStateFile(scratch.path()), /is not a regular file/);
  });

  it("does not write over another process's change", async () => {
    const file = await open('');
    scratch.write('state.json', VERSION_1);
    assert.equal(await file.save(NEW_ACCOUNT), false);
    assert.equal(fs.readFileSync(scratch.path('state.json'), 'utf8'), VERSION_1);
    assert.deepEqual(fs.readdirSync(scratch.path()), ['state.json']);
  });

  it('gets past the lock of a process that died', async () => {
    fs.mkdirSync(scratch.path('state.json.lock'));
    fs.utimesSync(scratch.path('state.json.lock'), 1, 1);
    assert.equal(await (await open('')).save(STATE), true);
    assert.deepEqual(fs.readdirSync(scratch.path()), ['state.json']);
  });

  it('replaces the file whole, so that a reader of the old one sees no mixture', async function () {
    if (process.platform === 'win32') this.skip(); // Windows cannot rename over an open file.
    const file = await open(VERSION_1);
    const reader = fs.openSync(scratch.path('state.json'), 'r');
    await file.save(NEW_ACCOUNT);
    assert.equal(fs.readFileSync(reader, 'utf8'), VERSION_1);
    fs.closeSync(reader);
  });

  it('keeps a symbolic link and the permissions', async function () {
    if (process.platform === 'win32') this.skip(); // Links need a privilege there, and modes mean little.
    fs.symlinkSync('real.json', scratch.path('link.json'));
    await (await openStateFile(scratch.path('link.json'))).save(NEW_ACCOUNT);
    fs.chmodSync(scratch.path('real.json'), 0o600);
    await (await openStateFile(scratch.path('link.json'))).save(STATE);
    assert.equal(fs.readFileSync(scratch.path('real.json'), 'utf8'), VERSION_1);
    assert.equal(fs.statSync(scratch.path('real.json')).mode & 0o777, 0o600);
  });
});
