import type { Arbitrary } from 'fast-check';
import type { Case, Generator, GeneratorSetup } from '../generator.js';

export interface NearCaseSource<Input> extends Pick<Generator, 'name' | 'weight'> {
  readonly inputs: Arbitrary<Input>;
  toCase(input: Input): Case;
}

/** A generator of NEAR cases, which runs them on the engine under test and holds them to all of NEAR's invariants. */
export declare function nearCaseGenerator<Input>(
  source: NearCaseSource<Input>,
  setup: GeneratorSetup,
): Generator<Input>;
