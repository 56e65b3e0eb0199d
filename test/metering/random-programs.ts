// Random programs as flat lists of instructions. They may trap, and may never end.
import fc from 'fast-check';

/** Each function is (i32) -> i32, with three more i32 locals, and may call any of them. */
export const FUNCTION_COUNT = 3;

const local = fc.nat(3);
const join = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.flat());

/** `memorySize` is where the interesting addresses lie. `extra` holds more statements, such as host calls. */
export function programs(memorySize, extra = []) {
  const constant = fc.oneof(
    fc.nat(9),
    fc.nat(9000),
    fc.integer({ min: memorySize - 24, max: memorySize + 8 }),
    fc.constant(-1),
  );
  const offset = fc.constantFrom(0, 0, 1, 4, 8, 4090, 5000);

  const value = fc.memo((size) => {
    const leaf = fc.oneof(
      local.map((index) => [`local.get ${index}`]),
      constant.map((number) => [`i32.const ${number}`]),
      fc.constant(['global.get 0']),
    );
    if (size <= 1) return leaf;
    return fc.oneof(
      { weight: 8, arbitrary: leaf },
      {
        weight: 3,
        arbitrary: join(value(), value(), fc.constantFrom('i32.add', 'i32.sub', 'i32.and', 'i32.lt_u', 'i32.eq')),
      },
      join(value(), value(), 'i32.rem_u'),
      join(
        value(),
        offset.map((bytes) => `i32.load offset=${bytes}`),
      ),
      join(
        value(),
        local.map((index) => `local.tee ${index}`),
      ),
      join(value(), 'if (result i32)', value(), 'else', value(), 'end'),
      join('block (result i32)', value(), value(), 'br_if 0', 'drop', value(), 'end'),
      join(value(), 'f32.convert_i32_s', value(), 'f32.convert_i32_u', 'f32.div', 'i32.trunc_sat_f32_s'),
    );
  });

  const cached = new Map();
  /** Statements inside `depth` labels that carry no value. */
  function statements(depth) {
    if (cached.has(depth)) return cached.get(depth);
    const label = fc.nat(depth - 1);
    const small = value(2);
    const simple = [
      {
        weight: 4,
        arbitrary: join(
          value(3),
          local.map((index) => `local.set ${index}`),
        ),
      },
      {
        weight: 4,
        arbitrary: join(
          small,
          small,
          offset.map((bytes) => `i32.store offset=${bytes}`),
        ),
      },
      {
        weight: 3,
        arbitrary: join(
          small,
          label.map((target) => `br_if ${target}`),
        ),
      },
      join(small, 'global.set 0'),
      join(
        'global.get 0',
        'i32.const 32',
        'i32.sub',
        local.map((index) => `local.set ${index}`),
      ),
      join(
        small,
        fc.nat(FUNCTION_COUNT - 1).map((index) => `call $f${index}`),
        'drop',
      ),
      join(
        small,
        fc.nat(FUNCTION_COUNT).map((index) => `i32.const ${index}`),
        'call_indirect (type $step)',
        'local.set 1',
      ),
      join(
        small,
        small,
        fc.nat(6000).map((length) => `i32.const ${length}`),
        fc.constantFrom('memory.fill', 'memory.copy'),
      ),
      join(
        fc.nat(1).map((pages) => `i32.const ${pages}`),
        'memory.grow',
        'drop',
      ),
      fc.oneof(
        label.map((target) => [`br ${target}`]),
        join(
          small,
          fc.array(label, { minLength: 1, maxLength: 4 }).map((targets) => `br_table ${targets.join(' ')}`),
        ),
        join(small, 'return'),
        join(small, 'if', 'unreachable', 'end'),
      ),
      ...extra.map((instructions) => ({ weight: 2, arbitrary: fc.constant(instructions) })),
    ];
    const inner = depth < 4 ? statements(depth + 1) : undefined;
    const counted = ['local.get 3', 'i32.const 1', 'i32.add', 'local.tee 3', 'i32.const 7', 'i32.lt_u', 'br_if 0'];
    const nested =
      inner === undefined
        ? []
        : [
            { weight: 2, arbitrary: join('block', inner, 'end') },
            { weight: 2, arbitrary: join('loop', inner, ...counted, 'end') },
            join(small, 'if', inner, 'end'),
            join(small, 'if', inner, 'else', inner, 'end'),
          ];
    cached.set(
      depth,
      fc.array(fc.oneof(...simple, ...nested), { maxLength: 7 - depth, size: 'max' }).map((all) => all.flat()),
    );
    return cached.get(depth);
  }

  const body = join('block', statements(1), 'end', value(2));
  return fc.array(body, { minLength: FUNCTION_COUNT, maxLength: FUNCTION_COUNT });
}

/** The fields of a module that holds the functions $f0, $f1... Imports go before them. */
export function moduleFields(bodies) {
  const functions = bodies.map(
    (body, index) => `(func $f${index} (type $step) (local i32 i32 i32) ${body.join('\n')})`,
  );
  return `
    (type $step (func (param i32) (result i32)))
    (memory (export "memory") 1 4)
    (data (i32.const 4090) "across a page")
    (global (mut i32) (i32.const 8192))
    (table ${FUNCTION_COUNT + 1} funcref)
    (elem (i32.const 0) ${bodies.map((_, index) => `$f${index}`).join(' ')})
    ${functions.join('\n')}`;
}
