import type { U64 } from '../support/u64.js';

// Past either limit a call moves to the plain path, which records nothing.
const MAX_CALLS = 1 << 20;
const MAX_BYTES = 1 << 26;

interface Write {
  readonly call: number;
  readonly pointer: number;
  readonly bytes: Uint8Array;
}

/**
 * All that the host has done to a guest so far: each host call's result, the gas that it left, and its writes.
 * With it the plain path can repeat the guest's part of a call while no host function, and no `External`, runs twice.
 */
export class Tape {
  // Untouched parts of these take no memory.
  private readonly results = new Float64Array(MAX_CALLS);
  private readonly gasLeft = new Float64Array(MAX_CALLS);
  /** Results that a double cannot hold. In `results`, -1 stands for the first of them, -2 for the second. */
  private largeResults: bigint[] = [];
  private writes: Write[] = [];
  private calls = 0;
  private bytes = 0;
  private playedCalls = 0;
  private playedWrites = 0;

  get isFull(): boolean {
    return this.calls >= MAX_CALLS || this.bytes >= MAX_BYTES;
  }

  get isPlayedOut(): boolean {
    return this.playedCalls === this.calls;
  }

  recordWrite(pointer: number, bytes: Uint8Array): void {
    this.writes.push({ call: this.calls, pointer, bytes });
    this.bytes += bytes.length;
  }

  recordReturn(result: U64, gasLeft: number): void {
    if (typeof result === 'number') this.results[this.calls] = result;
    else this.results[this.calls] = -this.largeResults.push(result);
    this.gasLeft[this.calls++] = gasLeft;
  }

  /** Does to `memory` what the next host call did. */
  play(memory: Uint8Array): { result: U64; gasLeft: number } {
    const call = this.playedCalls++;
    while (this.writes[this.playedWrites]?.call === call) {
      const { bytes, pointer } = this.writes[this.playedWrites++]!;
      memory.set(bytes, pointer);
    }
    const result = this.results[call]!;
    return { result: result < 0 ? this.largeResults[-result - 1]! : result, gasLeft: this.gasLeft[call]! };
  }

  clear(): void {
    if (this.largeResults.length > 0) this.largeResults = [];
    if (this.writes.length > 0) this.writes = [];
    this.calls = this.bytes = this.playedCalls = this.playedWrites = 0;
  }
}
