// The forms of near-jsonrpc-primitives' `RpcError`, each with the HTTP status that a node gives it.

export class RpcError {
  constructor(
    readonly httpStatus: number,
    readonly json: object,
  ) {}
}

/** A variant of a method's own error type. */
export interface Cause {
  readonly name: string;
  readonly info?: object;
}

const SERVER_ERROR = { code: -32_000, message: 'Server error' };

export function parseError(text: string): RpcError {
  const cause = { name: 'PARSE_ERROR', info: { error_message: text } };
  return new RpcError(400, {
    name: 'REQUEST_VALIDATION_ERROR',
    cause,
    code: -32_700,
    message: 'Parse error',
    data: text,
  });
}

export function methodNotFound(method: string): RpcError {
  const cause = { name: 'METHOD_NOT_FOUND', info: { method_name: method } };
  const legacy = { code: -32_601, message: 'Method not found', data: method };
  return new RpcError(400, { name: 'REQUEST_VALIDATION_ERROR', cause, ...legacy });
}

export function internalError(text: string): RpcError {
  const cause = { name: 'INTERNAL_ERROR', info: { error_message: text } };
  return new RpcError(500, { name: 'INTERNAL_ERROR', cause, ...SERVER_ERROR, data: text });
}

/** Some methods describe the cause in `data`, and the rest repeat it there. */
export function handlerError(cause: Cause, data: unknown = cause, httpStatus = 200): RpcError {
  return new RpcError(httpStatus, { name: 'HANDLER_ERROR', cause, ...SERVER_ERROR, data });
}
