import assert from 'node:assert/strict';
import { Metadata, StateMetadata } from '../../../src/gear/meta/metadata.js';
import { assembleWat } from '../../../src/node/wat.js';
import { codecOf, contractFile, kindsBytes, metaText, refuses, registryHex, toHex, type } from './fixtures.js';

const namesIn = (metadata) =>
  ['init', 'handle', 'reply', 'others', 'signal', 'state']
    .map((entry) => `${metadata[entry].input?.typeName ?? '-'}>${metadata[entry].output?.typeName ?? '-'}`)
    .join(' ');

describe('Metadata', () => {
  const hello = metaText('hello');

  it('has the hash that gmeta gives', () => {
    const lines = String(contractFile('meta/hashes.txt')).trim().split(/\r?\n/);
    assert.equal(lines.length, 8);
    for (const [name, hash] of lines.map((line) => line.split(' ')))
      assert.equal(Metadata.parse(metaText(name)).hash, `0x${hash}`);
  });

  it('finds the type of each place, and leaves out what is not declared', () => {
    assert.equal(namesIn(Metadata.parse(metaText('places'))), 'u8>u16 u32>u64 u128>- i8>i16 ->i32 i64>i128');
    assert.equal(namesIn(Metadata.parse(hello)), 'String>- Hello>String ->- ->String ->- ->(String, u32)');
  });

  it('names types as Rust does', () => {
    const stateOf = (name) => Metadata.parse(metaText(name)).state.output.typeName;
    assert.equal(stateOf('session'), 'BTreeMap<ActorId, Game>');
    assert.equal(stateOf('factory'), '(Vec<ActorId>, Vec<(ActorId, [u8; 4], u128, Vec<u8>)>)');
  });

  describe('of an older format', () => {
    const registry = registryHex('u8 u16 u32 u64 u128 i8 i16 i32 i64 i128'.split(' ').map(type.primitive));
    const ids = (...list) => list.map((id) => (id === null ? '00' : `010${id}000000`)).join('');

    it('reads version 1, whose state has no input', () => {
      const text = `000100${ids(0, 1, 2, 3, 4, 5, 6, 7, 8)}${registry}`;
      assert.equal(namesIn(Metadata.parse(text)), 'u8>u16 u32>u64 u128>- i8>i16 ->i32 ->i64');
    });

    it('reads a file with no header, whose reply has an output', () => {
      const text = ids(0, 1, 2, 3, 4, 5, 6, 7, 8, 9) + registry;
      assert.equal(namesIn(Metadata.parse(text)), 'u8>u16 u32>u64 u128>i8 i16>i32 ->i64 ->i128');
    });

    it('reads a file with no header that starts as version 1 does', () => {
      const text = ids(null, 0, 1, 2, null, null, null, null, null, 3) + registry;
      assert.ok(text.startsWith('000100'));
      assert.equal(namesIn(Metadata.parse(text)), '->u8 u16>u32 ->- ->- ->- ->u64');
    });
  });

  it('reads a file however it was saved', () => {
    const utf16 = Buffer.from(`\ufeff${hello}\r\n`, 'utf16le');
    const forms = [
      `\ufeff0x${hello}\n`,
      `\n0X${hello.toUpperCase()}`,
      hello.replace(/.{61}/g, '$&\r\n'),
      Buffer.from(`\ufeff${hello}`),
      utf16,
      Buffer.from(utf16).swap16(),
      utf16.toString('utf8'),
    ];
    for (const form of forms) assert.equal(Metadata.parse(form).hash, Metadata.parse(hello).hash);
  });

  it('says what is wrong with a file', () => {
    for (const [text, message] of [
      [undefined, /must be the text of a \.meta\.txt/],
      [' \n', 'the metadata is empty'],
      ['0002 service Counter {}', 'the metadata must be hex, but has "serviceCounter{}"'],
      [contractFile('wasm/hello.wasm'), /is a WebAssembly module/],
      [hello.slice(0, -1), /odd number of hex digits/],
      [hello.slice(0, -2), /^the metadata, at byte \d+: expected \d+ bytes, found \d+$/],
      [`${hello}00`, /expected the end, found 1 more byte$/],
      [`000300${hello.slice(6)}`, /has version 3, and only versions up to 2/],
      [`07${hello.slice(2)}`, /its language is 7/],
      [`0002000163${hello.slice(10)}`, 'the metadata uses type 99, but does not define it'],
      ['0'.repeat(5 * 2 ** 20), /longer than 4 MiB/],
      [`000200${'00'.repeat(10)}1403ffffffff`, /expected 4294967295 items, found 0 bytes/],
    ])
      refuses(() => Metadata.parse(text), message);
  });

  it('refuses a registry that Rust could not have written', () => {
    const u8 = type.primitive('u8');
    const named = (name) => [name, 1];
    const variants = (...list) => type.enum(list);
    for (const [made, message] of [
      [type.of('sequence', 5), /type 5 is used, but not defined/],
      [{ ...u8, id: 1 }, /two types have the id 1/],
      [type.of('primitive', 15), /no such primitive/],
      [type.struct([named('a'), named('a')]), /two fields have the name a/],
      [type.struct([named('a'), 1]), /only some fields/],
      [type.struct([named('\x1b[2J')]), /a name has a control character$/],
      [type.struct([named('a'.repeat(257))]), /longer than 256/],
      [variants(['A', 0], ['A', 1]), /two variants have the name A/],
      [variants(['A', 0], ['B', 0]), /two variants have the index 0/],
    ])
      refuses(() => codecOf(made, u8), message);
  });
});

describe('StateMetadata', () => {
  const moduleThat = (body) =>
    assembleWat(`(module
      (import "env" "memory" (memory 1))
      (import "env" "gr_reply" (func $reply (param i32 i32 i32 i32)))
      (data (i32.const 64) "${toHex(kindsBytes).replace(/../g, '\\$&')}")
      (func (export "metadata") ${body}))`);

  it("runs a module's metadata export", async () => {
    const reply = `(call $reply (i32.const 64) (i32.const ${kindsBytes.length}) (i32.const 0) (i32.const 16))`;
    const metadata = StateMetadata.fromWasm(await moduleThat(reply));
    const { input, output } = metadata.function('withArgument');
    assert.deepEqual([input.typeName, output.typeName], ['u8', 'String']);
    assert.equal(metadata.functions.get('bool').input, undefined);
  });

  it('says why a module gives no metadata', async () => {
    const silent = await moduleThat('');
    refuses(() => StateMetadata.fromWasm(silent), /metadata did not reply/);
    refuses(() => StateMetadata.fromWasm(contractFile('wasm/hello.wasm')), /does not export metadata/);
    refuses(() => StateMetadata.decode(kindsBytes.subarray(0, 20)), /^the module's metadata, at byte/);
  });

  it('suggests a function', () => {
    refuses(
      () => StateMetadata.decode(kindsBytes).function('with_argument'),
      'there is no function "with_argument"; did you mean "withArgument"?',
    );
  });
});
