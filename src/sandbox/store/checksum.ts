import { createHash } from 'node:crypto';

export const CHECKSUM_SIZE = 8;

/** The start of the bytes' SHA-256. */
export function checksum(bytes: Uint8Array): Buffer {
  return createHash('sha256').update(bytes).digest().subarray(0, CHECKSUM_SIZE);
}
