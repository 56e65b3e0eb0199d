// Turns Gear's instrumented module, whose length is priced, into the one that runs. What is added here costs no gas.
import { addGlobalsReset, loadGas, routeThroughHost, type GasPassing } from '../../metering/fast/host-port.js';
import { compilable, orRefuse } from '../../metering/compiler-load.js';
import { MAX_COPIED_VALUES } from '../../metering/crowded-functions.js';
import { splitLargeBranchTables } from '../../metering/large-branch-tables.js';
import { ByteReader } from '../../wasm/byte-reader.js';
import { ModuleEditor } from '../../wasm/module-editor.js';
import { ValueType, type Body, type Module } from '../../wasm/module.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import { MAX_LOCALS } from '../../wasm/read-module.js';
import { BASE_PAGES } from './layout.js';
import { PageChecks, scratchTypes } from './page-checks.js';

export const GAS_EXPORT = 'gear_gas';

const scratchLocals = scratchTypes.map((type) => ({ count: 1, type }));

/** Exports the gas global, and each of the program's functions under a wrapper that starts from fresh globals. */
export function buildRunnableModule(module: Module): Uint8Array<ArrayBuffer> {
  const editor = new ModuleEditor(module, 1);
  const { output, bodies: out } = editor;
  const { opcodes, first } = module.code;
  const ownGlobal = module.exports.find(({ name, kind }) => name === GAS_EXPORT && kind === 'global')?.index;
  const gasGlobal = ownGlobal ?? editor.addGlobal(ValueType.I64, { kind: 'i64', value: 0n });
  const gas: GasPassing = { push: (code) => code.getGlobal(gasGlobal), take: (code) => code.setGlobal(gasGlobal) };
  const charger = ownGlobal === undefined ? undefined : findCharger(module);

  routeThroughHost(editor, { initial: BASE_PAGES, maximum: undefined }, gas);
  const pages = new PageChecks(editor, gas);
  const largeTables = splitLargeBranchTables(editor);

  /** Gear calls a function for every charge. Here that function is called only to report that gas has run out. */
  function chargeInline(cost: number, { index, overhead }: Charger): void {
    out
      .getGlobal(gasGlobal)
      .i64(cost + overhead)
      .op(Op.I64LtS);
    out
      .open(Op.If)
      .i32(cost)
      .call(index + editor.functionShift)
      .op(Op.Unreachable)
      .end();
    out
      .getGlobal(gasGlobal)
      .i64(cost + overhead)
      .op(Op.I64Sub)
      .setGlobal(gasGlobal);
  }

  function rewrite(body: Body): void {
    const scratch = hasRoom(body, module) ? body.localCount : undefined;
    out.locals(scratch === undefined ? body.locals : [...body.locals, ...scratchLocals]);
    for (let at = body.first; at <= body.last; at++) {
      const opcode = opcodes[at]!;
      const isCharge = opcode === Op.I32Const && opcodes[at + 1] === Op.Call && first[at + 1] === charger?.index;
      if (isCharge && scratch !== undefined) chargeInline(first[at++]!, charger!);
      else if (opcodeTable[opcode]!.accessSize > 0) pages.access(opcode, first[at]!, scratch);
      else if (opcode === Op.MemorySize) pages.size();
      // Only test rules let this through. Memory grows by `alloc` alone, so it fails.
      else if (opcode === Op.MemoryGrow) out.op(Op.Drop).i32(-1);
      else if (!largeTables.replace!(at)) editor.copyInstruction(at);
    }
  }

  for (const body of module.bodies) out.sized(() => rewrite(body));

  const resetGlobals = addGlobalsReset(editor);
  output.exports = output.exports
    .filter(({ kind }) => kind === 'function')
    .map((item) => ({
      ...item,
      index: editor.addFunction({ params: [], results: [] }, (code) =>
        loadGas(code.call(resetGlobals)).setGlobal(gasGlobal).call(item.index),
      ),
    }));
  output.exports.push({ name: GAS_EXPORT, kind: 'global', index: gasGlobal });
  output.tables = module.tables.map((table) => ({ ...table, initial: usedTableSize(module), maximum: undefined }));
  output.elements = output.elements.filter(({ items }) => items.length > 0);
  return orRefuse(compilable(editor.finish(), module));
}

/** Gear accepts a table of any size. A call to an empty element traps just as one past the end does. */
function usedTableSize({ elements }: Module): number {
  let size = 0;
  for (const { mode, items } of elements) {
    if (typeof mode === 'object' && mode.offset.kind === 'i32' && items.length > 0)
      size = Math.max(size, (mode.offset.value >>> 0) + items.length);
  }
  return size;
}

function hasRoom({ localCount, first, last }: Body, { peakOperands }: Module): boolean {
  const copies = (localCount + peakOperands) * (last - first);
  return localCount + scratchLocals.length <= MAX_LOCALS && copies <= MAX_COPIED_VALUES;
}

interface Charger {
  readonly index: number;
  /** What the function adds to each charge for its own instructions. */
  readonly overhead: number;
}

/** Gear appends its gas function last, and the only i64 constant in it is the overhead. */
function findCharger({ bodies, code, bytes }: Module): Charger {
  const { index, first } = bodies.at(-1)!;
  const constant = code.opcodes.indexOf(Op.I64Const, first);
  return { index, overhead: Number(new ByteReader(bytes, code.offsets[constant]! + 1).i64()) };
}
