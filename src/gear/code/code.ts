import type { GearSchedule } from '../schedule.js';

export { CodeError, type CodeErrorKind } from './code-error.js';

export type EntryPoint = 'init' | 'handle' | 'handle_reply' | 'handle_signal' | 'state' | 'metahash';

export interface SectionSizes {
  readonly code: number;
  readonly data: number;
  readonly global: number;
  readonly table: number;
  readonly element: number;
  readonly type: number;
}

export interface CodeOptions {
  readonly schedule?: GearSchedule;
}

/** A program that passed the chain's checks, with its instrumented form. */
export class Code {
  readonly id!: Uint8Array;
  readonly original!: Uint8Array;
  readonly instrumented!: Uint8Array<ArrayBuffer>;
  /** In the order of `EntryPoint`. */
  readonly exports!: readonly EntryPoint[];
  readonly staticPages!: number;
  readonly stackEnd!: number | undefined;
  readonly instructionWeightsVersion!: number;
  readonly sectionSizes!: SectionSizes;

  constructor(_bytes: Uint8Array, _options: CodeOptions = {}) {
    throw new Error('Code is not implemented yet');
  }
}
