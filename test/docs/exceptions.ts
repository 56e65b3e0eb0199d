import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { inRepository } from '../cli/gasworks.js';

const readJson = (path) => JSON.parse(readFileSync(inRepository(path), 'utf8'));
const manifest = readJson('package.json');

const hasScript = (name) => () => assert.ok(name in manifest.scripts, `package.json has no script ${name}`);

function benchTakes(words) {
  hasScript('bench')();
  const help = execFileSync(process.execPath, [inRepository('bench/main.js'), '--help'], { encoding: 'utf8' });
  const [separator, ...args] = words.slice(3);
  assert.equal(separator ?? '--', '--');
  while (args.length > 0) {
    const word = args.shift();
    const isOption = word.startsWith('-');
    assert.ok(help.includes(isOption ? ` ${word} <` : `"${word}"`), `The benchmark does not take ${word}`);
    if (isOption) assert.ok(args.shift(), `${word} lacks its value`);
  }
}

function areTestedPeers(words) {
  for (const word of words.slice(2)) {
    const [, name, version] = /^(.+)@(.+)$/.exec(word);
    assert.ok(name in manifest.peerDependencies, `${name} is not a peer`);
    const tested = readJson(`node_modules/${name}/package.json`).version;
    assert.ok(`${tested}.`.startsWith(`${version}.`), `The tests use ${name} ${tested}`);
  }
}

const FEW_RUNS = ['--runs', '8', '--seed', '1'];
const OUR_REPLAY = `"${process.execPath}" "${inRepository(manifest.bin.gasworks)}" replay`;

/**
 * The commands that do not run as written. The first entry that matches counts. With `append`, the command runs with
 * those arguments added, which override its own. With `check`, it does not run, and its words are checked.
 */
export const exceptions = [
  { command: /^npm test$/, reason: 'It is what is running', check: hasScript('test') },
  {
    command: /^npm start$/,
    reason: 'It may install and build, under the other tests. examples.test.ts runs its example',
    check: hasScript('start'),
  },
  { command: /^npm run bench\b/, reason: 'It takes minutes, and Rust for the drivers', check: benchTakes },
  { command: /^npm install \w/, reason: 'It needs the network', check: areTestedPeers },
  {
    command: /^gasworks fuzz .*--against "near-reference /,
    reason: 'The driver needs Rust, so our own replay stands in',
    append: [...FEW_RUNS, '--against', OUR_REPLAY],
  },
  { command: /^gasworks fuzz\b/, reason: 'A campaign is long, and its seed random', append: FEW_RUNS },
  {
    command: /^gasworks fees calibrate\b/,
    reason: 'Timing every function takes a minute',
    append: ['--only', 'sha256', '--rounds', '5'],
  },
];

export const exceptionFor = (command) => exceptions.find((entry) => entry.command.test(command.replace(/^npx /, '')));
