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
    let members = ["MAX_BYTES", "TABLE_BYTES", "get", "bytes", "index"]
        .into_iter()
        .chain(image.calls.decode.then_some("decode"));
    let members = members.map(String::from).chain(names.iter().map(Ident::to_string));
    Written {
        source: render_spaced(items),
        offers: members
            .map(|member| format!("        {}::{member},\n", declaration.name))
            .collect(),
        test: values.with("HASH", format_args!("{:#x}", image.hash())).fill("test strings"),
    }
}

/// The sections of the decoder that a table needs.
pub(super) fn sections(image: &Strings) -> impl Iterator<Item = &'static str> {
    let form = match image.form {
        Form::Coded(_) => "coded",
        Form::Plain { .. } => "plain",
    };
    let others = [
        ("duplicates", !image.duplicates.entries.is_empty()),
        ("text copy", image.calls.decode),
        ("text formatting", image.calls.fmt),
    ];
    others.into_iter().filter_map(|(section, is_wanted)| is_wanted.then_some(section)).chain([form])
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
