//! Tables that are named after every word of the generated code.

use hufftab_gen::{Error, Layout, Lookup, Padding, Source, Spec, TableSpec};
use std::collections::BTreeSet;

/// A table for each emitter and each of its branches.
fn kinds() -> Vec<TableSpec> {
    let lengths = || Source::Lengths(vec![1, 2, 3, 4, 5, 6, 7, 8, 9, 9]);
    let huff = |name| TableSpec::huff(name, lengths());
    vec![
        huff("Padded").padding(Padding::Ones).lookup(Lookup::Multi).max_table_bytes(999),
        TableSpec::huff("Deep", Source::Lengths((1..=24).chain([24]).collect()))
            .max_table_bytes(300),
        huff("Compared").lookup(Lookup::Compare).base([1]),
        huff("Itemised").items("::core::primitive::i8", 0..10),
        huff("Six").layout(Layout::Streams6).lookup(Lookup::Flat),
        huff("Pivoted").layout(Layout::Pivot),
        TableSpec::huff("Phrased", Source::PhraseCounts(vec![(vec![0, 1], 1)])),
        huff("Aliased").layout(Layout::Alias),
        TableSpec::fse("Valued", lengths()).accuracy_log(9).base([1]),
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
        .chain(["gen", "This"])
        .collect();
    let is_accepted =
        |table: &TableSpec| usual.clone().table(table.clone()).compile(&|_, _| {}).is_ok();
    let tables = words
        .into_iter()
        .map(|word| TableSpec::huff(word, Source::Lengths(vec![1, 1])).lookup(Lookup::Flat));
    Ok(tables.filter(is_accepted).fold(usual.clone(), Spec::table))
}
