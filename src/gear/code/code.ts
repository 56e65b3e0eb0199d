import { blake2b } from '@noble/hashes/blake2.js';
import { checkModuleSize } from '../../support/engine-error.js';
import { builtFor } from '../../wasm/built-for.js';
import { idFromBytes, type CodeId } from '../ids.js';
import {
  checkExports,
  checkGlobalExports,
  checkImports,
  checkParameters,
  checkStart,
  entryPoints,
  type EntryPoint,
} from './check-interface.js';
import { checkData, readStaticPages, takeStackEnd } from './check-memory.js';
import { CodeError } from './code-error.js';
import { instrument } from './instrument.js';
import { settle, type CodeOptions } from './options.js';
import { readProgram } from './read-program.js';
import { measureSections, type SectionSizes } from './section-sizes.js';

export { CodeError, type CodeErrorKind } from './code-error.js';
export type { GasRules } from './gas-rules.js';
export type { CodeCheck, CodeOptions } from './options.js';
export type { EntryPoint, SectionSizes };

/** Forty times what the chain lets anyone upload. gtest has no limit. */
const MAX_CODE_MIB = 20;

/** A program that has passed the chain's checks, and the instrumented module that the chain runs in its place. */
export class Code {
  readonly original: Uint8Array;
  /** Charges gas and limits the stack. Its length is priced. */
  readonly instrumented: Uint8Array<ArrayBuffer>;
  /** Those of init, handle, handle_reply, handle_signal, state and metahash that it has, in that order. */
  readonly exports: readonly EntryPoint[];
  /** All of them, which are more than `exports` only if the check on exports was skipped. */
  readonly exportedFunctions: readonly string[];
  /** In pages of 64 KiB. */
  readonly staticPages: number;
  /** In pages of 64 KiB. Memory below it is free to use, and is never saved. */
  readonly stackEnd: number | undefined;
  readonly instructionWeightsVersion: number;
  readonly sectionSizes: SectionSizes;
  #id: CodeId | undefined;

  /** @throws CodeError for the first flaw that the chain would find. */
  constructor(bytes: Uint8Array, options: CodeOptions = {}) {
    const { limits, version, checks, passes } = settle(options);
    if (!(bytes instanceof Uint8Array)) throw new CodeError('InvalidModule', "a program's code must be a Uint8Array");
    checkModuleSize(bytes, MAX_CODE_MIB);
    this.original = new Uint8Array(bytes);
    const { module, names, staticPages } = readWithMemory(this.original);

    this.staticPages = staticPages;
    this.stackEnd = checks.has('stackEnd') ? takeStackEnd(module, this.staticPages) : undefined;
    if (checks.has('data')) checkData(module, this.staticPages, this.stackEnd ?? 0, limits.dataSegmentsAmount);
    if (checks.has('globalExports')) checkGlobalExports(module);
    if (checks.has('start')) checkStart(module);
    if (checks.has('exports')) checkExports(module);
    if (checks.has('imports')) checkImports(module);
    if (checks.has('types')) checkParameters(module, limits.parameters);

    const output = instrument(module, names, passes);
    this.instrumented = output.bytes;
    this.sectionSizes = measureSections(output);
    if (checks.has('types') && this.sectionSizes.type > limits.typeSectionLen) {
      throw new CodeError(
        'TypeSectionTooLarge',
        `the types take ${this.sectionSizes.type} bytes once instrumented, more than the limit of ${limits.typeSectionLen}`,
      );
    }

    this.exportedFunctions = module.exports.filter(({ kind }) => kind === 'function').map(({ name }) => name);
    this.exports = entryPoints.filter((name) => this.exportedFunctions.includes(name));
    this.instructionWeightsVersion = version;
  }

  /** The BLAKE2b-256 hash of `original`. */
  get id(): CodeId {
    return (this.#id ??= idFromBytes(blake2b(this.original, { dkLen: 32 })));
  }
}

/** A NEAR contract gets no further than this, and the flaw that stops it says little about the real mistake. */
function readWithMemory(bytes: Uint8Array): ReturnType<typeof readProgram> & { staticPages: number } {
  try {
    const program = readProgram(bytes);
    return { ...program, staticPages: readStaticPages(program.module) };
  } catch (error) {
    if (!(error instanceof CodeError) || builtFor(bytes) !== 'near') throw error;
    throw new CodeError(error.kind, `${error.message}; this looks like a NEAR contract, not a Gear program`);
  }
}
