/*
 * Turns a scenario into a case by playing it on a chain. That is how a user can answer a message that is really in the
 * mailbox, how gas can end at a charge, and how the case keeps clear of gtest's defects (see docs/fuzzing.md).
 */
import { bytesToHex } from '@noble/hashes/utils.js';
import { base64 } from '@scure/base';
import { ChainError } from '../../gear/chain/chain-error.js';
import { Chain } from '../../gear/chain/chain.js';
import { BLOCK_ALLOWANCE, EXISTENTIAL_DEPOSIT, MAX_GAS_LIMIT } from '../../gear/chain/constants.js';
import type { ChainMessage, MessageResult } from '../../gear/chain/results.js';
import { copyState } from '../../gear/chain/state.js';
import { Code } from '../../gear/code/code.js';
import { codeIdOf } from '../../gear/ids.js';
import { defaultSchedule } from '../../gear/schedule.js';
import type { JsonObject } from '../../replay/near-reply.js';
import { Dice } from '../dice.js';
import { Audit } from './audit.js';
import { actorId, PROGRAMS, USERS } from './cast.js';
import { nearAnEdge } from './edges.js';
import { compileScript, idleProgram } from './program.js';
import type { Move, Scenario } from './scenario.js';

const FIRST_BALANCE = 10n ** 18n;
const PAYLOAD = Uint8Array.of(0x61, 0x62, 0xff, 0x64, 0x65);
const idleBytes = idleProgram();
const idleCode = new Code(idleBytes);

interface Message {
  readonly from: string;
  readonly to: string;
  readonly payload: Uint8Array;
  readonly gasLimit: number;
  readonly value: bigint;
}

export class Rehearsal {
  readonly steps: JsonObject[] = [];
  readonly results: MessageResult[] = [];
  readonly audit = new Audit(FIRST_BALANCE * BigInt(USERS.length));
  private readonly chain = new Chain();
  private readonly toUsers: ChainMessage[] = [];
  private readonly programs: readonly string[];
  private readonly usualGas: number;
  private refused: JsonObject | undefined;

  constructor(private readonly scenario: Scenario) {
    this.programs = PROGRAMS.slice(0, scenario.programs.length);
    this.usualGas = scenario.roomy ? 200_000_000_000 : 20_000_000_000;
  }

  /** A step is recorded before it is taken, so if the engine throws, `steps` ends with the cause. */
  play(): void {
    for (const user of USERS) this.chain.mint(actorId(user), FIRST_BALANCE);
    this.deploy();
    for (const move of this.scenario.moves) this.move(move, new Dice(move.seed, this.scenario.bend));
    this.close(new Dice(this.scenario.moves.at(-1)!.seed));
  }

  private deploy(): void {
    const { scenario, programs, chain } = this;
    const known = { programs, codes: [codeIdOf(idleBytes)] };
    const record = (step: JsonObject, bytes: Uint8Array): unknown =>
      this.steps.push({ ...step, code: { base64: base64.encode(bytes) } });
    if (JSON.stringify(scenario.programs).includes('gr_create_program')) {
      record({ op: 'code' }, idleBytes);
      chain.submitCode(idleCode);
    }
    scenario.programs.forEach((script, position) => {
      const bytes = compileScript(script, scenario, known);
      known.codes.push(codeIdOf(bytes));
      record({ op: 'program', id: programs[position] }, bytes);
      chain.createProgram(actorId(programs[position]!), bytes);
    });
    scenario.programs.forEach(({ seed }, position) => {
      const value = new Dice(seed).pick([10n, 10n, 10n, 0n]) * EXISTENTIAL_DEPOSIT;
      this.send({ from: USERS[0]!, to: programs[position]!, payload: PAYLOAD, gasLimit: this.usualGas, value });
    });
    this.run(1);
  }

  private move({ kind, squeeze }: Move, dice: Dice): void {
    if (kind === 'idle') return this.run(dice.pick([1, 2, 3, 5]));
    if (kind === 'send' || !this.answer(kind, dice)) {
      const message = this.message(dice);
      const canSqueeze = squeeze === 'gas' && !this.scenario.roomy;
      this.send(canSqueeze ? { ...message, gasLimit: this.scarceGas(message, dice) } : message);
    }
    if (squeeze === 'allowance' && !this.scenario.roomy) this.run(1, this.scarceAllowance(dice));
    else if (!dice.chance(0.2)) this.run(1);
  }

  private message(dice: Dice): Message {
    return {
      from: dice.pick(USERS),
      to: dice.pick(this.programs),
      payload: PAYLOAD.subarray(0, dice.pick([4, 5, 4, 5, 3, 0])),
      gasLimit: dice.chance(dice.bend / 3) ? dice.pick([0, MAX_GAS_LIMIT, MAX_GAS_LIMIT + 1]) : this.usualGas,
      value: dice.bent([0n, 0n, 10n * EXISTENTIAL_DEPOSIT, 7n], [EXISTENTIAL_DEPOSIT - 1n, FIRST_BALANCE]),
    };
  }

  private send(message: Message): void {
    this.take({ op: 'send', ...messageJson(message) }, () => {
      this.audit.sent(sendOn(this.chain, message), message.gasLimit);
    });
  }

  /** Returns false if no user has mail. */
  private answer(kind: 'reply' | 'claim', dice: Dice): boolean {
    const { chain } = this;
    const mail = this.toUsers.filter(
      ({ id, destination }) =>
        USERS.some((user) => actorId(user) === destination) && (chain.state.mailbox.has(id) || dice.chance(dice.bend)),
    );
    if (mail.length === 0) return false;
    const chosen = dice.pick(mail);
    const { id, destination } = chosen;
    const step = {
      op: kind,
      from: USERS.find((user) => actorId(user) === destination),
      to: this.toUsers.indexOf(chosen),
    };
    if (kind === 'claim') {
      this.take(step, () => chain.claim(destination, id));
    } else {
      const { payload, value } = this.message(dice);
      this.take({ ...step, payloadHex: bytesToHex(payload), value: String(value) }, () =>
        chain.reply({ from: destination, to: id, payload, value }),
      );
    }
    return true;
  }

  /** gtest does not undo a call that it refuses, so one of those is saved for the end of the case. */
  private take(step: JsonObject, act: () => unknown): void {
    this.steps.push(step);
    try {
      act();
    } catch (error) {
      if (!(error instanceof ChainError)) throw error;
      this.refused = this.steps.pop();
    }
    this.audit.checkBooks(this.chain, this.steps.length - 1);
  }

  private run(blocks: number, allowance?: number): void {
    const step = allowance === undefined ? { op: 'run', blocks } : { op: 'run', blocks, allowance: String(allowance) };
    this.take(step, () => {
      for (const block of this.chain.runBlocks(blocks, { allowance })) {
        this.results.push(...block.results);
        this.toUsers.push(...block.toUsers);
        this.audit.checkBurning(block);
      }
    });
  }

  private scarceGas(message: Message, dice: Dice): number {
    const attempt = (gasLimit: number): readonly MessageResult[] => {
      const fork = this.fork();
      sendOn(fork, { ...message, gasLimit });
      return fork.runBlock().results;
    };
    return this.search(attempt, this.usualGas, dice);
  }

  /** Undefined if the allowance would end among several tasks, of which gtest then loses some. */
  private scarceAllowance(dice: Dice): number | undefined {
    const allowance = this.search((gas) => this.fork().runBlock({ allowance: gas }).results, BLOCK_ALLOWANCE, dice);
    const fork = this.fork();
    try {
      fork.runBlock({ allowance });
    } catch {
      return allowance;
    }
    const { overdueSince } = fork.state;
    if (overdueSince === undefined || allowance <= 2 * defaultSchedule.dbWeights.write) return allowance;
    return [...this.chain.state.agenda.dueAt(overdueSince)].length > 1 ? undefined : allowance;
  }

  /** An amount at which the chain throws is the best find of all: the case will throw there too. */
  private search(attempt: (gas: number) => readonly MessageResult[], plenty: number, dice: Dice): number {
    let tried = plenty;
    try {
      return nearAnEdge((gas) => attempt((tried = gas)), plenty, dice);
    } catch {
      return tried;
    }
  }

  private fork(): Chain {
    return Object.assign(new Chain(), { state: copyState(this.chain.state) });
  }

  /** In gtest a `peek` leaks into the next block, and a refused one uses up a nonce, so nothing that matters follows. */
  private close(dice: Dice): void {
    // A mailbox holds a message for 29 blocks, unless it was given gas of its own.
    this.run(dice.pick([7, 7, 35]));
    if (this.scenario.endsWithQueries) {
      for (const of of this.programs) this.steps.push({ op: 'state', of, payloadHex: bytesToHex(PAYLOAD) });
      this.steps.push({ op: 'peek', ...messageJson(this.message(dice)) });
    }
    for (const of of [...this.programs, ...USERS]) this.steps.push({ op: 'account', of });
    if (this.refused !== undefined && !this.scenario.endsWithQueries) this.steps.push(this.refused);
  }
}

function sendOn(chain: Chain, message: Message): ChainMessage['id'] {
  return chain.send({ ...message, from: actorId(message.from), to: actorId(message.to) });
}

function messageJson({ from, to, payload, gasLimit, value }: Message): JsonObject {
  return { from, to, payloadHex: bytesToHex(payload), gas: String(gasLimit), value: String(value) };
}
