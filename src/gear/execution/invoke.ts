import type { U64 } from '../../support/u64.js';
import { NO_BYTES } from '../messages.js';
import { PageState } from '../vm/host.js';
import { backendError, ErrorCode, Refusal, type ErrorName } from './errors.js';
import { writeU32 } from './layouts.js';
import { MAX_BUFFER, MAX_PAYLOAD, MAX_U32 } from './limits.js';
import type { PaidMemory } from './paid-memory.js';
import { ERROR_CODE_LENGTH, Passing, type Syscall, type SyscallContext, type SyscallParam } from './syscall.js';

type Args = readonly U64[];

const OUTSIDE_MEMORY = 'a pointer leads outside memory';

/**
 * Makes one syscall. It pays for the pages under its inputs, and under a result that cannot fail; then its weight;
 * then the fees in its body; and last the page that an error code goes to. A bad input shows only after the weight.
 */
export function invoke(row: Syscall, call: SyscallContext, args: Args): number | void {
  const { execution, memory } = call;
  const { output, resultBytes } = row;
  const resultPointer = output === undefined ? 0 : (args[row.type.params.length - 1] as number);

  let problem = payForInputs(row, memory, args);
  const values = problem === undefined ? readArguments(row, memory, args) : [];
  if (!row.fallible && problem === undefined && !memory.claim(resultPointer, resultBytes.length))
    problem = 'OutsideMemory';

  if (row.forbiddenInSignal && execution.incoming.kind === 'signal') fail(row, call, 'not allowed in handle_signal');
  if (execution.environment.forbiddenSyscalls?.has(row.name)) fail(row, call, 'not allowed here');
  execution.funds.payWeight(weightOf(row, call, args));

  if (row.fallible) {
    problem ??= attempt(row, call, values);
    if (problem !== undefined) resultBytes.fill(0);
    writeU32(problem === undefined ? 0 : ErrorCode[problem], resultBytes, 0);
    if (!memory.claim(resultPointer, resultBytes.length)) fail(row, call, OUTSIDE_MEMORY);
  } else {
    if (problem !== undefined) fail(row, call, problem === 'OutsideMemory' ? OUTSIDE_MEMORY : 'its input is too long');
    const result = row.run(call, ...values);
    if (output === undefined) return result as number | void;
    output.write(result, resultBytes, 0);
  }
  memory.raw.write(resultPointer, resultBytes);
}

function fail(row: Syscall, call: SyscallContext, reason: string): never {
  call.execution.end(backendError(`${row.name}: ${reason}`));
}

function attempt(row: Syscall, call: SyscallContext, values: unknown[]): ErrorName | undefined {
  try {
    row.output!.write(row.run(call, ...values), row.resultBytes, ERROR_CODE_LENGTH);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown.name;
    throw thrown;
  }
}

/** How many bytes of memory a parameter has the syscall read. */
function lengthRead({ passing, layout, position }: SyscallParam, args: Args): number {
  switch (passing) {
    case Passing.Struct:
      return layout!.size;
    case Passing.OptionalValue:
      return args[position] === MAX_U32 ? 0 : layout!.size;
    case Passing.Bytes:
      return args[position + 1] as number;
    case Passing.Payload:
      return args[position + 1]! > MAX_PAYLOAD ? 0 : (args[position + 1] as number);
    default:
      return 0;
  }
}

/** If one input lies outside memory, none is paid for. */
function payForInputs({ params }: Syscall, memory: PaidMemory, args: Args): ErrorName | undefined {
  for (const param of params)
    if (!memory.holds(args[param.position] as number, lengthRead(param, args))) return 'OutsideMemory';
  let problem: ErrorName | undefined;
  for (const param of params) {
    const { passing, position } = param;
    memory.payForSyscall(args[position] as number, lengthRead(param, args), PageState.Read);
    if (passing === Passing.Payload && args[position + 1]! > MAX_PAYLOAD) problem = 'PayloadTooLarge';
    if (passing === Passing.Bytes && args[position + 1]! > MAX_BUFFER) problem = 'BufferTooLarge';
  }
  return problem;
}

function readArguments({ params }: Syscall, memory: PaidMemory, args: Args): unknown[] {
  return params.map((param) => {
    const first = Number(args[param.position]);
    const length = lengthRead(param, args);
    switch (param.passing) {
      case Passing.Number:
      case Passing.Gas:
        return first;
      case Passing.Struct:
      case Passing.OptionalValue:
        return length === 0 ? 0n : param.layout!.read(memory.raw.view(first, length));
      case Passing.Bytes:
      case Passing.Payload:
        return length === 0 ? NO_BYTES : memory.raw.view(first, length);
      case Passing.Buffer: {
        const pointer = args[param.position + 1] as number;
        return { pointer, length: first, inside: memory.claim(pointer, first) };
      }
    }
  });
}

function weightOf({ weight, perByte, params }: Syscall, call: SyscallContext, args: Args): number {
  if (weight === undefined) return 0;
  const weights = call.execution.schedule.syscallWeights;
  let total = weights[weight];
  if (perByte.length === 0) return total;
  let next = 0;
  for (const param of params)
    if (param.passing === Passing.Bytes || param.passing === Passing.Payload)
      total += weights[perByte[next++]!] * lengthRead(param, args);
  return total;
}
