import { EngineError } from '../../index.js';
import { InputError, withPlace } from '../../support/input-error.js';
import type { Answer, Report, Request, Setup, Step, Update } from '../protocol.js';
import { chainOf } from './detect.js';
import { GearSession } from './gear.js';
import { NearSession } from './near.js';
import type { Session } from './session.js';

/** Answers the page. */
export class Workbench {
  #history: History | undefined;

  async answer(request: Request): Promise<Answer> {
    try {
      if (request.kind === 'open') this.#history = await replay(request.setup, request.steps);
      else await this.#history!.run(request.step);
      return this.#history!.update();
    } catch (error) {
      const { message } = error as Error;
      return {
        problem: error instanceof EngineError ? `A fault of gasworks, not of the contract: ${message}` : message,
      };
    }
  }
}

async function replay(setup: Setup, steps: readonly Step[]): Promise<History> {
  const kind = await chainOf(setup.contracts[0]!.file);
  const history = new History(await (kind === 'near' ? NearSession : GearSession).open(setup));
  for (const [index, step] of steps.entries()) {
    await history.run(step).catch((error: Error) => {
      throw withPlace(
        `Step ${index + 1} cannot run again`,
        error instanceof EngineError ? error : new InputError(error.message),
      );
    });
  }
  return history;
}

class History {
  #length = 0;
  /** The reports that the page lacks, or that later blocks may change. */
  readonly #watched = new Map<number, () => Report>();

  constructor(private readonly session: Session) {}

  async run(step: Step): Promise<void> {
    const { session } = this;
    const restore = session.save();
    session.profiler.clear();
    try {
      const report = await session.run(step);
      const profiles = session.profiler.calls;
      this.#watched.set(this.#length++, () => ({ ...report(), profiles }));
    } catch (error) {
      restore();
      throw error;
    }
  }

  update(): Update {
    const reports = new Map([...this.#watched].map(([index, report]) => [index, report()]));
    for (const [index, { isOpen }] of reports) if (!isOpen) this.#watched.delete(index);
    return { overview: this.session.overview(), reports };
  }
}
