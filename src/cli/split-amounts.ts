import { GAS, TOKENS, VALUE } from '../support/amounts.js';
import { InputError } from '../support/input-error.js';

const UNITS = new Map([
  ['--deposit', Object.keys(TOKENS.units)],
  ['--value', Object.keys(VALUE.units)],
  ['--gas', Object.keys(GAS.units)],
  ['--tolerance', [...Object.keys(GAS.units), '%']],
  ['--time', ['s', 'm', 'h']],
]);

/** Without quotes, `--deposit 1 NEAR` would attach one yoctoNEAR, and pass "NEAR" to the contract. */
export function refuseSplitAmounts(argv: readonly string[]): void {
  const words = argv.flatMap((word) => /^(--[a-z]+)=(.*)$/.exec(word)?.slice(1) ?? word);
  for (const [at, option] of words.entries()) {
    if (option === '--') return;
    const [number = '', next = ''] = words.slice(at + 1, at + 3);
    const unit = UNITS.get(option)?.find((name) => name.toLowerCase() === next.toLowerCase());
    if (unit !== undefined && /^[\d.][\d._e+]*$/i.test(number))
      throw new InputError(`${option}: a space parts ${number} from its unit; write ${option} ${number}${unit}`);
  }
}
