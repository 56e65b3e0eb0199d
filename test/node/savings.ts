const utf16 = (text) => Buffer.from(text, 'utf16le');

/** The ways in which editors and shells save the same text. */
export const savings = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  CR: (text) => Buffer.from(text.replaceAll('\n', '\r')),
  'UTF-16 LE': utf16,
  'UTF-16 BE': (text) => utf16(text).swap16(),
  'UTF-16 LE with a mark and CRLF': (text) => utf16(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  'UTF-16 BE with a mark': (text) => utf16(`\uFEFF${text}`).swap16(),
};
