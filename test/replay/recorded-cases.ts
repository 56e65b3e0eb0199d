import { readFileSync, readdirSync } from 'node:fs';
import { assembleWat } from '../../src/node/wat.js';

const FOLDER = new URL('../cases/near/', import.meta.url);

export const source = { readFile: (path) => readFileSync(new URL(path, FOLDER)), assembleWat };

/** Each file that has cases with calls. A case holds its own `line` too. */
export const recordedFiles = readdirSync(FOLDER)
  .filter((file) => file.endsWith('.jsonl'))
  .map((file) => {
    const lines = readFileSync(new URL(file, FOLDER), 'utf8').trim().split('\n');
    return { file, cases: lines.map((line) => ({ line, ...JSON.parse(line) })).filter(({ calls }) => calls) };
  })
  .filter(({ cases }) => cases.length > 0);
