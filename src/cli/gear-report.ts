// What came of `gear run`, for a person or as JSON.
import { bytesToHex } from '@noble/hashes/utils.js';
import { replyCodeToHex } from '../gear/messages.js';
import { MetadataError, type PayloadCodec } from '../gear/meta/metadata.js';
import type { Message } from '../gear/system/message.js';
import type { Trace } from '../gear/system/trace.js';
import { withThousands } from '../support/show.js';

export interface StateRead {
  readonly payload: Uint8Array;
  readonly codec: PayloadCodec | undefined;
}

export function reportLines(traces: readonly Trace[], state: StateRead | undefined): string[] {
  const total = traces.reduce((sum, { totalBurntGas }) => sum + totalBurntGas, 0n);
  const lines = traces.flatMap((trace) => [...String(trace).split('\n'), '']);
  if (state) {
    const { payload, decoded } = payloadJson(state.payload, state.codec);
    lines.push(`State  ${decoded === undefined ? payload : stringify(decoded)}`);
  }
  return [...lines, `Gas    ${withThousands(total)} burnt`];
}

export function reportJson(traces: readonly Trace[], state: StateRead | undefined): string {
  const messages = traces.map((trace) => ({
    ...traceJson(trace),
    totalBurntGas: trace.totalBurntGas,
    reply: trace.reply ? messageJson(trace.reply) : null,
    // Flat, since a tree can be deeper than a parser allows.
    caused: trace
      .flatten()
      .flatMap(({ message, children }) => children.map((child) => ({ cause: message.id, ...traceJson(child) }))),
  }));
  return stringify({ messages, state: state && payloadJson(state.payload, state.codec) });
}

function traceJson({ message, status, burntGas, error, debug }: Trace): object {
  return { ...messageJson(message), status, burntGas, error: error?.reason, debug };
}

function messageJson({ id, kind, source, destination, payload, codec, value, reply }: Message): object {
  const replyCode = reply && replyCodeToHex(reply.code);
  return { id, kind, source, destination, ...payloadJson(payload, codec), value, replyCode };
}

/** A program may send what its metadata does not declare, and that is then shown only as bytes. */
function payloadJson(bytes: Uint8Array, codec: PayloadCodec | undefined): { payload: string; decoded?: unknown } {
  const payload = `0x${bytesToHex(bytes)}`;
  try {
    return { payload, decoded: codec?.decode(bytes) };
  } catch (error) {
    if (error instanceof MetadataError) return { payload };
    throw error;
  }
}

function stringify(json: unknown): string {
  return JSON.stringify(json, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
}
