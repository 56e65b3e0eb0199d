// A name stands for the id that holds its bytes, padded with zeros, so an id can be shown by name with no register.
import { quote } from '../../support/input-error.js';
import { checkedId } from '../chain/arguments.js';
import { ChainError } from '../chain/chain-error.js';
import { ID_LENGTH, idFromBytes, idToBytes, SYSTEM_ID, type ActorId } from '../ids.js';
import { textOf } from './payloads.js';

/** A name of up to 32 bytes, an id as "0x" and 64 hex digits, or a `Program`. */
export type Actor = string | { readonly id: ActorId };

/** The id of a user or a program, such as a typed payload needs. */
export function actorId(actor: Actor): ActorId {
  if (typeof actor !== 'string') return checkedId('an actor that is not a name', actor?.id ?? actor);
  if (/^0x/i.test(actor)) return checkedId('an id', actor);
  const name = new TextEncoder().encode(actor);
  if (name.length === 0 || name.length > ID_LENGTH) {
    const wanted = `a name of 1 to ${ID_LENGTH} bytes nor "0x" and 64 hex digits`;
    throw new ChainError('InvalidArgument', `${quote(actor)} is neither ${wanted}`);
  }
  const id = new Uint8Array(ID_LENGTH);
  id.set(name);
  return idFromBytes(id);
}

/** The name that an id stands for, or else its two ends. */
export function showActor(id: ActorId): string {
  if (id === SYSTEM_ID) return '(system)';
  const name = textOf(idToBytes(id))?.replace(/\0+$/, '');
  return name !== undefined && /^[\p{L}\p{N}][\p{L}\p{N} ._-]*$/u.test(name) ? name : shortId(id);
}

/** The chain knows only ids. Any that stands for a name is shown as that name, and the others stay whole. */
export function withNames(error: unknown): unknown {
  if (!(error instanceof ChainError) || error.kind === 'InvalidArgument') return error;
  const message = error.message.replace(/0x[\da-f]{64}/g, (id) => {
    const shown = showActor(id as ActorId);
    return shown === shortId(id) ? id : shown;
  });
  return message === error.message ? error : new ChainError(error.kind, message);
}

export const shortId = (id: string): string => `${id.slice(0, 8)}..${id.slice(-4)}`;
