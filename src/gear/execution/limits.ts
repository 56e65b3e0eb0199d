export const MAX_PAYLOAD = 8 * 2 ** 20;
/** The most that a syscall reads at once where it does not ask for a whole payload. */
export const MAX_BUFFER = 16 * 2 ** 20;
export const MAX_U32 = 0xffff_ffff;

export interface Limits {
  /** Handles and created programs, over all of a message's executions. */
  readonly outgoing: number;
  /** Of the payloads of one execution's sends. */
  readonly outgoingBytes: number;
  /** A program that holds more than this cannot add another. */
  readonly reservations: number;
  readonly memoryPages: number;
}

export const messageLimits: Limits = {
  outgoing: 1024,
  outgoingBytes: 64 * 2 ** 20,
  reservations: 256,
  memoryPages: 32_768,
};

export const queryLimits: Limits = { outgoing: 0, outgoingBytes: 0, reservations: 0, memoryPages: 512 };

/** The gas that is locked to hold something for `blocks`, with one block to spare. */
export const holdingCost = (perBlock: number, blocks: number): number => perBlock * Math.min(blocks + 1, MAX_U32);
