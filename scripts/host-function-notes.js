// Reads what the table's data cannot say, from the comment above each row in src/logic/host/:
//
//   What the function does.
//   @fee       its own fees, in the page's notation, with * for ×
//   @errors    its own errors
//   @unpriced  parameters that do not bring the usual fees and errors of their meaning
import { readdirSync, readFileSync } from 'node:fs';

const FOLDER = new URL('../src/logic/host/', import.meta.url);
const ROW = /^ {2}\/\*\*((?:(?!\*\/)[^])*)\*\/\s+\w+\((?:\{\s+name: )?'(\w+)'/gm;

/** By the function's name. */
export function readNotes() {
  const notes = new Map();
  for (const file of readdirSync(FOLDER)) {
    for (const [, comment, name] of readFileSync(new URL(file, FOLDER), 'utf8').matchAll(ROW)) {
      notes.set(name, { family: file.replace(/\.ts$/, ''), ...parseComment(comment, name) });
    }
  }
  return notes;
}

function parseComment(comment, name) {
  const [summary, ...tagged] = comment.replace(/\s*\n\s*\*?\s*/g, ' ').split(' @');
  const { fee, errors, unpriced, ...unknown } = Object.fromEntries(tagged.map((tag) => tag.trim().split(/ (.*)/, 2)));
  for (const tag in unknown) throw new Error(`${name}: @${tag} is not a tag`);
  return {
    summary: summary.trim(),
    // A plus inside brackets does not end a term.
    fees: fee?.split(/ \+ (?![^[(]*[\])])/) ?? [],
    errors: errors?.split(' ') ?? [],
    unpriced: unpriced?.split(' ') ?? [],
  };
}
