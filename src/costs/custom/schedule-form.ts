import { hostCostNames } from '../names.js';
import { baseSchedule } from '../protocol-data.js';
import type { Schedule } from '../schedule.js';
import { configForm, type FormOf } from './config-form.js';
import { namesOf, recordOf } from './records.js';
import { fee } from './values.js';

const { wasm_config: wasm, transaction_costs: transactions } = configForm;

/** The readers of the JSON form, laid out as a `Schedule` is. */
export const scheduleForm = {
  hostCosts: recordOf(hostCostNames, () => ({ gas: fee, compute: fee })),
  actionFees: configForm.action_fees,
  wasmCosts: readersFor(baseSchedule.wasmCosts, wasm),
  limits: wasm.limit_config,
  rules: readersFor(baseSchedule.rules, { ...wasm, ...configForm.other_flags }),
  storageUsage: transactions.storage_usage_config,
  economics: readersFor(baseSchedule.economics, { ...configForm, ...transactions }),
  accountCreation: configForm.account_creation_config,
} satisfies FormOf<Schedule>;

function readersFor<Section extends object, Readers extends Record<keyof Section, unknown>>(
  section: Section,
  readers: Readers,
): Pick<Readers, keyof Section> {
  return recordOf(namesOf(section), (name) => readers[name]) as Pick<Readers, keyof Section>;
}
