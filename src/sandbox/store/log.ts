/*
 * An append-only file: a line that gives the format, and then frames. A frame is its payload's length, that length with
 * every bit flipped, the payload's checksum and the payload. The flipped copy tells a frame that a kill cut short, which
 * was never acknowledged, from one whose length is damaged, behind which there may be more.
 */
import * as fs from 'node:fs';
import { InputError } from '../../support/input-error.js';
import { writeWhole } from '../home/files.js';
import { CHECKSUM_SIZE, checksum } from './checksum.js';

/** Covers all of data/. */
const FORMAT = 1;
const HEADER_SIZE = 8 + CHECKSUM_SIZE;

/** Changes nothing, and is safe while a server appends. Returns where the last whole frame ends. */
export function readLog(path: string, visit: (payload: Buffer) => void): number {
  const file = fs.openSync(path, 'r');
  try {
    const { size } = fs.fstatSync(file);
    const read = (at: number, length: number): Buffer => {
      const bytes = Buffer.allocUnsafe(Math.min(length, size - at));
      return bytes.subarray(0, fs.readSync(file, bytes, 0, bytes.length, at));
    };
    for (let at = checkFormat(read(0, 64)); ;) {
      const header = read(at, HEADER_SIZE);
      if (header.length < HEADER_SIZE) return at;
      const length = header.readUInt32LE(0);
      if (~length !== header.readInt32LE(4)) {
        // A loss of power can leave a file longer, with nothing in the new part.
        if (read(at, size).every((byte) => byte === 0)) return at;
        throw damagedAt(at);
      }
      const payload = read(at + HEADER_SIZE, length);
      if (payload.length < length) return at;
      if (!checksum(payload).equals(header.subarray(8))) throw damagedAt(at);
      visit(payload);
      at += HEADER_SIZE + length;
    }
  } finally {
    fs.closeSync(file);
  }
}

/** Returns the length of the first line. */
function checkFormat(start: Buffer): number {
  const [line, format] = /^gasworks chain log, format (\d+)\n/.exec(start.toString('latin1')) ?? [];
  if (line === undefined) throw new InputError('is not a gasworks chain log');
  if (Number(format) === FORMAT) return line.length;
  throw new InputError(`has format ${format}, and this gasworks reads format ${FORMAT}; upgrade gasworks`);
}

function damagedAt(position: number): InputError {
  const advice = `restore a copy, or cut it to ${position} bytes to keep the blocks before that`;
  return new InputError(`is damaged at byte ${position}, and has been left as it is; ${advice}`);
}

export function createLog(path: string): void {
  writeWhole(path, `gasworks chain log, format ${FORMAT}\n`);
}

export class LogWriter {
  private readonly file: number;
  /** Whether there may be a part of a frame past `end`. */
  private isTorn = true;
  private isSynced = true;

  constructor(
    path: string,
    private end: number,
  ) {
    this.file = fs.openSync(path, 'r+');
    this.dropTornFrame();
  }

  /** Once this returns, the frame outlives the process. If it throws, the log is as it was. */
  append(payload: Buffer): void {
    const header = Buffer.alloc(HEADER_SIZE);
    header.writeUInt32LE(payload.length, 0);
    header.writeInt32LE(~payload.length, 4);
    checksum(payload).copy(header, 8);
    const frame = Buffer.concat([header, payload]);

    this.dropTornFrame();
    // The lock does not reach another machine or container that shares the folder.
    if (fs.fstatSync(this.file).size !== this.end) throw new Error('another program has changed it');
    this.isTorn = true;
    for (let done = 0; done < frame.length;)
      done += fs.writeSync(this.file, frame, done, frame.length - done, this.end + done);
    this.end += frame.length;
    this.isTorn = this.isSynced = false;
  }

  /** Makes every frame outlive a loss of power too. That takes longer than a transaction, so it waits for a lull. */
  sync(): void {
    if (!this.isSynced) fs.fdatasyncSync(this.file);
    this.isSynced = true;
  }

  close(): void {
    try {
      this.sync();
    } finally {
      fs.closeSync(this.file);
    }
  }

  private dropTornFrame(): void {
    if (this.isTorn) fs.ftruncateSync(this.file, this.end);
    this.isTorn = false;
  }
}
