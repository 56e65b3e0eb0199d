import { ValueType, type Constant } from '../../wasm/module.js';
import type { Dice } from '../dice.js';

const SMALL = [1, 0, 2, 3, 7, -1, 31, 32, 64, 255];
const I32_EDGES = [0x7f, 0x80, 0x7fff, 0x8000, 2 ** 31 - 1, -(2 ** 31), 0x1234_5678];
const I64_EDGES = [2n ** 31n, 2n ** 32n, 2n ** 53n + 1n, 2n ** 63n - 1n, -(2n ** 63n), 0x0123_4567_89ab_cdefn];
const TRUNCATION_EDGES = [2 ** 31, -(2 ** 31), -(2 ** 31) - 1, 2 ** 32, 2 ** 63, -(2 ** 63), 2 ** 64];
const FLOAT_EDGES = [-0, 0.5, -0.5, 2.5, -0.9, Infinity, -Infinity, 5e-324, 1e-45, 3.5e38, ...TRUNCATION_EDGES];
/** Quiet and signalling, of both signs, with and without a payload. */
const NANS = {
  [ValueType.F32]: [0x7fc0_0000n, 0xffc0_0000n, 0x7fc0_1234n, 0x7f80_0001n, 0xffa0_0000n],
  [ValueType.F64]: [0x7ff8n << 48n, 0xfff8n << 48n, (0x7ff8n << 48n) + 0x1234n, (0x7ff0n << 48n) + 1n, 0xfff4n << 48n],
};

/** A number of the given type: small, or at one of the type's edges. */
export function constantOf(type: ValueType, dice: Dice): Constant {
  const isEdge = dice.chance(0.4);
  if (type === ValueType.F32 || type === ValueType.F64) {
    const view = new DataView(new ArrayBuffer(8));
    if (dice.chance(0.2)) view.setBigUint64(0, dice.pick(NANS[type]), true);
    else view[type === ValueType.F32 ? 'setFloat32' : 'setFloat64'](0, dice.pick(isEdge ? FLOAT_EDGES : SMALL), true);
    return { kind: 'bits', type, bytes: new Uint8Array(view.buffer, 0, type === ValueType.F32 ? 4 : 8) };
  }
  if (type === ValueType.I32) return { kind: 'i32', value: dice.pick(isEdge ? I32_EDGES : SMALL) };
  return { kind: 'i64', value: isEdge ? dice.pick(I64_EDGES) : BigInt(dice.pick(SMALL)) };
}
