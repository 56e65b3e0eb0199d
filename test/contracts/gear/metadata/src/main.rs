//! Writes ../meta: each program's metadata, and values of every kind of type as Rust encodes them.
#![allow(dead_code)]
use gmeta::{In, InOut, Metadata, Out};
use parity_scale_codec::Encode;
use scale_info::TypeInfo;
use std::{collections::BTreeMap, fs};

macro_rules! scale {
    ($($item:item)*) => { $(#[derive(Encode, TypeInfo)] $item)* };
}

macro_rules! ids {
    ($($name:ident)*) => { $(#[derive(Encode, TypeInfo, PartialEq, Eq, PartialOrd, Ord)] pub struct $name([u8; 32]);)* };
}

mod kinds;

ids!(ActorId CodeId MessageId);
include!(concat!(env!("OUT_DIR"), "/messages.rs"));

// The states that are private to `escrow` and `session`.
scale! {
    struct State { ledger: ActorId, stage: u32, held: u128, hooked: u32, signalled: u32 }
    struct Game { number: u32, guesses_left: u8, pending: Option<(MessageId, MessageId)>, verdict: Option<Verdict> }
}

fn write(name: &str, text: String) {
    fs::write(format!("{}/../meta/{name}", env!("CARGO_MANIFEST_DIR")), text).unwrap();
}

/// Writes one `.meta.txt`, and gives its line of hashes.txt.
macro_rules! program {
    ($name:literal, $($entry:ident = $types:ty),*) => {{
        struct Program;
        impl Metadata for Program {
            $(type $entry = $types;)*
        }
        write(concat!($name, ".meta.txt"), Program::repr().hex());
        format!("{} {}\n", $name, Program::repr().hash_hex())
    }};
}

fn main() {
    let hashes = [
        program!("hello", Init = In<String>, Handle = InOut<Hello, String>, Reply = (), Others = Out<String>,
            Signal = (), State = Out<(String, u32)>),
        program!("wordle", Init = In<Vec<String>>, Handle = InOut<Wordle, Verdict>, Reply = (), Others = (),
            Signal = (), State = ()),
        program!("session", Init = In<(ActorId, u32)>, Handle = InOut<Session, Progress>, Reply = Verdict,
            Others = Out<Progress>, Signal = (), State = Out<BTreeMap<ActorId, Game>>),
        // Each query has an answer of its own type, and gmeta has room for one: that of `Richest`.
        program!("ledger", Init = In<u128>, Handle = InOut<Ledger, u128>, Reply = (), Others = (),
            Signal = (), State = InOut<LedgerQuery, Vec<(ActorId, u128)>>),
        program!("escrow", Init = In<ActorId>, Handle = In<Escrow>, Reply = (), Others = (),
            Signal = (), State = Out<State>),
        program!("reserver", Init = In<Vec<(u64, u32)>>, Handle = InOut<Reserver, Option<u64>>, Reply = (),
            Others = Out<u64>, Signal = (), State = Out<(u32, u32, Vec<u32>, Vec<(MessageId, u32)>)>),
        program!("factory", Init = In<Birth>, Handle = InOut<Factory, ActorId>, Reply = (), Others = (),
            Signal = (), State = Out<(Vec<ActorId>, Vec<(ActorId, [u8; 4], u128, Vec<u8>)>)>),
        // No program: a different type in every place.
        program!("places", Init = InOut<u8, u16>, Handle = InOut<u32, u64>, Reply = u128, Others = InOut<i8, i16>,
            Signal = i32, State = InOut<i64, i128>),
    ];
    write("hashes.txt", hashes.concat());
    kinds::write_all();
}
