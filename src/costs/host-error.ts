import type { U64 } from '../support/u64.js';

/** nearcore's wording, which reaches explorers and tests and so is part of the outcome. */
const messages = {
  AltBn128InvalidInput: (reason: string) => `AltBn128 invalid input: ${reason}`,
  BLS12381InvalidInput: (reason: string) => `BLS12-381 invalid input: ${reason}`,
  BadUTF16: () => 'String encoding is bad UTF-16 sequence.',
  BadUTF8: () => 'String encoding is bad UTF-8 sequence.',
  BalanceExceeded: () => 'Exceeded the account balance.',
  CannotAppendActionToJointPromise: () => 'Actions can only be appended to non-joint promise.',
  CannotReturnJointPromise: () => 'Returning joint promise is currently prohibited.',
  CannotSetRefundToOnJointPromise: () => 'Setting refund_to on a joint promise is prohibited.',
  ContractCodeHashMalformed: () => 'contract code hash is malformed',
  ContractSizeExceeded: (size: number, limit: number) =>
    `The size of a contract code in DeployContract action ${size} exceeds the limit ${limit}`,
  DataEntryAlreadyExists: () => 'Data entry for given key already exists',
  DataIdMalformed: () => 'yield resumption token is malformed',
  Deprecated: (name: string) => `Attempted to call deprecated host function ${name}`,
  ECRecoverError: (reason: string) => `ECDSA recover error: ${reason}`,
  Ed25519VerifyInvalidInput: (reason: string) => `ED25519 signature verification error: ${reason}`,
  EmptyMethodName: () => 'Tried to call an empty method name.',
  GasExceeded: () => 'Exceeded the prepaid gas.',
  GasLimitExceeded: () => 'Exceeded the maximum amount of gas allowed to burn per contract.',
  GuestPanic: (text: string) => `Smart contract panicked: ${text}`,
  IntegerOverflow: () => 'Integer overflow.',
  InvalidAccountId: () => 'VM Logic returned an invalid account id',
  InvalidActionIndex: (receipt: number, action: U64) =>
    `Action ${action} in receipt ${receipt} does not exist or has the wrong type of action.`,
  InvalidMethodName: () => 'VM Logic returned an invalid method name',
  InvalidPromiseIndex: (index: U64) => `${index} does not correspond to existing promises`,
  InvalidPromiseResultIndex: (index: U64) => `Accessed invalid promise result index: ${index}`,
  InvalidPublicKey: () => 'VM Logic provided an invalid public key',
  InvalidRegisterId: (id: U64) => `Accessed invalid register id: ${id}`,
  KeyLengthExceeded: (length: number, limit: number) =>
    `The length of a storage key ${length} exceeds the limit ${limit}`,
  MemoryAccessViolation: () => 'Accessed memory outside the bounds.',
  MlDsaVerifyInvalidInput: (reason: string) => `ML-DSA-65 signature verification error: ${reason}`,
  NumberInputDataDependenciesExceeded: (count: number, limit: number) =>
    `The number of input data dependencies ${count} exceeds the limit ${limit}`,
  NumberOfLogsExceeded: (limit: number) => `The number of logs will exceed the limit ${limit}`,
  NumberPromisesExceeded: (count: number, limit: number) =>
    `The number of promises within a FunctionCall ${count} exceeds the limit ${limit}`,
  P256VerifyInvalidInput: (reason: string) => `P256 signature verification error: ${reason}`,
  ProhibitedInView: (name: string) => `${name} is not allowed in view calls`,
  RecordedStorageExceeded: (limit: number) =>
    `Size of the recorded trie storage proof has exceeded the allowed limit (${byteSize(limit)})`,
  ReturnedValueLengthExceeded: (length: number, limit: number) =>
    `The length of a returned value ${length} exceeds the limit ${limit}`,
  TotalLogLengthExceeded: (length: U64, limit: number) =>
    `The length of a log message ${length} exceeds the limit ${limit}`,
  ValueLengthExceeded: (length: number, limit: number) =>
    `The length of a storage value ${length} exceeds the limit ${limit}`,
  YieldIdMalformed: () => 'yield id is malformed',
  YieldPayloadLength: (length: number, limit: number) =>
    `Yield resume payload is ${length} bytes which exceeds the ${limit} byte limit`,
} satisfies Record<string, (...details: never[]) => string>;

export type HostErrorKind = keyof typeof messages;

type KindAndDetails = {
  [Kind in HostErrorKind]: [kind: Kind, ...details: Parameters<(typeof messages)[Kind]>];
}[HostErrorKind];

/** Thrown to fail the contract. Any other exception is a fault of the engine or its embedder, never an outcome. */
export class HostError extends Error {
  override readonly name = 'HostError';
  readonly kind: HostErrorKind;

  constructor(...[kind, ...details]: KindAndDetails) {
    if (!Object.hasOwn(messages, kind)) {
      throw new TypeError(
        `${JSON.stringify(kind)} is not one of nearcore's errors; for your own text, use new HostError('GuestPanic', text)`,
      );
    }
    super((messages[kind] as (...details: unknown[]) => string)(...details));
    this.kind = kind;
  }
}

/** As Rust's bytesize 1.1 prints it: the prefix is chosen by powers of 1024, but stands for a power of 1000. */
function byteSize(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  const power = Math.max(1, Math.floor(Math.log(bytes) / 6.931471806));
  return `${(bytes / 1000 ** power).toFixed(1)} ${'KMGTPE'.charAt(power - 1)}B`;
}
