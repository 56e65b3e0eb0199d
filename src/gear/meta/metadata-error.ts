/** Metadata, a value or a payload cannot be used. The message is one line that names the place and the cause. */
export class MetadataError extends Error {
  override readonly name = 'MetadataError';
}
