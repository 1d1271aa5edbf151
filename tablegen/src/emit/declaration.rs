//! The struct that stands for a table.

use super::{Attributes, Items, Predicate};
use crate::error::is_control;
use crate::table::Table;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

const DERIVES: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"];

/// The parts of a table that are the user's Rust. From a macro, the tokens keep their spans.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// Doc comments too.
    pub attributes: Attributes,
    /// Empty for private.
    pub visibility: TokenStream,
    /// The struct's name.
    pub name: Ident,
    /// The key `items`.
    pub items: Option<Items>,
}

impl Declaration {
    /// The struct, and an anonymous constant that holds `items`.
    pub(super) fn emit(&self, table: &Table, items: &TokenStream) -> TokenStream {
        let Self { attributes, visibility, name, .. } = self;
        let doc = match &table.spec.options.doc {
            Some(doc) => doc_lines(doc, &Predicate::Always),
            None => doc_lines(
                &format!("A compiled table: `{}`.", table.code.layout_name()),
                &attributes.documented.negated(),
            ),
        };
        let written = &attributes.tokens;
        let derives = self.derives();
        let items = self.anonymous(items);
        quote! {
            #doc
            #written
            #derives
            #visibility struct #name;

            #items
        }
    }

    /// The usual derives, wherever the user has not written them.
    fn derives(&self) -> TokenStream {
        let mut always = Vec::new();
        let mut sometimes = TokenStream::new();
        for name in DERIVES {
            let derive = format_ident!("{name}");
            match self.attributes.derived.get(name) {
                None => always.push(derive),
                Some(written) => sometimes.extend(written.negated().guard(quote!(derive(#derive)))),
            }
        }
        quote!(#[derive(#(#always),*)] #sometimes)
    }

    /// An anonymous constant that holds `items`, and is there when the struct is.
    pub(super) fn anonymous(&self, items: &TokenStream) -> TokenStream {
        let conditions = &self.attributes.conditions;
        // A crate may forbid a lint, and then an `allow` is an error even where it is not needed.
        let allow_deprecated = self.attributes.deprecated.guard(quote!(allow(deprecated)));
        quote! {
            #conditions
            #allow_deprecated
            #[allow(clippy::inline_always, clippy::unreadable_literal)]
            const _: () = { #items };
        }
    }
}

/// One attribute for each line, with nothing in it that could end a comment.
fn doc_lines(doc: &str, applies: &Predicate) -> TokenStream {
    let attribute = |line: &str| {
        let line = format!(" {}", line.replace(is_control, " "));
        let line = line.trim_end();
        applies.guard(quote!(doc = #line))
    };
    doc.lines().map(attribute).collect()
}
