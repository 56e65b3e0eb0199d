// A failed view call is described by Rust's `Debug` of its error, and clients and their tests match that text.
import type { CallError } from '../../logic/outcome.js';

const ESCAPES: Readonly<Record<string, string>> = { '\0': '0', '\t': 't', '\n': 'n', '\r': 'r', '"': '"', '\\': '\\' };

export function debugString(text: string): string {
  const escape = (character: string): string =>
    `\\${ESCAPES[character] ?? `u{${character.codePointAt(0)!.toString(16)}}`}`;
  return `"${text.replace(/["\\]|(?! )[\p{C}\p{Z}\p{Grapheme_Extend}]/gu, escape)}"`;
}

const AFTER_COLON = /: (.*)/s;

/** The host errors that hold text: the field's name, and where the message has its value. */
const textFields: Readonly<Record<string, readonly [string, RegExp]>> = {
  GuestPanic: ['panic_msg', AFTER_COLON],
  ProhibitedInView: ['method_name', /^(\S+)/],
  Deprecated: ['method_name', /function (\S+)$/],
  ECRecoverError: ['msg', AFTER_COLON],
  AltBn128InvalidInput: ['msg', AFTER_COLON],
  BLS12381InvalidInput: ['msg', AFTER_COLON],
  Ed25519VerifyInvalidInput: ['msg', AFTER_COLON],
  P256VerifyInvalidInput: ['msg', AFTER_COLON],
  MlDsaVerifyInvalidInput: ['msg', AFTER_COLON],
};

/** Those that hold numbers and that a view can raise. The message has the numbers in the same order. */
const numberFields: Readonly<Record<string, readonly string[]>> = {
  InvalidRegisterId: ['register_id'],
  NumberOfLogsExceeded: ['limit'],
  KeyLengthExceeded: ['length', 'limit'],
  TotalLogLengthExceeded: ['length', 'limit'],
  ReturnedValueLengthExceeded: ['length', 'limit'],
};

/** As near-vm-runner's `FunctionCallError`. */
export function debugCallError({ group, kind, message }: CallError): string {
  const reason = debugString(AFTER_COLON.exec(message)?.[1] ?? message);
  switch (group) {
    case 'HostError':
      return `HostError(${kind}${hostFields(kind, message)})`;
    case 'WasmTrap':
    case 'MethodResolveError':
      return `${group}(${kind})`;
    case 'PrepareError':
      return `CompilationError(PrepareError(${kind}))`;
    case 'CompilationError':
      return `CompilationError(${kind} { msg: ${reason} })`;
    case 'LinkError':
    case 'LoadingError':
      return `${group} { msg: ${reason} }`;
  }
}

function hostFields(kind: string, message: string): string {
  const [name, pattern] = textFields[kind] ?? [];
  if (pattern !== undefined) return ` { ${name}: ${debugString(pattern.exec(message)?.[1] ?? message)} }`;
  const numbers = message.match(/\d+/g) ?? [];
  const fields = numberFields[kind]?.map((field, at) => `${field}: ${numbers[at]}`);
  return fields === undefined ? '' : ` { ${fields.join(', ')} }`;
}
