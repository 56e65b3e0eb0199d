import type { CallError } from '../logic/outcome.js';

/** An error in the form of nearcore's JSON: a variant's name, or an object with that one key. Amounts are strings. */
export type NodeError = string | { readonly [variant: string]: unknown };

/** Why a transaction was refused, or a receipt failed. */
export interface TransactionError {
  readonly group: 'InvalidTxError' | 'ActionError';
  /** nearcore's most specific name for it, such as "AccountDoesNotExist" or "GuestPanic". */
  readonly kind: string;
  readonly message: string;
  /** The position of the action that failed, if one did. */
  readonly actionIndex: number | undefined;
  /** What a node's RPC gives under `Failure`. */
  readonly json: NodeError;
}

/** Unwinds the runtime's work on a transaction or a receipt. It never reaches a user. */
export class Rejection {
  constructor(
    readonly json: NodeError,
    readonly call?: Pick<CallError, 'kind' | 'message' | 'detail'>,
  ) {}
}

export function reject(variant: string, content?: NodeError): never {
  throw new Rejection(content === undefined ? variant : { [variant]: content });
}

/** Puts what `run` rejects inside another variant. */
export function rejectingAs<Result>(variant: string, run: () => Result): Result {
  try {
    return run();
  } catch (thrown) {
    return reject(variant, rejectionOf(thrown).json);
  }
}

/** Throws anything else again. */
export function rejectionOf(thrown: unknown): Rejection {
  if (thrown instanceof Rejection) return thrown;
  throw thrown;
}

export function invalidTransaction({ json }: Rejection): TransactionError {
  return { group: 'InvalidTxError', ...summary(json), actionIndex: undefined, json: { InvalidTxError: json } };
}

export function actionError({ json, call }: Rejection, actionIndex: number | undefined): TransactionError {
  const { kind, message } = call ?? summary(json);
  return {
    group: 'ActionError',
    kind,
    message: call?.detail === undefined ? message : `${message} (${call.detail})`,
    actionIndex,
    json: { ActionError: { index: actionIndex ?? null, kind: json } },
  };
}

/** As nearcore's `conversions.rs`, which turns all that happens while a contract runs into text. */
export function callErrorJson({ group, kind, message }: CallError): NodeError {
  switch (group) {
    case 'PrepareError':
      return { CompilationError: { PrepareError: kind } };
    case 'CompilationError':
      return { CompilationError: { WasmerCompileError: { msg: withoutLabel(message) } } };
    case 'MethodResolveError':
      return { MethodResolveError: kind };
    case 'LinkError':
      return { ExecutionError: `Link Error: ${message}` };
    case 'LoadingError':
      return { ExecutionError: `Loading Error: ${withoutLabel(message)}` };
    default:
      return { ExecutionError: message };
  }
}

/** The engine's message begins with what kind of error it is, and a node's has only the rest. */
function withoutLabel(message: string): string {
  return message.slice(message.indexOf(': ') + 2);
}

/** The innermost variant, and its fields. Variants begin with a capital, and fields do not. */
function summary(json: NodeError): { kind: string; message: string } {
  if (typeof json === 'string') return { kind: json, message: json };
  const [[kind, content]] = Object.entries(json) as [[string, NodeError]];
  if (typeof content === 'string' || /^[A-Z]/.test(Object.keys(content)[0]!)) return summary(content);
  const show = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));
  const fields = Object.entries(content).map(([name, value]) => `${name} ${show(value)}`);
  return { kind, message: `${kind}: ${fields.join(', ')}` };
}
