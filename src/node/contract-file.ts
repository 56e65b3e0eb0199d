import { withPlace } from '../support/input-error.js';
import { SIZE_LIMITS, readBytes, readText } from './files.js';
import { assembleWat } from './wat.js';

/** Reads a contract. A `.wat` file is assembled; any other is taken as it is, for the engine to judge. */
export async function readContract(path: string): Promise<Uint8Array> {
  if (!/\.wat$/i.test(path)) return readBytes(path, SIZE_LIMITS.contract);
  const text = readText(path, SIZE_LIMITS.contract);
  return assembleWat(text).catch((error) => Promise.reject(withPlace(path, error)));
}
