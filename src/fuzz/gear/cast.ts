import { ID_LENGTH, idFromBytes, type ActorId } from '../../gear/ids.js';

export const USERS = ['alice', 'bob'];
export const PROGRAMS = ['first', 'second'];

/** The id that a short name stands for in a case. */
export function actorId(name: string): ActorId {
  return idFromBytes(Uint8Array.from({ length: ID_LENGTH }, (_, at) => name.charCodeAt(at) || 0));
}
