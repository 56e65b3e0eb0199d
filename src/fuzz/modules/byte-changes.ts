// Changes that know of sections and no more. Most give a module that is refused, and it matters how.
import { concatBytes } from '@noble/hashes/utils.js';
import { ByteWriter } from '../../wasm/byte-writer.js';
import { HEADER } from '../../wasm/read-module.js';
import type { Dice } from '../dice.js';

interface Section {
  readonly id: number;
  readonly content: Uint8Array;
}

const EDGE_BYTES = [0x00, 0x01, 0x02, 0x0b, 0x40, 0x41, 0x6f, 0x70, 0x7b, 0x7f, 0x80, 0xfc, 0xfd, 0xff];
const LARGEST_U32 = [0xff, 0xff, 0xff, 0xff, 0x0f];

/** Within a section, whose size is then corrected, so that a reader gets as far as the change. */
export function changeSection(bytes: Uint8Array, dice: Dice): Uint8Array {
  const sections = sectionsOf(bytes);
  if (sections === undefined || sections.length === 0) return changeBytes(bytes, dice);
  const at = dice.below(sections.length);
  const section = sections[at]!;
  if (dice.chance(0.1)) {
    // It is dropped, moved or repeated.
    if (!dice.chance(0.3)) sections.splice(at, 1);
    if (dice.chance(0.6)) sections.splice(dice.below(sections.length + 1), 0, section);
  } else {
    sections[at] = { id: section.id, content: changeBytes(section.content, dice) };
  }
  const out = new ByteWriter(bytes.length).bytes(bytes.subarray(0, HEADER.length));
  for (const { id, content } of sections) out.byte(id).sizedBytes(content);
  return out.written();
}

export function changeBytes(bytes: Uint8Array, dice: Dice): Uint8Array {
  // Counts and flags are at the front.
  const at = dice.below(dice.chance(0.3) ? Math.min(bytes.length, 12) : bytes.length);
  const old = bytes[at] ?? 0;
  const [removed, added] = dice.pick<readonly [number, ArrayLike<number>]>([
    [1, [old ^ (1 << dice.below(8))]],
    [1, [old + dice.pick([1, -1])]],
    [1, [dice.pick(EDGE_BYTES)]],
    [1, [dice.below(256)]],
    [
      1,
      dice
        .pick([
          [0x80, 0],
          [0x80, 0x80, 0x80, 0x80, 0],
          [0x80, 0x80, 0x80, 0x80, 0x80, 0],
        ])
        .with(0, old | 0x80),
    ],
    [1, LARGEST_U32],
    [0, [dice.pick(EDGE_BYTES)]],
    [0, bytes.subarray(at, at + 1 + dice.below(8))],
    [dice.pick([1, 1, 2, 8, bytes.length]), []],
  ]);
  return concatBytes(bytes.subarray(0, at), Uint8Array.from(added), bytes.subarray(at + removed));
}

/** Undefined if the sections' sizes do not add up. */
function sectionsOf(bytes: Uint8Array): Section[] | undefined {
  const sections: Section[] = [];
  for (let at = HEADER.length; at < bytes.length;) {
    const id = bytes[at++]!;
    let size = 0;
    for (let scale = 1, more = true; more; scale *= 0x80) {
      if (at === bytes.length || scale > 2 ** 28) return undefined;
      size += (bytes[at]! & 0x7f) * scale;
      more = bytes[at++]! > 0x7f;
    }
    if (at + size > bytes.length) return undefined;
    sections.push({ id, content: bytes.subarray(at, (at += size)) });
  }
  return sections;
}
