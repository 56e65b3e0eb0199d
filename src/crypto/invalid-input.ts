/** A point, scalar or sign byte that a curve refuses. It is returned, never thrown: bad input is not a fault. */
export interface InvalidInput {
  /** The `msg` of nearcore's error, to the letter, such as `invalid bool: [2]`. */
  readonly invalid: string;
}
