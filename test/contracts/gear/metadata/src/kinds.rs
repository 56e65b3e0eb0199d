//! Every kind of type, as the functions of a state-reading module, with values beside the bytes that Rust gives them.
use crate::{ActorId, write};
use bitvec::prelude::*;
use gmeta::{MetawasmData, PortableRegistry, Registry, Type, TypesRepr};
use parity_scale_codec::{Compact, CompactAs, Decode, Encode};
use primitive_types::{H160, H256, U256};
use scale_info::TypeInfo;
use std::{borrow::Cow, collections::*, marker::PhantomData, num::*, time::Duration};

scale! {
    struct Nothing;
    struct Pair(u8, String);
    struct Boxed<T> { item: T, mark: PhantomData<T> }
    struct Odd { __proto__: u8, constructor: Option<u8>, r#type: bool }
    struct Packed { #[codec(compact)] amount: u128, #[codec(compact)] share: Share }
    struct List { head: u8, tail: Option<Box<List>> }
    #[derive(CompactAs, Decode)]
    struct Share(u32);
    enum Tree { Leaf, Node(Box<Tree>, i8, Box<Tree>), Many { children: Vec<Tree> } }
    #[derive(PartialEq, Eq, PartialOrd, Ord)]
    enum Colour { Red = 3, Green = 7, Blue = 200 }
}

#[derive(Default)]
struct Kinds {
    registry: Registry,
    funcs: BTreeMap<String, TypesRepr>,
    lines: Vec<String>,
}

impl Kinds {
    /// Integers of 64 bits and more are written as "123n".
    fn add<T: Type + Encode>(&mut self, name: &str, values: impl IntoIterator<Item = (T, &'static str)>) {
        let output = Some(self.registry.register_type(&T::meta_type()).id);
        self.funcs.insert(name.into(), TypesRepr { input: None, output });
        for (value, json) in values {
            let hex = hex::encode(value.encode());
            self.lines.push(format!("{{\"kind\": \"{name}\", \"value\": {json}, \"hex\": \"{hex}\"}}\n"));
        }
    }
}

pub fn write_all() {
    let mut k = Kinds::default();
    k.add("unit", [((), "null")]);
    k.add("bool", [(false, "false"), (true, "true")]);
    k.add("string", [("", r#""""#), ("\u{feff}é🦀", r#""\ufeffé🦀""#)]);
    k.add("cow", [(Cow::<'static, str>::from("a"), r#""a""#)]);
    k.add("u8", [(u8::MAX, "255")]);
    k.add("u16", [(258u16, "258")]);
    k.add("u32", [(u32::MAX, "4294967295")]);
    k.add("u64", [(1, r#""1n""#), ((1u64 << 53) + 1, r#""9007199254740993n""#)]);
    k.add("u128", [(u128::MAX, r#""340282366920938463463374607431768211455n""#)]);
    k.add("i8", [(i8::MIN, "-128"), (i8::MAX, "127")]);
    k.add("i16", [(-2i16, "-2")]);
    k.add("i32", [(i32::MIN, "-2147483648")]);
    k.add("i64", [(i64::MIN, r#""-9223372036854775808n""#)]);
    k.add("i128", [(-3, r#""-3n""#), (i128::MAX, r#""170141183460469231731687303715884105727n""#)]);
    k.add("big", [(U256::from(u128::MAX) + 2, r#""340282366920938463463374607431768211457n""#)]);
    k.add("nonZero", [(NonZeroU32::new(5).unwrap(), "5")]);
    k.add("nonZeroSigned", [(NonZeroI64::new(-5).unwrap(), r#""-5n""#)]);
    k.add("compact8", [(Compact(63u8), "63"), (Compact(64), "64"), (Compact(255), "255")]);
    k.add("compact32", [(Compact(16383u32), "16383"), (Compact(16384), "16384"), (Compact((1 << 30) - 1), "1073741823"),
        (Compact(1 << 30), "1073741824"), (Compact(u32::MAX), "4294967295")]);
    k.add("compact128", [(Compact(0u128), r#""0n""#), (Compact(1 << 32), r#""4294967296n""#),
        (Compact(1 << 48), r#""281474976710656n""#), (Compact(1 << 56), r#""72057594037927936n""#),
        (Compact(1 << 64), r#""18446744073709551616n""#),
        (Compact(u128::MAX), r#""340282366920938463463374607431768211455n""#)]);
    k.add("compactUnit", [(Compact(()), "null")]);
    k.add("packed", [(Packed { amount: 70, share: Share(20000) }, r#"{"amount": "70n", "share": 20000}"#)]);

    k.add("bytes", [(vec![], r#""0x""#), (vec![1u8, 171], r#""0x01ab""#)]);
    k.add("byteArray", [([1u8, 2, 3], r#""0x010203""#)]);
    k.add("actor", [(ActorId([171; 32]), r#""0xabababababababababababababababababababababababababababababababab""#)]);
    k.add("h256", [(H256::repeat_byte(0x10), r#""0x1010101010101010101010101010101010101010101010101010101010101010""#)]);
    k.add("h160", [(H160::repeat_byte(1), r#""0x0101010101010101010101010101010101010101""#)]);
    k.add("vector", [(vec![], "[]"), (vec![1u16, 2], "[1, 2]")]);
    k.add("deque", [(VecDeque::from([true, false]), "[true, false]")]);
    k.add("units", [(vec![(), ()], "[null, null]")]);
    k.add("array", [([[1i8, -1], [2, -2]], "[[1, -1], [2, -2]]")]);
    k.add("single", [((1u8,), "[1]")]);
    k.add("tuple", [((1u8, "a", ()), r#"[1, "a", null]"#)]);
    k.add("bitsLsb8", [(bitvec![u8, Lsb0;], r#""""#), (bitvec![u8, Lsb0; 1, 1, 0, 1, 0, 0, 0, 0, 1], r#""110100001""#)]);
    k.add("bitsMsb8", [(bitvec![u8, Msb0; 1, 1, 0, 1, 0, 0, 0, 0, 1], r#""110100001""#)]);
    k.add("bitsLsb32", [(bitvec![u32, Lsb0; 1, 1, 0, 1, 0, 0, 0, 0, 1], r#""110100001""#)]);
    k.add("bitsMsb16", [(bitvec![u16, Msb0; 1, 1, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 1], r#""11010000100000001""#)]);

    k.add("nothing", [(Nothing, "null")]);
    k.add("pair", [(Pair(1, "a".into()), r#"[1, "a"]"#)]);
    k.add("generic", [(Boxed { item: 7u16, mark: PhantomData }, r#"{"item": 7}"#)]);
    k.add("odd", [(Odd { __proto__: 1, constructor: None, r#type: true }, r#"{"__proto__": 1, "constructor": null, "type": true}"#)]);
    k.add("range", [(1u8..4, r#"{"start": 1, "end": 4}"#)]);
    k.add("duration", [(Duration::from_millis(1500), r#"["1n", 500000000]"#)]);
    k.add("colour", [(Colour::Red, r#""Red""#), (Colour::Blue, r#""Blue""#)]);
    k.add("option", [(None, "null"), (Some(false), "false")]);
    k.add("optionOption", [(None, "null"), (Some(None), r#"{"Some": null}"#), (Some(Some(1u8)), r#"{"Some": 1}"#)]);
    k.add("optionNothing", [(None, "null"), (Some(Nothing), r#"{"Some": null}"#)]);
    k.add("result", [(Ok(()), r#"{"Ok": null}"#), (Err(Colour::Green), r#"{"Err": "Green"}"#)]);
    let last = List { head: 2, tail: None };
    k.add("list", [(List { head: 1, tail: Some(last.into()) }, r#"{"head": 1, "tail": {"head": 2, "tail": null}}"#)]);
    let many = Tree::Many { children: vec![Tree::Leaf] };
    k.add("tree", [(Tree::Node(Tree::Leaf.into(), -1, many.into()), r#"{"Node": ["Leaf", -1, {"Many": {"children": ["Leaf"]}}]}"#)]);

    // The objects' keys are out of order on purpose.
    k.add("byName", [(BTreeMap::new(), "{}"), (
        BTreeMap::from([("b", 1u8), ("ab", 2), ("__proto__", 3), ("🦀", 4), ("\u{ff5e}", 5), ("10", 6), ("9", 7), ("a", 8)]),
        r#"{"b": 1, "ab": 2, "__proto__": 3, "🦀": 4, "\uff5e": 5, "10": 6, "9": 7, "a": 8}"#,
    )]);
    k.add("byNumber", [(BTreeMap::from([(256i64, true), (1, false), (-1, true)]), r#"{"256": true, "1": false, "-1": true}"#)]);
    k.add("byBytes", [(BTreeMap::from([(vec![2u8], 1u8), (vec![1, 1], 2)]), r#"{"0x02": 1, "0x0101": 2}"#)]);
    k.add("byColour", [(BTreeMap::from([(Colour::Blue, 1u8), (Colour::Red, 2)]), r#"{"Blue": 1, "Red": 2}"#)]);
    k.add("byPair", [(BTreeMap::from([((1u16, true), 1u8), ((256, false), 2)]), "[[[1, true], 1], [[256, false], 2]]")]);
    k.add("set", [(BTreeSet::from([1u8, 2]), "[1, 2]")]);
    k.add("setOfLists", [(BTreeSet::from([vec![], vec![None, Some(9u16)], vec![Some(1)], vec![Some(1), None], vec![Some(256)]]),
        "[[], [null, 9], [1], [1, null], [256]]")]);

    k.funcs.insert("withArgument".into(), <(u8, String) as gmeta::Types>::register(&mut k.registry));
    let module = MetawasmData { funcs: k.funcs, registry: PortableRegistry::from(k.registry).encode() };
    write("kinds.txt", hex::encode(module.encode()));
    write("kinds.jsonl", k.lines.concat());
}
