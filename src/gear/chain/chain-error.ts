import { InputError } from '../../support/input-error.js';

export type ChainErrorKind =
  | 'InvalidArgument'
  | 'NotAUser'
  | 'InsufficientBalance'
  | 'BelowExistentialDeposit'
  | 'GasLimitTooHigh'
  | 'PayloadTooLarge'
  | 'ProgramAlreadyExists'
  | 'ProgramNotFound'
  | 'InactiveProgram'
  | 'MessageNotFound'
  | 'NoReply';

/** The chain would reject this call. Nothing has changed. */
export class ChainError extends InputError {
  override readonly name = 'ChainError';

  constructor(
    readonly kind: ChainErrorKind,
    message: string,
  ) {
    super(message);
  }
}
