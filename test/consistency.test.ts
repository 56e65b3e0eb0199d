import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { Chain } from '../src/chain/index.js';
import { calibrate, checkGasSnapshot, compareSchedules, takeGasSnapshot } from '../src/fees/index.js';
import { fuzz } from '../src/fuzz/index.js';
import { actorId, Code, System, VARA } from '../src/gear/index.js';
import { Engine, InMemoryExternal, parseSchedule, scheduleFor, VMLogic } from '../src/index.js';
import { analyze, MeteredModule } from '../src/metering/index.js';
import { ReplayProgram } from '../src/node/replay-program.js';
import { Profiler, toHtml } from '../src/profile/index.js';

const contract = (path) => readFileSync(new URL(`contracts/${path}.wasm`, import.meta.url));
const mock = () => new System().mock('ping', { handle() {} });

describe('a misspelt option', () => {
  const schedule = scheduleFor(86);
  const mistakes = {
    'Engine.run': ['deposit', (options) => new Engine().run(new Uint8Array(), 'main', options)],
    Engine: ['cacheSize', (options) => new Engine(options)],
    'Engine.inspect': ['schedule', (options) => new Engine().inspect(new Uint8Array(), options)],
    Code: ['stackLimit', (options) => new Code(new Uint8Array(), options)],
    analyze: ['stack', (options) => analyze(new Uint8Array(), options)],
    MeteredModule: ['stack', (options) => new MeteredModule(new Uint8Array(), options)],
    'an instance': ['imports', (options) => new MeteredModule(contract('near/wasm/vault')).instantiate(options)],
    VMLogic: ['memory', (options) => new VMLogic(options)],
    "VMLogic's context": ['deposit', (context) => new VMLogic({ context })],
    InMemoryExternal: ['entries', (options) => new InMemoryExternal(options)],
    parseSchedule: ['protocolVersion', (options) => parseSchedule({}, options)],
    Chain: ['profiler', (options) => new Chain(options)],
    System: ['profiler', (options) => new System(options)],
    'Program.send': ['value', (options) => mock().send('alice', 'PING', options)],
    'the pallet': ['maxGas', (options) => new System().pallet.runBlock(options)],
    compareSchedules: ['maxRepeat', (options) => compareSchedules(schedule, schedule, '', options)],
    takeGasSnapshot: ['schedule', (options) => takeGasSnapshot('', options)],
    checkGasSnapshot: ['tolerance', (options) => checkGasSnapshot('', '', options)],
    calibrate: ['rounds', (options) => calibrate(options)],
    fuzz: ['seconds', (options) => fuzz(options)],
    ReplayProgram: ['timeoutSeconds', (options) => new ReplayProgram('true', options)],
    toHtml: ['title', (options) => toHtml([], options)],
  };
  for (const [name, [option, use]] of Object.entries(mistakes)) {
    it(`of ${name} is refused, with the one that was meant`, async () => {
      const typo = option.slice(0, -1);
      const message = new RegExp(`^"${typo}" is not an option.*; did you mean ${option}\\?$`);
      await assert.rejects(async () => use({ [typo]: 1 }), { message });
    });
  }
});

describe('NEAR and Gear', () => {
  it('take a profiler when they are made, and report status and gas alike', () => {
    const profiler = new Profiler();
    const chain = new Chain({ profiler });
    const args = { owner_id: 'token.near', total_supply: '1', name: 'Example', symbol: 'EX' };
    const near = chain.call(chain.deploy('token.near', contract('near/wasm/token')), 'new', { args, gas: 30e12 });
    const system = new System({ profiler });
    system.mint('alice', 1000n * VARA);
    const gear = system.deploy('hello', contract('gear/wasm/hello')).call('alice', '\bHi', { gas: 30e9 });

    assert.deepEqual([near.status, gear.status], ['succeeded', 'succeeded']);
    assert.deepEqual(
      profiler.calls.map(({ root }) => BigInt(root.gas)),
      [near.tree.calls[0].burntGas, gear.burntGas],
    );
    for (const result of [near, gear]) assert.equal(inspect(result), String(result));
  });
});

describe("a chain's profiler", () => {
  it("gives way to a call's own, and follows views and queued transactions", () => {
    const [profiler, own] = [new Profiler(), new Profiler()];
    const chain = new Chain({ profiler });
    const token = chain.deploy('token.near', contract('near/wasm/token'));
    chain.call(token, 'new', { profiler: own });
    chain.view(token, 'ft_total_supply');
    chain.call(token, 'ft_transfer', { wait: false });
    chain.runBlocks(2);
    const names = [own, profiler].map(({ calls }) => calls.map(({ name }) => name));
    assert.deepEqual(names, [['new'], ['ft_total_supply', 'ft_transfer']]);
    assert.throws(() => new Chain({ profiler: true }), /must be a Profiler/);
  });
});

describe("Gear's errors", () => {
  it('bear the names of their classes', () => {
    const system = new System();
    assert.throws(() => system.program('nobody'), { name: 'ChainError' });
    assert.throws(() => system.pallet.readState({ programId: actorId('nobody') }), { name: 'PalletError' });
  });
});
