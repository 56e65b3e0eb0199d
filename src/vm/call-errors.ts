import type { CallError } from '../logic/outcome.js';
import { TrapCause } from '../metering/trap-causes.js';

const prepareMessages = {
  Serialization: 'Error happened while serializing the module.',
  Deserialization: 'Error happened while deserializing the module.',
  Instantiate: 'Error happened during instantiation.',
  Memory: 'Error creating memory.',
  TooManyFunctions: 'Too many functions in contract.',
  TooManyLocals: 'Too many locals declared in the contract.',
  TooManyTables: 'Too many tables declared in the contract.',
  TooManyTableElements: 'Too many table elements declared in the contract.',
  FunctionBodyTooLarge: 'A function body in the contract exceeds the size limit.',
  InstrumentedCodeTooLarge: 'The instrumented code exceeds the size limit.',
  TooManyBlocksPerFunction: 'Too many basic blocks in a function.',
  TooManyBlocksPerContract: 'Too many basic blocks in a contract.',
  TooManyTypes: 'Too many type-section entries declared in the contract.',
  TooManyParamsPerContract: 'Too many function parameters in the contract',
  TooManyParamsPerFunction: 'Too many parameters in a single function',
  OperandStackTooLarge: 'A function uses too much operand stack.',
  TooManyGlobals: 'Too many globals declared in the contract.',
};

export type PrepareErrorKind = keyof typeof prepareMessages;

/** Unwinds the preparation of a module that nearcore refuses. */
export class Refusal {
  constructor(readonly error: CallError) {}
}

export function prepareError(kind: PrepareErrorKind, detail: string): CallError {
  return { group: 'PrepareError', kind, message: `PrepareError: ${prepareMessages[kind]}`, detail };
}

export function compileError(detail: string): CallError {
  return {
    group: 'CompilationError',
    kind: 'WasmtimeCompileError',
    message: 'Wasmtime compilation error: failed to compile',
    detail,
  };
}

export function loadingError(detail: string): CallError {
  const message = 'Loading error: module instance size does not fit in pooling allocator requirements';
  return { group: 'LoadingError', kind: 'LoadingError', message, detail };
}

export function linkError(detail: string): CallError {
  return { group: 'LinkError', kind: 'LinkError', message: 'unknown or invalid import', detail };
}

export function methodError(kind: 'MethodNotFound' | 'MethodInvalidSignature', detail: string): CallError {
  return { group: 'MethodResolveError', kind, message: kind, detail };
}

const traps: Record<TrapCause, [kind: string, message: string]> = {
  [TrapCause.Unreachable]: ['Unreachable', 'An `unreachable` opcode was executed.'],
  [TrapCause.OutOfBounds]: ['MemoryOutOfBounds', 'Memory out of bounds trap.'],
  [TrapCause.Arithmetic]: ['IllegalArithmetic', 'An arithmetic exception, e.g. divided by zero.'],
  [TrapCause.NullCall]: ['IndirectCallToNull', 'Indirect call to null.'],
  [TrapCause.WrongSignature]: ['IncorrectCallIndirectSignature', 'Call indirect incorrect signature trap.'],
};

export function trapError(cause: TrapCause): CallError {
  const [kind, message] = traps[cause];
  return { group: 'WasmTrap', kind, message: `WebAssembly trap: ${message}` };
}
