// One fee covers nearly every instruction, however long it takes, so several kinds are timed.
import type { CodeWriter } from '../../wasm/code-writer.js';
import { Op, opcodeTable } from '../../wasm/opcodes.js';
import type { Recipe } from './samples.js';

/** The body of a function of one i64, local 0. Locals 1 and 2 are i64s, 3 is an i32, 4 an f64; function 3 is a leaf. */
export interface Mix {
  readonly name: string;
  readonly recipe: Recipe;
  readonly write: (out: CodeWriter) => void;
}

/** Writes instructions with commas between them, each a name and then its immediates as small numbers. */
function assemble(out: CodeWriter, listing: string): void {
  for (const instruction of listing.split(', ')) {
    const [name, ...immediates] = instruction.split(' ');
    const opcode = opcodeTable.findIndex((info) => info?.name === name);
    if (opcode === Op.If || opcode === Op.Loop) out.open(opcode);
    else out.op(opcode);
    for (const immediate of immediates) out.signed(Number(immediate));
  }
}

const REPEATS = 8;
const NEXT_TURN = 'local.get 0, i64.const 1, i64.sub, local.tee 0, i64.const 0, i64.ne, br_if 0';
/** Goes on from the last call's result, or the processor would learn the branches by heart. */
const RESUME = 'i32.const 0, i64.load 0 8, local.set 1';
/** Stores what the loop worked out, or the compiler would drop the work. */
const KEEP =
  'i32.const 0, local.get 1, i64.store 0 8, i32.const 0, local.get 3, i32.store 0 16, ' +
  'i32.const 0, local.get 4, f64.store 0 24';

/** Each step needs the result of the one before. `extra` is how many more instructions are paid for than listed. */
function looped(name: string, step: string, extra = 0): Mix {
  const perTurn = REPEATS * (step.split(', ').length + extra) + NEXT_TURN.split(', ').length + 1;
  return {
    name,
    recipe: {
      sizes: { instructions: [64, 256, 1024, 4096].map((turns) => turns * perTurn) },
      unit: 'instruction',
      args: ({ instructions }) => ({ size: instructions! / perTurn }),
    },
    write: (out) => assemble(out, [RESUME, 'loop', ...Array(REPEATS).fill(step), NEXT_TURN, 'end', KEEP].join(', ')),
  };
}

function bulk(name: string, listing: string): Mix {
  return {
    name,
    recipe: { sizes: { size: [1024, 4096, 16_384, 65_536] }, args: ({ size }) => ({ size: size! }) },
    write: (out) => assemble(out, listing),
  };
}

export const mixes: readonly Mix[] = [
  looped(
    'arithmetic',
    'local.get 1, local.get 0, i64.xor, i64.const 40503, i64.mul, local.get 0, i64.add, local.set 1',
  ),
  looped('division', 'local.get 1, i64.const -1, i64.xor, local.get 0, i64.div_u, local.set 1'),
  looped('floats', 'local.get 4, local.get 0, f64.convert_i64_s, f64.add, f64.sqrt, local.set 4'),
  looped(
    'loads and stores',
    'local.get 3, local.get 3, i32.load 0 32, i32.const 4100, i32.add, local.get 3, i32.add, ' +
      'i32.const 65532, i32.and, local.tee 3, i32.store 0 131072',
  ),
  // The branch is taken about half the time, in no pattern. Its arms cost the same, and only one runs.
  looped(
    'branches',
    'local.get 1, i64.const 1442695040888963, i64.mul, local.get 0, i64.add, local.tee 1, i64.const 0, i64.lt_s, ' +
      'if, i32.const 0, local.get 0, i64.store 0 8, else, i32.const 0, local.get 1, i64.store 0 16, end',
    -5,
  ),
  // A call also pays for the leaf's three instructions, and for its frame.
  looped('calls', 'local.get 1, call 3, local.set 1', 12),
  bulk('memory.copy', 'i32.const 131072, i32.const 65536, local.get 0, i32.wrap_i64, memory.copy 0 0'),
  bulk('memory.fill', 'i32.const 131072, i32.const 1, local.get 0, i32.wrap_i64, memory.fill 0'),
];

export function writeLeaf(out: CodeWriter): void {
  assemble(out, 'local.get 0, i64.const 1, i64.add');
}
