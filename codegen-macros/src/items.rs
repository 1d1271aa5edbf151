//! The key `items`, whose value is Rust: `Type = ARRAY`, or `Type = { symbol: item, .. }`.

use crate::literal;
use crate::syntax::{is_at_colon, separated, tokens_of};
use hufftab_gen::__private::{Items, Value};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, Result, Token, Type, braced, token};

/// The items, as the user wrote them.
pub(crate) struct WrittenItems {
    item_type: TokenStream,
    form: Form,
}

enum Form {
    /// Any constant array. The Rust compiler evaluates it and counts it.
    Array(TokenStream),
    /// A map's symbols and items. hufftab puts them in order, knowing each item by its place here.
    Map(Vec<(Value, TokenStream)>),
}

impl Parse for WrittenItems {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let ahead = input.fork();
        if ahead.parse::<Type>().is_err() || !ahead.peek(Token![=]) {
            let message = "expected a type and then the items, as in `i8 = [0, 1, -1]`";
            return Err(Error::new(input.span(), message));
        }
        let item_type = keep_grouping(tokens_of::<Type>(input)?);
        input.parse::<Token![=]>()?;
        let form = if is_at_map(&input.fork())? {
            let entries;
            braced!(entries in input);
            Form::Map(separated(&entries, entry)?)
        } else {
            Form::Array(expression(input)?)
        };
        Ok(Self { item_type, form })
    }
}

impl WrittenItems {
    /// What the compiler needs to know.
    pub(crate) fn keys(&self) -> Vec<(String, Value)> {
        let Form::Map(entries) = &self.form else { return Vec::new() };
        let places = (0..).zip(entries).map(|(at, (symbols, _))| (symbols.clone(), Value::Int(at)));
        vec![
            ("items".into(), Value::Map(places.collect())),
            ("item_type".into(), Value::Text(self.item_type.to_string())),
        ]
    }

    /// `places` is what the compiler made of those keys.
    pub(crate) fn into_items(self, places: &[String]) -> Items {
        let array = match self.form {
            Form::Array(array) => array,
            Form::Map(entries) => {
                let items = places.iter().flat_map(|at| at.parse()).map(|at: usize| &entries[at].1);
                quote!([#(#items),*])
            }
        };
        Items { item_type: self.item_type, array }
    }
}

/// Tells a map from a block, which never starts with a range or with one token and a colon.
fn is_at_map(ahead: ParseStream<'_>) -> Result<bool> {
    if !ahead.peek(token::Brace) {
        return Ok(false);
    }
    let inner;
    braced!(inner in ahead);
    Ok(inner.parse::<TokenTree>().is_ok() && (is_at_colon(&inner) || inner.peek(Token![..])))
}

fn entry(input: ParseStream<'_>) -> Result<(Value, TokenStream)> {
    let symbols = literal::value_or_range(input)?;
    input.parse::<Token![:]>()?;
    Ok((symbols, expression(input)?))
}

fn expression(input: ParseStream<'_>) -> Result<TokenStream> {
    tokens_of::<Expr>(input).map(keep_grouping)
}

/// Puts parentheses around the operations that `macro_rules!` passed in.
///
/// It wraps an `$a:expr` in an invisible group, which the Rust compiler ignores once it has been through a
/// procedural macro. With `1 + 2` for `$a`, `$a * 2` would then be 5.
fn keep_grouping(tokens: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        kept.push(match token {
            // Another macro's input keeps its invisible groups, as long as it is not taken apart.
            TokenTree::Group(group) if !ends_in_macro_name(&kept) => {
                regroup(&group, tokens.peek()).into()
            }
            token => token,
        });
    }
    kept.into_iter().collect()
}

fn regroup(group: &Group, next: Option<&TokenTree>) -> Group {
    let delimiter = match group.delimiter() {
        Delimiter::None if needs_parentheses(group.stream(), next) => Delimiter::Parenthesis,
        delimiter => delimiter,
    };
    let mut regrouped = Group::new(delimiter, keep_grouping(group.stream()));
    regrouped.set_span(group.span());
    regrouped
}

fn ends_in_macro_name(tokens: &[TokenTree]) -> bool {
    let [.., name, TokenTree::Punct(mark)] = tokens else { return false };
    mark.as_char() == '!' && syn::parse2::<Ident>(name.clone().into()).is_ok()
}

/// Whether `tokens` are an expression that its neighbours could split. `next` is the one after it.
fn needs_parentheses(tokens: TokenStream, next: Option<&TokenTree>) -> bool {
    match syn::parse2(tokens) {
        // It may be a type, in which parentheses draw a warning. Only a postfix binds more tightly than `&`.
        Ok(Expr::Reference(_)) => match next {
            Some(TokenTree::Punct(mark)) => mark.as_char() == '.',
            next => matches!(next, Some(TokenTree::Group(_))),
        },
        Ok(
            Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Field(_)
            | Expr::If(_)
            | Expr::Match(_)
            | Expr::Range(_)
            | Expr::RawAddr(_)
            | Expr::Struct(_)
            | Expr::Unary(_),
        ) => true,
        _ => false,
    }
}
