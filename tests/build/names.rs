//! Tables that are named after every word of the generated code.

use hufftab_gen::{Error, Layout, Lookup, Padding, Source, Spec, TableSpec};
use std::collections::BTreeSet;

/// A table for each emitter and each of its branches. Names in capitals could clash, so the code
/// reaches these through its alias, `This`.
fn kinds() -> Vec<TableSpec> {
    let lengths = || Source::Lengths(vec![1, 2, 3, 4, 5, 6, 7, 8, 9, 9]);
    let huff = |name| TableSpec::huff(name, lengths());
    vec![
        huff("PADDED").padding(Padding::Ones).lookup(Lookup::Multi).max_table_bytes(999),
        TableSpec::huff("DEEP", Source::Lengths((1..=24).chain([24]).collect()))
            .max_table_bytes(300),
        huff("COMPARED").lookup(Lookup::Compare).base([1]),
        huff("ITEMISED").items("::core::primitive::i8", 0..10),
        huff("SIX").layout(Layout::Streams6).lookup(Lookup::Flat),
        huff("PIVOTED").layout(Layout::Pivot),
        TableSpec::huff("PHRASED", Source::PhraseCounts(vec![(vec![0, 1], 1)])),
        huff("ALIASED").layout(Layout::Alias),
        TableSpec::fse("VALUED", lengths()).accuracy_log(9).base([1]),
    ]
}

/// One module's worth, in which each table is in scope for all the others.
pub(crate) fn spec() -> Result<Spec, Error> {
    let usual = kinds().into_iter().fold(Spec::new(), Spec::table);
    let source = usual.to_source()?;
    let code = source.lines().filter(|line| !line.trim().starts_with("///"));
    let words: BTreeSet<_> = code
        .flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && c != '_'))
        .filter(|word| word.starts_with(char::is_alphabetic))
        // Beside the others, this table would stand in wherever the alias is misused.
        .filter(|&word| word != "This")
        .chain(["gen"])
        .collect();
    let is_accepted =
        |table: &TableSpec| usual.clone().table(table.clone()).compile(&|_, _| {}).is_ok();
    let tables = words
        .into_iter()
        .map(|word| TableSpec::huff(word, Source::Lengths(vec![1, 1])).lookup(Lookup::Flat));
    Ok(tables.filter(is_accepted).fold(usual.clone(), Spec::table))
}
