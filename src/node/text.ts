import { InputError } from '../support/input-error.js';

export interface Line {
  /** Counted from 1, as an editor does. */
  readonly number: number;
  readonly text: string;
}

const LINE_FEED = 0x0a;

/** Decodes a whole file, with every line ending as `\n`. */
export function decodeText(bytes: Uint8Array): string {
  const decoder = new LineDecoder(Infinity);
  return [...decoder.write(bytes), ...decoder.end()].map((line) => line.text).join('\n');
}

/**
 * Turns bytes into lines, however the text was saved: UTF-8, or UTF-16 in either order; with a byte-order mark or
 * without; with LF, CRLF or CR. Anything else is refused, because a guessed code page would change the user's data.
 */
export class LineDecoder {
  #decoder: TextDecoder | undefined;
  /** The first bytes, until there are enough to tell the encoding. */
  #head: Uint8Array = new Uint8Array();
  #line = '';
  #lineNumber = 1;
  #afterCarriageReturn = false;

  constructor(private readonly lineLimit: number) {}

  *write(chunk: Uint8Array): Generator<Line> {
    if (this.#decoder) return yield* this.#decodeLines(chunk);
    this.#head = this.#head.length === 0 ? chunk : Buffer.concat([this.#head, chunk]);
    if (this.#head.length >= 4) yield* this.#start();
  }

  /** Yields what follows the last line ending, even if that is empty. */
  *end(): Generator<Line> {
    if (!this.#decoder) yield* this.#start();
    yield* this.#split(this.#decode(new Uint8Array(), false));
    yield this.#takeLine();
  }

  #start(): Generator<Line> {
    this.#decoder = new TextDecoder(encodingOf(this.#head), { fatal: true });
    return this.#decodeLines(this.#head);
  }

  /** A line at a time, so that an error can name the line and the lines before it are not lost. */
  *#decodeLines(bytes: Uint8Array): Generator<Line> {
    for (let start = 0; start < bytes.length;) {
      const end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
      yield* this.#split(this.#decode(bytes.subarray(start, end), true));
      start = end;
    }
  }

  #decode(bytes: Uint8Array, stream: boolean): string {
    try {
      return this.#decoder!.decode(bytes, { stream });
    } catch {
      const encoding = this.#decoder!.encoding.toUpperCase();
      throw new InputError(`line ${this.#lineNumber} is not ${encoding} text; save the file as UTF-8`);
    }
  }

  *#split(text: string): Generator<Line> {
    if (text === '') return;
    const fresh = this.#afterCarriageReturn && text.startsWith('\n') ? text.slice(1) : text;
    this.#afterCarriageReturn = text.endsWith('\r');
    for (const [index, piece] of fresh.split(/\r\n?|\n/).entries()) {
      if (index > 0) yield this.#takeLine();
      this.#line += piece;
      if (this.#line.length > this.lineLimit) {
        throw new InputError(`line ${this.#lineNumber} is longer than the limit of ${this.lineLimit / 2 ** 20} MiB`);
      }
    }
  }

  #takeLine(): Line {
    // Files that were joined end to end carry a byte-order mark at each seam.
    const line = { number: this.#lineNumber++, text: this.#line.replace(/^\uFEFF/, '') };
    this.#line = '';
    return line;
  }
}

/** All our formats open with an ASCII character, so UTF-16 without a mark shows itself by a zero byte beside it. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if (first === 0 && second === 0x61 && third === 0x73 && fourth === 0x6d) {
    throw new InputError('is a WebAssembly binary, not text');
  }
  const isUtf32 = (first === 0xff && third === 0 && fourth === 0) || (first === 0 && second === 0 && third === 0xfe);
  if (isUtf32) throw new InputError('is UTF-32 text; save the file as UTF-8');
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return 'utf-8';
}
