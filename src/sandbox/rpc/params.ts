// The values that requests hold, read into the chain's own types.
import { base58 } from '@scure/base';
import * as v from 'valibot';
import { toBinary, type Id } from '../../chain/ids.js';
import { keyBytes, KeyTag, keyText } from '../../chain/keys.js';
import { isAccountId } from '../../logic/account-id.js';
import { quote } from '../../support/input-error.js';
import { U64_MAX } from '../../support/u64.js';
import { parseError } from './errors.js';

export function readParams<Schema extends v.GenericSchema>(schema: Schema, params: unknown): v.InferOutput<Schema> {
  const { issues, output } = v.safeParse(schema, params, { abortEarly: true });
  if (issues === undefined) return output;
  const [issue] = issues;
  const field = v.getDotPath(issue);
  if (field !== null && issue.input === undefined) throw parseError(`Failed parsing args: missing field \`${field}\``);
  throw parseError(`Failed parsing args: ${field === null ? '' : `${field}: `}${issue.message.slice(0, 300)}`);
}

/** Older clients send a list, whose items take these names. */
export function named(params: unknown, ...names: string[]): unknown {
  const isList = Array.isArray(params) && params.length === names.length;
  return isList ? Object.fromEntries(names.map((name, at) => [name, params[at]])) : params;
}

/** Text that `read` turns into a value. It returns undefined, or throws, if it cannot. */
function textOf<Value>(what: string, read: (text: string) => Value | undefined): v.GenericSchema<string, Value> {
  return v.pipe(
    v.string(),
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        const value = read(dataset.value);
        if (value !== undefined) return value;
      } catch {
        // Reported below.
      }
      addIssue({ message: `${quote(dataset.value)} is not ${what}` });
      return NEVER;
    }),
  );
}

const LONGEST_HASH = 44;

export const hash: v.GenericSchema<string, Id> = textOf('a hash of 32 bytes in base58', (text) => {
  const bytes = text.length <= LONGEST_HASH ? base58.decode(text) : undefined;
  return bytes?.length === 32 ? toBinary(bytes) : undefined;
});

export const accountId = textOf('an account id', (text) => (isAccountId(text) ? text : undefined));

/** A key, or the hash that an account keeps of one. */
export const storedPublicKey = textOf('a public key', (text) => keyText(keyBytes(text)));

export const publicKey = textOf('a public key', (text) => {
  const bytes = keyBytes(text);
  return bytes[0] === KeyTag.MlDsaHash ? undefined : keyText(bytes);
});

/** Buffer skips what is not base64, so the bytes must give the text back. Padding is optional. */
export const base64 = textOf('base64', (text): Uint8Array | undefined => {
  const bytes = Buffer.from(text, 'base64');
  const padded = text.padEnd(Math.ceil(text.length / 4) * 4, '=');
  return bytes.toString('base64') === padded ? new Uint8Array(bytes) : undefined;
});

/** A bigint only past 2^53, where no block is. */
export const u64 = v.custom<number | bigint>(
  (value) =>
    (typeof value === 'bigint' || Number.isInteger(value)) && (value as number) >= 0 && (value as number) <= U64_MAX,
  'expected a whole number that fits in 64 bits',
);

export const pageSize = v.nullish(v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(2 ** 32 - 1)));

export const blockId = v.union([u64, hash], "expected a block's height or hash");

export type BlockId = v.InferOutput<typeof blockId>;
