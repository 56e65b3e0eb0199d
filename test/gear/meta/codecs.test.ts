import assert from 'node:assert/strict';
import { Metadata } from '../../../src/gear/meta/metadata.js';
import { codecOf, contractFile, fromHex, kind, metaText, refuses, toHex, type } from './fixtures.js';

const reviveBigInt = (_, value) => (/^-?\d+n$/.test(value?.charAt ? value : '') ? BigInt(value.slice(0, -1)) : value);
const asJson = (value) => JSON.stringify(value, (_, part) => (typeof part === 'bigint' ? String(part) : part));
const ledger = Metadata.parse(metaText('ledger')).handle.input;
const ALICE = `0x${'a1'.repeat(32)}`;

describe('a payload codec', () => {
  describe('agrees with Rust', () => {
    for (const line of String(contractFile('meta/kinds.jsonl')).trim().split('\n')) {
      const { kind: name, value, hex } = JSON.parse(line, reviveBigInt);
      it(`on ${name} 0x${hex.slice(0, 20)}`, () => {
        assert.deepEqual(kind(name).decode(fromHex(hex)), value);
        assert.equal(toHex(kind(name).encode(value)), hex);
        assert.equal(toHex(kind(name).encode(JSON.parse(asJson(value)))), hex);
      });
    }
  });

  it("handles the primitives that Rust's codec lacks", () => {
    for (const [name, value, hex] of [
      ['char', '🦀', '80f90100'],
      ['u256', 2n ** 255n + 1n, `01${'00'.repeat(30)}80`],
      ['i256', -2n, `fe${'ff'.repeat(31)}`],
    ]) {
      const codec = codecOf(type.primitive(name));
      assert.deepEqual([toHex(codec.encode(value)), codec.decode(fromHex(hex))], [hex, value]);
    }
    refuses(() => codecOf(type.primitive('char')).decode(fromHex('00d80000')), /55296 is not a character/);
    refuses(() => codecOf(type.primitive('char')).encode('ab'), /expected one character/);
  });

  it('takes other spellings of a value', () => {
    const pairs = Object.entries({ b: 1, a: 2 });
    for (const [name, usual, ...others] of [
      ['u64', 5n, 5, '5'],
      ['u8', 5, 5n, '5'],
      ['unit', null, undefined, [], {}],
      ['bytes', '0x01ab', '0X01AB', [1, 171], Uint8Array.of(1, 171)],
      ['colour', 'Red', { Red: null }],
      ['result', { Ok: null }, 'Ok'],
      ['list', { head: 1, tail: null }, { head: 1 }],
      ['odd', { ['__proto__']: 1, constructor: null, type: true }, { type: true, ['__proto__']: 1 }],
      ['byName', { a: 2, b: 1 }, pairs, new Map(pairs)],
      ['byPair', [], {}],
      ['set', [1, 2], [2, 1], new Set([2, 1])],
      ['setOfLists', [[], [null, 9], [1], [1, null], [256]], [[256], [1, null], [1], [null, 9], []]],
    ])
      for (const other of others) assert.deepEqual(kind(name).encode(other), kind(name).encode(usual), name);
  });

  it('takes __proto__ for an ordinary variant', () => {
    const codec = codecOf(type.enum([['__proto__', 4, [1]]]), type.primitive('u8'));
    const value = JSON.parse('{"__proto__": 9}');
    assert.deepEqual([toHex(codec.encode(value)), codec.decode(fromHex('0409'))], ['0409', value]);
    refuses(() => codec.encode('constructor'), /there is no variant "constructor"/);
  });

  it('decodes a view of a larger buffer', () => {
    assert.deepEqual(kind('vector').decode(Buffer.from('ff0801000200ff', 'hex').subarray(1, -1)), [1, 2]);
  });

  it('names the place of a wrong value, and what would do', () => {
    const approve = (fields) => ({ Approve: { spender: ALICE, amount: 1, ...fields } });
    const u128 = 'Ledger.Approve.amount: expected a u128 (a whole number from 0 to 2^128 - 1), found';
    for (const [value, message] of [
      ['supply', 'Ledger: there is no variant "supply"; did you mean "Supply"?'],
      ['Mint', 'Ledger: there is no variant "Mint"; the variants are Transfer, Approve, Airdrop, Sweep, Supply'],
      [{ Supply: null, Sweep: null }, /^Ledger: expected a variant, .* found an object with 2 keys$/],
      [{ Supply: 1 }, 'Ledger.Supply: expected null, found 1'],
      ['Approve', 'Ledger.Approve: expected an object with spender, amount, found nothing'],
      [approve({ amuont: 1 }), 'Ledger.Approve: there is no field "amuont"; did you mean "amount"?'],
      [approve({ amount: undefined }), `${u128} nothing`],
      [approve({ amount: -1 }), `${u128} -1`],
      [approve({ amount: 1.5 }), `${u128} 1.5`],
      [approve({ amount: '' }), `${u128} ""`],
      [approve({ amount: 2n ** 128n }), `${u128} ${2n ** 128n}`],
      [approve({ amount: 2 ** 53 }), /amount: the number 9007199254740992 is past 2\^53/],
      [
        approve({ spender: '0xa1' }),
        'Ledger.Approve.spender: expected 32 bytes ("0x" and 64 hex digits), found 1 byte',
      ],
    ])
      refuses(() => ledger.encode(value), message);
  });

  it('refuses a wrong value of every kind', () => {
    for (const [name, value, message] of [
      ['bool', 1, 'bool: expected true or false, found 1'],
      ['i8', 128, 'i8: expected an i8 (a whole number from -128 to 127), found 128'],
      ['compact8', 256, /expected a u8/],
      ['nonZero', 0, /but not 0\), found 0$/],
      ['string', 5, 'String: expected a string, found 5'],
      ['string', '\ud83e', /half of a surrogate pair/],
      ['bytes', 'cafe', /expected bytes .* found "cafe"$/],
      ['bytes', '0xabc', /expected bytes/],
      ['bytes', [256], /expected bytes/],
      ['bitsLsb8', '012', /expected a string of 0s and 1s/],
      ['vector', [1, 'x\n'], /^Vec<u16>\[1\]: .* found "x\\n"$/],
      ['array', [[1, 2], [3]], '[[i8; 2]; 2][1]: expected an array of 2 items, found an array of 1 item'],
      ['optionOption', 1, /expected null or \{ "Some": \.\.\. \}/],
      ['list', Promise.resolve(), /found a value of the type Promise$/],
      ['byName', { 'a b': -1 }, /^BTreeMap<String, u8>\["a b"\]: expected a u8/],
      ['byBytes', { '0xab': 1, '0xAB': 2 }, /\["0xAB"\]: this key appears twice$/],
      ['byPair', { a: 1 }, /expected an array of \[key, value\] pairs/],
      ['byPair', [[1]], /\[0\]: expected a \[key, value\] pair/],
      ['set', [1, 1], 'BTreeSet<u8>[1]: this item appears twice'],
      ['bytes', new Uint8Array(8 * 2 ** 20), /at most 8388608 bytes/],
    ])
      refuses(() => kind(name).encode(value), message);
  });

  it('refuses bytes that Rust would not have written', () => {
    refuses(() => ledger.decode(fromHex('020100')), 'Ledger.Airdrop.count, at byte 1: expected 4 bytes, found 2');
    refuses(() => ledger.decode('0x04'), 'decode takes a Uint8Array');
    for (const [name, hex, message] of [
      ['u8', '0102', 'u8, at byte 1: expected the end, found 1 more byte'],
      ['bool', '02', /expected 0 or 1, found 2/],
      ['option', '0200', /expected 0 or 1, found 2/],
      ['colour', '00', /no variant has the index 0/],
      ['string', '04ff', /not UTF-8/],
      ['nonZeroSigned', '00'.repeat(8), /other than 0/],
      ['compact8', '0100', /not in its shortest form/],
      ['compact8', '0104', /256 does not fit a u8/],
      ['compact128', `37${'00'.repeat(16)}01`, /does not fit a u128/],
      ['byColour', '0803010302', /the key "Red" appears twice/],
    ])
      refuses(() => kind(name).decode(fromHex(hex)), message);
  });

  describe('under input without end', () => {
    const unit = type.of('tuple', []);

    it('refuses a huge count', () => {
      for (const name of ['string', 'bytes', 'vector', 'units', 'set', 'byName', 'bitsLsb8'])
        refuses(() => kind(name).decode(fromHex('03ffffffff00')), /expected \d{9,} (bytes|items), found 1/);
      refuses(() => codecOf(type.of('array', [2 ** 32 - 1, 1]), unit).decode(fromHex('')), /4294967295 items/);
      refuses(() => kind('units').encode(Object.assign([], { length: 2 ** 31 })), /at most 8388608 bytes/);
    });

    it('refuses a type that doubles at each level', () => {
      const codec = codecOf(...Array.from({ length: 100 }, (_, id) => type.of('tuple', [id + 1, id + 1])), unit);
      assert.ok(codec.typeName.length < 300);
      refuses(() => codec.decode(fromHex('')), /far more values than bytes/);
    });

    it('refuses a type that holds itself', () => {
      refuses(() => codecOf(type.struct([0])).encode(1), /^the type Made cannot be used: it wraps itself/);
      refuses(() => codecOf(type.of('compact', 0)).decode(fromHex('00')), /it wraps itself/);
      refuses(() => codecOf(type.of('tuple', [0])).decode(fromHex('')), /nested more than 512 deep/);
    });

    it('takes deep values, and refuses endless ones in a short message', () => {
      const list = (length) => fromHex(`${'0701'.repeat(length - 1)}0700`);
      assert.deepEqual(kind('list').encode(kind('list').decode(list(256))), list(256));
      refuses(() => kind('list').decode(list(100_000)), /^.{0,100}: the value is nested more than 512 deep$/);
      const cycle = { head: 1 };
      refuses(() => kind('list').encode(Object.assign(cycle, { tail: cycle })), /nested more than 512 deep/);
    });
  });

  it('refuses a type that has no encoding', () => {
    const text = type.primitive('str');
    refuses(() => codecOf(type.of('compact', 1), text).encode('a'), /only an unsigned integer can be compact/);
    refuses(() => codecOf(type.of('compact', 1), type.primitive('i8')).encode(1), /only an unsigned integer/);
    refuses(() => codecOf(type.of('bits', [1, 1]), text).encode('1'), /bits must be kept in u8/);
  });
});
