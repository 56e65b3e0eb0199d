import { Chain } from '../../src/gear/chain/chain.js';

const [USER, PROGRAM] = ['a', 'b'].map((digit) => `0x${digit.repeat(64)}`);

/** What comes of a program's init. */
export function runInit(code, gasLimit?) {
  const chain = new Chain();
  chain.mint(USER, 10n ** 18n);
  chain.createProgram(PROGRAM, code);
  chain.send({ from: USER, to: PROGRAM, gasLimit });
  return chain.runBlock().results[0];
}
