// Gear's results, as tools/reference/gear/src/report.rs prints them.
import { bytesToHex } from '@noble/hashes/utils.js';
import type { BlockResult, ChainMessage, MessageStatus } from '../gear/chain/results.js';
import type { Code, EntryPoint } from '../gear/code/code.js';
import type { Id } from '../gear/ids.js';
import { replyCodeToHex } from '../gear/messages.js';
import type { JsonObject } from './near-reply.js';

/** The driver lists only the entry points that take messages, in this order. */
const EXPORT_NAMES: readonly (readonly [EntryPoint, string])[] = [
  ['init', 'Init'],
  ['handle', 'Handle'],
  ['handle_reply', 'Reply'],
  ['handle_signal', 'Signal'],
];

export const idJson = (id: Id): string => id.slice(2);

export function codeJson({ instrumented, exports, staticPages, stackEnd, sectionSizes }: Code): JsonObject {
  const { code, data, global, table, element, type } = sectionSizes;
  return {
    instrumentedLength: instrumented.length,
    exports: EXPORT_NAMES.filter(([entry]) => exports.includes(entry)).map(([, name]) => name),
    staticPages,
    stackEnd: stackEnd ?? null,
    sections: { code, data, global, table, element, type },
  };
}

/** Undefined for a block in which the driver sees nothing happen. */
export function blockJson({ height, results, toUsers }: BlockResult): JsonObject | undefined {
  const burned = new Map<Id, number>();
  const debug: string[] = [];
  for (const { message, status, gasBurned, debug: lines } of results) {
    for (const line of lines) debug.push(line);
    if (status !== 'postponed' && status !== 'expired')
      burned.set(message.id, (burned.get(message.id) ?? 0) + gasBurned);
  }
  if (burned.size === 0 && toUsers.length === 0 && debug.length === 0) return undefined;

  const gasBurned: Record<string, string> = Object.create(null);
  for (const id of [...burned.keys()].sort()) gasBurned[idJson(id)] = String(burned.get(id));
  const idsOf = (wanted: MessageStatus): string[] =>
    results
      .filter(({ status }) => status === wanted)
      .map(({ message }) => idJson(message.id))
      .sort();
  return {
    height,
    gasBurned,
    succeeded: idsOf('succeeded'),
    failed: idsOf('failed'),
    notExecuted: idsOf('notExecuted'),
    toUsers: toUsers.map(messageJson),
    debug,
  };
}

function messageJson({ id, source, destination, payload, reply }: ChainMessage): JsonObject {
  return {
    id: idJson(id),
    from: idJson(source),
    to: idJson(destination),
    payload: bytesToHex(payload),
    replyTo: reply ? idJson(reply.to) : null,
    replyCode: reply ? replyCodeToHex(reply.code) : null,
  };
}
