// The two generators of host calls. They draw the same scripts: one runs them on the engine, the other on `VMLogic`.
import { bytesToHex } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import type { JsonObject } from '../../replay/near-reply.js';
import { describeDifference, isIdentical } from '../difference.js';
import { ignoreReach } from '../examine.js';
import type { Case, Generator, GeneratorSetup, Invariant, TrialOf } from '../generator.js';
import { nearCaseGenerator } from './case-generator.js';
import { playedJson, Program, type Played } from './direct.js';
import { DEFAULT_GAS, nearInvariants } from './invariants.js';
import { methodName } from './layout.js';
import { describeScript, type Context, type Script } from './script.js';
import { scriptsFor } from './scripts.js';
import { ALWAYS_FAIL, referenceOf, Target } from './target.js';

const WEIGHT = 4;

export async function hostCalls(setup: GeneratorSetup): Promise<Generator<Script> | undefined> {
  const target = new Target(setup.engine);
  const inputs = await scriptsFor(target, [...target.aims(setup.only).keys()]);
  if (inputs === undefined) return undefined;
  const programOf = programsOn(target);

  const generator = nearCaseGenerator(
    {
      name: 'host-calls',
      weight: WEIGHT,
      inputs,
      toCase: (script) => caseOf(programOf(script)),
      triesPlainPath: (script) => script.plain,
      reachOf(script, reach) {
        if (reach !== ignoreReach) programOf(script).play(reach);
      },
    },
    setup,
  );
  const directAgrees: Invariant<TrialOf<Script>> = {
    name: 'VMLogic and the engine agree',
    check: ({ input, outcomes }) =>
      describeDifference(['on VMLogic', playedJson(programOf(input).play())], ['on the engine', outcomes]),
  };
  return { ...generator, invariants: [...generator.invariants, directAgrees], describe: describeScript };
}

export async function directCalls(setup: GeneratorSetup): Promise<Generator<Script> | undefined> {
  const target = new Target(setup.engine);
  const targets = target.aims(setup.only);
  const inputs = await scriptsFor(target, [...targets.keys()]);
  if (inputs === undefined) return undefined;
  const programOf = programsOn(target);
  const reference = referenceOf(setup);
  const expected = ({ input }: { readonly input: Script }): JsonObject[] | undefined =>
    reference && playedJson(programOf(input).play(ignoreReach, { target: reference }));
  // That of the trial under way.
  let first: Played;

  return {
    name: 'vm-logic',
    weight: WEIGHT,
    inputs,
    targets,
    alwaysFail: ALWAYS_FAIL,
    toCase: (script) => caseOf(programOf(script)),
    run: ({ input }, reach) => playedJson(programOf(input).play(reach)),
    quick: {
      run(script, reach) {
        const played = (first = programOf(script).play(reach));
        return () => playedJson(played);
      },
      runAgain(script) {
        if (!script.rerun) return undefined;
        const second = programOf(script).play();
        return isSame(first, second) ? undefined : playedJson(second);
      },
    },
    expected,
    describe: describeScript,
    invariants: nearInvariants<Script>({
      termsOf: ({ input }) =>
        programOf(input).gas.map((gas, index) => {
          const { view = false, deposit = 0n } = input.calls[index]!.context;
          return { view, gas, deposit };
        }),
      seesPrepaidGas: ({ input }) => programOf(input).calls('prepaid_gas'),
      factsOf: () => first.outcomes,
      errorsWith({ input }, gas) {
        const outcomes = input.rerun ? programOf(input).play(ignoreReach, { gas }).outcomes : [];
        return outcomes.map(({ error }) => error?.kind);
      },
      expected,
    }),
  };
}

/** An outcome's profile and state changes are getters, which a walk over its fields does not meet. */
function isSame(first: Played, second: Played): boolean {
  const hidden = ({ outcomes }: Played): unknown =>
    outcomes.map(({ profile, stateChanges }) => [profile, stateChanges]);
  return isIdentical(first, second) && isIdentical(hidden(first), hidden(second));
}

/** Keeps the latest, which every invariant asks for in turn. */
function programsOn(target: Target): (script: Script) => Program {
  let latest: Program | undefined;
  return (script) => (latest?.script === script ? latest : (latest = new Program(script, target)));
}

function caseOf({ script, wasm, gas }: Program): Case {
  const { protocolVersion, state, validators, lockedBalance, calls } = script;
  return withoutUndefined({
    protocolVersion,
    code: { base64: base64.encode(wasm) },
    state: objectOf(state.map(([key, value]) => [bytesToHex(key), bytesToHex(value)])),
    validators: objectOf(validators.map(([account, stake]) => [account, String(stake)])),
    lockedBalance: lockedBalance === 0n ? undefined : String(lockedBalance),
    calls: calls.map(({ context }, index) => callJson(methodName(index), context, gas[index]!)),
  });
}

function callJson(method: string, { input, promiseResults, ...context }: Context, gas: number): JsonObject {
  const fields = Object.entries(context).map(([name, value]) => [
    name,
    typeof value === 'bigint' ? String(value) : value,
  ]);
  return withoutUndefined({
    method,
    ...Object.fromEntries(fields),
    gas: gas === DEFAULT_GAS ? undefined : String(gas),
    inputHex: input && bytesToHex(input),
    promiseResults: promiseResults?.map((value) => value && bytesToHex(value)),
  });
}

function objectOf(entries: readonly (readonly [string, string])[]): JsonObject | undefined {
  return entries.length === 0 ? undefined : Object.fromEntries(entries);
}

function withoutUndefined(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));
}
