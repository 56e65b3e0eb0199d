// The calling thread's side of a fork. HTTP, validation and the disk cache load in the worker alone.
import type { StorageEntry } from '../../chain/actions.js';
import { Chain } from '../../chain/chain.js';
import { toBinary } from '../../chain/ids.js';
import type { KeyText } from '../../chain/keys.js';
import type { AccessKey, Account, Origin } from '../../chain/records.js';
import { LATEST_PROTOCOL_VERSION, protocolVersions } from '../../costs/versions.js';
import type { GlobalContractId } from '../../logic/receipts.js';
import type { Bridge } from './bridge.js';
import { ForkError } from './error.js';
import { readOptions, type ForkOptions } from './options.js';
import type { Remote } from './remote.js';
import type { Question, Reads } from './worker.js';

type Ask = <Name extends keyof Reads>(
  read: Name,
  ...args: Reads[Name] extends (remote: Remote, ...args: infer Args) => unknown ? Args : never
) => Awaited<ReturnType<Reads[Name]>>;

export function fork(options: ForkOptions, bridge: Bridge): Chain {
  const { source, block, overrides } = readOptions(options);
  const ask = ((read, ...args) => bridge.ask({ source, read, args } satisfies Question)) as Ask;
  const needsEpoch = overrides.epochHeight === undefined || overrides.validators === undefined;
  const { hash, settings } = ask('pin', block, needsEpoch);
  if (overrides.protocolVersion === undefined) checkVersion(settings.protocolVersion, settings.height);
  return new Chain({ ...settings, ...overrides }, new RemoteOrigin(ask, hash));
}

function checkVersion(version: number, height: number): void {
  if (protocolVersions.includes(version)) return;
  const [oldest, latest] = [protocolVersions[0]!, LATEST_PROTOCOL_VERSION];
  throw new ForkError(
    `Block ${height} is at protocol version ${version}, and gasworks runs ${oldest} to ${latest}. ` +
      `Pass protocolVersion: ${version < oldest ? oldest : latest} to run its state under that version's rules and fees`,
  );
}

/** Asks for each thing once. An account that the network lacks has no keys or storage to ask for. */
class RemoteOrigin implements Origin {
  private readonly known = new Map<string, unknown>();

  constructor(
    private readonly ask: Ask,
    private readonly block: string,
  ) {}

  account(id: string): Account | undefined {
    return this.once(`account ${id}`, () => this.ask('account', this.block, id));
  }

  code(id: string): Uint8Array | undefined {
    const contract = this.account(id)?.contract;
    if (contract?.kind !== 'local') return undefined;
    return this.once(`code ${toBinary(contract.codeHash)}`, () => this.ask('code', this.block, id, contract.codeHash));
  }

  globalCode(contract: GlobalContractId): Uint8Array | undefined {
    const name = 'account' in contract ? contract.account : `#${toBinary(contract.codeHash)}`;
    return this.once(`global ${name}`, () => this.ask('globalCode', this.block, contract));
  }

  accessKey(id: string, publicKey: KeyText): AccessKey | undefined {
    return (
      this.account(id) && this.once(`key ${id} ${publicKey}`, () => this.ask('accessKey', this.block, id, publicKey))
    );
  }

  accessKeys(id: string): readonly (readonly [KeyText, AccessKey])[] {
    return this.account(id) ? this.once(`keys ${id}`, () => this.ask('accessKeys', this.block, id)) : [];
  }

  storageGet(id: string, key: Uint8Array): Uint8Array | undefined {
    // A view would take its whole buffer to the worker, and that may be a contract's memory.
    const read = (): Uint8Array | undefined => this.ask('storageValue', this.block, id, new Uint8Array(key));
    return this.account(id) && this.once(`value ${id} ${toBinary(key)}`, read);
  }

  storage(id: string, prefix: Uint8Array): readonly StorageEntry[] {
    const read = (): StorageEntry[] => this.ask('storage', this.block, id, prefix);
    return this.account(id) ? this.once(`storage ${id} ${toBinary(prefix)}`, read) : [];
  }

  private once<Value>(name: string, read: () => Value): Value {
    if (!this.known.has(name)) this.known.set(name, read());
    return this.known.get(name) as Value;
  }
}
