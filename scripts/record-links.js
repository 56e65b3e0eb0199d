// Asks the reference driver at which versions each import in test/cases/near/links.json links, and records its answers.
// Usage: node scripts/record-links.js DRIVER. To try another import, add its row with no versions.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';

const [driver] = process.argv.slice(2);
if (driver === undefined) throw new Error('Give the path of near-reference: see tools/reference/README.md');

const file = new URL('../test/cases/near/links.json', import.meta.url);
const { imports, ...head } = JSON.parse(readFileSync(file, 'utf8'));

const cases = imports.flatMap(([module, name, params, result]) => {
  const wat = `(module (import "${module}" "${name}" (func (param ${params}) (result ${result}))) (func (export "main")))`;
  return head.protocolVersions.map((protocolVersion) =>
    JSON.stringify({ name, protocolVersion, code: { wat }, calls: [{ method: 'main' }] }),
  );
});
const replies = execFileSync(driver, ['replay'], { input: cases.join('\n'), encoding: 'utf8' }).split('\n');

const rows = imports.map(([module, name, params, result]) => {
  const linkedAt = head.protocolVersions.filter(() => JSON.parse(replies.shift()).outcomes[0].error === undefined);
  return JSON.stringify([module, name, params, result, linkedAt]);
});
writeFileSync(file, `${JSON.stringify(head).slice(0, -1)},"imports":[\n${rows.join(',\n')}\n]}\n`);
