//! A string table in a standalone file. Its methods and its decoder are the runtime's own source.

use super::Written;
use super::template::{ITEM, Values};
use crate::emit::{Declaration, emit_standalone_strings, render};
use crate::strings::{Form, StringTable};
use hufftab_core::strings::{END, GROUP, SOURCES};
use proc_macro2::Ident;
use std::collections::BTreeSet;

pub(super) fn write(
    table: &StringTable,
    names: &[Ident],
    declaration: &Declaration,
    values: Values,
) -> Written {
    let mut source = String::new();
    for line in render(emit_standalone_strings(table, names, declaration)).lines() {
        if line.starts_with("impl") {
            source += &format!("{ITEM}\n");
        } else if line.starts_with("#[derive") {
            source += &values.fill("string attributes");
        } else if line.starts_with("    ///") && source.ends_with("}\n") {
            source.push('\n');
        }
        source += &format!("{line}\n");
    }
    let bytes = || table.strings.iter().flat_map(|string| string.bytes());
    let test = values.with("LEN", bytes().count()).with("SUM", bytes().map(u64::from).sum::<u64>());
    Written { source, test: test.fill("test strings") }
}

/// Those of `hufftab_core::strings` that a table needs.
pub(super) fn modules(table: &StringTable) -> impl Iterator<Item = &'static str> {
    let form = if matches!(table.form, Form::Coded(_)) { "coded" } else { "plain" };
    let needs_text = table.spec.has_call("decode") || table.spec.has_call("fmt");
    [
        Some(form),
        (!table.duplicates.is_empty()).then_some("duplicates"),
        needs_text.then_some("text"),
    ]
    .into_iter()
    .flatten()
}

/// The `modules` as one.
pub(super) fn shared(modules: &BTreeSet<&str>) -> String {
    let mut functions = String::new();
    for (_, source) in SOURCES.iter().filter(|(name, _)| modules.contains(name)) {
        functions.push('\n');
        for line in source.lines().filter(|line| !line.starts_with("use super::")) {
            if !(line.is_empty() && functions.ends_with("\n\n")) {
                let line = line.replacen("//!", "//", 1).replacen("pub ", "pub(super) ", 1);
                functions += format!("    {line}").trim_end();
                functions.push('\n');
            }
        }
    }
    let values = Values::default()
        .with("END", format_args!("{END:#x}"))
        .with("GROUP", GROUP)
        .with("FUNCTIONS", functions);
    values.fill_all([("strings", !modules.is_empty())])
}
