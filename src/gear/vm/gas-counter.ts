import type { GasPassing } from '../../metering/fast/host-port.js';
import { ByteReader } from '../../wasm/byte-reader.js';
import type { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, type Module } from '../../wasm/module.js';
import { Op } from '../../wasm/opcodes.js';

export const GAS_EXPORT = 'gear_gas';

interface Charger {
  readonly index: number;
  /** What the function adds to each charge for its own instructions. */
  readonly overhead: number;
}

/**
 * Gear counts gas in a global, and calls a function for every charge. Here a function counts in a local, and the global
 * is brought up to date only where something else can look at it: before a call, a return or a possible trap.
 */
export class GasCounter {
  readonly global: number;
  readonly passing: GasPassing = {
    push: (code) => code.getGlobal(this.global),
    take: (code) => code.setGlobal(this.global),
  };
  private readonly charger: Charger | undefined;

  constructor(private readonly editor: ModuleEditor) {
    const own = editor.source.exports.find(({ name, kind }) => name === GAS_EXPORT && kind === 'global')?.index;
    this.global = own ?? editor.addGlobal(ValueType.I64, { kind: 'i64', value: 0n });
    this.charger = own === undefined ? undefined : findCharger(editor.source);
  }

  isCharger(functionIndex: number): boolean {
    return functionIndex === this.charger?.index;
  }

  /** Whether a charge's two instructions start here. */
  isCharge(at: number): boolean {
    const { opcodes, first } = this.editor.source.code;
    return opcodes[at] === Op.I32Const && opcodes[at + 1] === Op.Call && this.isCharger(first[at + 1]!);
  }

  /** Gear's function is called only to report that gas has run out. */
  charge(cost: number, local: number): void {
    const { bodies: out, functionShift } = this.editor;
    const { index, overhead } = this.charger!;
    const total = cost + overhead;
    out.get(local).i64(total).op(Op.I64Sub).tee(local).i64(0).op(Op.I64LtS).open(Op.If);
    out.get(local).i64(total).op(Op.I64Add).setGlobal(this.global);
    out.i32(cost).call(index + functionShift);
    out.op(Op.Unreachable).end();
  }

  load(local: number): void {
    this.editor.bodies.getGlobal(this.global).set(local);
  }

  save(local: number): void {
    this.editor.bodies.get(local).setGlobal(this.global);
  }
}

/** Gear appends its gas function last, and the only i64 constant in it is the overhead. */
function findCharger({ bodies, code, bytes }: Module): Charger {
  const { index, first } = bodies.at(-1)!;
  const constant = code.opcodes.indexOf(Op.I64Const, first);
  return { index, overhead: Number(new ByteReader(bytes, code.offsets[constant]! + 1).i64()) };
}
