// The pieces from which each kind of case is described. Their messages follow the name of the field at fault.
import { base64 } from '@scure/base';
import * as v from 'valibot';
import { InputError, quote } from '../support/input-error.js';
import { isJsonObject } from '../support/json.js';
import { parseHex, parseUnsigned } from '../support/parse.js';

type Schema<Output> = v.GenericSchema<unknown, Output>;
type Shape<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>>;

/** Throws an `InputError` for the first field that does not fit. */
export function validate<Output>(schema: Schema<Output>, json: unknown): Output {
  const result = v.safeParse(schema, json, { abortEarly: true });
  if (result.success) return result.output;
  const [{ path = [], message }] = result.issues;
  const place = path.map(({ key }) => (typeof key === 'number' ? `[${key}]` : `.${String(key)}`)).join('');
  throw new InputError(place === '' ? message : `${place.replace(/^\./, '')}: ${message}`);
}

function mustBe(kind: string): (issue: { input: unknown }) => string {
  return ({ input }) => `must be ${kind}, not ${describe(input)}`;
}

function describe(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'a list';
  return isJsonObject(value) ? 'an object' : String(value);
}

/** Converts a value with a reader that throws `InputError`. */
export function converted<From, To>(schema: Schema<From>, convert: (value: From) => To): Schema<To> {
  return v.pipe(
    schema,
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return convert(dataset.value);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        addIssue({ message: error.message });
        return NEVER;
      }
    }),
  );
}

/** The second schema reads what the first one gives. */
function both<Output>(first: Schema<unknown>, second: Schema<Output>): Schema<Output> {
  return v.pipe(first, second);
}

// Valibot's own objects also take an array.
const jsonObject = v.custom<Record<string, unknown>>(isJsonObject, mustBe('an object'));

/** An object with these fields. Any others are ignored. */
export function fields<Entries extends v.ObjectEntries>(entries: Entries): Schema<Shape<Entries>> {
  return both(jsonObject, v.object(entries, 'is missing'));
}

/** An object with these fields and no others. */
export function onlyFields<Entries extends v.ObjectEntries>(entries: Entries): Schema<Shape<Entries>> {
  const unknownField = `is not a known field; use one of ${Object.keys(entries).join(', ')}`;
  const message = ({ expected }: v.StrictObjectIssue): string => (expected === 'never' ? unknownField : 'is missing');
  return both(jsonObject, v.strictObject(entries, message));
}

/** An object used as a map. Valibot's `record` drops the key "constructor", which is a valid account id. */
export function mapOf<Key, Value>(key: Schema<Key>, value: Schema<Value>): Schema<Map<Key, Value>> {
  // In order of key, as the driver reads them, which decides between two spellings of one key.
  const sorted = converted(
    jsonObject,
    (object) => new Map(Object.entries(object).sort(([a], [b]) => (a < b ? -1 : 1))),
  );
  return both(sorted, v.map(key, value));
}

export function listOf<Item>(item: Schema<Item>): Schema<Item[]> {
  return v.array(item, mustBe('a list'));
}

/** May be left out or null, which both give undefined. */
export function orAbsent<Output>(schema: Schema<Output>): v.OptionalSchema<Schema<Output | undefined>, undefined> {
  return v.optional(converted(v.nullable(schema), (value) => value ?? undefined));
}

export function wholeNumber(max: number): Schema<number> {
  const fits = (value: unknown): boolean => typeof value === 'number' && value % 1 === 0 && value >= 0 && value <= max;
  return v.custom<number>(fits, mustBe(`a whole number from 0 to ${max}`));
}

export function unsigned(bits: 64 | 128): Schema<bigint> {
  return converted(v.string(mustBe('a decimal string, in quotes')), (digits) => parseUnsigned(digits, bits));
}

export const flag: Schema<boolean> = v.boolean(mustBe('true or false'));

export const text: Schema<string> = v.pipe(
  v.string(mustBe('a string')),
  v.check((value) => !/\p{Surrogate}/u.test(value), 'holds half of a surrogate pair, which UTF-8 cannot carry'),
);

export const hex: Schema<Uint8Array> = converted(v.string(mustBe('a string of hex')), parseHex);

export const base64Bytes: Schema<Uint8Array> = converted(text, parseBase64);

/** Each run's time is kept for the median, hence the limit. */
export const repeat = orAbsent(wholeNumber(10_000_000));

/** Where a case's module comes from. */
export type Code = { readonly file: string } | { readonly wat: string } | { readonly bytes: Uint8Array };

export const code: Schema<Code> = converted(
  onlyFields({ file: v.optional(text), wat: v.optional(text), base64: v.optional(base64Bytes) }),
  (given) => {
    if (Object.keys(given).length !== 1) throw new InputError('must have exactly one of file, wat and base64');
    if (given.file !== undefined) return { file: given.file };
    return given.wat !== undefined ? { wat: given.wat } : { bytes: given.base64! };
  },
);

function parseBase64(encoded: string): Uint8Array {
  try {
    return base64.decode(encoded);
  } catch {
    throw new InputError(`${quote(encoded)} is not base64 with padding`);
  }
}
