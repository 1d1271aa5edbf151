//! What the attributes of a table mean for the code that is generated beside them.

use crate::syntax::separated;
use hufftab_gen::__private::{Attributes, Predicate};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Meta, Path, Result, Token};

/// Reads the attributes before a struct, doc comments included.
pub(crate) fn read(input: ParseStream<'_>) -> Result<Attributes> {
    let mut attributes = Attributes::default();
    while input.peek(Token![#]) {
        let hash: TokenTree = input.parse()?;
        let brackets = match input.parse()? {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Bracket => group,
            other => return Err(Error::new(other.span(), "expected square brackets")),
        };
        // The Rust compiler sees the attribute too, and says best what is wrong with a malformed one.
        if let Ok(meta) = syn::parse2(brackets.stream()) {
            _ = note(&meta, &Predicate::Always, &mut attributes);
        }
        attributes.tokens.extend([hash, brackets.into()]);
    }
    Ok(attributes)
}

/// Notes an attribute that applies where `applies` holds.
fn note(meta: &Meta, applies: &Predicate, attributes: &mut Attributes) -> Result<()> {
    let name = meta.path().get_ident().map(ToString::to_string).unwrap_or_default();
    match (name.as_str(), meta) {
        ("doc", Meta::NameValue(_)) => attributes.documented.add(applies),
        ("deprecated", _) => attributes.deprecated.add(applies),
        ("cfg", Meta::List(list)) => {
            let predicate = &list.tokens;
            attributes.conditions.extend(applies.guard(quote!(cfg(#predicate))));
        }
        ("derive", Meta::List(list)) => {
            let paths = |input: ParseStream<'_>| separated(input, Path::parse_mod_style);
            for path in paths.parse2(list.tokens.clone())? {
                let name = path.segments.last().map(|last| last.ident.to_string());
                attributes.derived.entry(name.unwrap_or_default()).or_default().add(applies);
            }
        }
        ("cfg_attr", Meta::List(list)) => {
            let mut tokens = list.tokens.clone().into_iter();
            let predicate: TokenStream = tokens.by_ref().take_while(|at| !is_comma(at)).collect();
            let metas = |input: ParseStream<'_>| separated(input, |input| input.parse::<Meta>());
            for meta in metas.parse2(tokens.collect())? {
                note(&meta, &applies.and(&predicate), attributes)?;
            }
        }
        _ => {}
    }
    Ok(())
}

fn is_comma(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Punct(mark) if mark.as_char() == ',')
}
