import assert from 'node:assert/strict';
import { readSchedule } from '../../src/node/schedule-file.js';
import { configOf } from '../costs/configs.js';
import { scratchFolder } from './scratch.js';

describe('a schedule file', () => {
  const scratch = scratchFolder();
  const read = (json) => readSchedule(scratch.write('fees.json', JSON.stringify(json)));

  it('is refused with every problem, on one line', async () => {
    await assert.rejects(read({ wasm_config: { ext_costs: { base: 0.5 }, regular_op_cost: -1 } }), {
      name: 'InputError',
      message: /fees\.json: wasm_config\.ext_costs\.base: .*0\.5 \| wasm_config\.regular_op_cost: .*-1$/,
    });
  });

  it("does not pass for overrides when it is a node's config that has lost a section", async () => {
    const config = configOf(88);
    delete config.transaction_costs;
    await assert.rejects(read(config), /fees\.json: transaction_costs: missing$/);
  });
});
