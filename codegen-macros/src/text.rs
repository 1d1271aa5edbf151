//! `concat!` and `env!`, which is how a path in `OUT_DIR` is written. The compiler would expand them only
//! after us.

use crate::cursor::{Cursor, Error, Result, is_mark};
use crate::parse::literal;
use hufftab_gen::__private::Value;
use proc_macro2::Delimiter::Parenthesis;
use proc_macro2::TokenTree;

/// Deeper than any real call.
const MAX_DEPTH: usize = 16;

/// The text of the call that is next, if one is. Adds the variables that it read to `variables`.
pub(crate) fn call(input: &mut Cursor, variables: &mut Vec<String>) -> Result<Option<String>> {
    call_at(input, variables, 0)
}

fn call_at(
    input: &mut Cursor,
    variables: &mut Vec<String>,
    depth: usize,
) -> Result<Option<String>> {
    let span = input.span();
    let path = input
        .rest()
        .iter()
        .take_while(|token| matches!(token, TokenTree::Ident(_)) || is_mark(token, ':'));
    let (len, path) = (path.clone().count(), path.map(ToString::to_string).collect::<String>());
    let name =
        path.trim_start_matches(':').trim_start_matches("std::").trim_start_matches("core::");
    if !["concat", "env"].contains(&name)
        || !input.rest().get(len).is_some_and(|token| is_mark(token, '!'))
        || depth == MAX_DEPTH
    {
        return Ok(None);
    }
    (0..=len).for_each(|_| _ = input.take(|_| Some(())));
    let arguments = input.enter(Parenthesis).ok_or_else(|| input.expected("parentheses"))?;
    let parts = arguments.separated(|input| match call_at(input, variables, depth + 1)? {
        Some(text) => Ok(text),
        None => match (input.span(), literal(input)?) {
            (_, Value::Text(text)) => Ok(text),
            (span, _) => Err(Error::new(span, "expected a string")),
        },
    })?;
    if name == "concat" {
        return Ok(Some(parts.concat()));
    }
    let variable =
        parts.first().ok_or_else(|| Error::new(span, "expected the name of a variable"))?;
    let hint = if variable == "OUT_DIR" {
        ": Cargo sets it only for a crate with a `build.rs`"
    } else {
        ""
    };
    let unset = || {
        Error::new(
            span,
            parts.get(1).cloned().unwrap_or(format!("the variable `{variable}` is not set{hint}")),
        )
    };
    variables.push(variable.clone());
    std::env::var(variable).map(Some).map_err(|_| unset())
}
