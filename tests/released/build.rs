//! Has each released compiler that writes files write one with every layout, look-up kind and option.

mod second {
    use second_gen as hufftab_gen;
    include!("../../target/released/0b88cf3/spread.rs");
}

#[allow(dead_code, reason = "only its tables are wanted")]
mod third {
    use third_gen as hufftab_gen;
    include!("../../target/released/4e14b64/spread.rs");
}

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

/// The source of `options.toml`, the presets and that release's own spread of tables.
macro_rules! source_by {
    ($compiler:ident, $spread:ident) => {{
        let tables = $spread::specs().into_iter().chain($compiler::__private::presets());
        tables
            .fold($compiler::Spec::from_file("options.toml")?, $compiler::Spec::table)
            .to_source()?
    }};
}

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=options.toml");
    println!("cargo::rerun-if-changed=third.toml");
    let folder = std::env::var("OUT_DIR")?;
    let third =
        source_by!(third_gen, third) + &third_gen::Spec::from_file("third.toml")?.to_source()?;
    std::fs::write(format!("{folder}/second.rs"), with_calls(source_by!(second_gen, second))?)?;
    Ok(std::fs::write(format!("{folder}/third.rs"), with_calls(third)?)?)
}

/// Adds a function that makes every call of every table in `source`.
fn with_calls(mut source: String) -> Result<String, Box<dyn Error>> {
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
    Ok(source)
}
