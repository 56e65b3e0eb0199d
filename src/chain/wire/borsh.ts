// Borsh is SCALE with a u32 for each length, so scale-ts's codecs serve. It checks little, and these check the rest.
import { concatBytes } from '@noble/hashes/utils.js';
import { _void, Bytes, createCodec, createDecoder, enhanceCodec, Struct, u32, u8, Vector, type Codec } from 'scale-ts';
import { isAccountId } from '../../logic/account-id.js';
import { describe } from '../../logic/checks.js';
import { decodeUtf8, encodeUtf8 } from '../../logic/text.js';

export { enhanceCodec as mapped, Struct as struct, Tuple as tuple, u128, u16, u64, type Codec } from 'scale-ts';

export class BorshError extends Error {
  override readonly name = 'BorshError';
}

export function refuse(problem: string): never {
  throw new BorshError(problem);
}

const ENDS_EARLY = 'the bytes end early';

export const nothing = Struct({});

export function fixedBytes(length: number): Codec<Uint8Array> {
  const whole = (value: Uint8Array): Uint8Array => (value.length === length ? value : refuse(ENDS_EARLY));
  return enhanceCodec(Bytes(length), whole, whole);
}

/** A length, and then what `of` gives for it. */
function counted<Value extends { length: number }>(of: (length: number) => Codec<Value>): Codec<Value> {
  return createCodec(
    (value) => concatBytes(u32.enc(value.length), of(value.length).enc(value)),
    createDecoder((input) => {
      const length = u32.dec(input);
      return length > input.length ? refuse(ENDS_EARLY) : of(length).dec(input);
    }),
  );
}

export const bytes = counted(fixedBytes);

export function list<Item>(item: Codec<Item>): Codec<readonly Item[]> {
  return counted((length) => Vector(item, length)) as Codec<unknown> as Codec<readonly Item[]>;
}

export const text = enhanceCodec(bytes, encodeUtf8, (utf8) => decodeUtf8(utf8) ?? refuse('a string is not UTF-8'));

export const accountId = enhanceCodec(
  text,
  (id: string) => id,
  (id) => (isAccountId(id) ? id : refuse(`${describe(id)} is not an account id`)),
);

/** A byte that says which codec follows. A gap in `variants` is a tag that is not allowed here. */
export function union<Value>(
  what: string,
  tagOf: (value: Value) => number,
  variants: readonly ({ enc(value: never): Uint8Array; dec(input: Uint8Array): Value } | undefined)[],
): Codec<Value> {
  return createCodec(
    (value) => concatBytes(u8.enc(tagOf(value)), variants[tagOf(value)]!.enc(value as never)),
    createDecoder((input) => {
      const tag = u8.dec(input);
      return (variants[tag] ?? refuse(`${tag} is not the tag of ${what}`)).dec(input);
    }),
  );
}

export function optional<Value>(inner: Codec<Value>): Codec<Value | undefined> {
  return union<Value | undefined>('an option', (value) => Number(value !== undefined), [_void, inner]);
}

/** One of some names, which have no content. */
export function oneOf<const Name extends string>(what: string, names: readonly Name[]): Codec<Name> {
  return enhanceCodec(
    u8,
    (name: Name) => names.indexOf(name),
    (tag) => names[tag] ?? refuse(`${tag} is not the tag of ${what}`),
  );
}

/** Throws a `BorshError` unless the bytes are exactly one value. */
export function decode<Value>(codec: Pick<Codec<Value>, 'dec'>, source: Uint8Array): Value {
  const whole = createDecoder((input) => {
    const value = codec.dec(input);
    const { length } = Bytes(Infinity).dec(input);
    return length === 0 ? value : refuse(`${length} bytes are left over`);
  });
  try {
    // A copy, since scale-ts reads the whole buffer behind a view.
    return whole(new Uint8Array(source));
  } catch (error) {
    throw error instanceof RangeError ? new BorshError(ENDS_EARLY) : error;
  }
}
