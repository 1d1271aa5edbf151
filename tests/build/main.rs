//! Compiles the golden spec and a seeded spread of specs, each with a description of its format for
//! the reference decoders.

mod names;
mod spread;
mod standalone;

use hufftab_gen::__private::{Code, Table, Word};
use hufftab_gen::{BitOrder, Layout, Padding, Spec};
use std::error::Error;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build");
    let spread = spread::specs().into_iter().fold(Spec::new(), Spec::table);
    for (name, spec) in [("spread", spread), ("golden", Spec::from_file("golden/tables.toml")?)] {
        spec.build(format!("{name}_tables.rs"))?;
        let visits: String = spec.compile(&|_, _| {})?.iter().map(visit).collect();
        let source = format!(
            "include!(\"{name}_tables.rs\");\n/// Shows `visitor` every table.\npub fn visit(visitor: &mut impl Visitor) {{\n{visits}}}\n"
        );
        std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join(format!("{name}.rs")), source)?;
    }
    if cfg!(feature = "host") {
        standalone::build()?;
        names::spec()?.build("names.rs")?;
        Spec::new().table(spread::scattered_phrases()).build("scattered.rs")?;
    }
    Ok(())
}

fn visit(table: &Table) -> String {
    let name = table.spec.name();
    let case = format!(
        "Case {{ name: {name:?}, fingerprint: {name}::FINGERPRINT, format: {} }}",
        format(&table.code)
    );
    let is_single = matches!(&table.code, Code::Prefix(code) if code.layout == Layout::Single);
    let single = if is_single {
        format!("visitor.single(&{name}, case); visitor.handle(&{name}, case);")
    } else {
        String::new()
    };
    // As items of their own, these are compiled once, and not again for each visitor.
    let symbol = 8 * table.code.symbol_bytes();
    let bytes = if symbol == 8 { "visitor.bytes(TABLE, case);" } else { "" };
    format!(
        "{{ static TABLE: &(dyn hufftab::Encode<Symbol = u{symbol}> + Sync) = &{name};\n\
         #[inline(never)] fn describe() -> Case {{ {case} }}\n\
         let case = &describe(); visitor.block(TABLE, case); {bytes} {single} }}\n"
    )
}

fn format(code: &Code) -> String {
    match code {
        Code::Fse(code) => {
            format!(
                "Format::Fse {{ weights: <[_]>::to_vec(&{:?}), states: {} }}",
                code.weights, code.states
            )
        }
        Code::Phrases(code) => {
            let list: String =
                code.iter().map(|(text, bits)| format!("(&{text:?}[..], {bits}),")).collect();
            format!(
                "Format::Phrases(crate::reference::Phrases {{ escape_bits: {}, list: [{list}].iter().map(|&(text, bits): &(&[u8], u8)| (text.into(), bits)).collect() }})",
                code.book().escape_bits
            )
        }
        Code::Pivot(code) => {
            let groups: String = code
                .tree
                .groups()
                .map(|group| format!("({}, vec!{:?}),", group.depth, group.symbols))
                .collect();
            let odds = (code.layout == Layout::PivotFse)
                .then(|| format!("odds: vec!{:?},", code.odds.list()));
            format!(
                "Format::{:?} {{ groups: vec![{groups}], {} keep: {} }}",
                code.layout,
                odds.unwrap_or_default(),
                code.lists_rare
            )
        }
        Code::Prefix(code) if code.layout == Layout::Single => {
            let words: Vec<_> =
                code.words.iter().map(|word| (word.symbol, word.bits, word.len)).collect();
            let lsb = code.order == BitOrder::Lsb;
            let ones = code.padding == Padding::Ones;
            format!(
                "Format::Single(Single {{ words: <[_]>::to_vec(&{words:?}), lsb: {lsb}, ones: {ones} }})"
            )
        }
        Code::Prefix(code) => {
            format!("Format::from_lengths({:?}, &{:?})", code.layout.word(), code.lengths())
        }
    }
}
