/*
 * Finds runs of loads and stores whose pages can all be seen to at the first of them:
 *
 *     local.get 0  i64.load offset=0     <- one test, of this address and of local 1
 *     local.get 1  i64.load offset=8
 *     local.get 1  ...  i64.store offset=16
 *
 * Nothing between them branches, calls, charges or traps, and each later address is known by then. Their pages are thus
 * paid for in the same order and from the same gas as one by one. If that fails, the stores that were skipped would
 * have been discarded anyway.
 */
import type { Instructions } from '../../wasm/instructions.js';
import type { Body, ValueType } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { PageState } from './host.js';
import { MAX_OFFSET } from './layout.js';

export interface Access {
  readonly opcode: number;
  readonly offset: number;
  readonly size: number;
  /** The type of a store's value. */
  readonly stored: ValueType | undefined;
  readonly needed: PageState;
}

/** An access at a local, or at 0 without one, plus `addend`, which is below 2^31. */
export interface KnownAccess extends Access {
  readonly local: number | undefined;
  readonly addend: number;
}

export interface AccessGroup {
  /** The first access, unless its address is known too, and it is thus the first of `known`. */
  readonly computed: Access | undefined;
  readonly known: KnownAccess[];
}

/** A failed test checks every member, so one that keeps failing at the edge of a page must not cost too much. */
const MAX_MEMBERS = 16;

export function accessAt({ opcodes, first }: Instructions, at: number): Access {
  const opcode = opcodes[at]!;
  const { params, accessSize: size } = opcodeTable[opcode]!;
  const stored = params![1];
  const needed = stored === undefined ? PageState.Read : PageState.Written;
  return { opcode, offset: Math.min(first[at]!, MAX_OFFSET), size, stored, needed };
}

/** A body's groups, by the position of their first access. */
export function groupAccesses(code: Instructions, body: Body): Map<number, AccessGroup> {
  const { opcodes, first, addressUsers } = code;
  const groups = new Map<number, AccessGroup>();
  const producers = new Map<number, number>();
  const lastAssignments = new Map<number, number>();
  let open: AccessGroup | undefined;
  let openedAt = 0;
  let straightSince = body.first;

  /** The access at `at`, if its address can be worked out anew at `from`. */
  function knownAt(from: number, at: number): KnownAccess | undefined {
    const producer = producers.get(at);
    if (producer === undefined || producer < straightSince) return undefined;
    const adds = opcodes[producer] === Op.I32Add && opcodes[producer - 1] === Op.I32Const;
    const base = adds ? producer - 2 : producer;
    const isConstant = !adds && opcodes[base] === Op.I32Const;
    if (!isConstant && opcodes[base] !== Op.LocalGet && opcodes[base] !== Op.LocalTee) return undefined;
    const local = isConstant ? undefined : first[base]!;
    const addend = isConstant ? first[base]! : adds ? first[producer - 1]! : 0;
    if (local !== undefined && (lastAssignments.get(local) ?? 0) > Math.min(base, from)) return undefined;
    const { opcode, offset, size, stored, needed } = accessAt(code, at);
    return addend + offset < MAX_OFFSET ? { opcode, offset, size, stored, needed, local, addend } : undefined;
  }

  for (let at = body.first; at < body.last; at++) {
    const opcode = opcodes[at]!;
    const { accessSize, trap } = opcodeTable[opcode]!;
    if (accessSize > 0) {
      const member = open !== undefined && open.known.length < MAX_MEMBERS ? knownAt(openedAt, at) : undefined;
      if (member !== undefined) {
        open!.known.push(member);
      } else {
        const known = knownAt(at, at);
        open = known ? { computed: undefined, known: [known] } : { computed: accessAt(code, at), known: [] };
        groups.set((openedAt = at), open);
      }
    } else if (opcode === Op.LocalSet || opcode === Op.LocalTee) {
      lastAssignments.set(first[at]!, at);
    } else if (opcode <= Op.CallIndirect || trap !== undefined) {
      open = undefined;
      straightSince = at;
    }
    if (addressUsers[at] !== 0) producers.set(addressUsers[at]!, at);
  }
  return groups;
}
