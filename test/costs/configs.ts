import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

/** What nearcore reports for a version, as text. */
export const configText = (version) =>
  readFileSync(new URL(`../cases/near/config-${version}.json`, import.meta.url), 'utf8');

export const configOf = (version) => JSON.parse(configText(version));

/** The `runtime_config` of a node's RPC, which lacks three sections. */
export function runtimeConfigOf(version) {
  const config = configOf(version);
  for (const section of ['action_fees', 'ext_compute_costs', 'other_flags']) delete config[section];
  return config;
}

export function assertDeeplyFrozen(value) {
  if (typeof value !== 'object') return;
  assert.ok(Object.isFrozen(value));
  Object.values(value).forEach(assertDeeplyFrozen);
}
