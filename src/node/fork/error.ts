/** A fork could not read its network. The chain is as it was before the call, which can be made again. */
export class ForkError extends Error {
  override readonly name = 'ForkError';
}
