// How blocks begin and end. A user's call belongs to the open block, whose queue has usually not run yet: until it
// does, `state.height` is still that of the block before.
import { messageIdFromUser, type ActorId, type MessageId } from '../ids.js';
import { BLOCK_MILLISECONDS } from './constants.js';
import type { State } from './state.js';

/** The height of the open block. */
export const openHeight = ({ height, hasRun }: State): number => (hasRun ? height : height + 1);

export function advance(state: State, blocks: number): void {
  state.height += blocks;
  state.timestamp += blocks * BLOCK_MILLISECONDS;
}

export function closeBlocks(state: State, blocks: number): void {
  state.openBlock += blocks;
  state.blockNonce = 0;
  state.hasRun = false;
}

/** Lets blocks pass without running their tasks or their queue. */
export function skipBlocks(state: State, blocks: number): void {
  advance(state, blocks);
  closeBlocks(state, blocks);
  markOverdue(state);
}

/** After a jump in height, so that the tasks that were passed over run late rather than never. */
export function markOverdue(state: State): void {
  const first = state.agenda.nextFrom(0);
  state.overdueSince = first <= state.height ? first : undefined;
}

/** gtest's nonce and the pallet's both move past the one that is used, so that no id is given twice. */
export function takeMessageId(state: State, user: ActorId, nonce: number): MessageId {
  state.blockNonce = nonce + 1;
  state.nonce = Math.max(state.nonce, nonce + 1);
  return messageIdFromUser(state.openBlock, user, nonce);
}
