// The chain's random steps, taken through the pallet and mixed with the calls that only the pallet has.
import fc from 'fast-check';
import { Pallet } from '../../../src/gear/pallet/pallet.js';
import { actor } from '../chain/puppet.js';
import { mailAt, PROGRAMS, scenario, STRANGER, take, USERS } from '../chain/scenarios.js';
import { puppet, VARA } from './set-up.js';

const of = fc.constantFrom;
const user = of(...USERS, STRANGER);
const nearlyAll = (balance) => (balance > 0n ? balance - VARA / 2n : 0n);

const options = fc.record({
  viaPallet: of(true, true, true, false),
  keepAlive: fc.boolean(),
  sponsor: of(undefined, undefined, ...USERS, STRANGER),
  /** What to do with the same sender, value and payload after the step. */
  extra: of(
    ...Array(8),
    'upload',
    'create',
    'transfer',
    'inherit',
    'spend',
    'pause',
    'resume',
    'resume',
    'jump',
    'tasks',
    'runOnly',
    'finish',
    'estimate',
  ),
  other: user,
  choice: fc.nat(40),
});

export const palletScenario = fc
  .tuple(scenario, fc.array(options, { minLength: 23, maxLength: 23 }))
  .map(([steps, all]) => [
    ...steps.slice(0, PROGRAMS.length),
    ...steps.slice(PROGRAMS.length).flatMap((step, i) => {
      const { extra, ...more } = all[i];
      const first = { ...step, ...more };
      return extra ? [first, { ...first, op: extra, viaPallet: true }] : [first];
    }),
    { op: 'resume', viaPallet: true },
  ]);

/** Takes a step, and returns the blocks that it ran. A refused step throws. */
export function takeViaPallet(chain, step) {
  if (!step.viaPallet) return take(chain, step);
  const pallet = new Pallet(chain);
  if (step.op === 'run') {
    const maxGas = step.allowance && Number(step.allowance);
    return Array.from({ length: step.blocks }, () => pallet.runBlock({ maxGas }));
  }
  const result = perform(chain, pallet, step);
  if (step.op === 'call') return [pallet.runBlock()];
  return result?.results ? [result] : [];
}

function perform(
  chain,
  pallet,
  { op, other, from = other, to, payloadHex = '', gas = 3e10, value = 0, keepAlive, sponsor, choice },
) {
  const content = { from: from && actor(from), payload: Buffer.from(payloadHex, 'hex'), value: BigInt(value) };
  const terms = { ...content, gasLimit: Number(gas), keepAlive };
  const sponsored = { ...terms, sponsor: sponsor && actor(sponsor) };
  const program = actor(PROGRAMS.includes(to) ? to : (PROGRAMS[choice % PROGRAMS.length] ?? ''));
  const mail = mailAt(chain, choice) ?? { id: actor('nothing'), destination: content.from };
  const salt = Uint8Array.of(choice % 3);
  switch (op) {
    case 'call':
    case 'send':
      return pallet.sendMessage({ ...sponsored, to: program });
    case 'transfer':
      return pallet.sendMessage({
        ...terms,
        to: actor(other),
        value: choice % 2 ? content.value : nearlyAll(chain.balanceOf(content.from)),
      });
    case 'upload':
      return pallet.uploadProgram({ ...terms, code: puppet, salt });
    case 'create':
      return pallet.createProgram({ ...terms, codeId: puppet.id, salt });
    case 'reply':
      return pallet.sendReply({ ...sponsored, from: mail.destination, replyTo: mail.id });
    case 'claim':
      return pallet.claimValue({ from: mail.destination, messageId: mail.id });
    case 'inherit':
      return pallet.claimValueToInheritor({ programId: program, depth: 1 + (choice % 3) });
    case 'spend':
      return pallet.spendGas({ id: holderAt(chain, choice), amount: 100 ** (1 + (choice % 4)), to: sponsored.sponsor });
    case 'pause':
    case 'resume':
      return pallet.setExecuteInherent(op === 'resume');
    case 'jump':
      return pallet.setBlockNumber(Math.max(0, pallet.blockNumber + choice - 5));
    case 'tasks':
      return pallet.processTasks();
    case 'runOnly':
      return pallet.run();
    case 'finish':
      return pallet.finishBlock();
    case 'estimate':
      return pallet.calculateGasInfo({ kind: 'handle', ...content, to: program });
    case 'peek':
      return pallet.calculateReplyForHandle({ ...content, to: program });
  }
  throw new Error(`there is no step ${op}`);
}

function holderAt({ state: { queue, waitlist, delayed, programs } }, choice) {
  const reservations = [...programs.values()].flatMap((program) => [...(program.reservations?.keys() ?? [])]);
  const holders = [
    ...queue.toArray().map(({ dispatch }) => dispatch.id),
    ...waitlist.keys(),
    ...delayed.keys(),
    ...reservations,
  ];
  return holders[choice % holders.length] ?? actor('nothing');
}
