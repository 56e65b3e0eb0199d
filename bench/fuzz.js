// How many cases a second the fuzzer makes, runs and checks, beside how many of the same the reference driver answers.
import assert from 'node:assert/strict';
import { hostFunctionsFor, LATEST_PROTOCOL_VERSION, scheduleFor } from 'gasworks';
import { fuzz } from 'gasworks/fuzz';
import { askDriver } from './reference.js';
import { median, printTable } from './table.js';

const CRYPTOGRAPHY = /^(sha|keccak|ripemd|ecrecover|alt_bn128|bls12381)|_verify$/;
const ROUNDS = 5;
const RUNS = { 'vm-logic': 20_000, 'host-calls': 200, driver: 400 };

const only = [...hostFunctionsFor(scheduleFor(LATEST_PROTOCOL_VERSION)).keys()].filter(
  (name) => !CRYPTOGRAPHY.test(name),
);

async function fuzzingRate(generator, seed) {
  const { runs, seconds, findings } = await fuzz({ only, generators: [generator], seed, runs: RUNS[generator] });
  assert.deepEqual(findings, []);
  return runs / seconds;
}

/** Less the time that the driver takes to start. */
async function driverRate(driverPath, seed) {
  const cases = [];
  const collect = { name: 'collected', check: (trial) => void cases.push(trial.case) };
  await fuzz({ only, generators: ['vm-logic'], seed, runs: RUNS.driver + 1, invariants: [collect] });
  const [starting, answering] = [cases.slice(0, 1), cases].map((asked) => {
    const started = performance.now();
    assert.ok(askDriver(driverPath, asked).every(({ outcomes }) => outcomes !== undefined));
    return (performance.now() - started) / 1000;
  });
  return RUNS.driver / (answering - starting);
}

export async function benchFuzz(driverPath) {
  const ways = {
    'Fuzzing VMLogic directly': (seed) => fuzzingRate('vm-logic', seed),
    'Fuzzing the engine': (seed) => fuzzingRate('host-calls', seed),
    ...(driverPath && { 'The driver answering': (seed) => driverRate(driverPath, seed) }),
  };
  // In turns, so that a busy spell of the machine falls on all of them.
  const rates = Object.keys(ways).map(() => []);
  for (let seed = 0; seed < ROUNDS; seed++) {
    for (const [index, measure] of Object.values(ways).entries()) rates[index].push(await measure(seed));
  }
  const medians = rates.map(median);
  const rows = Object.keys(ways).map((name, index) => [
    name,
    Math.round(medians[index]).toLocaleString('en-US'),
    driverPath ? (medians[index] / medians.at(-1)).toFixed(1) : '-',
  ]);
  printTable('Host-call cases, cryptography aside', ['Work', 'Cases a second', "Times the driver's"], rows);
}
