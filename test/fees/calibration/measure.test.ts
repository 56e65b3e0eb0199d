// Nothing here depends on what the clock read.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { calibrate, measureTimings } from '../../../src/fees/calibration/index.js';
import { CustomCost, hostFunction, hostFunctionsFor, InMemoryExternal, scheduleFor } from '../../../src/index.js';
import { fastCryptography } from '../../../src/node/crypto/backends.js';
import { checksumWith } from './slow-checksum.js';

const schedule = scheduleFor(88);
const rounds = 5;

describe('measuring', function () {
  this.timeout(120_000);

  describe('everything', () => {
    let calibration;
    const external = new InMemoryExternal({ entries: [['mine', 'kept']] });
    const progress = [];
    const costsOf = (name, input) => calibration.fits.find((f) => f.subject === name && f.input === input).costs;
    before(async () => {
      const cryptography = await fastCryptography();
      const onProgress = (step) => progress.push(step);
      calibration = await calibrate({ schedule, rounds, cryptography, external: () => external, onProgress });
    });

    it('times every host function that can succeed', () => {
      const { subjects, notTimed } = calibration.timings;
      const failing = [
        'storage_iter_prefix',
        'storage_iter_range',
        'storage_iter_next',
        'panic',
        'panic_utf8',
        'abort',
      ];
      const timed = new Set(subjects.map(({ name }) => name));
      assert.deepEqual(
        [...hostFunctionsFor(schedule).keys()].filter((name) => !timed.has(name)),
        failing,
      );
      assert.deepEqual(
        notTimed.map(({ name }) => name),
        failing,
      );
      assert.deepEqual(
        calibration.unobservedCosts.filter((cost) => !/^(storage_iter|contract_loading)_|_trie_node$/.test(cost)),
        [],
      );
    });

    it("sees the schedule's own fee for each byte and element", () => {
      const rates = calibration.fits.filter((f) => f.input !== null && /_(byte|element)$/.test(f.attributedTo));
      assert.ok(rates.length > 25);
      // A log is charged by its length in UTF-8, which is half of these.
      for (const { subject, attributedTo, costs } of rates)
        assert.equal(
          costs[attributedTo],
          Math.round(schedule.hostCosts[attributedTo].gas / (subject === 'log_utf16' ? 2 : 1)),
        );
      assert.deepEqual(Object.keys(costsOf('storage_write', 'value')), [
        'read_memory_byte',
        'storage_write_value_byte',
      ]);
    });

    it('counts the instructions of each mix as the meter does', () => {
      const mixes = calibration.fits.filter(({ unit }) => unit === 'instruction');
      assert.equal(mixes.length, 6);
      for (const { subject, gas } of mixes)
        assert.ok(Math.abs(gas / schedule.wasmCosts.regular_op_cost - 1) < 1e-3, subject);
    });

    it('leaves the External as it found it, and reports progress to the end', () => {
      assert.deepEqual(external.entries(), new InMemoryExternal({ entries: [['mine', 'kept']] }).entries());
      assert.deepEqual([progress[0].stage, progress.at(-1).done], ['preparing', progress.at(-1).total]);
    });
  });

  it("sees in a user's function the sizes and gas that were recorded for the fitting's tests", async () => {
    const recorded = JSON.parse(readFileSync(new URL('timings.json', import.meta.url), 'utf8'));
    const timings = await measureTimings({
      hostFunctions: [checksumWith(CustomCost)],
      only: ['slow_checksum'],
      rounds,
    });
    const charges = ({ subjects }) =>
      subjects
        .at(-1)
        .points.slice(0, 4)
        .map(({ sizes, gas }) => [sizes, gas.checksum_base, gas.checksum_byte]);
    assert.deepEqual(charges(timings), charges(recorded));
  });

  it('times a function only on inputs that it accepts', async () => {
    const parse = hostFunction({
      name: 'parse',
      params: ['json: bytes'],
      returns: 'u64',
      run: (call, length, pointer) => JSON.parse(new TextDecoder().decode(call.read(length, pointer))).length % 2,
    });
    const measure = (sample?) =>
      measureTimings({ hostFunctions: [parse], only: ['parse'], rounds, samples: sample && { parse: sample } });
    const sample = {
      sizes: { items: [1, 3, 9] },
      unit: 'item',
      args: ({ items }) => ({ json: `[${Array(items).fill(0)}]` }),
    };

    assert.match((await measure()).notTimed[0].reason, /^throws SyntaxError/);
    assert.deepEqual((await measure({ ...sample, returns: 0 })).notTimed, [
      { name: 'parse', reason: 'returns 1, not 0' },
    ]);
    assert.deepEqual((await measure({ ...sample, returns: 1 })).subjects[0].units, { items: 'item' });
    await assert.rejects(measure({ args: () => ({ jsno: '' }) }), /gives jsno, which is no parameter/);
    await assert.rejects(measure({ args: () => JSON.parse('') }), /samples.parse.args threw SyntaxError/);
    await assert.rejects(measure({ sizes: { items: [3, 2, 1] } }), /three or more rising/);
  });

  it('times an External that waits, with the trie nodes that it reports', async () => {
    const store = new InMemoryExternal();
    const external = async () => ({
      storageGet: async (key) => store.storageGet(key),
      storageSet: async (key, value) => store.storageSet(key, value),
      storageRemove: async (key) => store.storageRemove(key),
      trieNodesVisited: () => ({ touched: 2, cached: 0 }),
    });
    const { fits } = await calibrate({ external, runAsync: true, only: ['storage_remove'], rounds });
    const base = fits.find(({ input }) => input === null);
    assert.equal(base.costs.touching_trie_node, 2 * schedule.hostCosts.touching_trie_node.gas);
    assert.equal(base.attributedTo, null);
    assert.deepEqual(store.entries(), []);
    await assert.rejects(calibrate({ external, only: ['storage_remove'] }), /set runAsync to true/);
  });
});
