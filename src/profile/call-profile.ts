import type { CallHeading } from '../support/gas-recorder.js';

/**
 * `call` is the root; `host` a host function or syscall; `fee` a charge that belongs to no code; and `folded` stands
 * for the calls that would make the tree too deep or too large.
 */
export type FrameKind = 'call' | 'function' | 'host' | 'fee' | 'folded';

/** All the calls of one function under one stack. */
export interface Frame {
  readonly name: string;
  readonly kind: FrameKind;
  readonly calls: number;
  /** `selfGas`, plus the `gas` of each child. */
  readonly gas: number;
  readonly selfGas: number;
  /** In the order of their first calls. */
  readonly children: readonly Frame[];
}

/** One NEAR call, or one turn of a Gear message. It is plain data, which JSON and `postMessage` can carry. */
export interface CallProfile extends CallHeading {
  /** Its `gas` is the burnt gas. */
  readonly root: Frame;
  readonly failure?: {
    readonly message: string;
    /** The innermost frame first. Empty if the call failed before it ran. */
    readonly stack: readonly string[];
  };
}

export function titleOf({ name, target, chain }: CallProfile): string {
  return `${name} on ${chain === 'gear' ? `${target.slice(0, 10)}…` : target}`;
}
