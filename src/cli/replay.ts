import { dirname, resolve } from 'node:path';
import { SIZE_LIMITS, readBytes, readLines } from '../node/files.js';
import { blameSetup, readSetup } from '../node/setup-file.js';
import { assembleWat } from '../node/wat.js';
import { firstDifference } from '../replay/compare.js';
import { formatReply } from '../replay/near-reply.js';
import type { NearSetup } from '../replay/near-run.js';
import { replayLine, type Replayed, type ReplaySetup } from '../replay/replay.js';
import { InputError } from '../support/input-error.js';
import { engineFor, schedulesFor, type EngineOptions } from './engine-options.js';
import { ExitCode } from './exit-code.js';
import { complain, describeFault, print } from './terminal.js';

export interface ReplayOptions extends EngineOptions {
  readonly check?: boolean;
  readonly setup?: string;
}

/** A case that has been run. Its place is "FILE:LINE". */
type Answer = { readonly place: string } & (Replayed | { readonly fault: string });

/** How much of a long value a difference shows. */
const EXCERPT_LENGTH = 160;

export async function replay(files: readonly string[], options: ReplayOptions): Promise<ExitCode> {
  if (files.length === 0 && process.stdin.isTTY) throw new InputError('name a case file, or pipe cases in');
  const answers = answerFiles(files.length > 0 ? files : ['-'], options);
  return options.check ? check(answers) : printReplies(answers);
}

async function nearSetupFor(options: ReplayOptions): Promise<NearSetup> {
  const own = options.setup === undefined ? {} : await readSetup(options.setup);
  const { hostFunctions, removeHostFunctions, cryptography, schedule } = own;
  const scheduleAt = (await schedulesFor(options)) ?? (schedule && (() => schedule));
  try {
    return { engine: engineFor(options, { hostFunctions, removeHostFunctions, cryptography, schedule }), scheduleAt };
  } catch (error) {
    throw blameSetup(options.setup, error);
  }
}

async function* answerFiles(files: readonly string[], options: ReplayOptions): AsyncGenerator<Answer> {
  const near = await nearSetupFor(options);
  for (const file of files) {
    const name = file === '-' ? 'standard input' : file;
    const readFile = (path: string): Uint8Array => readBytes(resolve(dirname(file), path), SIZE_LIMITS.contract);
    const setup: ReplaySetup = { ...near, source: { readFile, assembleWat } };

    let isEmpty = true;
    for await (const { number, text } of readLines(file, SIZE_LIMITS.caseLine)) {
      isEmpty = false;
      const answer = await replayLine(text, setup).catch((error: unknown) => ({ fault: describeFault(error) }));
      yield { place: `${name}:${number}`, ...answer };
    }
    if (isEmpty && options.check) throw new InputError(`${name}: holds no cases to check`);
  }
}

/** As with the reference driver, a failed call and an invalid case are replies like any other. */
async function printReplies(answers: AsyncIterable<Answer>): Promise<ExitCode> {
  let exitCode: ExitCode = ExitCode.success;
  for await (const answer of answers) {
    if ('fault' in answer) {
      exitCode = ExitCode.engineFault;
      await complain(`${answer.place}: ${answer.fault}`);
    } else if ('invalidCase' in answer.reply) {
      await complain(`${answer.place}: invalid case: ${answer.reply.invalidCase}`);
    }
    const reply = 'fault' in answer ? { engineFault: answer.fault } : answer.reply;
    if (!(await print([formatReply(reply)]))) break;
  }
  return exitCode;
}

/** Goes on to the end even if nobody is reading, so that the exit code is true. */
async function check(answers: AsyncIterable<Answer>): Promise<ExitCode> {
  const count = { passed: 0, failed: 0, faults: 0 };
  for await (const answer of answers) {
    const failure = failureLines(answer);
    count[failure ? 'failed' : 'passed']++;
    if ('fault' in answer) count.faults++;
    if (failure) await print(failure);
  }
  await print([`${count.passed} passed, ${count.failed} failed`]);
  if (count.faults > 0) return ExitCode.engineFault;
  return count.failed > 0 ? ExitCode.failure : ExitCode.success;
}

function failureLines(answer: Answer): string[] | undefined {
  const heading = `FAIL ${answer.place}`;
  if ('fault' in answer) return [heading, `  ${answer.fault}`];
  const { reply, expected } = answer;
  if ('invalidCase' in reply) return [heading, `  invalid case: ${reply.invalidCase}`];
  if (expected === undefined) return [`${heading} ${reply.name}`, '  the case has no "expected" to compare with'];

  const difference =
    'outcomes' in reply
      ? firstDifference(expected, reply.outcomes)
      : firstDifference(expected, reply.functions, 'functions');
  if (difference === undefined) return undefined;
  const [wanted, found] = excerpts(showValue(difference.expected), showValue(difference.actual));
  return [
    `${heading} ${reply.name}`,
    `  at        ${difference.path}`,
    `  expected  ${wanted}`,
    `  actual    ${found}`,
  ];
}

function showValue(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'bigint') return String(value);
  return JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner));
}

/** Cuts two long texts down to the part where they first differ. */
function excerpts(a: string, b: string): string[] {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = same < EXCERPT_LENGTH - 20 ? 0 : same - 20;
  const end = start + EXCERPT_LENGTH;
  return [a, b].map((text) => `${start > 0 ? '...' : ''}${text.slice(start, end)}${text.length > end ? '...' : ''}`);
}
