import { Cost, type GasCounter } from '../costs/gas-counter.js';
import { HostError } from '../costs/host-error.js';
import type { Limits } from '../costs/schedule.js';
import type { U64 } from '../support/u64.js';
import { checkBytes } from './checks.js';

/** Each register counts for its id as well as its bytes. */
const ID_SIZE = 8;

/** Where host functions leave results whose length the contract does not know. Their bytes are shared, and never change. */
export class Registers {
  // A contract uses a handful of ids, often bigints near 2^64, which are slow to hash. A search beats a Map.
  private readonly ids: U64[] = [];
  private readonly contents: Uint8Array[] = [];
  private usage = 0;

  /** @internal */
  constructor(
    private readonly gas: GasCounter,
    private readonly limits: Limits,
  ) {}

  /** Free. Undefined for a register that was never written. */
  peek(id: U64): Uint8Array | undefined {
    const slot = this.slotOf(id);
    return slot < this.contents.length ? this.contents[slot] : undefined;
  }

  read(id: U64): Uint8Array {
    const bytes = this.peek(id);
    if (bytes === undefined) throw new HostError('InvalidRegisterId', id);
    this.gas.pay(Cost.read_register_base);
    this.gas.payPer(Cost.read_register_byte, bytes.length);
    return bytes;
  }

  /** The register keeps `bytes`, so they must not change afterwards. */
  write(id: U64, bytes: Uint8Array): void {
    checkBytes(bytes, "A register's value");
    this.gas.pay(Cost.write_register_base);
    this.gas.payPer(Cost.write_register_byte, bytes.length);
    this.store(id, bytes);
  }

  /** @internal Writes without the fee per byte, for data that nearcore does not have to copy. */
  share(id: U64, bytes: Uint8Array): void {
    this.gas.pay(Cost.write_register_base);
    this.store(id, bytes);
  }

  private store(id: U64, bytes: Uint8Array): void {
    const { ids, contents, limits } = this;
    const slot = this.slotOf(id);
    const usage = this.usage + bytes.length + (slot < ids.length ? -contents[slot]!.length : ID_SIZE);
    // With every register in use, nearcore refuses even to overwrite one.
    const isFull = ids.length >= limits.max_number_registers;
    if (isFull || bytes.length > limits.max_register_size || usage > limits.registers_memory_limit) {
      throw new HostError('MemoryAccessViolation');
    }
    this.usage = usage;
    ids[slot] = id;
    contents[slot] = bytes;
  }

  /** The next free slot, if the id is new. */
  private slotOf(id: U64): number {
    const { ids } = this;
    let slot = 0;
    while (slot < ids.length && ids[slot] !== id) slot++;
    return slot;
  }
}
