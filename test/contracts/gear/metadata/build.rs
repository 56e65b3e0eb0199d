//! Takes the programs' own message types, without the header that ties them to gstd.
use std::{env, fs, path::Path};

fn main() {
    let path = "../messages/src/lib.rs";
    println!("cargo::rerun-if-changed={path}");
    let source = fs::read_to_string(path).unwrap();
    let types = &source[source.find("\nscale! {").expect("no scale! block")..];
    fs::write(Path::new(&env::var("OUT_DIR").unwrap()).join("messages.rs"), types).unwrap();
}
