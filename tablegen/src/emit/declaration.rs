//! The struct that stands for a table.

use super::{Attributes, Items, Predicate};
use crate::error::is_control;
use crate::image::Image;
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
    /// The struct of a code, and an anonymous constant that holds `items`.
    pub(super) fn emit(&self, image: &Image, items: &TokenStream) -> TokenStream {
        let summary = format!("A compiled table: `{}`.", image.layout_name);
        let head = self.head(image.doc.as_deref(), &summary, &DERIVES);
        let items = self.anonymous(items);
        quote!(#head; #items)
    }

    /// The struct up to its name. It gets the `summary` if the user has not documented it.
    pub(super) fn head(&self, doc: Option<&str>, summary: &str, derives: &[&str]) -> TokenStream {
        let Self { attributes, visibility, name, .. } = self;
        let doc = match doc {
            Some(doc) => doc_attributes(doc, &Predicate::Always),
            None => doc_attributes(summary, &attributes.documented.negated()),
        };
        let written = &attributes.tokens;
        let derives = self.derives(derives);
        quote!(#doc #written #derives #visibility struct #name)
    }

    /// Has `items` implement traits for the struct, by the name that they are given for it. Generated items would hide
    /// a struct that shares a name with one, so then it gets another.
    pub(super) fn under_safe_name(&self, items: impl FnOnce(Ident) -> TokenStream) -> TokenStream {
        let name = &self.name;
        let text = name.to_string();
        let is_camel_case =
            text.starts_with(char::is_uppercase) && text.contains(char::is_lowercase);
        if is_camel_case && text != "Loops" && !text.starts_with("Round") {
            return items(name.clone());
        }
        let items = items(format_ident!("This"));
        quote!(type This = #name; const _: () = { #items };)
    }

    /// The usual derives, wherever the user has not written them.
    fn derives(&self, names: &[&str]) -> TokenStream {
        let mut always = Vec::new();
        let mut sometimes = TokenStream::new();
        for &name in names {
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

fn doc_attributes(doc: &str, applies: &Predicate) -> TokenStream {
    doc_lines(doc).map(|line| applies.guard(quote!(doc = #line))).collect()
}

/// What follows `///` in each line, with nothing in it that could end a comment.
pub(crate) fn doc_lines(doc: &str) -> impl Iterator<Item = String> {
    doc.lines().map(|line| format!(" {}", line.replace(is_control, " ")).trim_end().into())
}
