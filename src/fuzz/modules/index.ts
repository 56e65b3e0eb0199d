import fc from 'fast-check';
import type { Module } from '../../wasm/module.js';
import { readModule } from '../../wasm/read-module.js';
import { WasmError } from '../../wasm/wasm-error.js';
import { anyOf, Dice, listOf, seeds, weighted } from '../dice.js';
import type { Generator, GeneratorSetup } from '../generator.js';
import { nearCaseGenerator, type NearCaseSource } from '../near/case-generator.js';
import { Target } from '../near/target.js';
import { buildModule, INSPECT, METHODS } from './build-module.js';
import { changeBytes, changeSection } from './byte-changes.js';
import { caseOf, methodOf, planCalls, USUAL_GAS } from './calls.js';
import { changeInstructions } from './instruction-changes.js';
import { NEAR_FEATURES } from './instruction-set.js';
import { callPlans, describePlan, modulePlans, type CallPlan, type ModulePlan } from './plan.js';

export interface WholeModule {
  readonly calls: readonly CallPlan[];
  readonly module: ModulePlan;
}

export interface Mutation {
  readonly changes: readonly { readonly level: 'instruction' | 'section' | 'file'; readonly seed: number }[];
  readonly calls: readonly CallPlan[];
  /** A position in the corpus, or the plan of a module if there is no corpus. */
  readonly original: number | ModulePlan;
}

/** Valid modules that use every instruction which NEAR accepts. */
export function wholeModules(setup: GeneratorSetup): Generator<WholeModule> | undefined {
  const { versions } = new Target(setup.engine);
  const inputs = fc.record({ calls: callPlans, module: modulePlans });
  return generatorOf(setup, {
    name: 'modules',
    weight: 1,
    inputs,
    describe: ({ module }) => describePlan(module),
    toCase({ module, calls }) {
      const code = buildModule(module);
      const inspection = { method: INSPECT, gas: String(USUAL_GAS) };
      return caseOf(code, [...planCalls(code, METHODS, calls), inspection], versions, new Dice(module.seed));
    },
  });
}

/** The corpus, or else generated modules, with a few changes. Shrinking takes changes away. */
export function mutations(setup: GeneratorSetup): Generator<Mutation> | undefined {
  const { versions } = new Target(setup.engine);
  const originals = setup.corpus.map(originalOf);
  const levels = weighted({ instruction: 22, section: 4, file: 1 });
  const inputs: fc.Arbitrary<Mutation> = fc.record({
    // An empty list is of use only as the end of shrinking.
    changes: fc.oneof(
      { withCrossShrink: true },
      { arbitrary: fc.constant([]), weight: 1 },
      { arbitrary: listOf(fc.record({ level: levels, seed: seeds }), 3, 1), weight: 199 },
    ),
    calls: callPlans,
    original: originals.length > 0 ? fc.noShrink(anyOf([...originals.keys()])) : modulePlans,
  });
  return generatorOf(setup, {
    name: 'mutations',
    weight: 1,
    inputs,
    describe: ({ original, changes }) => [
      ...(typeof original === 'number' ? [`module ${original + 1} of the corpus`] : describePlan(original)),
      ...changes.map(({ level }) => `a change within one ${level}`),
    ],
    toCase({ original, changes, calls }) {
      const { bytes, module } = typeof original === 'number' ? originals[original]! : originalOf(buildModule(original));
      const exported = module?.exports.filter(({ kind }) => kind === 'function') ?? [];
      const methods = exported.length > 0 ? exported.map(({ name }) => name) : ['main'];
      const entries = calls.flatMap((call) => methodOf(call, exported)?.index ?? []);
      const code = mutate({ bytes, module }, changes, entries);
      return caseOf(code, planCalls(code, methods, calls), versions, new Dice(changes[0]?.seed ?? 0));
    },
  });
}

/** These aim at instructions and at no host function, so they sit out a campaign that names functions. */
function generatorOf<Input>(
  setup: GeneratorSetup,
  source: NearCaseSource<Input> & Pick<Generator<Input>, 'describe'>,
): Generator<Input> | undefined {
  return setup.only === undefined
    ? { ...nearCaseGenerator(source, setup), describe: source.describe, targets: new Map() }
    : undefined;
}

interface Original {
  readonly bytes: Uint8Array;
  /** Undefined if NEAR would refuse it, when only its bytes can be changed. */
  readonly module: Module | undefined;
}

function originalOf(bytes: Uint8Array): Original {
  try {
    return { bytes, module: readModule(bytes, NEAR_FEATURES) };
  } catch (error) {
    if (error instanceof WasmError) return { bytes, module: undefined };
    throw error;
  }
}

/** `entries` are the functions that will be called. */
function mutate({ bytes, module }: Original, changes: Mutation['changes'], entries: readonly number[]): Uint8Array {
  const inCode = changes.filter(({ level }) => module !== undefined && level === 'instruction');
  const dice = inCode.map(({ seed }) => new Dice(seed));
  let code = module === undefined ? bytes : changeInstructions(module, entries, dice);
  for (const { level, seed } of changes.filter((change) => !inCode.includes(change))) {
    code = (level === 'file' ? changeBytes : changeSection)(code, new Dice(seed));
  }
  return code;
}
