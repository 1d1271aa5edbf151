//! Has the released compiler write a file with every layout, look-up kind and option.

#[path = "../../target/released/0b88cf3/tests/build/spread.rs"]
#[rustfmt::skip]
mod spread;

use hufftab_gen::__private::presets;
use hufftab_gen::Spec;
use std::error::Error;
use std::fmt::Write;

/// The traits that a table may implement, and the function of `calls.rs` that uses each.
const CALLS: [(&str, &str); 11] = [
    ("Encode", "blocks"),
    ("WriteHeader", "header"),
    ("WithScratch", "with_scratch"),
    ("StaticTable", "symbols"),
    ("Codewords", "codewords"),
    ("DecodeValue", "values"),
    ("DecodePadded", "padded"),
    ("DecodePhrases", "phrases"),
    ("Items", "items"),
    ("FseWeights", "states"),
    ("FseValues", "value_states"),
];

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=options.toml");
    let tables = spread::specs().into_iter().chain(presets());
    let spec = tables.fold(Spec::from_file("options.toml")?, Spec::table);
    let mut source = spec.to_source()?;

    let mut calls = String::new();
    for (name, call) in CALLS {
        let heading = format!("::{name} for ");
        let implementers = source.split(&heading).skip(1).filter_map(|rest| rest.split(' ').next());
        let before = calls.len();
        for table in implementers {
            writeln!(calls, "(\"{table}: {call}\", {call}(&{table})),")?;
        }
        assert!(calls.len() > before, "no table implements {name}");
    }
    write!(source, "pub fn results() -> Vec<(&'static str, String)> {{ vec![{calls}] }}")?;
    Ok(std::fs::write(std::env::var("OUT_DIR")? + "/tables.rs", source)?)
}
