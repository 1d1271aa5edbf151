//! The printer of standalone files: tables with all the code that they need, for a project that wants no dependency.
//!
//! That code is in `templates`. It is safe, and keeps to Rust 1.63 and to what all editions share.

#![warn(clippy::wildcard_enum_match_arm)]

mod fse;
mod order;
mod shared;
mod single;
mod strings;
mod template;

use crate::emit::{Declaration, doc_lines};
use crate::error::{Error, Result, is_control, quoted};
use crate::image::{Decoder, Image, Strings, Value};
use proc_macro2::{Ident, TokenStream};
use shared::Needs;
use template::{Values, array};

/// What the file declares beside its tables, and what it takes from Rust's prelude.
const RESERVED_NAMES: &str = "Cell Clone Codeword Copy DecodeError EncodeError Err Fn From Into Iterator Lsb Msb None Ok \
                              Option PartialEq Result Some TableRef Value WithItems TABLE DUPLICATES";

/// One table of a file.
pub(crate) enum Member {
    Code(Box<Image>),
    /// With the names of its strings.
    Strings(Box<Strings>, Vec<Ident>),
}

/// A table's source, the source of its test, and the list of what it offers.
struct Written {
    source: String,
    test: String,
    offers: String,
}

pub(crate) fn check_name(name: &str) -> Result<()> {
    let is_usual = name.starts_with(|first: char| first.is_ascii_uppercase())
        && name.chars().all(|c| c.is_ascii_alphanumeric());
    let refusal = if !is_usual {
        "in a standalone file a table is named as a struct usually is, as in `LiteralLength`: rename it".into()
    } else if RESERVED_NAMES.split(' ').any(|reserved| reserved == name) {
        format!("a standalone file has its own use for {}: rename the table", quoted(name))
    } else {
        return Ok(());
    };
    Err(Error::new(refusal).in_table(name))
}

pub(crate) fn print(tables: &[(Declaration, Member)]) -> String {
    let needs = Needs::of(tables);
    let mut parts = vec![Values::default().fill("preamble")];
    let mut tests = Vec::new();
    let mut offers = String::new();
    for (number, (declaration, member)) in (1..).zip(tables) {
        let name = declaration.name.to_string();
        let is_acronym = name.len() > 2 && !name.contains(char::is_lowercase);
        let values = Values::default()
            .with("TEST", format_args!("table_{number}_{}", name.to_lowercase()))
            .with("NAME", name)
            .with("ACRONYM", if is_acronym { "#[allow(clippy::upper_case_acronyms)]" } else { "" })
            .with("PUB", visibility(declaration));
        let written = match member {
            Member::Code(image) => write_code(image, values, &needs),
            Member::Strings(image, names) => strings::write(image, names, declaration, values),
        };
        parts.push(written.source);
        tests.push(written.test);
        offers += &written.offers;
    }
    parts.push(needs.write(&mut offers));
    parts.push(Values::default().with("OFFERED", offers).fill("offered"));
    parts.push(
        Values::default().with("TESTS", needs.test_helpers() + &tests.join("\n")).fill("tests"),
    );
    parts.retain(|part| !part.is_empty());
    parts.join("\n")
}

fn write_code(image: &Image, values: Values, needs: &Needs) -> Written {
    let with_doc = |summary| {
        let doc = doc_lines(image.doc.as_deref().filter(|doc| !doc.is_empty()).unwrap_or(summary));
        let constructor = if image.values.is_signed { "signed" } else { "new" };
        let value = |value: &Value| {
            format!("Value::{constructor}({}, {})", image.values.base_of(value), value.extra_bits)
        };
        values
            .with("DOC", doc.map(|line| format!("///{line}")).collect::<Vec<_>>().join("\n"))
            .with("SYMBOL", format_args!("u{}", 8 * image.symbol_bytes))
            .with("FINGERPRINT", format_args!("{:#018x}", image.fingerprint))
            .with("TABLEBYTES", image.table_bytes())
            .with("VALUES", array(image.values.list.iter().map(value), 1))
            .with("ITEMTYPE", as_written(image.item_type.as_deref().unwrap_or_default()))
            .with("ITEMS", array(image.items.iter().map(|item| as_written(item)), 1))
    };
    match &image.decoder {
        Decoder::Tagged(tagged) => {
            single::write(image, tagged, with_doc("A prefix code, or Huffman code."), needs.handles)
        }
        Decoder::Fse(fse) => {
            fse::write(image, fse, with_doc("A table of finite-state entropy (FSE)."))
        }
        Decoder::Single(_)
        | Decoder::Streams { .. }
        | Decoder::Rans(_)
        | Decoder::Alias(_)
        | Decoder::Pivot(_)
        | Decoder::Phrases(_) => {
            unreachable!("these need the runtime")
        }
    }
}

/// The struct of a code, and its implementation with these `members`.
fn unit_struct(values: Values, members: &[(&str, bool)], test: String) -> Written {
    let members = [&[("identity", true)], members].concat();
    let offers = values.offers(&members);
    let members = values.fill_all(members);
    Written { source: values.with("MEMBERS", members).fill("table"), test, offers }
}

/// The words before `struct`, with a space after them if there are any.
fn visibility(Declaration { visibility, .. }: &Declaration) -> String {
    let item = crate::emit::render(quote::quote!(#visibility struct A;));
    item[..item.rfind("struct").unwrap_or(0)].into()
}

/// A user's item or type, which has been checked. It keeps its spacing unless it could hold a comment.
fn as_written(source: &str) -> String {
    if source.contains(|c: char| c == '/' || is_control(c)) {
        source.parse::<TokenStream>().map(|tokens| tokens.to_string()).unwrap_or_default()
    } else {
        source.trim().into()
    }
}
