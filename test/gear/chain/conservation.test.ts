import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MAX_HEIGHT } from '../../../src/gear/chain/constants.js';
import { copyState } from '../../../src/gear/chain/state.js';
import { Chain } from '../../../src/gear/chain/chain.js';
import { ChainError, Code } from '../../../src/gear/index.js';
import { PalletError } from '../../../src/gear/pallet/pallet.js';
import { palletScenario, takeViaPallet } from '../pallet/scenarios.js';
import { actor, puppetWasm } from './puppet.js';
import { PROGRAMS, USERS, scenario } from './scenarios.js';

const BALANCE = 10n ** 18n;
const code = new Code(puppetWasm);
const sum = (amounts) => [...amounts].reduce((total, amount) => total + BigInt(amount), 0n);

function newChain() {
  const chain = new Chain();
  for (const user of USERS) chain.mint(actor(user), BALANCE);
  for (const program of PROGRAMS) chain.createProgram(actor(program), code);
  return chain;
}

/** The blocks that a step ran, or undefined if it was refused. */
function attempt(chain, step) {
  try {
    return takeViaPallet(chain, step);
  } catch (error) {
    if (error instanceof ChainError || error instanceof PalletError) return undefined;
    throw error;
  }
}

const storedIn = ({ waitlist, mailbox, delayed }) => [...waitlist.values(), ...mailbox.values(), ...delayed.values()];
const reservationsIn = ({ programs }) => [...programs.values()].flatMap(({ reservations = [] }) => [...reservations]);

/** Counts the value and the gas where they lie, without the bank's own totals for them. */
function assertNothingCreatedOrLost(state) {
  const { bank, gas, queue } = state;
  const messages = [...queue.toArray(), ...storedIn(state)].map(({ dispatch }) => dispatch);
  const travelling = sum(messages.filter(({ carried }) => !carried).map(({ value }) => value));
  const prepaid = gas.total() * 100n;
  assert.deepEqual([bank.inTransit, bank.prepaid], [travelling, prepaid]);
  const everything = sum(bank.balances.values()) + travelling + prepaid + bank.fees + bank.dust;
  assert.equal(everything, BALANCE * BigInt(USERS.length));
  assert.ok(messages.every(({ id }) => gas.has(id)) && reservationsIn(state).every(([id]) => gas.has(id)));
}

describe('random message sequences', () => holdFor(scenario));
describe("random sequences of the pallet's calls", () => holdFor(palletScenario));

function holdFor(sequences) {
  it('create and lose no value and no gas', () => {
    const seen = new Set();
    const property = fc.property(sequences, (steps) => {
      const chain = newChain();
      const { state } = chain;
      for (const step of [...steps, { op: 'run', blocks: 100 }]) {
        const {
          height,
          bank: { fees },
        } = state;
        const wasStored = storedIn(state).length + reservationsIn(state).length > 0;
        const results = (attempt(chain, step) ?? []).flatMap((block) => block.results);
        assertNothingCreatedOrLost(state);

        // Fees are the gas that the blocks report, and rent, which nothing pays in the block where it is stored.
        const rent =
          (state.bank.fees - fees) / 100n - sum(results.map(({ burntGas, gasBurned }) => burntGas ?? gasBurned));
        const mayPay = wasStored || state.height > height + 1 || step.op === 'spend';
        assert.ok(mayPay ? rent >= 0n && rent % 100n === 0n : rent === 0n, `${rent}`);
        for (const { status, message } of results) seen.add(status).add(message.kind);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 150, unbiased: true });
    const expected = 'expired failed handle init notExecuted postponed reply signal succeeded waiting';
    assert.equal([...seen].sort().join(' '), expected);
  });

  it('keep nothing past its lease, however far the chain runs', () => {
    const property = fc.property(sequences, (steps) => {
      const chain = newChain();
      for (const step of steps) attempt(chain, step);
      chain.runBlocks(MAX_HEIGHT - chain.height - 1000);
      const { state } = chain;
      assertNothingCreatedOrLost(state);
      const overdue = storedIn(state).filter(({ lease }) => lease.until <= state.height);
      assert.deepEqual([state.queue.first, overdue, reservationsIn(state)], [undefined, [], []]);
    });
    fc.assert(property, { seed: 2, numRuns: 40, unbiased: true });
  });

  it('change nothing with a refused call or a query', () => {
    const property = fc.property(sequences, (steps) => {
      const chain = newChain();
      for (const step of steps) {
        const before = copyState(chain.state);
        if (!attempt(chain, step) || ['peek', 'estimate'].includes(step.op))
          assert.deepEqual(copyState(chain.state), before);
      }
    });
    fc.assert(property, { seed: 3, numRuns: 40, unbiased: true });
  });

  it('run alike from a copy of the state, whatever has happened to the original', () => {
    const property = fc.property(sequences, (steps) => {
      const chain = newChain();
      const rest = [...steps.splice(steps.length >> 1), { op: 'run', blocks: 50 }];
      for (const step of steps) attempt(chain, step);
      const finish = () => [rest.map((step) => attempt(chain, step)), copyState(chain.state)];

      const snapshot = copyState(chain.state);
      const first = finish();
      chain.state = snapshot;
      assert.deepEqual(finish(), first);
    });
    fc.assert(property, { seed: 4, numRuns: 40, unbiased: true });
  });
}
