import { actorId, Code, CodeError, Metadata, MetadataError, System, VARA } from '../../gear/index.js';
import type { Message, MessageId, Payload, Program } from '../../gear/index.js';
import { Profiler } from '../../profile/index.js';
import { GAS, VALUE } from '../../support/amounts.js';
import { InputError, reading, withPlace } from '../../support/input-error.js';
import { parseJson } from '../../support/json.js';
import { readAmount, showTokens } from '../amounts.js';
import type { GearStep, Overview, Report, Setup, Step } from '../protocol.js';
import { reportBlocks, reportTrace, showValue } from './gear-report.js';
import type { Session } from './session.js';
import { blocksTitle, readBlockCount, readBytes, showBytes, textOfFile } from './text.js';

const FUNDS = 1_000_000n * VARA;

export class GearSession implements Session {
  readonly profiler = new Profiler();
  readonly #system = new System({ profiler: this.profiler });
  readonly #program: Program;
  readonly #exports: readonly string[];
  #users: readonly string[] = [];

  private constructor(code: Code, metadata: Metadata | undefined) {
    this.#program = this.#system.deploy('program', code, { metadata });
    this.#exports = [...code.exports];
    for (const name of ['alice', 'bob']) this.#admit(name);
  }

  static async open({ contracts, metadata }: Setup): Promise<Session> {
    const { file } = contracts[0]!;
    try {
      return new GearSession(new Code(file.bytes), metadata && Metadata.parse(textOfFile(metadata)));
    } catch (error) {
      if (error instanceof CodeError) throw new InputError(`Gear refuses ${file.name}: ${error.message}`);
      throw error instanceof MetadataError ? new InputError(`${metadata?.name}: ${error.message}`) : error;
    }
  }

  async run(step: Step): Promise<() => Report> {
    const system = this.#system;
    if (step.kind === 'blocks') {
      const count = readBlockCount(step.count);
      const report = reportBlocks(blocksTitle(count), system.runBlocks(count), system.height);
      return () => report;
    }
    const fields = step as GearStep;
    if (fields.kind === 'state') return this.#readState(fields);
    if (fields.kind === 'claim') {
      const mail = this.#mail(fields);
      system.mailbox(mail.destination).claim(mail);
      const report = reportBlocks(`Claim ${mail}`, system.runBlock(), system.height);
      return () => report;
    }
    const id = await this.#send(fields);
    if (fields.kind !== 'queue') system.runBlock();
    return () => reportTrace(system.trace(id));
  }

  overview(): Overview {
    const system = this.#system;
    return {
      chain: 'gear',
      height: system.height,
      contracts: [{ name: 'program', methods: this.#exports }],
      programStatus: this.#program.status,
      balances: [...this.#users, 'program'].map((name) => [name, showTokens(system.balanceOf(name), 'VARA')]),
      mail: this.#allMail().map((message) => ({ id: message.id, text: String(message) })),
    };
  }

  save(): () => void {
    const [snapshot, users] = [this.#system.snapshot(), this.#users];
    return () => {
      this.#system.restore(snapshot);
      this.#users = users;
    };
  }

  async #send(step: GearStep): Promise<MessageId> {
    const gas = reading('Gas', () => readAmount(step.gas, GAS));
    const options = {
      gas: gas === undefined ? undefined : Number(gas),
      value: reading('Value', () => readAmount(step.value, VALUE)),
    };
    const payload = await readPayload(step);
    if (step.kind !== 'reply') return this.#program.send(this.#admit(step.from.trim()), payload, options);
    const mail = this.#mail(step);
    return this.#system.mailbox(mail.destination).reply(mail, payload, options);
  }

  async #readState(step: GearStep): Promise<() => Report> {
    const types = this.#program.metadata?.state;
    // The form's payload is usually the last message's, which a state without a query has no type for.
    const query = types && !types.input && step.format === 'json' ? undefined : await readPayload(step);
    const value = types?.output
      ? showValue(this.#program.readState(query))
      : showBytes(this.#program.readStateBytes(query));
    return () => ({ title: 'Read the state', status: 'succeeded', note: 'It is free and changes nothing.', value });
  }

  #allMail(): Message[] {
    return this.#users.flatMap((user) => this.#system.mailbox(user).messages);
  }

  #mail({ mail }: GearStep): Message {
    const found = this.#allMail().find(({ id }) => id === mail);
    if (found === undefined) throw new InputError('That message is no longer in a mailbox');
    return found;
  }

  /** A user is given funds when first named. */
  #admit(name: string): string {
    if (!this.#users.some((user) => actorId(user) === actorId(name))) {
      this.#system.mint(name, FUNDS);
      this.#users = [...this.#users, name];
    }
    return name;
  }
}

async function readPayload({ payload, format }: GearStep): Promise<Payload | undefined> {
  try {
    if (format === 'text' && /^0x[\da-f]+$/i.test(payload))
      throw new InputError('this would be sent as text; choose Hex for bytes');
    if (format !== 'json') return readBytes(payload, format);
    const text = payload.trim();
    if (text === '') return undefined;
    // As on the command line, a variant's name or an id needs no quotes.
    return (/^(?!(true|false|null)$)([a-z_]\w*|0x[\da-f]*)$/i.test(text) ? text : await parseJson(text)) as Payload;
  } catch (error) {
    throw withPlace('Payload', error);
  }
}
