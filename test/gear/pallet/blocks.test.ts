import assert from 'node:assert/strict';
import { messageIdFromUser, outgoingIdOf, reservationIdOf } from '../../../src/gear/ids.js';
import { waitThatExpires } from '../chain/puppet.js';
import { alice, bob, kinds, only, puppet, setUp } from './set-up.js';

const statuses = ({ results }) => results.map(({ status }) => status);
const waitOnce = (wait) => ({ op: 'everyOtherTime', inner: [{ op: 'remember' }, wait] });

describe("the pallet's blocks", () => {
  it('run the queue once each', () => {
    const { pallet, p, send, refuses } = setUp();
    send(p);
    assert.deepEqual([statuses(pallet.run()), pallet.blockNumber], [['succeeded'], 2]);
    assert.equal(send(p), messageIdFromUser(2, alice, 1));
    refuses('GearRunAlreadyInBlock', () => pallet.run());
    assert.deepEqual(pallet.finishBlock().events, []);
    assert.deepEqual([statuses(pallet.run()), pallet.blockNumber], [['succeeded'], 3]);
    assert.equal(pallet.runBlock().height, 4);
  });

  it('postpone a message that maxGas does not cover', () => {
    const { pallet, p, send } = setUp();
    send(p);
    const block = pallet.runBlock({ maxGas: 1e8 });
    assert.deepEqual([statuses(block), block.events], [['postponed'], []]);
    assert.deepEqual(statuses(pallet.runBlock({ maxGas: 1e15 })), ['succeeded']);
  });

  it('do not count for Gear if the queue was not run, though time passes and ids move on', () => {
    const { chain, pallet } = setUp();
    const { timestamp } = chain.state;
    assert.deepEqual(pallet.finishBlock().events, [{ kind: 'QueueNotProcessed' }]);
    assert.deepEqual([pallet.blockNumber, chain.state.timestamp], [1, timestamp + 3000]);
    assert.equal(pallet.nextMessageId(bob), messageIdFromUser(3, bob, 0));
  });

  it('pass without tasks or messages while the queue is paused', () => {
    const { chain, pallet, p, send, refuses } = setUp();
    send(p, waitOnce({ op: 'waitFor', blocks: 2 }));
    pallet.runBlock();
    pallet.setExecuteInherent(false);
    send(p, { op: 'panic' });
    refuses('MessageQueueProcessingDisabled', () => pallet.run());
    assert.deepEqual(pallet.runBlock(), { height: 3, results: [], toUsers: [], events: [] });
    assert.deepEqual([chain.runBlocks(1e9), chain.height], [[], 1e9 + 3]);
    pallet.setExecuteInherent(true);
    assert.deepEqual(statuses(pallet.runBlock()), ['failed', 'succeeded']);
  });

  it('can jump, and run the tasks that are then due without the queue', () => {
    const { pallet, p, send } = setUp();
    const id = send(p, waitOnce({ op: 'waitFor', blocks: 10 }));
    pallet.runBlock();
    pallet.setBlockNumber(11);
    assert.deepEqual(pallet.processTasks().events, []);
    pallet.setBlockNumber(4e9);
    assert.deepEqual(pallet.processTasks({ maxGas: 1e8 }).events, []);
    const events = [{ kind: 'MessageWoken', id, reason: 'WakeCalled' }];
    assert.deepEqual(pallet.processTasks(), { height: 4e9, results: [], toUsers: [], events });
    pallet.setBlockNumber(0);
    assert.deepEqual([statuses(pallet.runBlock()), pallet.blockNumber], [['succeeded'], 1]);
  });

  it('end at the last height', () => {
    const { pallet, refuses } = setUp();
    pallet.setBlockNumber(2 ** 32 - 2);
    pallet.runBlock();
    refuses('InvalidArgument', () => pallet.runBlock(), /next height/);
  });

  it("take a write from the allowance for a mailbox's task, which gtest's do not", () => {
    const leastFor = (runBlock) => {
      let [low, high] = [0, 1e10];
      while (high - low > 1) {
        const context = setUp();
        const gas = Math.floor((low + high) / 2);
        context.send(context.p, { op: 'send', target: bob });
        context.send(context.p);
        if (statuses(runBlock(context, gas)).includes('postponed')) low = gas;
        else high = gas;
      }
      return high;
    };
    const ours = leastFor(({ pallet }, maxGas) => pallet.runBlock({ maxGas }));
    assert.equal(ours - leastFor(({ chain }, allowance) => chain.runBlock({ allowance })), 1e8);
  });
});

describe("the events of the pallet's blocks", () => {
  it('sum up the queue, with a status only for what users sent', () => {
    const { pallet, p, q, send } = setUp();
    const ids = [
      send(p, { op: 'send', target: q }),
      send(p, { op: 'panic' }),
      send(q, { op: 'exit', target: bob }),
      send(q),
    ];
    const { events, results } = pallet.runBlock();
    assert.equal(results.length, 6);
    assert.deepEqual(events.at(-1), {
      kind: 'MessagesDispatched',
      total: 6,
      statuses: new Map(['Success', 'Failed', 'Success', 'NotExecuted'].map((status, i) => [ids[i], status])),
      stateChanges: new Set([p, q]),
    });
  });

  it('follow a message into a mailbox and out of it', () => {
    const { chain, pallet, p, send } = setUp();
    const id = outgoingIdOf(send(p, { op: 'send', target: bob }), 0);
    const sent = only(pallet.runBlock().events, 'UserMessageSent');
    assert.deepEqual(
      sent.map(({ message, expiration }) => [message.destination, expiration]),
      [
        [alice, undefined],
        [bob, 31],
      ],
    );
    chain.runBlocks(28);
    assert.deepEqual(pallet.runBlock().events[0], { kind: 'UserMessageRead', id, reason: 'OutOfRent' });
  });

  it('say why a message waits, until when, and whose gas it has', () => {
    const { pallet, p, q, send } = setUp();
    const inner = [{ op: 'waitFor', blocks: 7 }];
    const direct = send(p, waitThatExpires(4));
    const sender = send(p, { op: 'sendWithGas', target: q, gas: 5e9, inner });
    const reserver = send(p, { op: 'reserve', gas: 5e9, blocks: 9 }, { op: 'sendFromReservation', target: q, inner });
    const capped = send(p, { op: 'waitUpTo', blocks: 1e9 });
    const full = send(p, { op: 'waitUpTo', blocks: 5 });
    const waits = only(pallet.runBlock().events, 'MessageWaited');
    assert.deepEqual(
      waits.map(({ id, origin, reason }) => [id, origin, reason]),
      [
        [direct, undefined, 'WaitCalled'],
        [capped, undefined, 'WaitUpToCalled'],
        [full, undefined, 'WaitUpToCalledFull'],
        [outgoingIdOf(sender, 0), sender, 'WaitForCalled'],
        [outgoingIdOf(reserver, 0), reservationIdOf(reserver, 0), 'WaitForCalled'],
      ],
    );
    assert.deepEqual([waits[0].expiration, waits[3].expiration], [6, 9]);
  });

  it('say why a message leaves the waitlist', () => {
    const { pallet, p, q, send } = setUp();
    const [woken, orphaned, expired] = [
      send(p, waitOnce({ op: 'wait' })),
      send(q, { op: 'wait' }),
      send(p, waitThatExpires(1)),
    ];
    send(p, { op: 'wake' });
    send(q, { op: 'exit', target: bob });
    const events = [...pallet.runBlock().events, ...pallet.runBlock().events];
    assert.deepEqual(
      only(events, 'MessageWoken').map(({ id, reason }) => [id, reason]),
      [
        [woken, 'WakeCalled'],
        [orphaned, 'ProgramGotInitialized'],
        [expired, 'OutOfRent'],
      ],
    );
  });

  it("follow a program's life", () => {
    const { pallet, p, send, deploy } = setUp();
    const failed = deploy('failed', { op: 'panic' });
    send(p, { op: 'create', target: puppet.id }, { op: 'exit', target: bob });
    const { events, results } = pallet.runBlock();
    const child = results[2].message.destination;
    assert.deepEqual(
      only(events, 'ProgramChanged').map(({ id, change }) => [id, change]),
      [
        [failed, 'Terminated'],
        [child, 'ProgramSet'],
        [p, 'Inactive'],
        [child, 'Active'],
      ],
    );
    assert.deepEqual(kinds(events).slice(0, 2), ['UserMessageSent', 'ProgramChanged']);
  });
});
