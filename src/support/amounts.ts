// Amounts as people write them. Everything is decimal text and bigint: a double cannot hold 1.1 NEAR.
import { InputError, quote } from './input-error.js';

export interface Measure {
  /** Each unit's power of ten. A bare number is in the first. */
  readonly units: Readonly<Record<string, number>>;
  readonly bits: bigint;
  readonly example: string;
}

export const TOKENS: Measure = {
  units: { yoctoNEAR: 0, yocto: 0, milliNEAR: 21, NEAR: 24, N: 24 },
  bits: 128n,
  example: '1.5 NEAR',
};

/** The most that this takes leaves the sender of `gear run` enough for millions of messages. */
export const VALUE: Measure = {
  units: { units: 0, VARA: 12 },
  bits: 100n,
  example: '1.5 VARA',
};

export const GAS: Measure = {
  units: { gas: 0, Kgas: 3, Mgas: 6, Ggas: 9, Tgas: 12, Pgas: 15 },
  bits: 64n,
  example: '30 Tgas',
};

/** "1.5 NEAR" in yoctoNEAR. */
export function parseTokens(text: string): bigint {
  return parseAmount(text, TOKENS);
}

/** "1.5 VARA" in Gear's smallest unit. */
export function parseValue(text: string): bigint {
  return parseAmount(text, VALUE);
}

/** "30 Tgas" in gas. */
export function parseGas(text: string): bigint {
  return parseAmount(text, GAS);
}

export function parseAmount(text: string, { units, bits, example }: Measure): bigint {
  const match = /^(?=\.?\d)(\d*(?:_\d+)*)(?:\.(\d+))?(?:e\+?(\d{1,2}))?\s*([a-z]*)$/i.exec(text.trim());
  if (!match) throw new InputError(`${quote(text)} is not an amount; write it like "${example}"`);
  const [, whole = '', fraction = '', exponent = '0', unit = ''] = match;

  const names = Object.keys(units);
  const name = unit === '' ? names[0] : names.find((known) => known.toLowerCase() === unit.toLowerCase());
  if (name === undefined) throw new InputError(`${quote(unit)} is not a unit here; use one of ${names.join(', ')}`);

  const scaled = BigInt(whole.replaceAll('_', '') + fraction) * 10n ** BigInt(units[name]! + Number(exponent));
  const divisor = 10n ** BigInt(fraction.length);
  if (scaled % divisor !== 0n) {
    const advice = unit === '' ? `; add a unit, as in "${example}"` : '';
    throw new InputError(`${quote(text)} is not a whole number of ${names[0]}${advice}`);
  }
  const amount = scaled / divisor;
  if (amount >> bits > 0n) throw new InputError(`${quote(text)} is more than 2^${bits} - 1 ${names[0]}`);
  return amount;
}
