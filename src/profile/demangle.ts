import { demangleV0 } from './demangle-v0.js';

/** Longer symbols are left as they are. */
const MAX_SYMBOL_LENGTH = 20_000;

const ESCAPES = new Map(Object.entries({ SP: '@', BP: '*', RF: '&', LT: '<', GT: '>', LP: '(', RP: ')', C: ',' }));

/** A Rust symbol as a path, without its hashes. Any other name, or one that is malformed, comes back as it is. */
export function demangle(symbol: string): string {
  if (symbol.length > MAX_SYMBOL_LENGTH) return symbol;
  if (symbol.startsWith('_R')) return demangleV0(symbol.slice(2)) ?? symbol;
  if (symbol.startsWith('_ZN')) return demangleLegacy(symbol.slice(3)) ?? symbol;
  // The linker can demangle the legacy scheme halfway, leaving the escapes and the hash.
  const halfway = /^(.+)::h[\da-f]{16}(?: \(\.[\w.]+\))?$/.exec(symbol);
  return halfway ? halfway[1]!.split('::').map(unescaped).join('::') : symbol;
}

/** Parts that each follow their length, then "E", and perhaps a suffix from LLVM. */
function demangleLegacy(text: string): string | undefined {
  const parts: string[] = [];
  const digits = /[1-9]\d*/y;
  while (text[digits.lastIndex] !== 'E') {
    const length = Number(digits.exec(text)?.[0] ?? Infinity);
    if (length > text.length) return undefined;
    parts.push(text.slice(digits.lastIndex, (digits.lastIndex += length)));
  }
  if (parts.length === 0 || (text[digits.lastIndex + 1] ?? '.') !== '.') return undefined;
  if (parts.length > 1 && /^h[\da-f]{16}$/.test(parts.at(-1)!)) parts.pop();
  return parts.map(unescaped).join('::');
}

function unescaped(part: string): string {
  return part.replace(/^_(?=\$)/, '').replace(/\.\.|\$(\w{1,7})\$/g, (whole, code?: string) => {
    if (code === undefined) return '::';
    const point = /^u[\da-f]+$/.test(code) ? parseInt(code.slice(1), 16) : Infinity;
    return ESCAPES.get(code) ?? (point <= 0x10ffff ? String.fromCodePoint(point) : whole);
  });
}
