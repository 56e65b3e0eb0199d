// The parts of the RPC's answers that a fork reads, after near-primitives' views.rs. Other fields may come and go.
import { base58 } from '@scure/base';
import * as v from 'valibot';
import { keyBytes } from '../../chain/keys.js';
import { checkAccountId } from '../../logic/checks.js';

function passes<Value>(check: (value: Value) => unknown): (value: Value) => boolean {
  return (value) => {
    try {
      return check(value) !== false;
    } catch {
      return false;
    }
  };
}

const fitsIn = (bits: bigint): v.GenericValidation<bigint> =>
  v.check((value: bigint) => value >= 0n && value >> bits === 0n);
const digits = (bits: bigint): v.GenericSchema<string, bigint> =>
  v.pipe(v.string(), v.regex(/^\d{1,39}$/), v.toBigint(), fitsIn(bits));

const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const nonce = v.pipe(v.union([count, v.bigint()]), v.toBigint(), fitsIn(64n));
const amount = digits(128n);
const accountId = v.pipe(v.string(), v.check(passes((id) => checkAccountId(id, 'An account'))));
const publicKey = v.pipe(v.string(), v.check(passes((key) => keyBytes(key))));

export const hash = v.pipe(v.string(), v.maxLength(44), v.check(passes((text) => base58.decode(text).length === 32)));

/** Node's decoder skips what is not base64, so the text must also be what the bytes encode to. */
const bytes = v.pipe(
  v.string(),
  v.rawTransform(({ dataset, addIssue }) => {
    const decoded = Buffer.from(dataset.value, 'base64');
    if (decoded.toString('base64') !== dataset.value) addIssue();
    return new Uint8Array(decoded);
  }),
);

export const block = v.object({
  header: v.object({ height: count, hash, epoch_id: hash, timestamp_nanosec: digits(64n), gas_price: amount }),
});

export const protocolConfig = v.object({
  protocol_version: count,
  chain_id: v.string(),
  epoch_length: v.pipe(count, v.minValue(1)),
});

export const validators = v.object({
  epoch_height: count,
  current_validators: v.array(v.object({ account_id: accountId, stake: amount })),
});

export const account = v.pipe(
  v.object({
    amount,
    locked: amount,
    code_hash: hash,
    storage_usage: count,
    global_contract_hash: v.nullish(hash),
    global_contract_account_id: v.nullish(accountId),
    state: v.optional(v.picklist(['initialized', 'uninitialized'])),
    bootstrap_nonce: v.nullish(nonce),
  }),
  v.forward(
    v.check((view) => (view.state === 'uninitialized') === (typeof view.bootstrap_nonce === 'bigint')),
    ['bootstrap_nonce'],
  ),
);

export const code = v.object({ code_base64: bytes, hash });

const calls = { allowance: v.nullish(amount), receiver_id: v.string(), method_names: v.array(v.string()) };
const gas = { balance: amount, num_nonces: v.pipe(count, v.maxValue(0xffff)) };

export const accessKey = v.object({
  nonce,
  permission: v.union([
    v.literal('FullAccess'),
    v.object({ FunctionCall: v.object(calls) }),
    v.object({ GasKeyFullAccess: v.object(gas) }),
    v.object({ GasKeyFunctionCall: v.object({ ...gas, ...calls }) }),
  ]),
});

export const accessKeyPage = v.object({
  keys: v.array(v.object({ public_key: publicKey, access_key: accessKey })),
  last_key: v.nullish(publicKey),
});

export const gasKeyNonces = v.object({ nonces: v.array(nonce) });

export const storagePage = v.object({
  values: v.array(v.object({ key: bytes, value: bytes })),
  last_key: v.nullish(bytes),
});
