import { InputError } from '../../support/input-error.js';

/** Why the chain would refuse a program, in the order of the checks. */
export type CodeErrorKind =
  | 'InvalidModule'
  | 'UnsupportedFeature'
  | 'InvalidNameSection'
  | 'MemoryNotImported'
  | 'TooManyStaticPages'
  | 'StackEndNotConstant'
  | 'StackEndNotAligned'
  | 'StackEndOutsideMemory'
  | 'TooManyDataSegments'
  | 'DataOffsetNotConstant'
  | 'DataOverlapsStack'
  | 'DataOutsideMemory'
  | 'ImportedGlobalExported'
  | 'MutableGlobalExported'
  | 'StartFunction'
  | 'ImportedFunctionExported'
  | 'UnknownExport'
  | 'WrongExportSignature'
  | 'NoEntryPoint'
  | 'UnknownImport'
  | 'DuplicateImport'
  | 'WrongImportSignature'
  | 'GlobalImported'
  | 'TableImported'
  | 'TooManyParameters'
  | 'ReservedImport'
  | 'StackHeightUnknown'
  | 'ReservedExport'
  | 'ForbiddenInstruction'
  | 'TypeSectionTooLarge';

/** The chain would refuse this program. */
export class CodeError extends InputError {
  override readonly name = 'CodeError';

  constructor(
    readonly kind: CodeErrorKind,
    message: string,
  ) {
    super(message);
  }
}
