import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Argument, program } from 'commander';

const recorded = (path) => fileURLToPath(new URL(`../test/cases/${path}`, import.meta.url));

const suites = {
  chain: async () => (await import('./chain.js')).benchChain(),
  crypto: async ({ driver }) => driver && (await import('./crypto.js')).benchCryptography(driver),
  fuzz: async ({ driver }) => (await import('./fuzz.js')).benchFuzz(driver),
  gear: async ({ gearDriver }) =>
    (await import('./workloads.js')).benchWorkloads('Gear messages', recorded('gear/workloads.jsonl'), gearDriver),
  memory: async () => (await import('./memory.js')).benchMemory(),
  metering: async () => (await import('./metering.js')).benchMetering(),
  sandbox: async () => (await import('./sandbox.js')).benchSandbox(),
  scale: async ({ driver }) => (await import('./scale.js')).benchScale(driver),
  toolkit: async ({ driver }) => (await import('./toolkit.js')).benchToolkit(driver),
  unmetered: async () => (await import('./unmetered.js')).benchUnmetered(),
  workloads: async ({ driver, cases }) =>
    (await import('./workloads.js')).benchWorkloads('NEAR calls', cases ?? recorded('near/workloads.jsonl'), driver),
};

const path = (given) => resolve(given);

program
  .name('npm run bench --')
  .addArgument(new Argument('[SUITE...]', 'the suites to run (default: all)').choices(Object.keys(suites)))
  .option('--driver <FILE>', 'the NEAR reference driver, to compare with', path)
  .option('--gear-driver <FILE>', 'the Gear reference driver, to compare with', path)
  .option('--cases <FILE>', 'NEAR workloads other than the recorded ones', path)
  .action(async (names, options) => {
    console.log(`Node ${process.version} on ${cpus().length} cores of ${cpus()[0].model}`);
    for (const name of names.length > 0 ? names : Object.keys(suites)) await suites[name](options);
    if (!options.driver)
      console.log('\nFor a comparison with near-vm-runner, see tools/reference and add --driver FILE.');
  });

await program.parseAsync();
