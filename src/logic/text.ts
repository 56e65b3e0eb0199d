// TextEncoder's result lives off the heap, which costs more than converting this much ASCII by hand.
const SHORT_TEXT = 64;

const encoder = new TextEncoder();
// A leading byte order mark is part of a contract's text.
const utf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function encodeUtf8(text: string): Uint8Array {
  if (text.length > SHORT_TEXT) return encoder.encode(text);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7f) return encoder.encode(text);
    bytes[i] = code;
  }
  return bytes;
}

/** Undefined if the bytes are not UTF-8. */
export function decodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return utf8.decode(bytes);
  } catch {
    return undefined;
  }
}

/** Little-endian, from an even number of bytes. Undefined if a surrogate lacks its partner. */
export function decodeUtf16(bytes: Uint8Array): string | undefined {
  let text = '';
  for (let i = 0; i < bytes.length; i += 2) text += String.fromCharCode(bytes[i]! | (bytes[i + 1]! << 8));
  return /\p{Surrogate}/u.test(text) ? undefined : text;
}

/** The number of bytes that well-formed text takes in UTF-8. */
export function utf8Length(text: string): number {
  let length = text.length;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    const isSurrogate = (code & 0xf800) === 0xd800;
    if (code > 0x7f) length += code > 0x7ff && !isSurrogate ? 2 : 1;
  }
  return length;
}
