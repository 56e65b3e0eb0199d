/** Something that a user supplied cannot be used. The message is one line that names the cause. */
export class InputError extends Error {
  override readonly name: string = 'InputError';
}

/** Puts `place`, such as a file's name, before an `InputError`'s message. Any other error passes unchanged. */
export function withPlace(place: string, error: unknown): unknown {
  return error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
}

/** Runs `read`, and names `place` if it refuses its input. */
export function reading<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw withPlace(place, error);
  }
}

/** Quotes a user's text for a message, cut short so that the cause stays in view. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 70 ? `${text.slice(0, 67)}...` : text);
}
