// The figures of gtest 2.0.0 that are not in the schedule.

/** The least that an account can hold: one VARA. */
export const EXISTENTIAL_DEPOSIT = 1_000_000_000_000n;
export const VALUE_PER_GAS = 100n;
export const BLOCK_ALLOWANCE = 1_000_000_000_000;
/** For a message from a user. */
export const MAX_GAS_LIMIT = 750_000_000_000;
export const BLOCK_MILLISECONDS = 3000;
export const BLOCKS_PER_EPOCH = 600;
export const MAX_HEIGHT = 2 ** 32 - 1;
