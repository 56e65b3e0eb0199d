import type { CallHeading, GasProfiler, GasRecorder } from '../support/gas-recorder.js';
import type { CallProfile } from './call-profile.js';
import { toHtml, type HtmlOptions } from './html.js';
import { toSpeedscope } from './speedscope.js';
import { TreeRecorder } from './tree-recorder.js';

/** Collects a tree of gas by call stack for each NEAR call or Gear message that it is given to. */
export class Profiler implements GasProfiler {
  #calls: CallProfile[] = [];

  /** In the order in which they ended. */
  get calls(): readonly CallProfile[] {
    return this.#calls;
  }

  /** Forgets the calls so far, such as those that only set the scene. */
  clear(): void {
    this.#calls = [];
  }

  /** The text of a file for speedscope. */
  toSpeedscope(): string {
    return toSpeedscope(this.#calls);
  }

  /** A self-contained page with a flame graph. */
  toHtml(options?: HtmlOptions): Promise<string> {
    return toHtml(this.#calls, options);
  }

  /** For the engines. */
  record(call: CallHeading): GasRecorder {
    return new TreeRecorder(call.name, (result) => this.#calls.push({ ...call, ...result }));
  }
}
