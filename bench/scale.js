// What does not show in a warm call: the first one, a large state, many contracts, and starting the command.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { ContractCode, Engine, InMemoryExternal } from 'gasworks';
import { askDriver, askGasworks, command } from './reference.js';
import { compare, printTable, timed } from './table.js';
import { realCode } from './toolkit.js';

const contractPath = (name) => fileURLToPath(new URL(`../test/contracts/near/wasm/${name}.wasm`, import.meta.url));

function oneCall(wasm, method, input) {
  return {
    name: method,
    code: { base64: Buffer.from(wasm).toString('base64') },
    calls: [{ method, input, repeat: 1 }],
  };
}

/** Each side is a new process, and the last case is the one that is timed. */
function firstCall(name, driverPath, ...cases) {
  const gas = new Set();
  const timeOf = (replies) => {
    const [{ medianNs, burntGas, error }] = replies.at(-1).outcomes;
    assert.deepEqual([error, gas.add(burntGas).size], [undefined, 1]);
    return medianNs;
  };
  return compare(
    name,
    () => timeOf(askGasworks(cases)),
    () => timeOf(askDriver(driverPath, cases)),
  );
}

function tokenWithKeys(count) {
  const [token, engine] = [new ContractCode(readFileSync(contractPath('token'))), new Engine()];
  const external = new InMemoryExternal({
    entries: Array.from({ length: count }, (_, key) => [`filler ${key}`, 'value']),
  });
  const call = (method, args, deposit) =>
    assert.equal(engine.run(token, method, { external, input: JSON.stringify(args), deposit }).error, undefined);
  call('new', { owner_id: 'alice.near', total_supply: '1000000000', name: 'Gas', symbol: 'GAS' });
  call('storage_deposit', { account_id: 'bob.near' }, 10n ** 24n);
  return () => timed(() => call('ft_transfer', { receiver_id: 'bob.near', amount: '1' }, 1n));
}

function commandOverBareNode(name, env) {
  const init = '{"owner_id":"alice.near","total_supply":"1000","name":"Gas","symbol":"GAS"}';
  const node =
    (...args) =>
    () =>
      timed(() => execFileSync(process.execPath, args, { env }));
  return compare(name, node(command, 'call', contractPath('token'), 'new', init), node('-e', '0'), 21);
}

function residentWithManyContracts() {
  const script = fileURLToPath(new URL('many-contracts.js', import.meta.url));
  return [
    'Resident memory with 100 contracts cached',
    execFileSync(process.execPath, [script], { encoding: 'utf8' }).trim(),
    '',
    '',
  ];
}

export function benchScale(driverPath) {
  const small = oneCall(readFileSync(contractPath('compute')), 'sort', '{"n":10}');
  const large = (reachedShare) => oneCall(realCode(1_000_000, reachedShare), 'first');
  const other = oneCall(realCode(500_000, 1), 'first');
  const firstCalls =
    driverPath === undefined
      ? []
      : [
          firstCall('First call to 180 KB in a new process, over the reference', driverPath, small),
          firstCall('The same after another contract', driverPath, other, small),
          firstCall('First call to 1 MB in a new process, over the reference', driverPath, large(0.5)),
          firstCall('The same after another contract', driverPath, other, large(0.5)),
          firstCall('The same in a new process, if the method can reach every function', driverPath, large(1)),
        ];
  printTable(
    'Starting and growing',
    ['Measure', 'gasworks', 'Yardstick', 'Ratio'],
    [
      ...firstCalls,
      commandOverBareNode('`gasworks call` on the token, over `node -e 0`', process.env),
      // Node reads that file at every start, which can triple the yardstick.
      commandOverBareNode('The same with NODE_EXTRA_CA_CERTS unset', {
        ...process.env,
        NODE_EXTRA_CA_CERTS: undefined,
      }),
      compare(
        'A transfer among a million keys, over a thousand',
        tokenWithKeys(1_000_000),
        tokenWithKeys(1000),
        20_000,
      ),
      residentWithManyContracts(),
    ],
  );
}
