// `--profile`, and the stack of a call that failed. It is loaded only for those.
import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileError } from '../node/files.js';
import { checkOutput } from '../node/output-file.js';
import type { CallProfile } from '../profile/call-profile.js';
import { Profiler } from '../profile/profiler.js';
import { stackLines } from '../profile/stack-lines.js';
import { EngineError } from '../support/engine-error.js';
import { InputError, quote } from '../support/input-error.js';

const NO_NAMES = 'For names, build with strip = "debuginfo", and give wasm-opt -g.';

/** Where a profile goes. It is checked before anything runs, so that a mistake in its name changes no state. */
export class ProfileFile {
  readonly profiler = new Profiler();

  /** `inputs` are the command's other files, none of which the profile may replace. */
  constructor(
    private readonly path: string,
    inputs: readonly (string | undefined)[],
  ) {
    if (!/\.(html?|json)$/i.test(path))
      throw new InputError(`--profile: ${quote(path)} must end in .html for a flame graph, or .json for speedscope`);
    checkOutput('--profile', path, inputs);
  }

  async write(program: string): Promise<void> {
    const { profiler } = this;
    const title = `Gas profile of ${basename(program)}`;
    const text = /\.json$/i.test(this.path) ? profiler.toSpeedscope() : await profiler.toHtml({ title });
    try {
      writeFileSync(this.path, text);
    } catch (error) {
      throw fileError(this.path, error);
    }
  }
}

/** Repeats work that failed, for its stacks. The outcome stands even if the profiled form is past a platform's limit. */
export function profileAgain(run: (profiler: Profiler) => unknown): readonly CallProfile[] {
  const profiler = new Profiler();
  try {
    run(profiler);
  } catch (error) {
    if (!(error instanceof EngineError)) throw error;
  }
  return profiler.calls;
}

/** The innermost frame first, beside a label in a column of this width. */
export function stackSection({ failure }: CallProfile, labelWidth: number): string[] {
  const lines = stackLines(failure?.stack ?? []);
  if (lines.some((line) => /^func\[\d+\]/.test(line))) lines.push(NO_NAMES);
  return lines.map((line, index) => (index === 0 ? 'Stack' : '').padEnd(labelWidth) + line);
}
