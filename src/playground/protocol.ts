// What the page and its worker say to each other. All of it is plain data.
import type { CallProfile } from '../profile/index.js';

export interface NamedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What a chain starts from. The same setup and steps always give the same chain. */
export interface Setup {
  /** One file, or the NEAR contracts of an example. `name` is the account of a NEAR contract. */
  readonly contracts: readonly { readonly name: string; readonly file: NamedFile }[];
  readonly protocolVersion?: number;
  readonly schedule?: NamedFile;
  readonly metadata?: NamedFile;
}

// A step holds the form's text as it was typed, and the worker reads it.

export interface NearStep {
  readonly kind: 'call' | 'view';
  readonly account: string;
  readonly method: string;
  readonly args: string;
  readonly format: string;
  readonly signer: string;
  readonly deposit: string;
  readonly gas: string;
}

export interface GearStep {
  readonly kind: 'send' | 'queue' | 'state' | 'reply' | 'claim';
  readonly payload: string;
  readonly format: string;
  readonly from: string;
  readonly value: string;
  readonly gas: string;
  /** The mailbox's message, to reply to or claim. */
  readonly mail?: string;
}

export type Step = NearStep | GearStep | { readonly kind: 'blocks'; readonly count: string };

export type Status = 'succeeded' | 'failed' | 'pending';

/** A receipt or a message. A tree is a list of them, each before its children. */
export interface Row {
  readonly depth: number;
  readonly title: string;
  readonly status: Status;
  readonly burntGas: bigint;
  readonly notes: readonly string[];
}

export interface Change {
  readonly account: string;
  readonly key: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/** What has come of a step. */
export interface Report {
  readonly title: string;
  readonly status: Status;
  /** Whether later blocks may add to it. */
  readonly isOpen?: boolean;
  readonly burntGas?: bigint;
  readonly note?: string;
  readonly value?: string;
  readonly error?: string;
  readonly logs?: readonly string[];
  readonly rows?: readonly Row[];
  readonly changes?: readonly Change[];
  readonly profiles?: readonly CallProfile[];
}

/** The chain as it is now. */
export interface Overview {
  readonly chain: 'near' | 'gear';
  readonly height: number;
  readonly contracts: readonly { readonly name: string; readonly methods: readonly string[] }[];
  readonly balances: readonly (readonly [name: string, amount: string])[];
  readonly protocol?: { readonly version: number; readonly choices: readonly number[] };
  readonly programStatus?: string;
  readonly mail?: readonly { readonly id: string; readonly text: string }[];
}

export interface Update {
  readonly overview: Overview;
  /** The reports that are new or may have changed, by the position of their step. */
  readonly reports: ReadonlyMap<number, Report>;
}

/** A request that fails leaves the worker's chain as it was. */
export type Request =
  | { readonly kind: 'open'; readonly setup: Setup; readonly steps: readonly Step[] }
  | { readonly kind: 'run'; readonly step: Step };

export type Answer = Update | { readonly problem: string };
