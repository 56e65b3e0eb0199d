import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, isAbsolute, join, resolve } from 'node:path';
import { gasworks, inRepository } from '../cli/gasworks.js';
import { exceptionFor } from './exceptions.js';
import { assertShows, shows, wordsOf } from './markdown.js';

const { bin } = JSON.parse(fs.readFileSync(inRepository('package.json'), 'utf8'));
const SERVERS = ['node', 'playground'];

/** A reader's terminal, with no shell. Its scratch folder has a clone's test/ and examples/, and gasworks installed. */
export class Terminal {
  #home = fs.mkdtempSync(join(tmpdir(), 'gasworks-docs-'));
  #cwd = this.#home;
  #variables = {};

  constructor() {
    fs.mkdirSync(this.#path('node_modules/.bin'), { recursive: true });
    for (const [name, file] of Object.entries(bin))
      fs.copyFileSync(inRepository(file), this.#path(`node_modules/.bin/${name}`));
    // Windows lets anyone make a junction.
    for (const [link, target] of Object.entries({ test: 'test', examples: 'examples', 'node_modules/gasworks': '' }))
      fs.symlinkSync(inRepository(target), this.#path(link), 'junction');
  }

  close() {
    fs.rmSync(this.#home, { recursive: true, force: true });
  }

  write(name, text) {
    fs.writeFileSync(join(this.#home, name), text);
  }

  /** Gives what the program prints. */
  runModule(input, env) {
    const options = { cwd: this.#home, env: { ...process.env, ...env }, input, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], options);
    assert.equal(status, 0, stderr);
    return stdout;
  }

  /** Runs `{ command, shown }` in order, from the top folder. `shown` is the standard output, if the page promises it. */
  async run(commands) {
    this.#cwd = this.#home;
    for (const { command, shown } of commands) await this.#run(command, shown);
  }

  async #run(line, shown) {
    const command = line.replace(/ > \/dev\/null$/, '');
    if (command !== line) shown = undefined;
    const words = wordsOf(command.replace(/^npx /, ''), { ...this.#variables, PWD: this.#cwd });
    const { check, append = [] } = exceptionFor(command) ?? {};
    if (check) {
      assert.ok(!shown, `${command} is not run, so its output cannot be shown`);
      return check(words);
    }

    const [program, ...args] = [...words, ...append];
    if (program !== 'gasworks') return assertShows(shown ?? '...\n', this.#builtIn(program, args, shown) ?? '');
    if (SERVERS.includes(args[0])) return this.#serve(args, shown);

    const { status, stdout, stderr } = gasworks(args, { cwd: this.#cwd, input: '' });
    // A page may show a contract or a check that fails.
    assert.ok(status === 0 || (status === 1 && shown), `${command} exited with ${status}:\n${stdout}${stderr}`);
    if (shown !== undefined) assertShows(shown, stdout);
  }

  #path(path) {
    return resolve(this.#cwd, path);
  }

  #builtIn(program, [first, second], shown) {
    switch (program) {
      case 'cd':
        this.#cwd = this.#path(first);
        return assert.ok(fs.statSync(this.#cwd).isDirectory());
      case 'cp':
        return fs.copyFileSync(this.#path(first), this.#path(second === '.' ? basename(first) : second));
      case 'cat':
        if (!fs.existsSync(this.#path(first))) this.write(first, shown);
        return fs.readFileSync(this.#path(first), 'utf8');
      case 'export': {
        const [, name, value] = /^(\w+)=(.*)/.exec(first);
        this.#variables[name] = value;
        return assert.ok(!isAbsolute(value) || fs.existsSync(value), `${name} names nothing: ${value}`);
      }
      default:
        assert.fail(`Cannot run ${program}. Rewrite the sample, or list it in test/docs/exceptions.ts`);
    }
  }

  /** Starts it on a free loopback port, asks it for a page, and stops it. */
  async #serve(args, shown = '...http://127.0.0.1:...\n...\n') {
    assert.ok(!args.includes('--expose'), 'A sample may listen only on loopback');
    const help = gasworks([args[0], '--help']).stdout;
    const port = args.includes('--port') ? args[args.indexOf('--port') + 1] : /--port[^]*?"(\d+)"/.exec(help)[1];
    const server = spawn(process.execPath, [inRepository(bin.gasworks), ...args, '--port', '0'], {
      cwd: this.#cwd,
      env: { ...process.env, GASWORKS_EXPOSE: '0' },
      timeout: 30_000,
    });
    const closed = once(server, 'close');
    let output = '';
    let stderr = '';
    server.stderr.on('data', (chunk) => (stderr += chunk));
    const onUsualPort = () => output.replace(/(?<=127\.0\.0\.1:)\d+/, port);
    const announced = new Promise((done) =>
      server.stdout.on('data', (chunk) => (output += chunk) && shows(shown, onUsualPort()) && done()),
    );
    try {
      await Promise.race([announced, closed]);
      assertShows(shown, onUsualPort() || stderr);
      const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);
      assert.equal((await fetch(url + (args[0] === 'node' ? '/status' : '/'))).status, 200);
    } finally {
      server.kill();
      await closed;
    }
  }
}
