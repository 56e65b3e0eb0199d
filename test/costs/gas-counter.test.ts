import assert from 'node:assert/strict';
import fc from 'fast-check';
import { scheduleWith } from '../../src/costs/custom-schedule.js';
import { Cost, GasCounter } from '../../src/costs/gas-counter.js';
import { HostError } from '../../src/costs/host-error.js';
import { scheduleFor } from '../../src/costs/versions.js';
import { U64_MAX, u64FromBits } from '../../src/support/u64.js';

const schedule = scheduleFor(88);
const LIMIT = schedule.limits.max_gas_burnt;
const limitedTo = (max_gas_burnt) => scheduleWith(88, { wasm_config: { limit_config: { max_gas_burnt } } });
const min = (...values) => values.reduce((a, b) => (b < a ? b : a));

function failureOf(run) {
  try {
    run();
    return undefined;
  } catch (error) {
    assert.ok(error instanceof HostError, String(error));
    return error.kind;
  }
}

/** nearcore's rules with no thought for speed. */
function plainCounter(prepaid, limit) {
  const state = { burnt: 0n, promised: 0n };
  const charge = (burning, promising, usedMayWrap) => {
    const burnt = state.burnt + burning;
    const used = burnt + state.promised + promising;
    if ((usedMayWrap ? burnt : used) > U64_MAX) return 'IntegerOverflow';
    if (burnt <= limit && used <= prepaid) {
      Object.assign(state, { burnt, promised: used - burnt });
      return undefined;
    }
    state.burnt = min(burnt, prepaid, limit);
    const kept = min(prepaid, used % 2n ** 64n);
    state.promised = kept - min(kept, state.burnt);
    return burnt > limit ? 'GasLimitExceeded' : 'GasExceeded';
  };
  return { state, charge };
}

describe('GasCounter', () => {
  it('agrees with plain bigint arithmetic up to and including the first failure', () => {
    const near = (centre) => fc.bigInt({ min: centre - 1000n, max: centre });
    const gas = fc.oneof(
      { weight: 6, arbitrary: fc.bigInt({ min: 0n, max: 10n ** 14n }) },
      ...[BigInt(LIMIT), 2n ** 53n + 500n, U64_MAX, U64_MAX - 10n ** 14n].map(near),
    );
    const step = fc.tuple(fc.constantFrom('burn', 'payPer', 'prepay', 'payAction'), gas, gas);
    const price = BigInt(schedule.hostCosts.sha256_byte.gas);

    const property = fc.property(gas, fc.array(step, { maxLength: 12 }), (prepaid, steps) => {
      const counter = new GasCounter(schedule, u64FromBits(prepaid));
      const plain = plainCounter(prepaid, BigInt(LIMIT));
      for (const [method, a, b] of steps) {
        const count = a / price + (b % 2n);
        const [run, expect] = {
          burn: [() => counter.burn(u64FromBits(a)), () => plain.charge(a, 0n, true)],
          payPer: [
            () => counter.payPer(Cost.sha256_byte, u64FromBits(count)),
            () => plain.charge(price * count, 0n, true),
          ],
          prepay: [() => counter.prepay(u64FromBits(a)), () => plain.charge(0n, a, false)],
          payAction: [
            () => counter.payAction('stake', { burnt: a, compute: a, promised: b }),
            () => plain.charge(a, b, false),
          ],
        }[method];
        const failure = failureOf(run);
        assert.equal(failure, expect());
        assert.deepEqual({ burnt: counter.burnt, promised: counter.promised }, plain.state);
        assert.equal(counter.used, plain.state.burnt + plain.state.promised);
        if (failure !== undefined) return;
        assert.equal(BigInt(counter.remaining), min(BigInt(LIMIT), prepaid - counter.promised) - counter.burnt);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('pays a charge that takes the very last unit', () => {
    const counter = new GasCounter(schedule, schedule.hostCosts.base.gas);
    counter.pay(Cost.base);
    assert.equal(counter.remaining, 0);
    assert.equal(
      failureOf(() => counter.burn(1)),
      'GasExceeded',
    );
  });

  it('books a part-paid charge, and its compute in proportion', () => {
    const { gas, compute } = schedule.hostCosts.storage_write_base;
    const counter = new GasCounter(schedule, 1000 + gas / 4);
    counter.burn(1000n);
    assert.equal(
      failureOf(() => counter.pay(Cost.storage_write_base)),
      'GasExceeded',
    );
    assert.deepEqual(counter.ledger().profile(), { storage_write_base: BigInt(gas / 4), wasm_instruction: 1000n });
    assert.equal(counter.ledger().computeUsage(), BigInt(1000 + compute / 4));
  });

  it("counts an action's own compute if it is paid for, and its burnt gas if not", () => {
    const counter = new GasCounter(schedule, 100);
    counter.payAction('stake', { burnt: 10n, compute: 700n, promised: 20n });
    const failure = failureOf(() => counter.payAction('transfer', { burnt: 50n, compute: 9000n, promised: 50n }));
    assert.equal(failure, 'GasExceeded');
    assert.deepEqual(counter.ledger().profile(), { stake: 10n, transfer: 50n });
    assert.equal(counter.ledger().computeUsage(), 750n);
    assert.equal(counter.used, 100n);
  });

  it('charges nothing for any number of free units', () => {
    const counter = new GasCounter(schedule, 0);
    counter.payPer(Cost.storage_iter_next_key_byte, U64_MAX);
    assert.equal(counter.burnt, 0n);
  });

  it('gives a view the burn limit, whatever was prepaid', () => {
    const counter = new GasCounter(schedule, 5, true);
    counter.burn(LIMIT);
    assert.equal(
      failureOf(() => counter.burn(1)),
      'GasLimitExceeded',
    );
  });

  it('settles a charge that an outside meter could not pay', () => {
    const counter = new GasCounter(schedule, 100);
    counter.prepay(60);
    assert.throws(() => counter.processGasLimit(40), /does not exhaust the 40 that remain/);
    assert.equal(counter.processGasLimit().kind, 'GasExceeded');
    assert.deepEqual([counter.burnt, counter.promised, counter.remaining], [41n, 59n, 0]);
  });

  it('refuses to burn what is not an amount of gas', () => {
    const counter = new GasCounter(schedule, 100);
    for (const amount of [-1, -1n, 0.5, NaN]) assert.throws(() => counter.burn(amount), RangeError);
    assert.equal(counter.burnt, 0n);
  });

  it('says that an overrun matters when two sizes of it end differently', () => {
    const [small, largest] = [limitedTo(100), 5];
    for (const promised of [0, 3]) {
      for (let prepaid = 90; prepaid <= 110; prepaid++) {
        const drained = () => {
          const counter = new GasCounter(small, prepaid);
          counter.prepay(promised);
          counter.burn(counter.remaining);
          return counter;
        };
        const endings = [1, largest].map((charge) => {
          const counter = drained();
          return [failureOf(() => counter.burn(charge)), counter.burnt, counter.used].join();
        });
        const matters = drained().overrunMatters(largest);
        if (endings[0] !== endings[1]) assert.ok(matters, `prepaid ${prepaid}, promised ${promised}`);
        if (promised === 0 && prepaid <= 100) assert.equal(matters, endings[0] !== endings[1], `prepaid ${prepaid}`);
      }
    }
  });
});
