// What measuring hands to fitting. It is plain data, so it can be stored as JSON and fitted again.

/** How large each of a call's inputs is, by the input's name. */
export type Sizes = Readonly<Record<string, number>>;

export interface TimedPoint {
  readonly sizes: Sizes;
  /** The gas that one call burnt, by the name of each cost. */
  readonly gas: Readonly<Record<string, number>>;
  /** The time of one call, in each round. */
  readonly nanoseconds: readonly number[];
}

/** A host function, one way of calling it, or a mix of Wasm instructions. */
export interface TimedSubject {
  readonly name: string;
  readonly kind: 'host' | 'wasm';
  /** What each size counts, such as "byte". */
  readonly units: Readonly<Record<string, string>>;
  /** The first has the least of every size, and each other differs from it in one. */
  readonly points: readonly TimedPoint[];
}

export interface NotTimed {
  readonly name: string;
  readonly reason: string;
}

export interface Timings {
  readonly format: 1;
  readonly seconds: number;
  readonly subjects: readonly TimedSubject[];
  readonly notTimed: readonly NotTimed[];
}
