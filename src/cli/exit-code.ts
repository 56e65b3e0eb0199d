/** What the command's exit status means. Scripts depend on these. */
export const ExitCode = {
  success: 0,
  /** The contract failed, or a check did. */
  failure: 1,
  /** Bad usage, or a file that cannot be read or written. */
  badInput: 2,
  /** gasworks itself could not finish, which says nothing about the contract. */
  engineFault: 3,
} as const;

export type ExitCode = (typeof ExitCode)[keyof typeof ExitCode];

/** How a command's action reports its status. */
export type Finish = (code: ExitCode) => unknown;
