// Runs a real fungible token, compiled from Rust with near-sdk, inside this process. Start it with `npm start`.
import { readFileSync } from 'node:fs';
import { ContractCode, Engine, InMemoryExternal } from 'gasworks';

const wasm = readFileSync(new URL('../test/contracts/near/wasm/token.wasm', import.meta.url));
const token = new ContractCode(wasm);
const engine = new Engine();
const external = new InMemoryExternal(); // The contract's storage.

function call(method, args, context) {
  const outcome = engine.run(token, method, { external, input: JSON.stringify(args), ...context });
  if (outcome.error) throw new Error(`${method} failed: ${outcome.error.message}`);
  return outcome;
}

const tgas = (gas) => `${(Number(gas) / 1e12).toFixed(3)} Tgas`;

function show(title, outcome) {
  console.log(`${title.padEnd(44)} ${tgas(outcome.burntGas)}`);
  for (const log of outcome.logs) console.log(`  log: ${log}`);
}

console.log(`A NEAR token contract (${Math.round(wasm.length / 1024)} KiB of Wasm), running in this process\n`);

const created = call('new', { owner_id: 'alice.near', total_supply: '1000', name: 'Example', symbol: 'EX' });
show('Alice creates 1000 EX', created);

// Deposits are in yoctoNEAR: 0.00125 NEAR pays for Bob's storage, and the standard asks for 1 with a transfer.
const registered = call('storage_deposit', {}, { signer: 'bob.near', deposit: 1_250n * 10n ** 18n });
show('Bob opens an account', registered);

const transfer = call('ft_transfer', { receiver_id: 'bob.near', amount: '250' }, { signer: 'alice.near', deposit: 1n });
show('Alice sends Bob 250 EX', transfer);

console.log('\nBalances');
for (const account of ['alice.near', 'bob.near']) {
  const balance = call('ft_balance_of', { account_id: account }, { view: true }).json();
  console.log(`  ${account.padEnd(42)} ${balance} EX`);
}

console.log(`\nThe transfer burnt exactly ${transfer.burntGas.toLocaleString('en')} gas. Its largest costs:`);
const costs = Object.entries(transfer.profile).sort(([, a], [, b]) => Number(b - a));
for (const [name, gas] of costs.slice(0, 5)) {
  const bar = '█'.repeat(Math.round((40 * Number(gas)) / Number(transfer.burntGas)));
  console.log(`  ${name.padEnd(26)} ${bar.padEnd(15)} ${tgas(gas)}`);
}
console.log('A node also charges for the trie nodes that storage touches.');
