//! The parts of a spec that are text but become Rust.

use crate::emit::{Attributes, Declaration, Items};
use crate::error::{Error, Result, is_control, quoted};
use crate::string_table::StringTable;
use crate::table::Table;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// The longest item or type, which bounds how deep the parser goes.
const MAX_ITEM_LEN: usize = 256;

/// The longest visibility, for the same reason.
const MAX_VISIBILITY_LEN: usize = 200;

/// A table's name and visibility.
pub(super) fn declaration(table: &str, visibility: Option<&str>) -> Result<Declaration> {
    // Such a struct would capture `#[rustfmt::skip]`.
    let name = identifier(table).filter(|name| name != "rustfmt").ok_or_else(|| {
        Error::new(format!("{} cannot name a struct: use another Rust identifier", quoted(table)))
            .in_table(table)
    })?;
    let text = visibility.unwrap_or("pub");
    let visibility =
        (text.len() <= MAX_VISIBILITY_LEN).then(|| syn::parse_str::<syn::Visibility>(text).ok());
    let visibility = visibility.flatten().ok_or_else(|| {
        let expected = "expected `pub`, `pub(crate)`, `pub(super)`, or an empty string for private";
        Error::at_key("visibility", expected).in_table(table)
    })?;
    let visibility = visibility.into_token_stream();
    // Whoever wrote the spec cannot put this attribute on the struct.
    let tokens = if is_camel_case(table) {
        TokenStream::new()
    } else {
        quote!(#[allow(non_camel_case_types)])
    };
    Ok(Declaration {
        attributes: Attributes { tokens, ..Attributes::default() },
        visibility,
        name,
        items: None,
    })
}

/// Whether the lint `non_camel_case_types` passes `name`.
fn is_camel_case(name: &str) -> bool {
    let name: Vec<char> = name.trim_start_matches("r#").trim_matches('_').chars().collect();
    let has_case = |c: &char| c.is_lowercase() || c.is_uppercase();
    let is_snake =
        |pair: &[char]| pair == ['_', '_'] || (pair.contains(&'_') && pair.iter().any(has_case));
    !name.first().is_some_and(|first| first.is_lowercase()) && !name.windows(2).any(is_snake)
}

/// The names of a table's strings.
pub(super) fn of_strings(table: &StringTable) -> Result<Vec<Ident>> {
    let name = |text: &String| {
        let refusal = || format!("{} cannot name a constant: use a Rust identifier", quoted(text));
        identifier(text)
            .ok_or_else(|| Error::at_key("strings", refusal()).in_table(table.spec.name()))
    };
    Error::gather(table.names().iter().map(name))
}

/// A table's items, each of which must be a plain constant.
pub(super) fn items(table: &Table) -> Result<Option<Items>> {
    let Some(item_type) = &table.spec.options.item_type else { return Ok(None) };
    let refuse = |key, text: &str, what| {
        let message = format!(
            "{} is not {what} of up to {MAX_ITEM_LEN} bytes, with no macro, attribute or keyword in it",
            quoted(text)
        );
        Error::at_key(key, message).in_table(&table.spec.name)
    };
    let item = |text: &String| {
        if let Some(hidden) = text.parse().ok().and_then(direction_mark) {
            let message = format!(
                "an item has a character that turns the direction of text: write it as `{}`",
                hidden.escape_unicode()
            );
            return Err(Error::at_key("items", message).in_table(&table.spec.name));
        }
        plain::<syn::Expr>(text).ok_or_else(|| refuse("items", text, "one Rust expression"))
    };
    let items = table.image.items.iter().map(item).collect::<Result<Vec<_>>>()?;
    let item_type = plain::<syn::Type>(item_type)
        .ok_or_else(|| refuse("item_type", item_type, "one Rust type"))?;
    Ok(Some(Items { item_type, array: quote!([#(#items),*]) }))
}

/// The first such character outside comments. The Rust compiler refuses them.
fn direction_mark(tokens: TokenStream) -> Option<char> {
    tokens.to_string().chars().find(|&c| is_control(c) && !c.is_control())
}

/// `text` as one `T` that can declare nothing and run no macro.
fn plain<T: syn::parse::Parse + ToTokens>(text: &str) -> Option<TokenStream> {
    fn is_plain(tokens: TokenStream) -> bool {
        const HARMLESS: [&str; 7] = ["as", "crate", "false", "self", "super", "true", "Self"];
        let mut previous = None;
        tokens.into_iter().all(|token| match (&token, previous.replace(token.clone())) {
            (TokenTree::Group(group), _) => is_plain(group.stream()),
            (TokenTree::Ident(_), Some(TokenTree::Punct(mark))) if mark.as_char() == '\'' => true,
            (TokenTree::Ident(word), _) => {
                let word = word.to_string();
                HARMLESS.contains(&&*word) || identifier(&word).is_some()
            }
            (TokenTree::Punct(mark), Some(TokenTree::Ident(_))) if mark.as_char() == '!' => false,
            (TokenTree::Punct(mark), _) => mark.as_char() != '#',
            (TokenTree::Literal(_), _) => true,
        })
    }
    let tokens: TokenStream = (text.len() <= MAX_ITEM_LEN).then(|| text.parse().ok())??;
    is_plain(tokens.clone()).then(|| syn::parse2::<T>(tokens).ok())?.map(T::into_token_stream)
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
