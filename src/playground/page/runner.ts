import type { Answer, Report, Request, Setup, Step, Update } from '../protocol.js';

export class Stopped extends Error {}

/**
 * Owns the worker. Only ending a worker stops a contract, and the chain goes with it. So this keeps the setup and the
 * steps that finished, from which the next worker makes the same chain again.
 */
export class Runner {
  setup: Setup | undefined;
  steps: readonly Step[] = [];
  reports: Report[] = [];
  #worker: Worker | undefined;
  #hasChain = false;
  #abandon: ((reason: Error) => void) | undefined;

  /** If this fails, the earlier chain stays. */
  async open(setup: Setup, steps: readonly Step[]): Promise<Update> {
    const update = await this.#ask({ kind: 'open', setup, steps });
    [this.setup, this.steps, this.reports, this.#hasChain] = [setup, steps, [...update.reports.values()], true];
    return update;
  }

  async run(step: Step): Promise<Update> {
    if (!this.#hasChain) await this.open(this.setup!, this.steps);
    const update = await this.#ask({ kind: 'run', step });
    this.steps = [...this.steps, step];
    for (const [index, report] of update.reports) this.reports[index] = report;
    return update;
  }

  stop(reason: Error = new Stopped()): void {
    this.#worker?.terminate();
    [this.#worker, this.#hasChain] = [undefined, false];
    this.#abandon?.(reason);
  }

  #ask(request: Request): Promise<Update> {
    const worker = (this.#worker ??= new Worker(new URL('worker.js', import.meta.url), { type: 'module' }));
    return new Promise((resolve, reject) => {
      this.#abandon = reject;
      worker.onmessage = ({ data }: MessageEvent<Answer>) =>
        'problem' in data ? reject(new Error(data.problem)) : resolve(data);
      worker.onerror = ({ message }) =>
        this.stop(new Error(`The worker failed: ${message ?? 'it could not be loaded'}`));
      worker.postMessage(request);
    });
  }
}
