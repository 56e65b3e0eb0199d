import { firstDifference } from '../replay/compare.js';
import { formatReply } from '../replay/near-reply.js';
import { replayLine, type Replayed } from '../replay/replay.js';
import { InputError } from '../support/input-error.js';
import { ExitCode } from './exit-code.js';
import { nearSetupFor, readCaseFiles, type SetupOptions } from './replay-input.js';
import { excerpts, showValue } from './replay-values.js';
import { complain, describeFault, print } from './terminal.js';

export interface ReplayOptions extends SetupOptions {
  readonly check?: boolean;
  readonly snapshot?: string;
  readonly tolerance?: string;
  readonly json?: boolean;
}

/** A case that has been run. Its place is "FILE:LINE". */
type Answer = { readonly place: string } & (Replayed | { readonly fault: string });

export async function replay(files: readonly string[], options: ReplayOptions): Promise<ExitCode> {
  const { snapshot, tolerance, json } = options;
  if (tolerance !== undefined && (snapshot === undefined || !options.check)) {
    throw new InputError('--tolerance needs both --snapshot and --check');
  }
  if (snapshot !== undefined) return (await import('./replay-snapshot.js')).replaySnapshot(snapshot, files, options);
  if (json && options.check) throw new InputError('--json with --check needs --snapshot');
  const answers = answerFiles(files, options);
  return options.check ? check(answers) : printReplies(answers);
}

async function* answerFiles(files: readonly string[], options: ReplayOptions): AsyncGenerator<Answer> {
  const near = await nearSetupFor(options);
  for await (const { place, given, source } of readCaseFiles(files, { mayBeEmpty: !options.check })) {
    const answer = await replayLine(given, { ...near, source }).catch((error: unknown) => ({
      fault: describeFault(error),
    }));
    yield { place, ...answer };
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
