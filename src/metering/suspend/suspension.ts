import type { PlatformModule } from '../../wasm/platform-module.js';
import { IMPORT_MODULE, Phase } from './frame-io.js';

interface Frame {
  readonly functionIndex: number;
  readonly values: unknown[];
}

/**
 * An instance of a module from `makeSuspendable`, and its paused frames.
 *
 * Frames are resumed one by one from the innermost, each when the one above it has returned. A pause thus saves only
 * the frames that have run since the last one, and no call is repeated, through a table that may have changed.
 */
export class Suspension {
  exports!: WebAssembly.Exports;
  private phase!: WebAssembly.Global;
  /** Outermost first. */
  private readonly frames: Frame[] = [];
  /** The frames of the current pause, innermost first. */
  private readonly unwound: Frame[] = [];
  private values: unknown[] = [];
  private answer: Promise<unknown> | undefined;

  private constructor() {}

  static of(module: PlatformModule, imports: WebAssembly.Imports): Promise<Suspension> {
    return new Suspension().instantiate(module, imports);
  }

  private async instantiate(module: PlatformModule, imports: WebAssembly.Imports): Promise<this> {
    const frameImports = {
      save: (value: unknown): void => void this.values.push(value),
      load: (): unknown => this.values.pop(),
      endFrame: (functionIndex: number): void =>
        void this.unwound.push({ functionIndex, values: this.values.splice(0) }),
    };
    this.exports = await module.instantiateAsync({ ...imports, [IMPORT_MODULE]: frameImports });
    this.phase = this.exports.phase as WebAssembly.Global;
    return this;
  }

  /** Called by an import just before it returns a dummy. Its caller will go on with the value of `answer` instead. */
  pauseFor(answer: Promise<number | bigint | void>): void {
    this.answer = answer;
    this.phase.value = Phase.Unwinding;
  }

  /** Runs an export to its end, across any pauses. */
  async run(entry: () => void): Promise<void> {
    try {
      for (entry(); this.answer !== undefined || this.frames.length > 0;) {
        if (this.answer === undefined) this.resume(this.frames.pop()!);
        else this.takeAnswer(await this.answer);
      }
    } finally {
      this.frames.length = this.unwound.length = this.values.length = 0;
      this.answer = undefined;
      this.phase.value = Phase.Running;
    }
  }

  private takeAnswer(value: unknown): void {
    this.answer = undefined;
    while (this.unwound.length > 0) this.frames.push(this.unwound.pop()!);
    const global = this.exports[typeof value === 'bigint' ? 'result0:i64' : 'result0:i32'] as
      WebAssembly.Global | undefined;
    if (value !== undefined && global !== undefined) global.value = value;
  }

  private resume({ functionIndex, values }: Frame): void {
    this.values = values;
    this.phase.value = Phase.Resuming;
    (this.exports[`resume${functionIndex}`] as () => void)();
  }
}
