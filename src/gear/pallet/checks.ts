// Refusals that several calls and queries share.
import { MAX_GAS_LIMIT } from '../chain/constants.js';
import type { Run } from '../chain/run.js';
import { Code, CodeError, type CodeOptions } from '../code/code.js';
import type { ActorId } from '../ids.js';
import { PalletError } from './pallet-error.js';

export function checkSigner({ state }: Run, id: ActorId): void {
  if (state.programs.has(id)) throw new PalletError('BadOrigin', `${id} is a program, and cannot sign a call`);
}

export function checkGasLimit(gasLimit: number): void {
  if (gasLimit > MAX_GAS_LIMIT) {
    throw new PalletError('GasLimitTooHigh', `a gas limit can be at most ${MAX_GAS_LIMIT}, not ${gasLimit}`);
  }
}

export function checkLength({ schedule: { limits } }: Run, name: string, { length }: Uint8Array): void {
  if (length > limits.payloadLen) {
    throw new PalletError('PayloadTooLarge', `a ${name} can have ${limits.payloadLen} bytes, not ${length}`);
  }
}

export function checkActive({ state }: Run, id: ActorId): void {
  const status = state.programs.get(id)?.status;
  if (status === undefined) throw new PalletError('ProgramNotFound', `there is no program at ${id}`);
  if (status === 'active') return;
  throw new PalletError(
    'InactiveProgram',
    `the program ${id} ${status === 'exited' ? 'has exited' : 'failed its init'}`,
  );
}

/** The size limit holds both before and after instrumentation. */
export function acceptCode({ schedule }: Run, given: Code | Uint8Array, options: CodeOptions = { schedule }): Code {
  const checkSize = ({ length }: Uint8Array, when: string): void => {
    if (length <= schedule.limits.codeLen) return;
    throw new PalletError(
      'CodeTooLarge',
      `code can have ${schedule.limits.codeLen} bytes, but ${when} it has ${length}`,
    );
  };
  checkSize(given instanceof Code ? given.original : given, 'as given');
  const code = given instanceof Code ? given : construct(given, options);
  checkSize(code.instrumented, 'once instrumented');
  return code;
}

function construct(bytes: Uint8Array, options: CodeOptions): Code {
  try {
    return new Code(bytes, options);
  } catch (error) {
    throw error instanceof CodeError ? new PalletError('ProgramConstructionFailed', error.message, error) : error;
  }
}
