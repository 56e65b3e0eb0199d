import { fileError } from '../node/files.js';
import { printable } from '../support/show.js';

/** Writes lines to standard output and waits until they have left. Returns false once the reader has gone. */
export async function print(lines: readonly string[]): Promise<boolean> {
  const error = await write(process.stdout, lines);
  if (!error) return true;
  if (error.code === 'EPIPE' || error.code === 'ERR_STREAM_DESTROYED') return false;
  throw fileError('standard output', error);
}

/** Writes lines to standard error. If that fails, there is nowhere left to say so. */
export async function printAside(lines: readonly string[]): Promise<void> {
  await write(process.stderr, lines);
}

export function complain(message: string): Promise<void> {
  return printAside([`gasworks: ${message}`]);
}

// Every line that we show passes through here, so no caller can forget to make it printable.
function write(
  stream: NodeJS.WriteStream,
  lines: readonly string[],
): Promise<NodeJS.ErrnoException | null | undefined> {
  return new Promise((resolve) => stream.write(lines.map((line) => `${printable(line)}\n`).join(''), resolve));
}

/** For any exception but an `InputError`. */
export function describeFault(error: unknown): string {
  return `engine fault: ${error instanceof Error ? error.message : String(error)}`;
}
