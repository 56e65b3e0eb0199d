import { base58 } from '@scure/base';
import { toChainAction } from '../chain/actions.js';
import { joined, showAction } from '../chain/show-action.js';
import type { Receipt, Resume } from '../logic/receipts.js';
import { showBytes } from '../logic/show.js';

export function receiptLines({ receiver, after, actions, refundTo, yieldDataId }: Receipt, position: number): string[] {
  const heading = [
    `#${position} to ${receiver}`,
    after.length > 0 && `after ${after.map((index) => `#${index}`).join(' and ')}`,
    yieldDataId && `once ${base58.encode(yieldDataId)} is resumed`,
    refundTo && `refunds to ${refundTo}`,
  ];
  return [joined(heading), ...actions.map((action) => `   ${showAction(toChainAction(action))}`)];
}

export function resumeLine({ dataId, data }: Resume): string {
  return `${base58.encode(dataId)} with ${showBytes(data)}`;
}
