import { Chain } from '../../chain/index.js';
import { scheduleFromFile } from '../../costs/custom-schedule.js';
import { LATEST_PROTOCOL_VERSION, protocolVersions, ScheduleError, type Schedule } from '../../index.js';
import { Profiler } from '../../profile/index.js';
import { GAS, TOKENS } from '../../support/amounts.js';
import { InputError, reading, withPlace } from '../../support/input-error.js';
import { isJsonObject, parseJson, parseJsonPlainly } from '../../support/json.js';
import { readAmount, showTokens } from '../amounts.js';
import type { NamedFile, NearStep, Overview, Report, Setup, Step } from '../protocol.js';
import { reportTransaction, reportView } from './near-report.js';
import type { Session } from './session.js';
import { blocksTitle, readBlockCount, readBytes, textOfFile } from './text.js';

export class NearSession implements Session {
  readonly profiler = new Profiler();
  readonly #contracts: { name: string; methods: string[] }[] = [];
  #accounts: readonly string[] = [];

  private constructor(
    private readonly chain: Chain,
    private readonly version: number,
  ) {}

  static async open({ contracts, schedule, protocolVersion = LATEST_PROTOCOL_VERSION }: Setup): Promise<Session> {
    const chain = new Chain({ protocolVersion, schedule: schedule && (await readSchedule(schedule, protocolVersion)) });
    const session = new NearSession(chain, protocolVersion);
    for (const name of ['alice.near', 'bob.near']) session.#admit(name);
    for (const { name, file } of contracts) {
      const { methods, error } = await chain.prepare(file.bytes);
      if (error !== undefined) {
        const reason = error.detail === undefined ? error.message : `${error.detail} (${error.kind})`;
        throw new InputError(`NEAR refuses ${file.name} at protocol ${protocolVersion}: ${reason}`);
      }
      chain.deploy(session.#admit(name), file.bytes);
      session.#contracts.push({ name, methods });
    }
    return session;
  }

  async run(step: Step): Promise<() => Report> {
    const { chain, profiler } = this;
    if (step.kind === 'blocks') {
      const count = readBlockCount(step.count);
      chain.runBlocks(count, { profiler });
      const note = `The chain reached height ${chain.height}.`;
      return () => ({ title: blocksTitle(count), status: 'succeeded', note });
    }
    const { kind, account, method, ...fields } = step as NearStep;
    const input = reading('Arguments', () => readArguments(fields));
    if (kind === 'view') {
      const outcome = chain.view(account, method, { input, profiler });
      return () => reportView(account, method, outcome);
    }
    const deposit = reading('Deposit', () => readAmount(fields.deposit, TOKENS));
    const gas = reading('Gas', () => readAmount(fields.gas, GAS));
    const signer = this.#admit(fields.signer.trim());
    const result = chain.call(account, method, { input, signer, deposit, gas, profiler });
    return () => reportTransaction(account, method, signer, result);
  }

  overview(): Overview {
    return {
      chain: 'near',
      height: this.chain.height,
      contracts: this.#contracts,
      balances: this.#accounts.map((name) => [name, showTokens(this.chain.balanceOf(name), 'NEAR')]),
      protocol: { version: this.version, choices: protocolVersions },
    };
  }

  save(): () => void {
    const [snapshot, accounts] = [this.chain.snapshot(), this.#accounts];
    return () => {
      this.chain.restore(snapshot);
      this.#accounts = accounts;
    };
  }

  /** An account is made, with funds, when it is first named. */
  #admit(name: string): string {
    if (this.chain.account(name) === undefined) this.chain.createAccount(name);
    if (!this.#accounts.includes(name)) this.#accounts = [...this.#accounts, name];
    return name;
  }
}

/** JSON is checked but sent as it was typed, so that its numbers and its gas are those of the command line. */
function readArguments({ args, format }: Pick<NearStep, 'args' | 'format'>): Uint8Array {
  if (format === 'json' && args !== '') parseJsonPlainly(args);
  return readBytes(args, format);
}

/** A node's whole config, or a few overrides of the version's. */
async function readSchedule(file: NamedFile, protocolVersion: number): Promise<Schedule> {
  const text = textOfFile(file);
  try {
    const json = await parseJson(text);
    if (!isJsonObject(json)) throw new InputError('a schedule must be a JSON object');
    return scheduleFromFile(json, protocolVersion);
  } catch (error) {
    throw withPlace(file.name, error instanceof ScheduleError ? new InputError(error.message) : error);
  }
}
