//! The struct that stands for a table.

use super::Items;
use crate::error::is_control;
use crate::table::Table;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

const DERIVES: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"];

/// The parts of a table that are the user's Rust. From a macro, the tokens keep their spans.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// Doc comments too.
    pub attributes: Vec<Attribute>,
    /// Empty for private.
    pub visibility: TokenStream,
    /// The struct's name.
    pub name: Ident,
    /// The key `items`.
    pub items: Option<Items>,
}

/// A `#` and its brackets.
#[derive(Clone, Debug)]
pub struct Attribute(pub TokenStream);

impl Attribute {
    /// Its identifiers, however deep.
    fn words(&self) -> Vec<Ident> {
        fn words(tokens: TokenStream) -> Vec<Ident> {
            let of = |token| match token {
                TokenTree::Ident(word) => vec![word],
                TokenTree::Group(group) => words(group.stream()),
                _ => Vec::new(),
            };
            tokens.into_iter().flat_map(of).collect()
        }
        words(self.0.clone())
    }

    fn is(&self, name: &str) -> bool {
        self.words().first().is_some_and(|first| first == name)
    }

    fn mentions(&self, name: &str) -> bool {
        self.words().iter().any(|word| word == name)
    }
}

impl ToTokens for Attribute {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

impl Declaration {
    /// The `cfg` attributes, which whatever is emitted for the table must repeat.
    pub fn conditions(&self) -> impl Iterator<Item = &Attribute> {
        self.attributes.iter().filter(|attribute| attribute.is("cfg"))
    }

    /// The struct, and an anonymous constant that holds `items`.
    pub(super) fn emit(&self, table: &Table, items: &TokenStream) -> TokenStream {
        let Self { attributes, visibility, name, .. } = self;
        let usual_doc = format!("A compiled table: `{}`.", table.code.layout_name());
        let doc = table.spec.options.doc.as_deref();
        let doc = doc.or((!self.has("doc", "doc")).then_some(&usual_doc)).map(doc_lines);
        let derives = DERIVES.iter().filter(|name| !self.has("derive", name));
        let (derives, items) = (derives.map(|name| format_ident!("{name}")), self.anonymous(items));
        quote! {
            #doc
            #(#attributes)*
            #[derive(#(#derives),*)]
            #visibility struct #name;

            #items
        }
    }

    /// An anonymous constant that holds `items`, and is there when the struct is.
    pub(super) fn anonymous(&self, items: &TokenStream) -> TokenStream {
        let conditions = self.conditions();
        // A crate may forbid a lint, and then an `allow` is an error even where it is not needed.
        let deprecated = (self.has("deprecated", "deprecated")
            || self.has("cfg_attr", "deprecated"))
        .then(|| quote!(deprecated,));
        quote! {
            #(#conditions)*
            #[allow(#deprecated clippy::inline_always, clippy::unreadable_literal)]
            const _: () = { #items };
        }
    }

    fn has(&self, attribute: &str, word: &str) -> bool {
        self.attributes.iter().any(|found| found.is(attribute) && found.mentions(word))
    }
}

/// One attribute for each line, with nothing in it that could end a comment.
fn doc_lines(doc: &str) -> TokenStream {
    let lines =
        doc.lines().map(|line| format!(" {}", line.replace(is_control, " ")).trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}
