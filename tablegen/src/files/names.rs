//! The parts of a spec that are text but become Rust.

use crate::emit::Declaration;
use crate::error::{Error, Result, quoted};
use crate::spec::TableSpec;
use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;

/// A table's name and visibility.
pub(super) fn declaration(spec: &TableSpec) -> Result<Declaration> {
    // Such a struct would capture `#[rustfmt::skip]`.
    let name = identifier(&spec.name).filter(|name| name != "rustfmt").ok_or_else(|| {
        Error::new(format!(
            "{} cannot name a struct: use another Rust identifier",
            quoted(&spec.name)
        ))
        .in_table(&spec.name)
    })?;
    let text = spec.options.visibility.as_deref().unwrap_or("pub");
    let visibility = (text.len() <= 200).then(|| syn::parse_str::<syn::Visibility>(text).ok());
    let visibility = visibility.flatten().ok_or_else(|| {
        let expected = "expected `pub`, `pub(crate)`, `pub(super)`, or an empty string for private";
        Error::at_key("visibility", expected).in_table(&spec.name)
    })?;
    Ok(Declaration { attributes: Vec::new(), visibility: visibility.into_token_stream(), name })
}

/// A path that can lead to a crate.
pub(super) fn runtime_path(text: &str) -> Result<TokenStream> {
    let invalid =
        || Error::at_key("crate", format!("{} is not a path such as `::hufftab`", quoted(text)));
    let mut segments = Vec::new();
    for segment in text.split("::") {
        let is_relative = segments.iter().all(|earlier| earlier == "self" || earlier == "super");
        segments.push(match (segment, segments.len()) {
            ("" | "crate" | "self", 0) if !text.is_empty() => segment.to_owned(),
            ("super", _) if is_relative => segment.to_owned(),
            _ => identifier(segment).ok_or_else(invalid)?.to_string(),
        });
    }
    segments.join("::").parse().map_err(|_| invalid())
}

/// `text` as an identifier of every edition.
fn identifier(text: &str) -> Option<Ident> {
    match text {
        "gen" => Some(Ident::new_raw(text, Span::call_site())),
        _ => syn::parse_str(text).ok().filter(|name| name == text),
    }
}
