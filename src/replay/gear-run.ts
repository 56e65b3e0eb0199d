import { bytesToHex } from '@noble/hashes/utils.js';
import { ChainError } from '../gear/chain/chain-error.js';
import { Chain, type MessageOptions } from '../gear/chain/chain.js';
import type { BlockResult } from '../gear/chain/results.js';
import { Code, CodeError } from '../gear/code/code.js';
import type { ActorId, MessageId } from '../gear/ids.js';
import { replyCodeToHex } from '../gear/messages.js';
import { InputError, withPlace } from '../support/input-error.js';
import { parseGearCase, type GearStep } from './gear-case.js';
import { blockJson, codeJson, idJson } from './gear-reply.js';
import type { JsonObject } from './near-reply.js';
import type { Code as CodeLocation } from './schema.js';

type Step<Op> = Extract<GearStep, { op: Op }>;
type LoadCode = (code: CodeLocation) => Promise<Uint8Array>;

const FIRST_BALANCE = 10n ** 18n;

/** Takes a case's steps in order, on one fresh chain. */
export async function runGearCase(json: unknown, load: LoadCode): Promise<{ name: string; outcomes: JsonObject[] }> {
  const { name, users, steps } = parseGearCase(json);
  const player = new Player(users, load);
  const outcomes: JsonObject[] = [];
  for (const [index, step] of steps.entries()) {
    try {
      outcomes.push(await player.take(step));
    } catch (error) {
      if (!(error instanceof ChainError || error instanceof CodeError)) throw withPlace(`steps[${index}]`, error);
      outcomes.push(step.op === 'check' ? { refused: true, note: error.message } : { refused: true });
    }
  }
  return { name, outcomes };
}

class Player {
  private readonly chain = new Chain();
  private readonly toUsers: MessageId[] = [];

  constructor(
    users: readonly ActorId[],
    private readonly load: LoadCode,
  ) {
    for (const user of users) this.chain.mint(user, FIRST_BALANCE);
  }

  async take(step: GearStep): Promise<JsonObject> {
    const { chain } = this;
    switch (step.op) {
      case 'check':
        return codeJson(new Code(await this.load(step.code)));
      case 'code':
        return { codeId: idJson(chain.submitCode(await this.load(step.code))) };
      case 'program':
        chain.createProgram(step.id, await this.load(step.code));
        return {};
      case 'send':
        return { messageId: idJson(this.send(step)) };
      case 'call':
        return this.call(step);
      case 'peek': {
        const { payload, value, code } = chain.calculateReply(messageOf(step));
        return { payload: bytesToHex(payload), value: String(value), replyCode: replyCodeToHex(code) };
      }
      case 'run':
        return { blocks: this.report(chain.runBlocks(step.blocks, { allowance: step.allowance })) };
      case 'reply': {
        const { from, to, payloadHex, value } = step;
        return { messageId: idJson(chain.reply({ from, to: this.messageAt(to), payload: payloadHex, value })) };
      }
      case 'claim':
        chain.claim(step.from, this.messageAt(step.to));
        return {};
      case 'state':
        this.requireProgram('of', step.of);
        return { state: bytesToHex(chain.readState(step.of, step.payloadHex)) };
      case 'account':
        return this.account(step.of);
    }
  }

  private send(step: Step<'send' | 'call'>): MessageId {
    this.requireProgram('to', step.to);
    return this.chain.send(messageOf(step));
  }

  /** Like the driver's, the time covers the send, the block and the making of the block's report. */
  private call(step: Step<'call'>): JsonObject {
    const times = new Float64Array(step.repeat || 1);
    for (let round = 0; ; round++) {
      const start = performance.now();
      const id = this.send(step);
      const blocks = this.report([this.chain.runBlock()]);
      times[round] = performance.now() - start;
      if (round + 1 < times.length) continue;

      const outcome: JsonObject = { messageId: idJson(id), blocks };
      if (step.repeat !== undefined) outcome.medianNs = Math.round(times.sort()[times.length >> 1]! * 1e6);
      return outcome;
    }
  }

  private account(id: ActorId): JsonObject {
    const program = this.chain.statusOf(id);
    return {
      balance: String(this.chain.balanceOf(id)),
      active: program !== undefined && !('inheritor' in program),
      inheritor: program?.status === 'exited' ? idJson(program.inheritor) : null,
    };
  }

  private report(blocks: readonly BlockResult[]): JsonObject[] {
    for (const { toUsers } of blocks) for (const { id } of toUsers) this.toUsers.push(id);
    return blocks.map(blockJson).filter((block) => block !== undefined);
  }

  private messageAt(place: number): MessageId {
    const id = this.toUsers[place];
    if (id !== undefined) return id;
    throw new InputError(`to: there is no place ${place} among the ${this.toUsers.length} messages to users so far`);
  }

  /** For the driver, this is a mistake in the case and not a refusal. */
  private requireProgram(field: string, id: ActorId): void {
    if (!this.chain.state.programs.has(id)) throw new InputError(`${field}: there is no program at ${idJson(id)}`);
  }
}

function messageOf({ from, to, payloadHex, gas, value }: Step<'send' | 'call' | 'peek'>): MessageOptions {
  return { from, to, payload: payloadHex, gasLimit: gas, value };
}
