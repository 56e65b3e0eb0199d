import { ChainError } from '../gear/chain/chain-error.js';
import { MAX_GAS_LIMIT } from '../gear/chain/constants.js';
import { Code, CodeError } from '../gear/code/code.js';
import { actorId } from '../gear/system/actors.js';
import type { Program } from '../gear/system/program.js';
import { System } from '../gear/system/system.js';
import type { Trace } from '../gear/system/trace.js';
import { readContract } from '../node/contract-file.js';
import type { CallProfile } from '../profile/call-profile.js';
import { parseGas, parseValue } from '../support/amounts.js';
import type { GasProfiler } from '../support/gas-recorder.js';
import { InputError, reading } from '../support/input-error.js';
import { parseUnsigned } from '../support/parse.js';
import { withThousands } from '../support/show.js';
import { ExitCode } from './exit-code.js';
import { placed, readMetadata, readPayload, type PayloadFormat } from './gear-payloads.js';
import { reportJson, reportLines, type StateRead } from './gear-report.js';
import { complain, print, printAside } from './terminal.js';

export interface GearRunOptions {
  readonly init?: string;
  readonly hex?: boolean;
  readonly meta?: string;
  readonly from?: string;
  readonly gas?: string;
  readonly value?: string;
  readonly blocks?: string;
  readonly readState?: boolean;
  readonly query?: string;
  readonly profile?: string;
  readonly stack?: boolean;
  readonly json?: boolean;
}

const BALANCE = 2n ** 126n;
const PROGRAM_NAME = 'program';
const MAX_STACKS = 5;

export async function gearRun(path: string, messages: readonly string[], options: GearRunOptions): Promise<ExitCode> {
  const { from, gas, value, blocks } = settingsOf(options);
  const metadata = options.meta === undefined ? undefined : readMetadata(options.meta);
  const { init, payloads, query } = await readPayloads(messages, options, { hex: options.hex === true, metadata });
  const code = checked(await readContract(path));
  if (code instanceof CodeError) {
    await complain(`${path}: the chain would refuse it: ${code.message}`);
    return ExitCode.failure;
  }

  const files = [options.init, options.query, ...messages].flatMap((text) =>
    text?.startsWith('@') ? text.slice(1) : [],
  );
  const profile =
    options.profile === undefined
      ? undefined
      : new (await import('./profiling.js')).ProfileFile(options.profile, [path, options.meta, ...files]);

  const play = (profiler: GasProfiler | undefined): { program: Program; traces: Trace[] } => {
    const system = new System({ profiler });
    let program: Program;
    try {
      program = system.deploy(PROGRAM_NAME, code, { metadata });
    } catch (error) {
      throw placed(options.meta ?? path, error);
    }
    reading('--from', () => system.mint(from, BALANCE));
    const sent = [program.call(from, init, { gas }).message.id];
    for (const [index, payload] of payloads.entries()) {
      if (hasEnded(program)) break;
      sent.push(reading(nameOf(index + 1), () => program.call(from, payload, { gas, value })).message.id);
    }
    reading('--blocks', () => system.runBlocks(blocks));
    return { program, traces: sent.map((id) => system.trace(id)) };
  };

  const { program, traces } = play(profile?.profiler);
  const state = query && readState(program, query);
  const shown = state instanceof ChainError ? undefined : state;
  await print(options.json ? [reportJson(traces, shown)] : reportLines(traces, shown));
  await profile?.write(path);

  const hasFailure = traces.some((trace) => trace.flatten().some(({ status }) => status === 'failed'));
  if (hasFailure && options.stack !== false && (profile || !options.json)) {
    const calls = profile?.profiler.calls ?? (await import('./profiling.js')).profileAgain(play);
    await (options.json ? printAside : print)(await stacksOf(calls, traces));
  }

  const problem =
    firstFailure(traces) ??
    (traces.length <= payloads.length ? `${nameOf(traces.length)} was not sent: the program has exited` : undefined) ??
    (state instanceof ChainError ? state.message.replace(program.id, 'the program') : undefined);
  if (problem === undefined) return ExitCode.success;
  await complain(problem);
  return ExitCode.failure;
}

function settingsOf({ from = 'alice', gas = String(MAX_GAS_LIMIT), value = '0', blocks = '0' }: GearRunOptions): {
  from: string;
  gas: bigint;
  value: bigint;
  blocks: number;
} {
  const limit = reading('--gas', () => parseGas(gas));
  if (limit > MAX_GAS_LIMIT) throw new InputError(`--gas: can be at most ${withThousands(MAX_GAS_LIMIT)}`);
  return {
    from: reading('--from', () => actorId(from)),
    gas: limit,
    value: reading('--value', () => parseValue(value)),
    blocks: Number(reading('--blocks', () => parseUnsigned(blocks, 32))),
  };
}

/** All of them before anything runs, so that a mistake in the last costs no time. */
async function readPayloads(
  messages: readonly string[],
  options: GearRunOptions,
  format: PayloadFormat,
): Promise<{ init: Uint8Array; payloads: Uint8Array[]; query: Uint8Array | undefined }> {
  const empty = new Uint8Array();
  const init = options.init === undefined ? empty : await readPayload('--init', options.init, 'init', format);
  const payloads: Uint8Array[] = [];
  for (const text of messages) payloads.push(await readPayload(nameOf(payloads.length + 1), text, 'handle', format));
  if (options.query === undefined) return { init, payloads, query: options.readState ? empty : undefined };
  return { init, payloads, query: await readPayload('--query', options.query, 'state', format) };
}

const nameOf = (index: number): string => (index === 0 ? 'init' : `message ${index}`);

const hasEnded = ({ status }: Program): boolean => status === 'exited' || status === 'terminated';

function checked(bytes: Uint8Array): Code | CodeError {
  try {
    return new Code(bytes);
  } catch (error) {
    if (error instanceof CodeError) return error;
    throw error;
  }
}

function readState(program: Program, query: Uint8Array): StateRead | ChainError {
  try {
    return { payload: program.readStateBytes(query), codec: program.metadata?.state.output };
  } catch (error) {
    if (error instanceof ChainError) return error;
    throw error;
  }
}

async function stacksOf(calls: readonly CallProfile[], traces: readonly Trace[]): Promise<string[]> {
  const { stackSection } = await import('./profiling.js');
  const failed = calls.filter(({ failure }) => failure !== undefined && failure.stack.length > 0);
  const lines = failed.slice(0, MAX_STACKS).flatMap((call) => {
    const index = traces.findIndex(({ message }) => message.id === call.message);
    const subject = index < 0 ? `${call.name} of ${call.message}` : nameOf(index);
    return ['', `Failed ${subject}: ${call.failure!.message}`, ...stackSection(call, 'Failed '.length)];
  });
  const more = failed.length - MAX_STACKS;
  return more > 0 ? [...lines, '', `${withThousands(more)} more failed; --profile FILE.html shows each`] : lines;
}

function firstFailure(traces: readonly Trace[]): string | undefined {
  const index = traces.findIndex(({ error, status }) => error !== undefined || status === 'expired');
  if (index < 0) return undefined;
  return `${nameOf(index)} failed: ${traces[index]!.error?.reason ?? 'Its time in the waitlist ran out'}`;
}
