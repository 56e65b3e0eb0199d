import type { Arbitrary } from 'fast-check';
import { loadCryptographyFor } from '../../crypto/backend.js';
import type { Tracer } from '../../logic/trace.js';
import { parseNearCase, type NearCase } from '../../replay/near-case.js';
import type { JsonObject } from '../../replay/near-reply.js';
import { runNearCase } from '../../replay/near-run.js';
import { Engine } from '../../vm/engine.js';
import type { ExecutionPath } from '../../vm/prepare.js';
import { describeDifference } from '../difference.js';
import type { Case, Generator, GeneratorSetup, Reach, TrialOf } from '../generator.js';
import { DEFAULT_GAS, nearInvariants, type NearSubject } from './invariants.js';
import { ALWAYS_FAIL, referenceOf, Target } from './target.js';

export interface NearCaseSource<Input> extends Pick<Generator, 'name' | 'weight'> {
  readonly inputs: Arbitrary<Input>;
  toCase(input: Input): Case;
  /** Whether to try the plain path, where each call costs a new 64 MiB memory. Default: always. */
  triesPlainPath?(input: Input): boolean;
  /** Tells which functions the input reaches, if there is a cheaper way than tracing the engine. */
  reachOf?(input: Input, reach: Reach): void;
}

type Subject = Pick<TrialOf<unknown>, 'case'>;
type Player = (nearCase: NearCase) => JsonObject[];

/** A generator of NEAR cases, which runs them on the engine under test and holds them to all of NEAR's invariants. */
export function nearCaseGenerator<Input>(source: NearCaseSource<Input>, setup: GeneratorSetup): Generator<Input> {
  const target = new Target(setup.engine);
  const reference = referenceOf(setup);
  const [fast, plain] = [playerOf(target, 'fast'), playerOf(target, 'plain')];
  const playReference = reference && playerOf(reference, 'fast');

  // Every invariant asks for the same trial in turn.
  let latest: [Case, NearCase] | undefined;
  const parsed = (trial: Subject): NearCase =>
    (latest?.[0] === trial.case ? latest : (latest = [trial.case, parseNearCase(trial.case)]))[1];

  const expected = (trial: Subject): JsonObject[] | undefined => playReference?.(parsed(trial));
  const subject: NearSubject<Input> = {
    termsOf: (trial) =>
      parsed(trial).calls.map(({ context: { view = false, gas = DEFAULT_GAS, deposit = 0 } }) => ({
        view,
        gas: Number(gas),
        deposit: BigInt(deposit),
      })),
    factsOf: (trial) => trial.outcomes,
    seesPrepaidGas: (trial) => new TextDecoder().decode(codeOf(parsed(trial))).includes('prepaid_gas'),
    errorsWith: (trial, gas) =>
      fast(withContext(parsed(trial), (index) => ({ gas: gas[index] }))).map(
        ({ error }) => (error as { kind: string } | undefined)?.kind,
      ),
    expected,
  };

  const targets = target.aims(setup.only);
  let curves: Promise<void> | undefined;
  return {
    name: source.name,
    weight: source.weight,
    inputs: source.inputs,
    targets,
    alwaysFail: ALWAYS_FAIL,
    toCase: (input) => source.toCase(input),
    expected,
    async run(trial, reach) {
      await (curves ??= loadCryptographyFor(targets.keys()));
      source.reachOf?.(trial.input, reach);
      if (source.reachOf !== undefined) return fast(parsed(trial));
      const trace: Tracer = ({ name, error }) => reach(name, error?.kind);
      return fast(withContext(parsed(trial), () => ({ trace })));
    },
    invariants: [
      ...nearInvariants(subject),
      {
        name: 'the plain path and the fast path agree',
        check: (trial) =>
          (source.triesPlainPath?.(trial.input) ?? true)
            ? describeDifference(['on the plain path', plain(parsed(trial))], ['on the fast path', trial.outcomes])
            : undefined,
      },
    ],
  };
}

function playerOf(target: Target, path: ExecutionPath): Player {
  // A module is never met again after its own trial.
  const engine = new Engine({ ...target.options, path, cacheSize: 2 });
  return (nearCase) =>
    runNearCase(nearCase, codeOf(nearCase), { engine, scheduleAt: (version) => target.at(version).schedule });
}

function codeOf({ code }: NearCase): Uint8Array {
  if ('bytes' in code) return code.bytes;
  throw new TypeError('A generated case must hold its code in base64');
}

function withContext(nearCase: NearCase, more: (index: number) => object): NearCase {
  const calls = nearCase.calls.map((call, index) => ({ ...call, context: { ...call.context, ...more(index) } }));
  return { ...nearCase, calls };
}
