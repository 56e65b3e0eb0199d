/** Control characters, and the marks that reorder or break the text around them. */
const UNSAFE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;

const SHORT_ESCAPES: Readonly<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** Spells out whatever a terminal would obey. The spelling is JSON's, so a line of JSON keeps its meaning. */
export function printable(line: string): string {
  return line.replace(
    UNSAFE,
    (char) => SHORT_ESCAPES[char] ?? `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function withThousands(count: bigint | number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}
