import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { syscalls } from '../../../src/gear/execution/syscalls.js';
import { defaultSchedule, ReplyCode } from '../../../src/gear/index.js';

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const page = read('docs/gear.md');

function rowOf({ name, params, writes, returns, fallible, weight, perByte }) {
  const gas = (price) => defaultSchedule.syscallWeights[price].toLocaleString('en-US');
  const result = [fallible && 'error code', writes !== 'nothing' && writes, returns && 'returns an i32'].filter(
    Boolean,
  );
  const price = [weight ? gas(weight) : '0', ...perByte.map((each) => `${gas(each)} a byte`)];
  return `| \`${name}\` | ${params.map((param) => param.name).join(', ')} | ${result.join(', ')} | ${price.join(' + ')} |`;
}

describe('docs/gear.md', () => {
  it('has the table of syscalls', () => {
    const rows = page
      .slice(page.indexOf('\n## Syscalls'))
      .split('\n## ')[1]
      .match(/^\| `.*/gm);
    assert.deepEqual(rows, [...syscalls.values()].map(rowOf));
  });

  it('names every reply code, group of the schedule and kind of CodeError', () => {
    const kinds = read('src/gear/code/code-error.ts').match(/(?<=\| ')\w+/g);
    const names = [...Object.keys(ReplyCode), ...Object.keys(defaultSchedule), ...kinds];
    assert.deepEqual(
      names.filter((name) => !page.includes(`\`${name}\``)),
      [],
    );
  });
});
