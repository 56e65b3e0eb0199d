import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Case } from '../fuzz/generator.js';
import type { Peer } from '../fuzz/options.js';
import { InputError, quote } from '../support/input-error.js';
import { refuseOthers } from '../support/options.js';

export interface ReplayProgramOptions {
  /** How long the program may take over one case. Default: 60. */
  readonly timeoutSeconds?: number;
}

interface Question {
  readonly line: string;
  resolve(reply: unknown): void;
  reject(error: Error): void;
}

const KEPT_COMPLAINT_LENGTH = 300;

/**
 * A shell command that reads a case on each line and writes a reply on each line, without waiting for the end of its
 * input. If it dies or hangs on a case, the reply is `{ stopped }`, and it is started again for the rest.
 */
export class ReplayProgram implements Peer {
  readonly #command: string;
  readonly #timeoutSeconds: number;
  readonly #waiting: Question[] = [];
  #child: ChildProcessWithoutNullStreams | undefined;
  #timer: NodeJS.Timeout | undefined;
  #hasAnswered = false;

  constructor(command: string, options: ReplayProgramOptions = {}) {
    refuseOthers(options, ['timeoutSeconds'], 'a ReplayProgram');
    const { timeoutSeconds = 60 } = options;
    if (command.trim() === '') throw new InputError('the command to compare with is empty');
    this.#command = command;
    this.#timeoutSeconds = timeoutSeconds;
  }

  answer(testCase: Case): Promise<unknown> {
    return new Promise((resolve, reject) => {
      // A first question that anything can answer tells a wrong command from a program that a case brings down.
      if (!this.#hasAnswered && this.#waiting.length === 0) this.#ask({ line: '{}\n', resolve() {}, reject() {} });
      this.#ask({ line: `${JSON.stringify(testCase)}\n`, resolve, reject });
    });
  }

  /** Ends the program's input, and waits for it to answer what it has been asked and to leave. */
  async close(): Promise<void> {
    while (this.#child !== undefined) {
      const child = this.#child;
      this.#watch(true);
      await new Promise((resolve) => child.once('close', resolve).stdin.end());
    }
  }

  #ask(question: Question): void {
    this.#waiting.push(question);
    (this.#child ??= this.#start()).stdin.write(question.line);
    if (this.#waiting.length === 1) this.#watch();
  }

  #start(): ChildProcessWithoutNullStreams {
    const child = spawn(this.#command, { shell: true });
    let complaint = '';
    child.stdin.on('error', () => {}); // A program that has gone is dealt with when it closes.
    child.on('error', (error) => (complaint = error.message));
    child.stderr.on('data', (chunk) => (complaint = (complaint + chunk).slice(-KEPT_COMPLAINT_LENGTH)));
    createInterface({ input: child.stdout }).on('line', (line) => child === this.#child && this.#receive(line));
    child.on('close', (status, signal) => {
      const how = signal === null ? `exited with status ${status}` : `was ended by ${signal}`;
      if (child === this.#child) this.#stop(complaint.trim() === '' ? how : `${how}: ${complaint.trim()}`);
    });
    return child;
  }

  #receive(line: string): void {
    if (line.trim() === '') return;
    let reply: unknown;
    try {
      reply = JSON.parse(line);
    } catch {
      return this.#stop(`wrote ${quote(line)}, which is not JSON`);
    }
    this.#hasAnswered = true;
    this.#waiting.shift()?.resolve(reply);
    this.#watch();
  }

  /** Counts seconds as they are seen to pass, so that time for which this thread was busy is not held against it. */
  #watch(evenIfIdle = false): void {
    clearInterval(this.#timer);
    if (this.#waiting.length === 0 && !evenIfIdle && !this.#child?.stdin.writableEnded) return;
    let tenths = 0;
    const giveUp = (): void => this.#stop(`gave no answer in ${this.#timeoutSeconds} s`);
    this.#timer = setInterval(() => ++tenths >= 10 * this.#timeoutSeconds && giveUp(), 100);
  }

  #stop(reason: string): void {
    clearInterval(this.#timer);
    const child = this.#child!;
    child.kill('SIGKILL');
    // If the shell has left a program behind, this ends its input and its output.
    for (const stream of [child.stdin, child.stdout, child.stderr]) stream.destroy();
    this.#child = undefined;
    const questions = this.#waiting.splice(0);
    if (!this.#hasAnswered) {
      for (const { reject } of questions) reject(new InputError(`${quote(this.#command)} ${reason}`));
      return;
    }
    questions.shift()?.resolve({ stopped: reason });
    for (const question of questions) this.#ask(question);
  }
}
