import { protocolVersions } from '../versions.js';
import { join } from './check.js';
import { ScheduleError, type ScheduleProblem } from './schedule-error.js';
import { between, describe, isRecord, printable, Refusal } from './values.js';

export interface Unwrapped {
  readonly config: unknown;
  /** Where in the input the config was. */
  readonly path: string;
  readonly protocolVersion?: number;
  readonly problems: readonly ScheduleProblem[];
}

/** Finds the config in JSON text, in a JSON-RPC reply, or in the result of `EXPERIMENTAL_protocol_config`. */
export function unwrap(json: unknown): Unwrapped {
  let value = typeof json === 'string' ? parseText(json) : json;
  let path = '';
  if (isRecord(value) && ('jsonrpc' in value || 'result' in value)) {
    if (value.error !== undefined && value.error !== null) {
      const reason = isRecord(value.error) ? (value.error.data ?? value.error.message) : value.error;
      throw new ScheduleError([{ path: 'error', message: `the node replied with an error: ${describe(reason)}` }]);
    }
    [value, path] = [value.result, 'result'];
  }
  if (!isRecord(value) || !('runtime_config' in value || 'protocol_version' in value)) {
    return { config: value, path, problems: [] };
  }

  if (value.format !== undefined && value.format !== 1) {
    const message = `this gasworks reads format 1, not ${describe(value.format)}; a later release may have written the file`;
    throw new ScheduleError([{ path: join(path, 'format'), message }]);
  }
  const found = { config: value.runtime_config, path: join(path, 'runtime_config') };
  if (value.protocol_version === undefined) return { ...found, problems: [] };
  const version = between(Math.min(...protocolVersions), Math.max(...protocolVersions))(value.protocol_version);
  if (!(version instanceof Refusal)) return { ...found, protocolVersion: version, problems: [] };
  const message = `${version.message}; to use these figures on a supported version, pass runtime_config alone`;
  return { ...found, problems: [{ path: join(path, 'protocol_version'), message }] };
}

function parseText(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new ScheduleError([{ path: '', message: `the text is not JSON: ${printable((error as Error).message)}` }]);
  }
}
