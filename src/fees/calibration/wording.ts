// How the terminal and the page both put a fit into words.
import { withThousands } from '../../support/show.js';
import type { Calibration } from './calibration.js';
import { GAS_PER_NANOSECOND, type Fit } from './fit.js';
import type { ProposedFee, RankedFit } from './proposal.js';

export const rounded = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

export function duration(nanoseconds: number): string {
  const size = Math.abs(nanoseconds);
  if (size >= 1e6) return `${rounded(nanoseconds / 1e6)} ms`;
  if (size >= 1e3) return `${rounded(nanoseconds / 1e3)} µs`;
  return size >= 0.1 || size === 0 ? `${rounded(nanoseconds)} ns` : `${rounded(nanoseconds * 1e3)} ps`;
}

export function termOf({ input, unit }: Fit): string {
  if (input === null) return 'base';
  return unit === 'byte' && input !== 'size' ? `byte of ${input}` : unit;
}

export function measured({ nanoseconds, standardError }: Fit): string {
  return nanoseconds > 0 ? `${duration(nanoseconds)} ±${Math.ceil((100 * standardError) / nanoseconds)}%` : 'about 0';
}

export const paidFor = ({ gas }: Fit): string => duration(gas / GAS_PER_NANOSECOND);

export const isUndercharged = ({ ratio }: Fit): boolean => ratio === null || ratio > 1;

export function verdict({ ratio, noisy }: Fit): string {
  if (noisy !== null) return noisy;
  if (ratio === null) return 'not charged';
  return ratio > 1 ? `${rounded(ratio)}× under` : `${rounded(1 / ratio)}× over`;
}

/** The costs that were observed together, the largest first, without the harness's own instructions. */
export function costNames({ costs }: Fit): string[] {
  const names = Object.keys(costs).sort((a, b) => costs[b]! - costs[a]!);
  return names.length > 1 ? names.filter((name) => name !== 'wasm_instruction') : names;
}

export function attribution(fit: RankedFit): string {
  const names = costNames(fit);
  if (names.length <= 1) return fit.attributedTo ?? names[0] ?? 'none';
  if (fit.attributedTo !== null) return `${fit.attributedTo}, in a sum of ${names.length}`;
  return `only a sum of ${names.length}${fit.paysForActions ? ', with actions' : ''}`;
}

export function change({ from, to }: ProposedFee): [from: string, to: string] {
  return from === null ? ['custom cost', 'change in code'] : [withThousands(from), withThousands(to!)];
}

export const SUMS_NOTE =
  'A call burns several costs together, and only their sum can be timed. A fee is proposed only where one cost is ' +
  "the function's own. Fees of actions also pay for work after the call, which is not timed.";

/** Each side of the ranking starts with its most extreme fit. */
export function sides(fits: readonly RankedFit[]): Record<'under' | 'over' | 'noisy', RankedFit[]> {
  const sound = fits.filter(({ noisy }) => noisy === null);
  return {
    under: sound.filter(isUndercharged),
    over: sound.filter((fit) => !isUndercharged(fit)).reverse(),
    noisy: fits.filter(({ noisy }) => noisy !== null),
  };
}

export function summary({ fits, timings }: Calibration): string {
  const { under, over, noisy } = sides(fits);
  const counts = `${under.length} undercharged, ${over.length} overcharged and ${noisy.length} noisy`;
  return `Fits: ${counts}, measured in ${rounded(timings.seconds)} s.`;
}
