// What the page works out and how it words it, apart from any drawing.
import type { Frame } from '../call-profile.js';

const UNITS = ['gas', 'Kgas', 'Mgas', 'Ggas', 'Tgas', 'Pgas'];

export const count = (number: number): string => number.toLocaleString('en-US');

export const share = (part: number, whole: number): string => `${(whole > 0 ? (100 * part) / whole : 0).toFixed(1)}%`;

export function roundGas(gas: number): string {
  const power = Math.min(Math.floor(Math.log10(Math.max(1, gas)) / 3), UNITS.length - 1);
  return `${(gas / 1000 ** power).toFixed(power > 0 ? 2 : 0)} ${UNITS[power]}`;
}

/** The end of a Rust path, without type arguments, since a narrow box shows only a name's start. */
export function shortName(name: string): string {
  if (!name.includes('::')) return name;
  const parts = name.replace(/(?:\w+::)+(?=[A-Z])/g, '').replace(/^<(&?(?:mut )?\w+)(?:.*)>(?=::[^<>]*(?:<|$))/, '$1');
  let plain = parts;
  for (let last = ''; plain !== last;) [last, plain] = [plain, plain.replace(/(?<=[\w}])(?:::)?<[^<>]*>/g, '')];
  return plain.includes('<')
    ? plain
    : plain
        .split('::')
        .slice(plain.endsWith('}') ? -3 : -2)
        .join('::');
}

/** The outermost frames that match. No gas is in two of them. */
export function findFrames(root: Frame, matches: (frame: Frame) => boolean): Frame[] {
  const [found, pending] = [[] as Frame[], [root]];
  for (const frame of pending) {
    if (matches(frame)) found.push(frame);
    else for (const child of frame.children) pending.push(child);
  }
  return found;
}

export type Total = Pick<Frame, 'name' | 'kind' | 'calls' | 'selfGas'>;

/** Each function over all its stacks, the dearest first. */
export function totalsOf(root: Frame): Total[] {
  const totals = new Map<string, Total>();
  const pending = [root];
  for (const { name, kind, calls, selfGas, children } of pending) {
    const known = totals.get(`${kind} ${name}`) ?? { calls: 0, selfGas: 0 };
    totals.set(`${kind} ${name}`, { name, kind, calls: known.calls + calls, selfGas: known.selfGas + selfGas });
    for (const child of children) pending.push(child);
  }
  return [...totals.values()].filter(({ selfGas }) => selfGas > 0).sort((a, b) => b.selfGas - a.selfGas);
}
