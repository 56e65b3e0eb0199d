import { GAS, parseAmount, TOKENS, VALUE, type Measure } from '../support/amounts.js';
import { withThousands } from '../support/show.js';

/** Undefined for an empty field. */
export function readAmount(text: string, measure: Measure): bigint | undefined {
  return text.trim() === '' ? undefined : parseAmount(text, measure);
}

/** Cut to at most six decimals. What would then read as 0 is given in the smallest unit. */
export function showTokens(amount: bigint, unit: 'NEAR' | 'VARA'): string {
  const { units } = unit === 'NEAR' ? TOKENS : VALUE;
  const millionths = amount / 10n ** BigInt(units[unit]! - 6);
  if (millionths === 0n && amount > 0n) return `${withThousands(amount)} ${Object.keys(units)[0]}`;
  const fraction = `.${String(millionths % 1_000_000n).padStart(6, '0')}`.replace(/\.?0*$/, '');
  return `${withThousands(millionths / 1_000_000n)}${fraction} ${unit}`;
}

/** Rounded, in the largest unit that fits. */
export function showGas(gas: bigint | number): string {
  const [unit, power] = Object.entries(GAS.units).findLast(([, each]) => gas >= 10 ** each) ?? ['gas', 0];
  return `${(Number(gas) / 10 ** power).toFixed(power === 0 ? 0 : 3)} ${unit}`;
}
