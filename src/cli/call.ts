import { LATEST_PROTOCOL_VERSION } from '../costs/versions.js';
import type { CallContext } from '../logic/context.js';
import type { CallError, Outcome } from '../logic/outcome.js';
import { readContract } from '../node/contract-file.js';
import { Account, NEW_ACCOUNT, type AccountState } from '../replay/account.js';
import { parseAccountId, parseProtocolVersion } from '../replay/near-values.js';
import { parseGas, parseTokens } from '../support/amounts.js';
import { InputError, reading } from '../support/input-error.js';
import { ContractCode } from '../vm/contract-code.js';
import { readArguments } from './arguments.js';
import { engineFor, schedulesFor, type EngineOptions } from './engine-options.js';
import { ExitCode } from './exit-code.js';
import { complain, print, printAside } from './terminal.js';
import type { TraceReport } from './trace-report.js';

export interface CallOptions extends EngineOptions {
  readonly state?: string;
  readonly view?: boolean;
  readonly account?: string;
  readonly signer?: string;
  readonly predecessor?: string;
  readonly deposit?: string;
  readonly gas?: string;
  readonly hex?: boolean;
  readonly json?: boolean;
  readonly trace?: boolean;
  readonly profile?: string;
  readonly stack?: boolean;
  readonly protocol?: string;
}

interface Run {
  readonly before: AccountState;
  readonly account: Account;
  readonly outcome: Outcome;
  readonly trace: TraceReport | undefined;
}

export async function call(
  path: string,
  method: string,
  args: string | undefined,
  options: CallOptions,
): Promise<ExitCode> {
  const context = { ...contextOf(options), input: readArguments(args, options.hex) };
  if (context.view && context.deposit)
    throw new InputError('--deposit: a view takes no deposit; leave out one of the two');
  const protocolVersion = parseOption(options, 'protocol', parseProtocolVersion) ?? LATEST_PROTOCOL_VERSION;
  const scheduleAt = await schedulesFor(options);
  const pricing = scheduleAt ? { schedule: scheduleAt(protocolVersion) } : { protocolVersion };
  const code = new ContractCode(await readContract(path));
  const engine = engineFor(options);
  const tracing = options.trace ? await import('./trace-report.js') : undefined;
  const inputs = [path, options.state, options.schedule, args?.startsWith('@') ? args.slice(1) : undefined];
  const profile =
    options.profile === undefined
      ? undefined
      : new (await import('./profiling.js')).ProfileFile(options.profile, inputs);
  const profiler = profile?.profiler;

  const { before, account, outcome, trace } = await withState(options, (before) => {
    const account = new Account(engine, code, before);
    const trace = tracing && new tracing.TraceReport();
    profiler?.clear();
    const { outcome } = account.call(method, { ...context, ...pricing, trace: trace?.add, profiler });
    return { before, account, trace, outcome };
  });
  if (trace) await (options.json ? printAside(trace.lines()) : print([...trace.lines(), '']));

  const { error } = outcome;
  const methods = error?.group === 'MethodResolveError' ? engine.inspect(code, pricing).methods : undefined;
  if (options.json) {
    const { formatReply, outcomeJson } = await import('../replay/near-reply.js');
    await print([formatReply(outcomeJson(outcome, account.external.refundChanges))]);
  } else {
    const { report } = await import('./report.js');
    await print(report(method, outcome, methods));
  }
  await profile?.write(path);
  if (error === undefined) return ExitCode.success;

  // The report is out first, since the second run of an endless loop can take seconds.
  const hasRun = error.group === 'HostError' || error.group === 'WasmTrap';
  if (hasRun && options.stack !== false && (profiler || !options.json)) {
    const [{ profileAgain, stackSection }, { LABEL_WIDTH }] = await Promise.all([
      import('./profiling.js'),
      import('./report.js'),
    ]);
    const calls =
      profiler?.calls ??
      profileAgain((profiler) => new Account(engine, code, before).call(method, { ...context, ...pricing, profiler }));
    await (options.json ? printAside : print)(calls.flatMap((failed) => stackSection(failed, LABEL_WIDTH)));
  }

  const reportIsInView = !options.json && process.stdout.isTTY && process.stderr.isTTY;
  if (!reportIsInView) await complain(failureLine(method, error, methods));
  return ExitCode.failure;
}

function contextOf(options: CallOptions): CallContext {
  return {
    view: options.view,
    account: parseOption(options, 'account', parseAccountId),
    signer: parseOption(options, 'signer', parseAccountId),
    predecessor: parseOption(options, 'predecessor', parseAccountId),
    deposit: parseOption(options, 'deposit', parseTokens),
    gas: parseOption(options, 'gas', parseGas),
  };
}

function parseOption<Name extends string, Value>(
  options: { readonly [name in NoInfer<Name>]?: string },
  name: Name,
  parse: (text: string) => Value,
): Value | undefined {
  const text = options[name];
  return text === undefined ? undefined : reading(`--${name}`, () => parse(text));
}

/** If another process saves first, the call runs again on that process's state, so neither's changes are lost. */
async function withState({ state: path, view }: CallOptions, run: (state: AccountState) => Run): Promise<Run> {
  if (path === undefined) return run(NEW_ACCOUNT);
  if (path === '') throw new InputError('--state: needs the name of a file');
  const { openStateFile } = await import('../node/state-file.js');
  for (;;) {
    const file = await openStateFile(path);
    const done = run(file.state);
    if (view || done.outcome.error || (await file.save(done.account.state))) return done;
  }
}

function failureLine(method: string, { message, detail }: CallError, methods: readonly string[] | undefined): string {
  const known = methods && (methods.length > 0 ? `; the methods are ${methods.join(', ')}` : '; there are no methods');
  return `${method} failed: ${message}${detail ? ` (${detail})` : ''}${known ?? ''}`;
}
