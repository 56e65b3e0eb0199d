const [BASE, MIN_THRESHOLD, MAX_THRESHOLD, SKEW, FIRST_DAMP] = [36, 1, 26, 38, 700];
const DIGITS = 'abcdefghijklmnopqrstuvwxyz0123456789';

/** Punycode as Rust's symbols have it, with "_" for its "-". Undefined if it is malformed. */
export function decodePunycode(text: string): string | undefined {
  const split = text.lastIndexOf('_');
  const output = Array.from(text.slice(0, Math.max(0, split)));
  let [point, index, bias, damp] = [0x80, 0, 72, FIRST_DAMP];
  for (let at = split + 1; at < text.length; damp = 2) {
    let delta = 0;
    for (let weight = 1, k = BASE; ; k += BASE) {
      const digit = DIGITS.indexOf(text[at++] ?? '?');
      if (digit < 0 || weight > 2 ** 32) return undefined;
      delta += digit * weight;
      const threshold = Math.min(Math.max(k - bias, MIN_THRESHOLD), MAX_THRESHOLD);
      if (digit < threshold) break;
      weight *= BASE - threshold;
    }
    const length = output.length + 1;
    point += Math.floor((index + delta) / length);
    index = (index + delta) % length;
    if (point > 0x10ffff) return undefined;
    output.splice(index++, 0, String.fromCodePoint(point));
    bias = nextBias(Math.floor(delta / damp), length);
  }
  return output.join('');
}

function nextBias(damped: number, length: number): number {
  const span = BASE - MIN_THRESHOLD;
  let delta = damped + Math.floor(damped / length);
  let k = 0;
  for (; delta > (span * MAX_THRESHOLD) / 2; k += BASE) delta = Math.floor(delta / span);
  return k + Math.floor(((span + 1) * delta) / (delta + SKEW));
}
