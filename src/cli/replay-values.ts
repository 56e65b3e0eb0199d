/** How much of a long value a difference shows. */
const EXCERPT_LENGTH = 160;

export function showValue(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (typeof value === 'bigint') return String(value);
  return JSON.stringify(value, (_, inner: unknown) => (typeof inner === 'bigint' ? String(inner) : inner));
}

/** Cuts two long texts down to the part where they first differ. */
export function excerpts(a: string, b: string): string[] {
  let same = 0;
  while (same < a.length && a[same] === b[same]) same++;
  const start = same < EXCERPT_LENGTH - 20 ? 0 : same - 20;
  const end = start + EXCERPT_LENGTH;
  return [a, b].map((text) => `${start > 0 ? '...' : ''}${text.slice(start, end)}${text.length > end ? '...' : ''}`);
}
