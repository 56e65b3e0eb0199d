import assert from 'node:assert/strict';
import { firstDifference } from '../../src/replay/compare.js';
import { actor, puppetWasm } from '../gear/chain/puppet.js';

// Gear's part is imported on demand, and under tsx a required module would get it from another copy of src/.
const { replayLine } = await import('../../src/replay/replay.js');

const program = { op: 'program', id: 'p', code: { base64: puppetWasm.toString('base64') } };
const call = { op: 'call', from: 'alice', to: 'p' };

async function replyTo(...steps) {
  return (await replayLine(JSON.stringify({ name: 'x', users: ['alice'], steps }), {})).reply;
}

describe('a Gear case', () => {
  it('is invalid with the place and the cause', async () => {
    const refusals = [
      [{ op: 'jump' }, /^steps\[1\]\.op: "jump" is not a known step; use one of check, code/],
      [{ op: 'constructor' }, /is not a known step/],
      [null, /^steps\[1\]: must be an object/],
      [{ op: 'account' }, /^steps\[1\]\.of: is missing/],
      [{ op: 'account', of: 'x'.repeat(33) }, /neither 64 hex digits nor a name/],
      [{ op: 'code', code: {} }, /code: must have one of file, base64 and wat/],
      [{ ...call, gas: 5 }, /gas: must be a decimal string/],
      [{ ...call, to: 'q' }, /^steps\[1\]: to: there is no program/],
      [{ op: 'claim', from: 'alice', to: 0 }, /^steps\[1\]: to: there is no place 0/],
    ];
    for (const [step, cause] of refusals) assert.match((await replyTo(program, step)).invalidCase ?? 'accepted', cause);
  });

  it('goes on after a refused step as if it had not been taken', async () => {
    const { outcomes } = await replyTo(program, { ...call, gas: '18446744073709551615' }, call);
    assert.deepEqual(outcomes.slice(1), [{ refused: true }, (await replyTo(program, call)).outcomes[1]]);
  });

  it('takes an actor as a name or as hex in any spelling', async () => {
    const names = ['alice', actor('alice'), actor('alice').slice(2).toUpperCase()];
    const { outcomes } = await replyTo(...names.map((of) => ({ op: 'account', of })));
    assert.deepEqual(
      outcomes.map(({ balance }) => BigInt(balance)),
      names.map(() => 10n ** 18n),
    );
  });

  it('reports the last round of a repeated call, with a time', async () => {
    const { medianNs, ...last } = (await replyTo(program, { ...call, repeat: 3 })).outcomes[1];
    assert.ok(Number.isInteger(medianNs));
    assert.deepEqual(last, (await replyTo(program, call, call, call)).outcomes[3]);
  });

  it('matches ids that were recorded in upper case, but not other ids', async () => {
    const { outcomes } = await replyTo(program, call);
    const respelt = (change) => JSON.parse(JSON.stringify(outcomes).replace(/[\da-f]{64}/g, change));
    assert.equal(
      firstDifference(
        respelt((id) => id.toUpperCase()),
        outcomes,
      ),
      undefined,
    );
    assert.equal(
      firstDifference(
        respelt((id) => `${id.slice(1)}0`),
        outcomes,
      ).path,
      'outcomes[1].messageId',
    );
  });
});
