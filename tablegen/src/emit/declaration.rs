//! The struct that stands for a table.

use crate::table::Table;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

const DERIVES: [&str; 7] = ["Clone", "Copy", "Debug", "Default", "PartialEq", "Eq", "Hash"];

/// What stands before a table's keys. From a macro, the tokens keep their spans.
#[derive(Clone, Debug)]
pub struct Declaration {
    /// Doc comments too.
    pub attributes: Vec<Attribute>,
    /// Empty for private.
    pub visibility: TokenStream,
    /// The struct's name.
    pub name: Ident,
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
        let Self { attributes, visibility, name } = self;
        let has =
            |kind, word| attributes.iter().any(|found| found.is(kind) && found.mentions(word));
        let usual_doc = format!("A compiled table: `{}`.", table.code.layout_name());
        let doc = table.spec.options.doc.as_deref().or((!has("doc", "doc")).then_some(&usual_doc));
        let doc = doc.map(doc_lines);
        let derives =
            DERIVES.iter().filter(|name| !has("derive", name)).map(|name| format_ident!("{name}"));
        let conditions = self.conditions();
        // A crate may forbid a lint, and then an `allow` is an error even where it is not needed.
        let deprecated = (has("deprecated", "deprecated") || has("cfg_attr", "deprecated"))
            .then(|| quote!(deprecated,));
        quote! {
            #doc
            #(#attributes)*
            #[derive(#(#derives),*)]
            #visibility struct #name;

            #(#conditions)*
            #[allow(#deprecated clippy::inline_always, clippy::unreadable_literal)]
            const _: () = { #items };
        }
    }
}

/// One attribute for each line, with nothing in it that could end a comment.
fn doc_lines(doc: &str) -> TokenStream {
    let is_unsafe =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let lines =
        doc.lines().map(|line| format!(" {}", line.replace(is_unsafe, " ")).trim_end().to_owned());
    quote!(#(#[doc = #lines])*)
}
