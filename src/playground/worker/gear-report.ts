import { ReplyCode, type Message, type Report as BlockReport, type Trace, type TraceStatus } from '../../gear/index.js';
import type { Report, Row, Status } from '../protocol.js';
import { showBytes } from './text.js';

const STATUSES: Readonly<Record<TraceStatus, readonly [Status, string?]>> = {
  succeeded: ['succeeded'],
  failed: ['failed'],
  delivered: ['succeeded', 'Delivered'],
  notExecuted: ['failed', 'Not executed'],
  expired: ['failed', 'Expired'],
  waiting: ['pending', 'Waits to be woken'],
  postponed: ['pending', 'Postponed to the next block'],
  queued: ['pending', 'Queued for the next block'],
  delayed: ['pending', 'Delayed until a later block'],
  inMailbox: ['pending', 'In the mailbox'],
};

export function reportTrace(trace: Trace): Report {
  const all = trace.flatten();
  const depths = new Map([[trace, 0]]);
  for (const each of all) for (const child of each.children) depths.set(child, depths.get(each)! + 1);
  const rows = all.map((each) => rowOf(each, depths.get(each)!));
  const [status, note] = STATUSES[trace.status];
  const { reply } = trace;
  return {
    title: String(trace.message),
    status,
    isOpen: rows.some((row) => row.status === 'pending'),
    burntGas: trace.totalBurntGas,
    note: note && `${note}.`,
    value: reply?.reply?.code === ReplyCode.Manual ? showPayload(reply) : undefined,
    error: trace.error?.reason,
    logs: all.flatMap(({ debug }) => debug),
    rows,
  };
}

export function reportBlocks(title: string, { turns, toUsers, debug }: BlockReport, height: number): Report {
  const arrivals = toUsers.map(
    (message) => ({ message, status: 'delivered', burntGas: 0n, error: undefined }) as const,
  );
  return {
    title,
    status: 'succeeded',
    burntGas: turns.reduce((sum, { burntGas }) => sum + burntGas, 0n),
    note: `The chain reached height ${height}.`,
    logs: debug,
    rows: [...turns, ...arrivals].map((each) => rowOf(each, 0)),
  };
}

function rowOf(turn: Pick<Trace, 'message' | 'status' | 'burntGas' | 'error'>, depth: number): Row {
  const [status, note] = STATUSES[turn.status];
  const notes = [note, turn.error?.reason].filter((each) => each !== undefined);
  return { depth, title: String(turn.message), status, burntGas: turn.burntGas, notes };
}

function showPayload(message: Message): string {
  try {
    return showValue(message.decoded);
  } catch {
    // It has no type, or does not fit it.
    return showBytes(message.payload);
  }
}

export function showValue(value: unknown): string {
  const plain = (_: string, item: unknown): unknown =>
    typeof item === 'bigint' ? String(item) : item instanceof Uint8Array ? showBytes(item) : item;
  return JSON.stringify(value ?? null, plain, 2);
}
