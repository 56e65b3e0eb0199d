import { createRequire } from 'node:module';

/** The path holds from any folder directly under src/ or dist/, which is where the build may put this code. */
export function requireCurve(part: string): unknown {
  return createRequire(import.meta.url)(`../crypto/noble/${part}.js`);
}
