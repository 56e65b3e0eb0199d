// Each fault goes in through the public API, as a user's own mistake would.
import assert from 'node:assert/strict';
import {
  Cost,
  Engine,
  HostError,
  hostFunction,
  hostFunctionsFor,
  nobleCryptography,
  scheduleFor,
  scheduleWith,
} from 'gasworks';
import { firstDifference } from '../../dist/replay/compare.js';
import { replayLine } from '../../dist/replay/replay.js';

// Generators are imported on demand, and under tsx a required module would get them from another copy of the package.
const { fuzz } = await import('gasworks/fuzz');

const stock = (name) => hostFunctionsFor(scheduleFor(88)).get(name);
const replacing = (name, run) => ({ hostFunctions: [{ ...stock(name), run }] });
const adding = (params, run, returns) => ({ hostFunctions: [hostFunction({ name: 'own', params, returns, run })] });

const REFERENCE = 'the reference agrees';
let counter = 0;

/** The function to aim at, the engine's options, and the invariant that should give the fault away. */
const faults = {
  'a wrong fee': [
    'sha256',
    {
      schedule: scheduleWith(88, {
        wasm_config: { ext_costs: { sha256_byte: scheduleFor(88).hostCosts.sha256_byte.gas + 1 } },
      }),
    },
    REFERENCE,
  ],
  'a limit that is off by one': [
    'storage_has_key',
    replacing('storage_has_key', (call, length, pointer) => {
      if (length === 2048) throw new HostError('KeyLengthExceeded', length, 2048);
      return stock('storage_has_key').run(call, length, pointer);
    }),
    REFERENCE,
  ],
  'a missing bounds check': [
    'own',
    adding(['index: u64'], (call, index) => new DataView(new ArrayBuffer(4)).getUint8(Number(index)), 'u64'),
    'no engine exception',
  ],
  'a pointer cut to 32 bits': [
    'attached_deposit',
    replacing('attached_deposit', (call, pointer) =>
      stock('attached_deposit').run(call, Number(BigInt.asUintN(32, BigInt(pointer)))),
    ),
    REFERENCE,
  ],
  'a charge after its effect': [
    'own',
    {
      ...adding(['text: utf8'], (call, length, pointer) => {
        call.log(call.readUtf8(length, pointer));
        call.gas.pay(Cost.base);
      }),
      reference: adding(['text: utf8'], (call, length, pointer) => {
        const text = call.readUtf8(length, pointer);
        call.gas.pay(Cost.base);
        call.log(text);
      }),
    },
    REFERENCE,
  ],
  'a result that does not fit its type': ['own', adding(['n: u32'], (call, n) => n + 1, 'u32'), 'no engine exception'],
  'state that leaks between calls': ['own', adding([], () => ++counter, 'u64'), 'the same outcome twice'],
  'spending in a view': [
    'own',
    adding(['fee: amount'], (call, pointer) => call.spend(call.readAmount(pointer))),
    'a view changes nothing',
  ],
  'a fee that grows with the gas left': [
    'own',
    adding([], (call) => call.gas.burn(call.gas.remaining > 500e12 && call.gas.remaining < 700e12 ? 800e12 : 1)),
    'more gas never turns a success into running out',
  ],
  'bytes in the wrong order': [
    'write_register',
    replacing('write_register', (call, register, length, pointer) => {
      call.gas.pay(Cost.base);
      call.registers.write(register, call.readMemory(length, pointer).slice().reverse());
    }),
    REFERENCE,
  ],
  'a verifier that takes any signature': [
    'ed25519_verify',
    { cryptography: { ...nobleCryptography, ed25519Verify: () => true } },
    REFERENCE,
  ],
  'a verifier that takes none': [
    'ed25519_verify',
    { cryptography: { ...nobleCryptography, ed25519Verify: () => false } },
    REFERENCE,
  ],
};

const replayed = async (testCase, engine, schedule) =>
  (await replayLine(JSON.stringify(testCase), { engine, scheduleAt: schedule && (() => schedule) })).reply.outcomes;

describe('a planted fault', () => {
  for (const [fault, [name, options, invariant]] of Object.entries(faults)) {
    it(`is found and shrunk to three host calls or fewer: ${fault}`, async () => {
      const { reference: sound = {}, ...faulty } = options;
      const reference = invariant === REFERENCE ? sound : undefined;
      const campaign = { ...faulty, reference, only: [name], generators: ['vm-logic'], seed: 1, runs: 3000 };
      const [finding] = (await fuzz(campaign)).findings;

      assert.equal(finding?.invariant, invariant);
      assert.ok(finding.steps.length <= 3, finding.steps.join('\n'));
      assert.ok(finding.steps.some((step) => step.includes(` ${name}(`)));
      if (reference === undefined) return;
      // The saved case tells the faulty engine from the stock one.
      const { expected } = finding.case;
      assert.equal(firstDifference(expected, await replayed(finding.case, new Engine(reference))), undefined);
      assert.ok(firstDifference(expected, await replayed(finding.case, new Engine(faulty), faulty.schedule)));
    });
  }

  it('is found on the engine too, with no hint of where it is', async () => {
    const [, options] = faults['a wrong fee'];
    const [finding] = (await fuzz({ ...options, reference: {}, generators: ['host-calls'], seed: 1 })).findings;
    assert.equal(finding.steps.length, 1);
    assert.match(finding.steps[0], /sha256\(/);
  });

  // No public call tells the three ways of running apart, so these two look at the class of the memory.
  it('is found where VMLogic and the engine part ways', async () => {
    const options = adding([], (call) => Number(call.memory.constructor.name === 'ReusedMemory'), 'u64');
    const [finding] = (await fuzz({ ...options, only: ['own'], generators: ['host-calls'], seed: 1 })).findings;
    assert.equal(finding.invariant, 'VMLogic and the engine agree');
  });

  it('is found where the plain path and the fast path part ways', async () => {
    const options = adding([], (call) => Number(call.memory.constructor.name === 'ByteArrayMemory'), 'u64');
    const [finding] = (await fuzz({ ...options, only: ['own'], generators: ['host-calls'], seed: 1 })).findings;
    assert.equal(finding.invariant, 'the plain path and the fast path agree');
  });
});
