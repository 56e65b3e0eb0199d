// Seeded random programs, in binary: text cannot spell padded integers or odd sections.
import { ByteWriter } from '../../../src/wasm/byte-writer.js';
import { HEADER } from '../../../src/wasm/read-module.js';
import { opcodeTable } from '../../../src/wasm/opcodes.js';

const I32 = 0x7f;
const I64 = 0x7e;

const plainOpcodes = opcodeTable
  .map((info, opcode) => ({ opcode, ...info }))
  .filter(({ params, feature, isBulk }) => params && !isBulk && (feature ?? 'sign extension') === 'sign extension');

export class Dice {
  constructor(private state) {}

  /** A whole number below `limit`. */
  below(limit) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return ((mixed ^ (mixed >>> 15)) >>> 0) % limit;
  }

  oneIn = (odds) => this.below(odds) === 0;
  pick = (items) => items[this.below(items.length)];
  some = (limit, make) => Array.from({ length: this.below(limit + 1) }, (_, position) => make(position));
}

/** A valid module with an `init`, full of branches, calls and dead code. The chain accepts most. */
export function generateProgram(seed) {
  return new Generator(new Dice(seed)).module();
}

class Generator {
  constructor(private dice) {
    this.pads = dice.oneIn(3);
  }

  padded(bytes, longest, filler) {
    const extra = this.pads && this.dice.oneIn(3) ? this.dice.below(longest - bytes.length + 1) : 0;
    const groups = [...bytes, ...Array(extra).fill(filler)];
    return groups.map((byte, position) => (position < groups.length - 1 ? byte | 0x80 : byte));
  }

  u32 = (value) => this.padded(new ByteWriter().u32(value).written(), 5, 0);
  list = (items) => [this.u32(items.length), items];
  sized = (content) => this.list(content.flat(Infinity));
  name = (text) => this.list([...Buffer.from(text)]);

  constant(type, value) {
    const bits = type === I32 ? 32 : 64;
    value ??= BigInt.asIntN(
      bits,
      BigInt(this.dice.below(7) - 3) << BigInt(this.dice.oneIn(4) ? this.dice.below(bits) : 0),
    );
    const bytes = new ByteWriter().bigSigned(BigInt(value)).written();
    return [type === I32 ? 0x41 : 0x42, this.padded(bytes, Math.ceil(bits / 7), value < 0 ? 0x7f : 0)];
  }

  module() {
    const { dice, u32, list, name } = this;
    const valueType = () => dice.pick([I32, I64]);
    const [VOID, SYSCALL] = [0, 1];
    const imports = dice.oneIn(2) ? ['gr_size'] : [];
    this.types = [
      [[], []],
      ...imports.map(() => [[I32], []]),
      ...dice.some(4, () => [dice.some(5, valueType), dice.some(1, valueType)]),
    ];
    const defined = [VOID, ...dice.some(dice.oneIn(40) ? 140 : 4, () => dice.below(this.types.length))];
    this.functions = [...imports.map(() => SYSCALL), ...defined];
    this.globals = dice.some(2, valueType);
    this.hasTable = dice.oneIn(2);

    const anyFunction = () => u32(dice.below(this.functions.length));
    const stackEnd = dice.oneIn(3) ? [dice.below(2) * 0x10000] : [];
    const offset = (value) => [this.constant(I32, value), 0x0b];
    const data = dice.some(2, () => [
      dice.oneIn(5) ? [u32(2), u32(0)] : u32(0),
      offset(0x10000 + dice.below(4) * 4090),
      list(dice.some(12, () => dice.below(256))),
    ]);
    const section = (id, items) => (items.length > 0 || dice.oneIn(3) ? [id, this.sized(list(items))] : []);
    const sections = [
      section(
        1,
        this.types.map(([params, results]) => [0x60, list(params), list(results)]),
      ),
      section(2, [
        [name('env'), name('memory'), 2, 0, u32(2)],
        ...imports.map((item) => [name('env'), name(item), 0, u32(SYSCALL)]),
      ]),
      section(3, defined.map(u32)),
      section(4, this.hasTable ? [[0x70, dice.oneIn(2) ? [0, u32(6)] : [1, u32(6), u32(200)]]] : []),
      section(5, []),
      section(6, [
        ...this.globals.map((type) => [type, 1, this.constant(type), 0x0b]),
        ...stackEnd.map((end) => [I32, dice.below(2), offset(end)]),
      ]),
      section(7, [
        ...stackEnd.map(() => [name('__gear_stack_end'), 3, u32(this.globals.length)]),
        ...['init', ...dice.some(2, (position) => ['handle', 'state'][position])].map((entry) => [
          name(entry),
          0,
          u32(imports.length),
        ]),
      ]),
      section(
        9,
        this.hasTable ? dice.some(2, () => [u32(0), offset(dice.below(2)), list(dice.some(4, anyFunction))]) : [],
      ),
      dice.oneIn(5) ? [12, this.sized(u32(data.length))] : [],
      section(
        10,
        defined.map((type) => this.body(this.types[type], defined.length > 5 ? 1 : 4)),
      ),
      section(11, data),
    ];
    return Uint8Array.from(
      [HEADER, sections.map((item) => [item, dice.oneIn(25) ? this.customSection() : []])].flat(Infinity),
    );
  }

  customSection() {
    const { dice, u32, list, name, sized } = this;
    const entries = (value) => list(dice.some(3, () => [u32(dice.pick([0, 1, 2, 127, 16_383])), value()]));
    const names = () => entries(() => name(dice.pick(['', 'f', 'größe'])));
    const subsection = (id) => [
      id,
      sized(id === 0 ? name('module') : [2, 3, 10].includes(id) ? entries(names) : names()),
    ];
    return [
      0,
      sized([
        name(dice.oneIn(4) ? 'producers' : 'name'),
        dice.some(4, () => subsection(dice.oneIn(3) ? 1 : dice.below(14))),
      ]),
    ];
  }

  body([params, results], depth) {
    const { dice } = this;
    const groups = dice.some(2, () => [dice.oneIn(10) ? 58 : dice.below(4), dice.pick([I32, I64])]);
    this.locals = [...params, ...groups.flatMap(([count, type]) => Array(count).fill(type))];
    return this.sized([
      this.list(groups.map(([count, type]) => [this.u32(count), type])),
      this.sequence(results, [results], depth),
      0x0b,
    ]);
  }

  /** Code that leaves `results`. `labels` holds what a branch to each depth carries, innermost first. */
  sequence(results, labels, depth) {
    const { dice } = this;
    const stack = [];
    const code = [];
    let dead = false;
    // Dead code may take operands that are not there.
    const take = (types) => {
      const present = stack.slice(Math.max(0, stack.length - types.length));
      const matches = present.every((type, position) => type === types[types.length - present.length + position]);
      if (matches && (dead || present.length === types.length)) stack.length -= present.length;
      else code.push(types.map((type) => this.constant(type)));
    };
    for (let left = dice.below(10); left > 0; left--) {
      const [params, bytes, pushed] = this.instruction(stack, labels, depth);
      take(params);
      code.push(bytes);
      if (pushed) stack.push(...pushed);
      else [dead, stack.length] = [true, 0];
    }
    code.push(stack.splice(0).map(() => 0x1a));
    take(results);
    return code;
  }

  /** Its operands, its bytes, and its results; none if it ends the flow. */
  instruction(stack, labels, depth) {
    const { dice, u32, locals, globals } = this;
    const label = dice.below(labels.length);
    const carried = labels[label];
    const results = dice.some(1, () => dice.pick([I32, I64]));
    const inner = (branchTypes = results) => this.sequence(results, [branchTypes, ...labels], depth - 1);
    const blockType = results[0] ?? 0x40;
    const choice = dice.below(36);
    if (choice < 4 && depth > 0) return [[], [0x02, blockType, inner(), 0x0b], results];
    if (choice < 5 && depth > 0) return [[], [0x03, blockType, inner([]), 0x0b], results];
    if (choice < 9 && depth > 0) {
      return [
        [I32],
        [0x04, blockType, inner(), results.length > 0 || dice.oneIn(2) ? [0x05, inner()] : [], 0x0b],
        results,
      ];
    }
    if (choice < 11) return [[...carried, I32], [0x0d, u32(label)], carried];
    if (choice === 11) return [carried, [0x0c, u32(label)]];
    if (choice === 12) {
      const alike = [...labels.keys()].filter((other) => `${labels[other]}` === `${carried}`);
      return [
        [...carried, I32],
        [0x0e, this.list(dice.some(3, () => u32(dice.pick(alike)))), u32(label)],
      ];
    }
    if (choice === 13) return dice.oneIn(3) ? [[], [0x00]] : [labels.at(-1), [0x0f]];
    if (choice < 17) {
      const callee = dice.below(this.functions.length);
      const [params, returned] = this.types[this.functions[callee]];
      return [params, [0x10, u32(callee)], returned];
    }
    if (choice === 17 && this.hasTable) {
      const type = dice.below(this.types.length);
      return [[...this.types[type][0], I32], [0x11, u32(type), 0], this.types[type][1]];
    }
    if (choice < 21 && locals.length > 0) {
      const index = dice.below(locals.length);
      const type = [locals[index]];
      return dice.pick([
        [[], [0x20, u32(index)], type],
        [type, [0x21, u32(index)], []],
        [type, [0x22, u32(index)], type],
      ]);
    }
    if (choice < 23 && globals.length > 0) {
      const index = dice.below(globals.length);
      return dice.oneIn(2) ? [[], [0x23, u32(index)], [globals[index]]] : [[globals[index]], [0x24, u32(index)], []];
    }
    if (choice < 25) return [[stack.at(-1) ?? I32], [0x1a], []];
    if (choice === 25) return [[I64, I64, I32], [0x1b], [I64]];

    const { opcode, params, result, accessSize, name } = dice.pick(plainOpcodes);
    const immediates =
      accessSize > 0
        ? [u32(dice.below(Math.log2(accessSize) + 1)), u32(dice.pick([3, 200, 70_000]))]
        : name === 'memory.size'
          ? 0
          : [];
    return [params, name.endsWith('.const') ? this.constant(result) : [opcode, immediates], result ? [result] : []];
  }
}
