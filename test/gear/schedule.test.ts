import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { defaultSchedule } from '../../src/gear/schedule.js';

/** Turns Rust's debug notation into JSON, keeping the time part of each weight. */
function parseSchedule(text) {
  const json = text
    .replace(/Weight \{\s*ref_time: (\d+),[^}]*\}/g, '$1')
    .replace(/Some\(\s*(\d+),\s*\)/g, '$1')
    .replace(/\w+ \{/g, '{')
    .replace(/_([a-z])/g, (_, letter) => letter.toUpperCase())
    .replace(/(\w+):/g, '"$1":')
    .replace(/,\s*\}/g, '}');
  return JSON.parse(json);
}

describe("Gear's schedule", () => {
  it('is the one that gtest prints', () => {
    const printed = readFileSync(new URL('../cases/gear/schedule.txt', import.meta.url), 'utf8');
    assert.deepEqual(defaultSchedule, parseSchedule(printed));
  });

  it('cannot be changed', () => {
    assert.ok([defaultSchedule, ...Object.values(defaultSchedule)].every(Object.isFrozen));
  });
});
