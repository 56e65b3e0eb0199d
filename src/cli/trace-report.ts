// Host calls for a person to read, one on each line.
import { formatGas, showBytes } from '../logic/show.js';
import { encodeUtf8 } from '../logic/text.js';
import type { HostCallTrace, TracedValue } from '../logic/trace.js';
import { withThousands } from '../support/show.js';
import { U64_MAX } from '../support/u64.js';

/** A contract can make millions of host calls. This many are kept from its start, and as many from its end. */
const KEPT_CALLS = 5000;
const GAS_WIDTH = 15;

export class TraceReport {
  readonly #first: string[] = [];
  /** A ring. */
  readonly #last: string[] = [];
  #later = 0;

  readonly add = (hostCall: HostCallTrace): void => {
    if (this.#first.length < KEPT_CALLS) this.#first.push(lineOf(hostCall));
    else this.#last[this.#later++ % KEPT_CALLS] = lineOf(hostCall);
  };

  lines(): string[] {
    if (this.#first.length === 0) return ['No host calls'];
    const oldest = this.#later % KEPT_CALLS;
    const leftOut = this.#later - this.#last.length;
    return [
      row('Total burnt', 'This call', 'Host call'),
      ...this.#first,
      ...(leftOut > 0 ? [row('', '', `... ${withThousands(leftOut)} left out`)] : []),
      ...this.#last.slice(oldest),
      ...this.#last.slice(0, oldest),
    ];
  }
}

function row(total: string, own: string, text: string): string {
  return `${total.padStart(GAS_WIDTH)} ${own.padStart(GAS_WIDTH)}  ${text}`;
}

function lineOf({ name, args, result, error, burntGas, totalBurntGas }: HostCallTrace): string {
  const shownArgs = Object.entries(args).map(([param, value]) => `${param}: ${showValue(value)}`);
  const ending = error ? ` failed: ${error.kind}` : result === undefined ? '' : ` -> ${showNumber(result)}`;
  return row(formatGas(totalBurntGas), formatGas(burntGas), `${name}(${shownArgs.join(', ')})${ending}`);
}

function showValue(value: TracedValue): string {
  if (typeof value === 'bigint') return showNumber(value);
  if (typeof value === 'string') return showBytes(encodeUtf8(value));
  if (value instanceof Uint8Array) return showBytes(value);
  if ('pointer' in value) return `${showNumber(value.length)} unread bytes at ${showNumber(value.pointer)}`;
  return `r[${showNumber(value.register)}]${value.value ? ` = ${showBytes(value.value)}` : ''}`;
}

/** near-sdk counts its registers down from 2^64 - 1, which also stands for "none". */
function showNumber(value: bigint): string {
  const below = U64_MAX - value;
  if (below < 0n || below > 99n) return String(value);
  return below === 0n ? 'MAX' : `MAX-${below}`;
}
