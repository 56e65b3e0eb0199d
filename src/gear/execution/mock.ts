/** A program written in TypeScript. */
export interface MockProgram {
  readonly isMock: true;
}
