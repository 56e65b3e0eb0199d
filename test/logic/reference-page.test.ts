import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { hostFunctionsPage } from '../../scripts/host-functions-page.js';
import { actionCostNames, hostCostNames } from '../../src/costs/names.js';
import { ContractCode, Engine, HostError } from '../../src/index.js';
import { hostFunctions } from '../../src/logic/host-functions.js';
import { Account, NEW_ACCOUNT } from '../../src/replay/account.js';
import { parseNearCase } from '../../src/replay/near-case.js';
import { recordedFiles, source } from '../replay/recorded-cases.js';

const page = readFileSync(new URL('../../docs/host-functions.md', import.meta.url), 'utf8');

const errorsIn = (text) => [...text.matchAll(/`(\w+)`/g)].map(([, kind]) => kind);
const commonErrors = errorsIn(/Any function that charges can also fail with (.*)/.exec(page)[1]);

/** The costs that a formula names, as the page's own key explains it. Every other word has no underscore. */
function costsIn(formula) {
  return formula
    .replace(/\bread\[/g, 'read_memory[] read_register[')
    .replace(/(\w+)\[[^\]]*\]/g, '$1_base $1_byte')
    .replace('trie_nodes', 'touching_trie_node read_cached_trie_node')
    .match(/\w+_\w+|\b(base|transfer|stake)\b/g);
}

const entries = new Map(
  [...page.matchAll(/^### (\w+)$.*?^- Fee: (.*?)\n- Errors: (.*?)$/gms)].map(([, name, fee, errors]) => [
    name,
    { costs: costsIn(fee) ?? [], errors: errorsIn(errors) },
  ]),
);

describe('docs/host-functions.md', () => {
  it('is current: `npm run docs` writes it', () => {
    assert.equal(page, hostFunctionsPage());
  });

  it('has every host function, and names only costs and errors that exist', () => {
    assert.deepEqual(
      [...entries.keys()],
      hostFunctions.map(({ name }) => name),
    );
    const known = [...hostCostNames, ...actionCostNames, 'wasm_instruction'];
    for (const [name, { costs, errors }] of entries) {
      for (const cost of costs) assert.ok(known.includes(cost), `${name}: ${cost}`);
      for (const kind of errors) assert.doesNotThrow(() => new HostError(kind), `${name}: ${kind}`);
    }
  });

  it('lists every cost and every error that a function shows in the recorded cases', () => {
    const [called, unlisted] = [new Set(), new Set()];
    function trace({ name, profile, error }) {
      const { costs, errors } = entries.get(name);
      called.add(name);
      for (const cost in profile) if (!costs.includes(cost)) unlisted.add(`${name} charges ${cost}`);
      if (error && ![...errors, ...commonErrors].includes(error.kind)) unlisted.add(`${name} gives ${error.kind}`);
    }

    const engine = new Engine();
    // Workloads repeat calls that the other files have.
    for (const recorded of recordedFiles.flatMap(({ file, cases }) => (file === 'workloads.jsonl' ? [] : cases))) {
      const { code, state, validators, lockedBalance, protocolVersion, calls } = parseNearCase(recorded);
      const contract = new ContractCode(code.bytes ?? source.readFile(code.file));
      const account = new Account(engine, contract, { ...NEW_ACCOUNT, storage: state }, validators);
      for (const { method, context } of calls)
        account.call(method, { ...context, lockedBalance, protocolVersion, trace });
    }
    assert.deepEqual([...unlisted], []);
    assert.deepEqual(called, new Set(entries.keys()));
  });
});
