// A NEAR case, as tools/reference/near/src/case.rs reads it.
import * as v from 'valibot';
import type { CallContext, PromiseResult } from '../logic/context.js';
import { parseAccountId, parseProtocolVersion } from './near-values.js';
import * as is from './schema.js';

export interface NearCase {
  readonly name: string;
  readonly code: is.Code;
  readonly protocolVersion?: number;
  readonly state: ReadonlyMap<Uint8Array, Uint8Array>;
  readonly validators: ReadonlyMap<string, bigint>;
  readonly lockedBalance?: bigint;
  readonly calls: readonly NearCall[];
}

export interface NearCall {
  readonly method: string;
  readonly repeat?: number;
  /** Whatever the case leaves out takes the engine's default, which is the driver's. */
  readonly context: CallContext;
}

const accountId = is.converted(is.text, parseAccountId);

const promiseResult = is.converted(v.nullable(is.hex), (value): PromiseResult =>
  value === null ? { kind: 'failed' } : { kind: 'value', value },
);

const callFields = is.onlyFields({
  method: is.text,
  input: is.orAbsent(is.text),
  inputHex: is.orAbsent(is.hex),
  view: v.optional(is.flag),
  account: is.orAbsent(accountId),
  signer: is.orAbsent(accountId),
  predecessor: is.orAbsent(accountId),
  refundTo: is.orAbsent(accountId),
  signerKeyHex: is.orAbsent(is.hex),
  randomSeedHex: is.orAbsent(is.hex),
  deposit: is.orAbsent(is.unsigned(128)),
  gas: is.orAbsent(is.unsigned(64)),
  blockHeight: is.orAbsent(is.unsigned(64)),
  blockTimestamp: is.orAbsent(is.unsigned(64)),
  epochHeight: is.orAbsent(is.unsigned(64)),
  promiseResults: v.optional(is.listOf(promiseResult)),
  dataReceivers: v.optional(is.listOf(accountId)),
  repeat: is.repeat,
});

const call = is.converted(
  callFields,
  ({ method, repeat, input = '', inputHex, signerKeyHex, randomSeedHex, ...context }): NearCall => ({
    method,
    repeat,
    context: {
      ...context,
      input: inputHex ?? new TextEncoder().encode(input),
      signerKey: signerKeyHex,
      randomSeed: randomSeedHex,
    },
  }),
);

const nearCase = is.fields({
  name: is.text,
  protocolVersion: is.orAbsent(is.converted(is.wholeNumber(2 ** 32 - 1), parseProtocolVersion)),
  code: is.code,
  state: v.optional(is.mapOf(is.hex, is.hex), {}),
  validators: v.optional(is.mapOf(accountId, is.unsigned(128)), {}),
  lockedBalance: is.orAbsent(is.unsigned(128)),
  calls: is.listOf(call),
});

export function parseNearCase(json: unknown): NearCase {
  return is.validate(nearCase, json);
}
