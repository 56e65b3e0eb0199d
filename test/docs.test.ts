// Every fenced block of the README and docs/ is checked, by its language. Any other language, or none, fails.
// A page's blocks run in order, each from the top of one scratch folder, which stands for the root of a clone.
//
//   js          A whole program. A comment after a `console.log` is the line that it prints. If its first line is
//               `// NAME.js`, later commands find it in that file.
//   js browser  Run in Chromium by browser/package.test.ts.
//   text        Part of what the js block above it prints; or a command's `Usage:` line.
//   sh          Commands that succeed: gasworks, cd, cp, cat and export, and those in docs/exceptions.ts.
//   console     The same after `$ `, each with its standard output. `$ cat FILE` makes a missing FILE from what it shows.
//   json        A case, the reply to the case above it, or a kind of file that `jsonReaders` lists.
//   ts          `// src/PATH`, and then lines that stand verbatim in that file.
//
// In text and console, `...` stands for any text within a line, or on a line of its own for any lines.
import assert from 'node:assert/strict';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gasworks, inRepository } from './cli/gasworks.js';
import { exceptionFor, exceptions } from './docs/exceptions.js';
import { anchorsOf, assertShows, blocksOf, commandsOf, linksOf, readText, shows, wordsOf } from './docs/markdown.js';
import { Terminal } from './docs/terminal.js';
import { startSandbox } from './sandbox/start.js';

const read = (path) => readText(inRepository(path));
const manual = readdirSync(inRepository('docs')).filter((name) => name.endsWith('.md'));
const pages = ['README.md', ...manual.map((name) => `docs/${name}`)];

// For the samples that read NEAR_RPC_URL, which must never reach the network that a developer has set it to.
let sandbox;

/** By a key that tells the kind of file, the command that reads it. */
const jsonReaders = {
  storageUsage: 'gasworks call test/contracts/near/wasm/compute.wasm noop --state sample.json',
  wasm_config: 'gasworks call test/contracts/near/wasm/compute.wasm noop --schedule sample.json',
  default: 'gasworks analyze examples/plugin.wasm --costs sample.json',
};

const runCommands = (block, { terminal }) => terminal.run(commandsOf(block));

const checks = {
  sh: runCommands,
  console: runCommands,

  async js({ text }, reader) {
    const [, name] = /^\/\/ (\S+\.js)\n/.exec(text) ?? [];
    if (name) reader.terminal.write(name, text);
    if (text.includes('NEAR_RPC_URL')) sandbox ??= await startSandbox();
    reader.printed = reader.terminal.runModule(text, { NEAR_RPC_URL: sandbox?.url });
    const promised = Array.from(text.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, line]) => line);
    assertShows(['...', ...promised.flatMap((line) => [line, '...']), ''].join('\n'), reader.printed);
  },

  'js browser'({ text }, { page }) {
    assert.equal(page, 'docs/browser.md', 'Only that page is run in Chromium');
    const [, name] = /^\/\/ (\S+\.js)\n/.exec(text) ?? assert.fail('It must begin with its name');
    const isRun = read('test/browser/package.test.ts').includes(`'${name}'`) || read(page).includes(`'./${name}'`);
    assert.ok(isRun, `Neither the browser's test nor another sample loads ${name}`);
  },

  text({ text }, { printed }) {
    const [, command] = /^Usage: gasworks ([a-z ]+) /.exec(text) ?? [];
    const output = command ? gasworks([...command.split(' '), '--help']).stdout : printed;
    assertShows(`...\n${text}...\n`, output ?? assert.fail('No js block above it prints this'));
  },

  async json({ text }, reader) {
    const value = JSON.parse(text);
    if ('outcomes' in value) return assert.equal(reader.reply, text);
    if ('calls' in value || 'steps' in value) {
      reader.reply = gasworks(['replay'], { input: text }).stdout;
      return assert.ok(JSON.parse(reader.reply).outcomes, reader.reply);
    }
    const key = Object.keys(jsonReaders).find((key) => key in value) ?? assert.fail('Nothing reads this kind of JSON');
    reader.terminal.write('sample.json', text);
    await reader.terminal.run([{ command: jsonReaders[key] }]);
  },

  ts({ text }) {
    const [, path, excerpt] = /^\/\/ (src\/\S+)\n([^]+)/.exec(text) ?? assert.fail('It must begin with // src/PATH');
    assert.ok(read(path).includes(excerpt), `${path} does not hold these lines`);
  },
};

describe('the docs', () => {
  after(() => sandbox?.stop());

  for (const page of pages) {
    describe(page, () => {
      const reader = { page };
      before(() => (reader.terminal = new Terminal()));
      after(() => reader.terminal.close());

      for (const block of blocksOf(read(page))) {
        it(`has a true ${block.language} block at line ${block.line}`, () => {
          assert.ok(Object.hasOwn(checks, block.language), `Give it one of: ${Object.keys(checks).join(', ')}`);
          return checks[block.language](block, reader);
        });
      }

      it('links to files and headings that exist', () => {
        const broken = linksOf(read(page)).filter(([path, anchor]) => {
          const target = path === '' ? page : join(dirname(page), path).replaceAll('\\', '/');
          if (!existsSync(inRepository(target))) return true;
          return anchor !== undefined && !anchorsOf(read(target)).includes(anchor);
        });
        assert.deepEqual(broken, []);
      });
    });
  }

  it('still have each command that is not run as written', () => {
    const blocks = pages.flatMap((page) => blocksOf(read(page)));
    const commands = blocks.filter(({ language }) => checks[language] === runCommands).flatMap(commandsOf);
    const used = commands.map(({ command }) => exceptionFor(command));
    assert.deepEqual(
      exceptions.filter((entry) => !used.includes(entry)),
      [],
    );
  });

  it('may leave out only what ... stands for', () => {
    assert.ok(shows('a...\n...\nd\n', 'ab\nc\nc\nd\n'));
    for (const output of ['ab\nc\n', 'b\nd\n', 'ab\nd\ne\n', 'ab\nxd\n']) assert.ok(!shows('a...\n...\nd\n', output));
    assert.ok(!shows('a...c\n', 'a\nc\n') && !shows('1.5\n', '125\n') && !shows('', 'a\n'));
  });

  it('have their commands split as by a shell', () => {
    assert.deepEqual(wordsOf(`a '{"b": "$C"}' D="$C e"`, { C: 'c' }), ['a', '{"b": "$C"}', 'D=c e']);
    for (const command of ['a | b', 'a *.json', 'a {"b":1}', "a 'b"]) assert.throws(() => wordsOf(command), /shell/);
  });
});
