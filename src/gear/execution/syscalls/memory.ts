import { ReplyCode } from '../../messages.js';
import { failure } from '../errors.js';
import { syscall, type SyscallContext } from '../syscall.js';

const NO_ROOM = -1;
const FREED = 0;
const NOT_FREED = 1;

function checkPage({ execution }: SyscallContext, page: number): void {
  if (page > 0xffff) execution.end(failure(ReplyCode.Trap, `No memory has a page ${page} to free`));
}

export const memorySyscalls = [
  syscall({
    name: 'alloc',
    params: ['pages: pageCount'],
    returns: true,
    weight: 'alloc',
    run({ heap, memory }, pages) {
      const start = heap.findRoom(pages);
      if (start === undefined || pages === 0) return start ?? NO_ROOM;
      if (!memory.growTo(start + pages)) return NO_ROOM;
      heap.add(start, start + pages);
      return start;
    },
  }),
  syscall({
    name: 'free',
    params: ['page: page'],
    returns: true,
    weight: 'free',
    run(call, page) {
      checkPage(call, page);
      return call.heap.remove(page, page + 1) ? FREED : NOT_FREED;
    },
  }),
  syscall({
    name: 'free_range',
    params: ['first: page', 'last: page'],
    returns: true,
    weight: 'freeRange',
    run(call, first, last) {
      const { heap, execution } = call;
      checkPage(call, Math.max(first, last));
      if (first > last) return NOT_FREED;
      const fee = (last - first + 1) * execution.schedule.syscallWeights.freeRangePerPage;
      execution.funds.requireFee(fee);
      if (first < heap.start || last >= heap.end) return NOT_FREED;
      execution.funds.payFee(fee);
      heap.remove(first, last + 1);
      return FREED;
    },
  }),
];
