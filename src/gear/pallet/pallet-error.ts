import { InputError } from '../../support/input-error.js';

export type PalletErrorKind =
  // The pallet's own.
  | 'MessageNotFound'
  | 'InsufficientBalance'
  | 'GasLimitTooHigh'
  | 'ProgramAlreadyExists'
  | 'InactiveProgram'
  | 'NoMessageTree'
  | 'CodeAlreadyExists'
  | 'CodeDoesntExist'
  | 'CodeTooLarge'
  | 'ProgramConstructionFailed'
  | 'MessageQueueProcessingDisabled'
  | 'ProgramNotFound'
  | 'GearRunAlreadyInBlock'
  | 'ActiveProgram'
  // The runtime's, which the pallet passes on.
  | 'BadOrigin'
  | 'FundsUnavailable'
  | 'NotExpendable'
  | 'BelowMinimum'
  // For these a node has only a text.
  | 'PayloadTooLarge'
  | 'NoReply'
  | 'InvalidMetahash'
  | 'ProgramTrapped'
  | 'AllowanceExceeded';

/** The pallet would refuse this call or query. Nothing has changed. */
export class PalletError extends InputError {
  override readonly name = 'PalletError';

  constructor(
    readonly kind: PalletErrorKind,
    message: string,
    cause?: Error,
  ) {
    super(message, cause && { cause });
  }
}
