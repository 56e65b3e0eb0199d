import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { fitTimings } from '../../../src/fees/calibration/index.js';
import { parseSchedule, scheduleFor, scheduleWith } from '../../../src/index.js';

const recorded = JSON.parse(readFileSync(new URL('timings.json', import.meta.url), 'utf8'));
const { hostCosts } = scheduleFor(88);

/** A subject that burns `base` once and `rate` for each byte. `timeAt` takes the size and the round. */
function subject(name, { base = [], rate = [] }, timeAt) {
  const sizes = rate.length > 0 ? [8, 64, 256, 1024, 4096] : [0];
  const gasOf = (cost) => hostCosts[cost]?.gas ?? 1e11;
  return {
    name,
    kind: 'host',
    units: rate.length > 0 ? { data: 'byte' } : {},
    points: sizes.map((data) => ({
      sizes: { data },
      gas: Object.fromEntries([...base.map((c) => [c, gasOf(c)]), ...rate.map((c) => [c, data * gasOf(c)])]),
      nanoseconds: Array.from({ length: 30 }, (_, round) => timeAt(data, round)),
    })),
  };
}

const SHA = { base: ['sha256_base', 'read_memory_base'], rate: ['sha256_byte', 'read_memory_byte'] };
const fit = (subjects, options?) => fitTimings({ format: 1, seconds: 1, subjects, notTimed: [] }, options);
const rateOf = ({ fits }) => fits.find(({ input }) => input !== null);
const proposed = ({ proposedFees }) => Object.fromEntries(proposedFees.map(({ cost, to }) => [cost, to]));
const assertNear = (actual, expected, share = 1e-6) =>
  assert.ok(Math.abs(actual - expected) <= share * expected, `${actual} is not about ${expected}`);

describe('fitting timings', () => {
  it('ranks first a function whose work for each byte is far above its fee', () => {
    const { fits, proposedFees } = fitTimings(recorded);
    const { subject, input, noisy, costs, attributedTo, ratio } = fits[0];
    assert.deepEqual([subject, input, noisy, attributedTo], ['slow_checksum', 'data', null, 'checksum_byte']);
    assert.deepEqual(costs, { checksum_byte: 100_000, read_memory_byte: hostCosts.read_memory_byte.gas });
    assert.ok(ratio > 10 && fits[1].ratio < 1);
    assert.deepEqual([proposedFees[0].cost, proposedFees[0].to], ['checksum_byte', null]);
    assertNear(proposedFees[0].factor, (3 * fits[0].nanoseconds * 1e6) / 100_000);
  });

  it('finds a line through readings of which three in four were interrupted', () => {
    const { fits } = fit([subject('sha256', SHA, (size, round) => (500 + 4 * size) * (round % 4 ? 2 + round : 1))]);
    const [base, rate] = [null, 'data'].map((name) => fits.find(({ input }) => input === name));
    assertNear(base.nanoseconds, 500);
    assertNear(rate.nanoseconds, 4);
    assertNear(rate.ratio, 4e6 / (hostCosts.sha256_byte.gas + hostCosts.read_memory_byte.gas));
    assert.deepEqual([base.noisy, rate.noisy], [null, null]);
  });

  it('gives the standard error of three hands of rounds', () => {
    const [only] = fit([subject('a', { base: ['base'] }, (_, round) => 100 + 3 * (round % 3))]).fits;
    assertNear(only.standardError, Math.sqrt(3));
  });

  for (const [reason, timeAt] of [
    ['unsteady', (size, round) => (500 + 4 * size) * (round === 10 ? 1 : 3)],
    ['not a line', (size) => 500 + size ** 2],
    ['too small to see', (size) => 500 + size / 1000],
  ]) {
    it(`marks a rate that is ${reason}, ranks it last and leaves its fee alone`, () => {
      const calibration = fit([subject('sha256', SHA, timeAt), subject('a', { base: ['promise_return'] }, () => 1)]);
      assert.equal(rateOf(calibration).noisy, reason);
      assert.ok(calibration.fits.findIndex((f) => f.subject === 'a') < calibration.fits.indexOf(rateOf(calibration)));
      assert.equal(proposed(calibration).sha256_byte, undefined);
    });
  }

  it('proposes fees for the safety factor, and keeps the rest of the schedule', () => {
    const limit_config = { max_number_logs: 7 };
    const options = { schedule: scheduleWith(86, { wasm_config: { limit_config } }), safety: 2 };
    const calibration = fit([subject('sha256', SHA, (size) => 500 + 40 * size)], options);
    const ext_costs = proposed(calibration);
    assert.deepEqual(Object.keys(ext_costs), ['sha256_byte', 'sha256_base']);
    assertNear(ext_costs.sha256_byte, 80e6);
    assertNear(ext_costs.sha256_base, 1000e6);
    assert.equal(calibration.proposedSchedule.format, 1);
    assert.deepEqual(
      parseSchedule(JSON.stringify(calibration.proposedSchedule)),
      scheduleWith(86, { wasm_config: { limit_config, ext_costs } }),
    );
  });

  it('proposes nothing where only a sum is seen, or where the gas pays for actions', () => {
    const calibration = fit([
      subject('two', { base: ['sha256_base', 'keccak256_base'] }, () => 100),
      subject('common', { base: ['base', 'write_register_base'] }, () => 100),
      subject('action', { base: ['yield_create_base', 'new_action_receipt'] }, () => 100),
    ]);
    assert.deepEqual(
      calibration.fits.map((f) => [f.subject, f.attributedTo, f.paysForActions]),
      [
        ['common', null, false],
        ['two', null, false],
        ['action', null, true],
      ],
    );
    assert.deepEqual(calibration.proposedFees, []);
  });

  it('lets the slowest user of a fee decide it, and makes no cut that leaves another short', () => {
    const users = [10, 20].map((time) => subject(`takes ${time}`, { base: ['base'] }, () => time));
    assertNear(proposed(fit(users)).base, 60e6);
    const other = subject('other', { base: ['base', 'write_register_base'] }, () => 1000);
    assert.deepEqual(proposed(fit([...users, other])), {});
  });

  it('refuses other formats and unsafe factors', () => {
    assert.throws(() => fitTimings({ ...recorded, format: 2 }), /format 1/);
    assert.throws(() => fitTimings(recorded, { safety: 0.5 }), /safety must be a number from 1/);
  });
});
