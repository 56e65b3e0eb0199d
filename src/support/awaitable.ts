export type Awaitable<T> = T | PromiseLike<T>;

export function isPending<T>(value: Awaitable<T>): value is PromiseLike<T> {
  return typeof value === 'object' && typeof (value as Partial<PromiseLike<T>> | null)?.then === 'function';
}

/** Goes on at once with a plain value, so that one body serves callers that wait and callers that cannot. */
export function andThen<T, R>(value: Awaitable<T>, next: (value: T) => Awaitable<R>): Awaitable<R> {
  return isPending(value) ? Promise.resolve(value).then(next) : next(value);
}

/** For a caller that cannot wait. `source` names what answered. */
export function settled<T>(value: Awaitable<T>, source: string): T {
  if (!isPending(value)) return value;
  // Nobody will look at it, and its failure must not end the process.
  value.then(undefined, () => {});
  throw new TypeError(`${source} answered with a promise, which only Engine.runAsync can wait for`);
}
