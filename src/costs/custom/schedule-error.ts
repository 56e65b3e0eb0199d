export interface ScheduleProblem {
  /** Where in the input, such as `wasm_config.ext_costs.sha256_base`. It is empty for the input as a whole. */
  readonly path: string;
  readonly message: string;
}

/** A schedule that cannot be used, with everything that is wrong with it. */
export class ScheduleError extends Error {
  override readonly name = 'ScheduleError';
  readonly problems: readonly ScheduleProblem[];

  constructor(problems: readonly ScheduleProblem[]) {
    const lines = problems.map(({ path, message }) => (path === '' ? message : `${path}: ${message}`));
    super(
      lines.length === 1
        ? `invalid schedule: ${lines[0]}`
        : `invalid schedule, with ${lines.length} problems:\n  ${lines.join('\n  ')}`,
    );
    this.problems = problems;
  }
}
