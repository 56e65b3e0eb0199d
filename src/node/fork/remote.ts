import { setTimeout as sleep } from 'node:timers/promises';
import * as v from 'valibot';
import { isJsonObject } from '../../support/json.js';
import { Cache } from './cache.js';
import { ForkError } from './error.js';
import { Failure, wrongAnswer } from './failures.js';
import type { Source } from './options.js';
import { post, type Call } from './rpc.js';

export interface Request<Value> extends Call {
  /** As in "cannot read the account alice.near". */
  readonly what: string;
  readonly schema: v.GenericSchema<unknown, Value>;
  /** Says what is wrong with an answer of the right shape, if anything is. */
  readonly flaw?: (value: Value) => string | undefined;
  /** A way round any failure of this request. */
  readonly advice?: string;
}

/** In milliseconds. */
const FIRST_PAUSE = 250;
const LONGEST_PAUSE = 8000;

/** A server behind its cache. Only an answer that has passed every check is kept, and it is checked again when read. */
export class Remote {
  readonly cache: Cache | undefined;

  constructor(readonly source: Source) {
    this.cache = source.cacheDir === undefined ? undefined : new Cache(source.cacheDir);
  }

  async read<Value>(block: string, request: Request<Value>): Promise<Value> {
    const known = await this.recall(block, request);
    if (known !== undefined) return known;
    const { raw, value } = await this.fetch(request);
    await this.cache?.put(block, request, raw);
    return value;
  }

  /** `absence` is the one error by which a node says that the thing did not exist at that block. */
  async find<Value>(block: string, absence: string, request: Request<Value>): Promise<Value | undefined> {
    const { schema, flaw } = request;
    const value = await this.read<Value | null>(block, {
      ...request,
      absence,
      schema: v.nullable(schema),
      flaw: (found) => (found === null ? undefined : flaw?.(found)),
    });
    return value ?? undefined;
  }

  /** From the cache alone. */
  async recall<Value>(block: string, request: Request<Value>): Promise<Value | undefined> {
    const raw = await this.cache?.get(block, request);
    const value = raw === undefined ? undefined : check(raw, request);
    return value instanceof Failure ? undefined : value;
  }

  /** From the server alone. */
  async fetch<Value>(request: Request<Value>): Promise<{ raw: unknown; value: Value }> {
    for (let tries = 1; ; tries++) {
      const raw = await post(this.source, request);
      const value = raw instanceof Failure ? raw : check(raw, request);
      if (!(value instanceof Failure)) return { raw, value };
      if (!value.mayPass || tries > this.source.retries) throw this.refusal(request, value, tries);
      // Parallel test processes fail together, and must not all come back together.
      const backoff = Math.min(FIRST_PAUSE * 2 ** (tries - 1), LONGEST_PAUSE) * (1 - Math.random() / 4);
      await sleep(Math.max(backoff, value.pause));
    }
  }

  private refusal({ what, advice }: Omit<Request<unknown>, 'flaw'>, failure: Failure, tries: number): ForkError {
    const place = `${new URL(this.source.url).origin}${tries > 1 ? `, in ${tries} tries` : ''}`;
    return new ForkError(
      [`Cannot read ${what} from ${place}: ${failure.reason}`, failure.advice, advice].filter(Boolean).join('. '),
    );
  }
}

function check<Value>(raw: unknown, { schema, flaw }: Request<Value>): Value | Failure {
  const parsed = v.safeParse(schema, raw, { abortEarly: true });
  // Valibot's own message quotes the value, which a server may have filled with our secrets.
  const problem = parsed.success
    ? flaw?.(parsed.output)
    : isJsonObject(raw)
      ? `its ${v.getDotPath(parsed.issues[0])} is missing or malformed`
      : 'it is not an object';
  return problem === undefined ? (parsed.output as Value) : wrongAnswer(problem);
}
