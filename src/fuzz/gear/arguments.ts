// A syscall's arguments, chosen by what the table says that each parameter means.
import { concatBytes } from '@noble/hashes/utils.js';
import { EXISTENTIAL_DEPOSIT } from '../../gear/chain/constants.js';
import { MAX_BUFFER, MAX_PAYLOAD, MAX_U32, messageLimits } from '../../gear/execution/limits.js';
import type { Meaning, Syscall, SyscallParam } from '../../gear/execution/syscall.js';
import { ID_LENGTH, idToBytes, SYSTEM_ID, ZERO_ID, type CodeId } from '../../gear/ids.js';
import { GEAR_PAGE_SIZE } from '../../gear/vm/host.js';
import type { CodeWriter } from '../../wasm/code-writer.js';
import { PAGE_SIZE } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';
import type { Dice } from '../dice.js';
import { actorId, USERS } from './cast.js';
import { Address, Helper, USUAL_PLACES, type ProgramImage } from './program-image.js';

/** Whom and what a program knows of. */
export interface Acquaintances {
  readonly programs: readonly string[];
  readonly codes: readonly CodeId[];
}

const NO_ID = new Uint8Array(ID_LENGTH);
const USUAL_GAS = [1_000_000_000n, 3_000_000_000n, 400_000_000n, 10_000n, 3400n, 3000n];
const EDGE_GAS = [0n, 1n, 2999n, 2999n, 3199n, 3200n, 2n ** 32n, 10n ** 12n, 2n ** 53n + 1n, 2n ** 63n, -100n, -1n];
const USUAL_VALUES = [0n, 0n, 0n, EXISTENTIAL_DEPOSIT, 5n];
const EDGE_VALUES = [-1n, 0n, 1n]
  .flatMap((step) => [EXISTENTIAL_DEPOSIT + step, 10n * EXISTENTIAL_DEPOSIT + step])
  .concat(2n ** 64n, 2n ** 128n - 1n);

export class ArgumentWriter {
  /** Where the last `pointer` or `buffer` parameter leads. */
  filled: number | undefined;

  constructor(
    private readonly out: CodeWriter,
    private readonly dice: Dice,
    private readonly image: ProgramImage,
    private readonly known: Acquaintances,
    private readonly row: Syscall,
  ) {}

  write(param: SyscallParam): void {
    this.writers[param.meaning](param);
  }

  /** Somewhere for `length` bytes. */
  place(length: number): number {
    return this.dice.chance(this.dice.bend / 2) ? this.edge(length) : this.dice.pick(USUAL_PLACES);
  }

  private readonly writers: Record<Meaning, (param: SyscallParam) => unknown> = {
    u32: () => this.number([1], [0, 2, MAX_U32]),
    inputOffset: () => this.number([0, 0, 1], [2, 3, 4, 5, 6, MAX_U32 - 1, MAX_U32]),
    inputLength: () => this.number([1, 0, 2], [3, 4, 5, 6, MAX_U32]),
    blocks: ({ name }) =>
      this.number(name === 'delay' ? [0, 0, 1, 3] : [1, 2, 5], [0, 0, 29, 1000, 1e6, 1e8, MAX_U32 - 1, MAX_U32]),
    handle: () =>
      this.dice.chance(0.25)
        ? this.number([0, 1, 2], [messageLimits.outgoing, MAX_U32])
        : this.out.i32(Address.Handle).access(Op.I32Load, 0),
    page: () => {
      const { pages } = this.image;
      const last = messageLimits.memoryPages - 1;
      this.number([pages, pages + 1, pages + 2, pages + 4], [0, pages - 1, last, last + 1, 0xffff, 0x10000, MAX_U32]);
    },
    pageCount: () =>
      this.number([1, 1, 2, 3], [0, 600, messageLimits.memoryPages - this.image.pages + 1, 0x10000, 0x10001, MAX_U32]),
    pointer: () => this.out.i32((this.filled = this.place(52))),
    gas: () => this.out.constant({ kind: 'i64', value: BigInt.asIntN(64, this.dice.bent(USUAL_GAS, EDGE_GAS)) }),
    hash: () => this.struct([NO_ID]),
    actorId: () => this.addressed([]),
    messageId: () => this.struct([NO_ID], this.row.name === 'gr_wake' ? Address.Waiting : Address.Message),
    reservationId: () => this.struct([NO_ID], Address.Reservation),
    actorAndValue: () => this.addressed([this.value()]),
    codeAndValue: () => this.struct([idToBytes(this.dice.bent(this.known.codes, [ZERO_ID])), this.value()]),
    reservationAndValue: () => this.struct([NO_ID, this.value()], Address.Reservation),
    reservationActorAndValue: () => this.struct([NO_ID, this.actor(), this.value()], Address.Reservation),
    optionalValue: () => (this.dice.chance(0.6) ? this.struct([this.value()]) : this.out.i32(MAX_U32)),
    bytes: () => this.bytes(),
    utf8: () => this.bytes(),
    payload: () => this.bytes(),
    buffer: () => {
      const length = this.dice.bent([2, 0, 1, 3], [4, 5, 6, 40_000, 1e7, MAX_U32]);
      this.out.i32(length).i32((this.filled = this.place(length)));
    },
  };

  private number(usual: readonly number[], edges: readonly number[]): void {
    this.out.i32(this.dice.bent(usual, edges));
  }

  private edge(length: number): number {
    const end = this.image.pages * PAGE_SIZE;
    const acrossPages = [Address.StackEnd - 1, 2 * PAGE_SIZE - 1, 7 * GEAR_PAGE_SIZE - Math.min(length >> 1, 100)];
    const atEnds = [end - length, end - length + 1, end, end + PAGE_SIZE - length, MAX_U32, MAX_U32 - length + 1];
    const address = this.dice.pick([...atEnds, ...acrossPages]) >>> 0;
    return address < Address.Unstable + 100 ? end : address;
  }

  private bytes(): void {
    const pastLimits = [MAX_PAYLOAD + 1, MAX_BUFFER + 1];
    const edges = this.image.roomy ? pastLimits : [0, GEAR_PAGE_SIZE + 1, MAX_PAYLOAD, ...pastLimits, MAX_U32];
    const length =
      this.image.roomy && this.dice.chance(0.3) ? this.dice.pick(edges) : this.dice.bent([0, 1, 4, 5, 40], edges);
    this.out.i32(this.place(length)).i32(length);
  }

  private value(): Uint8Array {
    const value = this.dice.bent(USUAL_VALUES, EDGE_VALUES);
    return Uint8Array.from({ length: 16 }, (_, at) => Number(BigInt.asUintN(8, value >> BigInt(8 * at))));
  }

  private actor(): Uint8Array {
    const usual = [...USERS, ...this.known.programs].map(actorId);
    return idToBytes(this.dice.bent(usual, [ZERO_ID, actorId('nobody'), SYSTEM_ID]));
  }

  private addressed(rest: readonly Uint8Array[]): void {
    this.struct([this.actor(), ...rest], this.dice.chance(0.2) ? Address.Actor : undefined);
  }

  /** Pushes a pointer to these fields. The first is replaced by the id that the program has kept at `liveId`. */
  private struct(fields: readonly Uint8Array[], liveId?: Address): void {
    const { out, dice } = this;
    const bytes = concatBytes(...fields);
    if (dice.chance(dice.bend / 3)) {
      out.i32(this.edge(bytes.length));
      return;
    }
    const address = this.image.constant(bytes, dice);
    if (liveId !== undefined && !dice.chance(dice.bend)) this.image.help(out.i32(address).i32(liveId), Helper.CopyId);
    out.i32(address);
  }
}
