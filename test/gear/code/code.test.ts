import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { Code, CodeError } from '../../../src/gear/code/code.js';
import { defaultSchedule } from '../../../src/gear/schedule.js';
import { assembleWat } from '../../../src/node/wat.js';
import { binary } from '../../wasm/binary.js';
import { generateProgram } from './generate.js';

const MEMORY = '(import "env" "memory" (memory 2))';
const INIT = '(func (export "init"))';
const LEAVE = '(import "env" "gr_leave" (func))';
const stackEnd = (value) => `(global (export "__gear_stack_end") (mut i32) (i32.const ${value}))`;

const assemble = (...fields) => assembleWat(`(module ${fields.join(' ')})`);
const program = (body) => assemble(MEMORY, `(func $main (export "init") ${body})`);

const exportNames = (code) =>
  WebAssembly.Module.exports(new WebAssembly.Module(code.instrumented)).map(({ name }) => name);

/** Runs `init`, and returns the gas used and the argument of any system break. */
function run(code, gas = 10n ** 15n) {
  let systemBreak;
  const stop = new Error('system break');
  const env = {
    memory: new WebAssembly.Memory({ initial: 2 }),
    gr_system_break(reason) {
      systemBreak = reason;
      throw stop;
    },
  };
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(code.instrumented), { env });
  if (exports.gear_gas) exports.gear_gas.value = gas;
  try {
    exports.init();
  } catch (error) {
    if (error !== stop) throw error;
  }
  return {
    used: exports.gear_gas && Number(gas - exports.gear_gas.value),
    systemBreak,
    height: exports.__gear_stack_height?.value,
  };
}

describe('Code', () => {
  it('describes a program', async () => {
    const bytes = await assemble(MEMORY, stackEnd(65536), '(func (export "state") (export "handle") (export "init"))');
    const code = new Code(bytes);
    assert.deepEqual(code.exports, ['init', 'handle', 'state']);
    assert.deepEqual([code.staticPages, code.stackEnd, code.instructionWeightsVersion], [2, 1, 2000]);
    assert.deepEqual(exportNames(code), ['state', 'handle', 'init', 'gear_gas']);
  });

  it('keeps its own copy of the bytes', () => {
    const bytes = readFileSync(new URL('../../contracts/gear/wasm/hello.wasm', import.meta.url));
    const untouched = new Code(Buffer.from(bytes));
    const code = new Code(bytes);
    bytes.fill(0);
    assert.deepEqual([code.original, code.id], [untouched.original, untouched.id]);
  });

  describe('refusals', () => {
    const GLOBAL = '(import "env" "g" (global i32))';
    // Kind, fields, message, and the check without which it passes.
    const refusals = [
      ['InvalidModule', [MEMORY, '(func i32.add)'], /i32.add expects i32 but finds nothing in function 0 at byte/],
      ['UnsupportedFeature', [MEMORY, '(type (func (param f32)))'], /\(floats\) at byte 0xd/],
      ['UnsupportedFeature', [MEMORY, '(data "a")'], /data segment 0 is passive/],
      ['MemoryNotImported', ['(memory 1)', INIT], /must import its memory/],
      ['TooManyStaticPages', ['(import "env" "memory" (memory 32769))', INIT], /32769 pages.*32768/],
      [
        'StackEndNotConstant',
        [MEMORY, '(global (export "__gear_stack_end") i64 (i64.const 0))', INIT],
        /i32.const/,
        'stackEnd',
      ],
      ['StackEndNotAligned', [MEMORY, stackEnd(16384), INIT], /is 0x4000/],
      ['StackEndOutsideMemory', [MEMORY, stackEnd(0x30000), INIT], /0x30000.*0x20000/],
      ['TooManyDataSegments', [MEMORY, '(data (i32.const 0))'.repeat(1025), INIT], /1025.*1024/, 'data'],
      ['DataOffsetNotConstant', [MEMORY, GLOBAL, '(data (global.get 0))', INIT], /data segment 0/],
      ['DataOverlapsStack', [MEMORY, stackEnd(65536), '(data (i32.const 65535))', INIT], /0xffff.*0x10000/, 'data'],
      ['DataOutsideMemory', [MEMORY, '(data (i32.const 0x1ffff) "ab")', INIT], /0x20001.*0x20000/, 'data'],
      ['ImportedGlobalExported', [MEMORY, GLOBAL, '(export "x" (global 0))', INIT], /"x"/],
      [
        'MutableGlobalExported',
        [MEMORY, '(global (export "x") (mut i32) (i32.const 0))', INIT],
        /"x"/,
        'globalExports',
      ],
      ['StartFunction', [MEMORY, INIT, '(start 0)'], /function 0/, 'start'],
      ['ImportedFunctionExported', [MEMORY, LEAVE, INIT, '(export "handle" (func 0))'], /"handle"/, 'exports'],
      ['UnknownExport', [MEMORY, '(func (export "a\\1b"))'], /"a\\u001b" is none of init, handle/, 'exports'],
      ['WrongExportSignature', [MEMORY, '(func (export "init") (param i32))'], /not \(i32\) -> \(\)/, 'exports'],
      ['NoEntryPoint', [MEMORY, '(func (export "state"))'], /init or handle/, 'exports'],
      ['UnknownImport', [MEMORY, '(import "env" "gr_nothing" (func))', INIT], /"gr_nothing"/, 'imports'],
      ['DuplicateImport', [MEMORY, LEAVE, LEAVE, INIT], /"gr_leave" is repeated/, 'imports'],
      [
        'WrongImportSignature',
        [MEMORY, '(import "env" "alloc" (func))', INIT],
        /must be \(i32\) -> \(i32\)/,
        'imports',
      ],
      ['GlobalImported', [MEMORY, GLOBAL, INIT], /"g"/, 'imports'],
      ['TableImported', [MEMORY, '(import "env" "t" (table 1 funcref))', INIT], /"t"/, 'imports'],
      [
        'TooManyParameters',
        [MEMORY, `(type (func (param ${'i32 '.repeat(128)}) (result i32)))`, INIT],
        /type 0 has 129/,
        'types',
      ],
      ['StackHeightUnknown', [MEMORY, '(func (export "init") unreachable drop i32.add drop)'], /function 0 \("init"\)/],
      ['ReservedExport', [MEMORY, '(export "gear_gas" (memory 0))', INIT], /gear_gas/],
      [
        'ForbiddenInstruction',
        [MEMORY, INIT, '(func $f unreachable memory.grow drop)'],
        /memory.grow.*function 1 \("f"\).*alloc/,
      ],
      ['TypeSectionTooLarge', [MEMORY, '(type (func))'.repeat(6825), INIT], /20481.*20480/, 'types'],
    ];
    for (const [kind, fields, message, check] of refusals) {
      it(`${kind}: ${message.source}`, async () => {
        const bytes = await assemble(...fields);
        assert.throws(() => new Code(bytes), { kind, message });
        if (check) assert.ok(WebAssembly.validate(new Code(bytes, { skipChecks: [check] }).instrumented));
      });
    }

    it('InvalidNameSection', () => {
      assert.throws(() => new Code(binary([0, '046e616d65 01 04 0100 01ff'])), {
        kind: 'InvalidNameSection',
        message: /not UTF-8 at byte 0x13/,
      });
    });

    it('keeps the system break from programs, checks or no checks', async () => {
      const bytes = await assemble(MEMORY, '(import "env" "gr_system_break" (func (param i32)))', INIT);
      assert.throws(() => new Code(bytes), { kind: 'UnknownImport' });
      assert.throws(() => new Code(bytes, { skipChecks: ['imports'] }), { kind: 'ReservedImport' });
    });

    it('refuses what is not bytes', () => assert.throws(() => new Code('0061736d'), CodeError));
  });

  describe('options', () => {
    it('follows another schedule', async () => {
      const bytes = await program('(drop (i32.clz (i32.const 0)))');
      const weights = defaultSchedule.instructionWeights;
      const instructionWeights = { ...weights, version: 7, i32clz: weights.i32clz + 5 };
      const code = new Code(bytes, { schedule: { ...defaultSchedule, instructionWeights } });
      assert.equal(code.instructionWeightsVersion, 7);
      assert.equal(run(code).used, run(new Code(bytes)).used + 5);
    });

    it('charges 1 for an instruction or a local under constant rules, the charge itself included', async () => {
      const code = new Code(await program('(local i32 i64) nop (drop (i32.const 0))'), {
        rules: 'constant',
        stackLimit: 'none',
      });
      assert.equal(run(code).used, 2 + 3 + 15);
      assert.equal(run(code, 20n).systemBreak, undefined);
      assert.deepEqual(run(code, 19n), { used: 0, systemBreak: 0, height: undefined });
    });

    it("charges by the caller's rules, beyond 32 bits", async () => {
      const rules = { instructionCost: (name) => (name === 'nop' ? 2 ** 32 - 1 : 0), perBranchTableEntry: 10 };
      const code = new Code(await program('nop nop nop (br_table 0 0 0 (i32.const 0))'), { rules });
      assert.equal(run(code).used, 3 * (2 ** 32 - 1) + 20);
    });

    it('forbids what the rules do not price', async () => {
      const rules = { instructionCost: (name) => (name === 'nop' ? undefined : 1) };
      const bytes = await program('nop');
      assert.throws(() => new Code(bytes, { rules }), { kind: 'ForbiddenInstruction', message: /^nop/ });
    });

    it('limits the stack without charging, and shows its height', async () => {
      const code = new Code(await program('(local i32) call $main'), {
        rules: 'none',
        stackLimit: 100,
        exportStackHeight: true,
      });
      // The thunk adds 4 once, and each call 5.
      assert.deepEqual(run(code), { used: undefined, systemBreak: 1, height: 104 });
    });

    it('adds nothing with no rules and no stack limit', async () => {
      const bytes = await program('call $main');
      assert.deepEqual(new Code(bytes, { rules: 'none', stackLimit: 'none' }).instrumented, bytes);
    });

    it('takes a state-reading module when exports are not checked', async () => {
      const code = new Code(await assemble(MEMORY, '(func (export "all") (export "metahash"))'), {
        skipChecks: ['exports'],
      });
      assert.deepEqual([code.exportedFunctions, code.exports], [['all', 'metahash'], ['metahash']]);
    });

    for (const [options, message] of [
      [{ skipChecks: ['export'] }, /no check "export"/],
      [{ stackLimit: -1 }, /stack limit.*not -1/],
      [{ rules: 'free' }, /not "free"/],
      [{ rules: { instructionCost: () => 0.5 } }, /price of unreachable.*not 0.5/],
      [{ rules: { instructionCost: () => undefined } }, /price for global.get/],
    ]) {
      it(`refuses bad options: ${message.source}`, async () => {
        const bytes = await program('');
        assert.throws(() => new Code(bytes, options), { name: 'InputError', message });
      });
    }
  });

  it('makes a valid module of every generated program that it accepts', () => {
    let accepted = 0;
    for (let seed = 0; seed < 200; seed++) {
      try {
        assert.ok(WebAssembly.validate(new Code(generateProgram(seed)).instrumented), `seed ${seed}`);
        accepted++;
      } catch (error) {
        if (error.kind !== 'StackHeightUnknown') throw error;
      }
    }
    assert.ok(accepted > 150);
  });
});
