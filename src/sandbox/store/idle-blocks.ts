// The latest blocks in which nothing happened, in a ring of slots, so that a chain left running does not fill the disk.
import * as fs from 'node:fs';
import type { BlockRecord } from '../ledger.js';
import { CHECKSUM_SIZE, checksum } from './checksum.js';

export const IDLE_BLOCKS_KEPT = 2048;

/** The offsets in a slot. Numbers are little-endian. */
const AT = { height: 0, timestamp: 8, epochHeight: 16, totalSupply: 24, hash: 48, previousHash: 80, checksum: 112 };
const SLOT_SIZE = AT.checksum + CHECKSUM_SIZE;

/** By slot. One that is damaged is undefined: it held no state, and the log does not depend on it. */
export function readIdleBlocks(path: string): (BlockRecord | undefined)[] {
  const ring = fs.existsSync(path) ? fs.readFileSync(path) : Buffer.alloc(0);
  const length = Math.min(Math.floor(ring.length / SLOT_SIZE), IDLE_BLOCKS_KEPT);
  return Array.from({ length }, (_, slot) => readSlot(ring.subarray(slot * SLOT_SIZE, (slot + 1) * SLOT_SIZE)));
}

function readSlot(slot: Buffer): BlockRecord | undefined {
  if (!checksum(slot.subarray(0, AT.checksum)).equals(slot.subarray(AT.checksum))) return undefined;
  const word = (at: number): bigint => slot.readBigUInt64LE(at);
  const id = (at: number): string => slot.toString('latin1', at, at + 32);
  const height = Number(word(AT.height));
  return {
    height,
    hash: id(AT.hash),
    previous: { height: height - 1, hash: id(AT.previousHash) },
    timestamp: word(AT.timestamp),
    epochHeight: Number(word(AT.epochHeight)),
    totalSupply: [0, 1, 2].reduce((sum, place) => sum + (word(AT.totalSupply + 8 * place) << BigInt(64 * place)), 0n),
    transactions: [],
    outcomes: [],
  };
}

export class IdleBlockWriter {
  private readonly file: number;
  private next: number;

  constructor(path: string, slots: readonly (BlockRecord | undefined)[]) {
    this.file = fs.openSync(path, fs.constants.O_RDWR | fs.constants.O_CREAT);
    const heights = slots.map((block) => block?.height ?? -1);
    this.next = heights.indexOf(Math.max(...heights)) + 1;
  }

  /** The block must be one higher than the block before it. */
  write(block: BlockRecord): void {
    const slot = Buffer.alloc(SLOT_SIZE);
    const word = (at: number, value: bigint): number => slot.writeBigUInt64LE(BigInt.asUintN(64, value), at);
    word(AT.height, BigInt(block.height));
    word(AT.timestamp, block.timestamp);
    word(AT.epochHeight, BigInt(block.epochHeight));
    for (const place of [0, 1, 2]) word(AT.totalSupply + 8 * place, block.totalSupply >> BigInt(64 * place));
    slot.write(block.hash, AT.hash, 'latin1');
    slot.write(block.previous!.hash, AT.previousHash, 'latin1');
    checksum(slot.subarray(0, AT.checksum)).copy(slot, AT.checksum);
    fs.writeSync(this.file, slot, 0, SLOT_SIZE, (this.next % IDLE_BLOCKS_KEPT) * SLOT_SIZE);
    this.next++;
  }

  close(): void {
    fs.closeSync(this.file);
  }
}
