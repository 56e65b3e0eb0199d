import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  ExecutorParamsError,
  decodeExecutorParams as decode,
  encodeExecutorParams as encode,
  executorParamsHash,
  executorParamsPrepHash,
  parseExecutorParams as parse,
  stringifyExecutorParams as stringify,
} from '../../src/executor-params/index.js';
import { anyList, assertProblems, everything } from './lists.js';

const hex = (bytes) => Buffer.from(bytes).toString('hex');

describe('executor parameters as SCALE', () => {
  it('are written and read as Polkadot does', () => {
    assert.equal(hex(encode(everything.params)), everything.scale);
    assert.deepEqual(decode(Buffer.from(everything.scale, 'hex')), everything.params);
    assert.equal(hex(encode([])), '00');
  });

  it('are read from a view into a larger buffer', () => {
    assert.deepEqual(decode(Uint8Array.of(9, 4, 7, 9).subarray(1, 3)), ['WasmExtBulkMemory']);
  });

  it('name an unknown variant or kind, and its place', () => {
    assertProblems(() => parse('0x080709'), /^entry 2, at offset 2: .* no parameter with the index 9$/);
    assertProblems(() => parse('0x0400'), /no parameter with the index 0$/);
    assertProblems(() => parse('0x0406020000000000000000'), /^entry 1, .* kind of PvfExecTimeout with the index 2$/);
    assertProblems(() => parse('0x040800'), /kind of EnabledHostFunction with the index 0$/);
  });

  it('are refused when cut short anywhere, or followed by more', () => {
    const bytes = Buffer.from(everything.scale, 'hex');
    for (let length = 0; length < bytes.length; length++) {
      assertProblems(() => decode(bytes.subarray(0, length)), /the bytes end too soon/);
    }
    assertProblems(() => parse('0x040707'), /ends at offset 2, but 1 more byte follows/);
  });

  it('are refused by a count that is huge or padded', () => {
    assertProblems(() => parse('0xfeffffff'), /1073741823 entries, more than the limit of 1000/);
    assertProblems(() => parse('0x13ffffffffffffffff'), /18446744073709551615 entries/);
    assertProblems(() => parse('0x050007'), /not in its shortest form/);
    assertProblems(() => parse('0x030100000007'), /not in its shortest form/);
  });

  it('have one encoding only, so damaged bytes are refused or written back the same', () => {
    const property = fc.property(anyList, fc.nat(), fc.nat(255), (params, place, byte) => {
      const bytes = encode(params);
      bytes[place % bytes.length] = byte;
      try {
        assert.deepEqual(encode(decode(bytes)), bytes);
      } catch (error) {
        if (!(error instanceof ExecutorParamsError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('executor parameters as text', () => {
  it('are written and read as Polkadot does, with every u64 exact', () => {
    assert.equal(stringify(everything.params), everything.json);
    assert.deepEqual(parse(everything.json), everything.params);
  });

  it('come back the same from both forms', () => {
    const property = fc.property(anyList, (params) => {
      assert.deepEqual(parse(stringify(params)), params);
      assert.deepEqual(parse(hex(encode(params))), params);
    });
    fc.assert(property, { seed: 2, numRuns: 100 });
  });

  it('may have other spellings', () => {
    assert.deepEqual(parse('\uFEFF [{"PvfPrepTimeout": ["Lenient", "360000"]}, {"WasmExtBulkMemory": null}]\r\n'), [
      { PvfPrepTimeout: ['Prepare', 360000] },
      'WasmExtBulkMemory',
    ]);
    for (const text of ['0401FF000000', '0X04 01ff\r\n000000\n', '"0x0401ff000000"']) {
      assert.deepEqual(parse(text), [{ MaxMemoryPages: 255 }]);
    }
  });

  it('are refused with every malformed entry', () => {
    const entries = [
      ['{"maxMemoryPages": 1}', /^entry 1: unknown parameter "maxMemoryPages"; did you mean MaxMemoryPages\?/],
      ['"WasmExtSimd"', /^entry 2: unknown parameter "WasmExtSimd"; expected MaxMemoryPages, /],
      ['{"MaxMemoryPages": 4294967296}', /from 0 to 2\^32 - 1, but found 4294967296/],
      ['{"PrecheckingMaxMemory": 18446744073709551616}', /from 0 to 2\^64 - 1, but found 18446744073709551616/],
      ['{"StackLogicalMax": -1}', /but found -1/],
      ['{"StackLogicalMax": 1024.5}', /but found 1024.5/],
      ['"StackNativeMax"', /but found nothing/],
      [
        '{"PvfExecTimeout": ["Precheck", 1]}',
        /unknown kind "Precheck" of PvfExecTimeout; expected Backing or Approval/,
      ],
      ['{"PvfExecTimeout": ["Backing"]}', /must be \[kind, milliseconds\], but found a list of 1/],
      ['{"EnabledHostFunction": null}', /must be EccRfc163, but found null/],
      ['{"WasmExtBulkMemory": false}', /takes no value/],
      ['{"MaxMemoryPages": 1, "StackLogicalMax": 2}', /holds one parameter, but this one has 2/],
      ['7', /expected a name or an object, but found 7/],
    ];
    assertProblems(() => parse(`[${entries.map(([json]) => json)}]`), ...entries.map(([, pattern]) => pattern));
  });

  it('are refused when they are no list at all', () => {
    assertProblems(() => parse(' \n'), /is empty/);
    assertProblems(() => parse('{"MaxMemoryPages": 1}'), /expected a list, but found an object/);
    assertProblems(() => parse('[\n1 2]'), /not valid JSON: .* line 2, column 3/);
    assertProblems(() => parse('[{"MaxMemoryPages": 1, "MaxMemoryPages": 2}]'), /appears twice/);
    assertProblems(() => parse('['.repeat(100_000) + ']'.repeat(100_000)), /nested too deep/);
    assertProblems(() => parse('0x040'), /odd number of digits/);
    assertProblems(() => parse('MaxMemoryPages = 1'), /neither a JSON list nor SCALE hex/);
  });

  it('are never written from a number that may have been rounded, or from an endless list', () => {
    assertProblems(() => encode([{ PrecheckingMaxMemory: 2 ** 53 }]), /may have been rounded/);
    assertProblems(() => stringify(Array(1001).fill('WasmExtBulkMemory')), /1001 entries/);
  });
});

describe('the hashes of executor parameters', () => {
  it("are Polkadot's", () => {
    assert.equal(executorParamsHash(everything.params), everything.hash);
    assert.equal(executorParamsPrepHash(everything.params), everything.prepHash);
    assert.equal(executorParamsHash([]), '0x03170a2e7597b7b7e3d84c05391d139a62b157e78786d8c082f29dcf4c111314');
  });

  it('depend on order, and for preparation on two parameters only', () => {
    assert.notEqual(executorParamsHash(everything.params.toReversed()), everything.hash);
    assert.equal(executorParamsPrepHash([{ StackLogicalMax: 65536 }, 'WasmExtBulkMemory']), everything.prepHash);
  });
});
