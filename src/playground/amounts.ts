// Amounts in the command line's units, read and written without a double, which cannot hold 1.1 NEAR.
import { InputError, quote } from '../support/input-error.js';
import { withThousands } from '../support/show.js';

/** Each unit's power of ten. A bare number is in the first. */
type Units = Readonly<Record<string, number>>;

export const NEAR_UNITS: Units = { yoctoNEAR: 0, yocto: 0, milliNEAR: 21, NEAR: 24, N: 24 };
export const VARA_UNITS: Units = { units: 0, VARA: 12 };
export const GAS_UNITS: Units = { gas: 0, Kgas: 3, Mgas: 6, Ggas: 9, Tgas: 12, Pgas: 15 };

/** Undefined for an empty field. The chain refuses what is too large. */
export function readAmount(text: string, units: Units): bigint | undefined {
  if (text.trim() === '') return undefined;
  const names = Object.keys(units);
  const [, whole, fraction = '', exponent = 0, unit] =
    /^(?=\.?\d)(\d*(?:_\d+)*)(?:\.(\d+))?(?:e\+?(\d\d?))?\s*([a-z]*)$/i.exec(text.length > 200 ? '' : text.trim()) ??
    [];
  const name = unit === '' ? names[0] : names.find((known) => known.toLowerCase() === unit?.toLowerCase());
  if (whole === undefined || name === undefined)
    throw new InputError(`${quote(text)} is not a number followed by one of ${names.join(', ')}`);
  const places = units[name]! + Number(exponent);
  if (/[1-9]/.test(fraction.slice(places))) throw new InputError(`${quote(text)} is not a whole number of ${names[0]}`);
  return BigInt(whole.replaceAll('_', '') + fraction.slice(0, places).padEnd(places, '0'));
}

/** Cut to at most six decimals. What would then read as 0 is given in the smallest unit. */
export function showTokens(amount: bigint, unit: 'NEAR' | 'VARA'): string {
  const units = unit === 'NEAR' ? NEAR_UNITS : VARA_UNITS;
  const millionths = amount / 10n ** BigInt(units[unit]! - 6);
  if (millionths === 0n && amount > 0n) return `${withThousands(amount)} ${Object.keys(units)[0]}`;
  const fraction = `.${String(millionths % 1_000_000n).padStart(6, '0')}`.replace(/\.?0*$/, '');
  return `${withThousands(millionths / 1_000_000n)}${fraction} ${unit}`;
}

/** Rounded, in the largest unit that fits. */
export function showGas(gas: bigint | number): string {
  const [unit, power] = Object.entries(GAS_UNITS).findLast(([, each]) => gas >= 10 ** each) ?? ['gas', 0];
  return `${(Number(gas) / 10 ** power).toFixed(power === 0 ? 0 : 3)} ${unit}`;
}
