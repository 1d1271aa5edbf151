//! A string table in a standalone file. Its methods and its decoder are the runtime's own.

use super::Written;
use super::template::Values;
use crate::emit::{Declaration, emit_standalone_strings, render_spaced};
use crate::image::{Form, Strings};
use proc_macro2::Ident;
use std::collections::BTreeSet;

pub(super) fn write(
    image: &Strings,
    names: &[Ident],
    declaration: &Declaration,
    values: Values,
) -> Written {
    let attributes = |text: &str| text.parse().expect("these are attributes");
    let mut declaration = declaration.clone();
    declaration.attributes.tokens = attributes(&values.fill("string attributes"));
    let items = emit_standalone_strings(image, names, &declaration, attributes(values.get("ITEM")));
    let test = values.with("HASH", format_args!("{:#x}", image.hash())).fill("test strings");
    Written { source: render_spaced(items), test }
}

/// The sections of the decoder that a table needs.
pub(super) fn sections(image: &Strings) -> impl Iterator<Item = &'static str> {
    let form = match image.form {
        Form::Coded(_) => "coded",
        Form::Plain { .. } => "plain",
    };
    let duplicates = (!image.duplicates.entries.is_empty()).then_some("duplicates");
    [form]
        .into_iter()
        .chain(duplicates)
        .chain((image.calls.decode || image.calls.fmt).then_some("text"))
}

/// The module that holds these `sections`.
pub(super) fn shared(sections: &BTreeSet<&str>) -> String {
    let values = Values::default()
        .with("PUB", "pub(super) ")
        .with("END", format_args!("{:#x}", Strings::END))
        .with("GROUP", Strings::GROUP);
    let functions = values.fill_all(sections.iter().map(|&section| (section, true)));
    values.with("FUNCTIONS", functions).fill_all([("strings", !sections.is_empty())])
}
