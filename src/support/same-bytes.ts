export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  const [left, right] = [
    new DataView(a.buffer, a.byteOffset, a.length),
    new DataView(b.buffer, b.byteOffset, b.length),
  ];
  const wholeWords = a.length - (a.length % 4);
  for (let at = 0; at < wholeWords; at += 4) if (left.getInt32(at, true) !== right.getInt32(at, true)) return false;
  return a.subarray(wholeWords).every((byte, at) => byte === b[wholeWords + at]);
}
