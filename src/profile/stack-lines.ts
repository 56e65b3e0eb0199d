import { withThousands } from '../support/show.js';
const [INNERMOST, OUTERMOST] = [24, 8];

/** A stack for a person: a function that calls itself takes one line, and a long stack loses its middle. */
export function stackLines(stack: readonly string[]): string[] {
  const runs: { name: string; count: number }[] = [];
  for (const name of stack) {
    if (runs.at(-1)?.name === name) runs.at(-1)!.count++;
    else runs.push({ name, count: 1 });
  }
  const lines = runs.map(({ name, count }) => (count > 1 ? `${name} (${withThousands(count)} times)` : name));
  if (lines.length <= INNERMOST + OUTERMOST + 1) return lines;
  const omitted = runs.slice(INNERMOST, -OUTERMOST).reduce((sum, { count }) => sum + count, 0);
  return [...lines.slice(0, INNERMOST), `... ${withThousands(omitted)} more frames`, ...lines.slice(-OUTERMOST)];
}
