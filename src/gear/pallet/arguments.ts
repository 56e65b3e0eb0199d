// Checks on what callers pass to a `Pallet`, who may have no compiler to make them.
import { checkedGas, checkedId, checkedPayload, checkedValue, checkFields, refuse } from '../chain/arguments.js';
import { BLOCK_ALLOWANCE, MAX_GAS_LIMIT } from '../chain/constants.js';
import { Code } from '../code/code.js';
import type { Id } from '../ids.js';
import type { CheckedContent, Order } from './calls.js';
import type { Content, GasQuery, GasTarget, RunOptions, Terms } from './types.js';

export const CONTENT = ['from', 'payload', 'value'];
export const TERMS = [...CONTENT, 'gasLimit', 'keepAlive'];

export function checkedFlag(name: string, flag: unknown): boolean {
  return typeof flag === 'boolean' ? flag : refuse(name, 'true or false', flag);
}

export function optionalId(name: string, id: unknown): Id | undefined {
  return id === undefined ? undefined : checkedId(name, id);
}

export function checkedCode(code: unknown): Code | Uint8Array {
  return code instanceof Code || code instanceof Uint8Array ? code : refuse('code', 'a Code or a Uint8Array', code);
}

export function checkedContent({ from, payload, value = 0n }: Content): CheckedContent {
  return { from: checkedId('from', from), payload: checkedPayload(payload), value: checkedValue(value) };
}

export function checkedOrder(terms: Terms): Order {
  const { gasLimit = MAX_GAS_LIMIT, keepAlive = true } = terms;
  return {
    ...checkedContent(terms),
    gasLimit: checkedGas('gasLimit', gasLimit),
    keepAlive: checkedFlag('keepAlive', keepAlive),
  };
}

/** A node gives the queue what the block's calls have left of its weight, and here calls weigh nothing. */
export function allowanceOf(options: RunOptions): number {
  checkFields(options, ['maxGas']);
  const { maxGas = BLOCK_ALLOWANCE } = options;
  return Math.min(checkedGas('maxGas', maxGas), BLOCK_ALLOWANCE);
}

export function checkedTarget(query: GasQuery): GasTarget {
  const takes = (field: string): void =>
    checkFields(query, ['kind', field, ...CONTENT, 'allowOtherPanics', 'allowance']);
  switch (query?.kind) {
    case 'upload':
      takes('code');
      return { kind: 'upload', code: checkedCode(query.code) };
    case 'create':
      takes('codeId');
      return { kind: 'create', codeId: checkedId('codeId', query.codeId) };
    case 'handle':
      takes('to');
      return { kind: 'handle', to: checkedId('to', query.to) };
    case 'reply':
      takes('replyTo');
      return { kind: 'reply', replyTo: checkedId('replyTo', query.replyTo) };
    default:
      return refuse('kind', "'upload', 'create', 'handle' or 'reply'", (query as Partial<GasTarget> | undefined)?.kind);
  }
}
