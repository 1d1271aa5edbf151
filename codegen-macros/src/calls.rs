//! `concat!`, `env!` and `stringify!`, which is how a path is put together. The Rust compiler would expand
//! them only after our macro has run.

use crate::literal;
use crate::syntax::{not_a_literal, separated};
use proc_macro2::Span;
use syn::parse::ParseStream;
use syn::{Error, Lit, Macro, Path, Result, Token};

/// Deeper than any real call, and far from the end of the stack.
const MAX_DEPTH: usize = 16;

/// Expands calls, and notes the environment variables that they read.
#[derive(Default)]
pub(crate) struct Calls {
    pub(crate) variables: Vec<String>,
    depth: usize,
}

impl Calls {
    /// The text of the call that is next in `input`, if one is.
    pub(crate) fn expand(&mut self, input: ParseStream<'_>) -> Result<Option<String>> {
        if !is_at_call(input) {
            return Ok(None);
        }
        let span = input.span();
        let call: Macro = input.parse()?;
        let text = match standard_name(&call.path).as_deref() {
            Some("concat") => self.arguments(&call, span)?.concat(),
            Some("env") => {
                let arguments = self.arguments(&call, span)?;
                self.variable(&arguments, span)?
            }
            Some("stringify") => call.tokens.to_string(),
            _ => return Err(not_a_literal(span, "this expression")),
        };
        Ok(Some(text))
    }

    fn arguments(&mut self, call: &Macro, span: Span) -> Result<Vec<String>> {
        if self.depth == MAX_DEPTH {
            return Err(Error::new(span, "this is nested too deeply"));
        }
        self.depth += 1;
        let arguments = call.parse_body_with(|body: ParseStream<'_>| {
            separated(body, |input| self.expand(input)?.map_or_else(|| as_text(input), Ok))
        });
        self.depth -= 1;
        arguments
    }

    /// `arguments` are those of `env!`: a name, and perhaps a message for when it is not set.
    fn variable(&mut self, arguments: &[String], span: Span) -> Result<String> {
        let [name, message @ ..] = arguments else {
            return Err(Error::new(span, "expected the name of a variable"));
        };
        self.variables.push(name.clone());
        std::env::var(name).map_err(|_| match (message, name.as_str()) {
            ([message, ..], _) => Error::new(span, message),
            (_, "OUT_DIR") => Error::new(
                span,
                "the variable `OUT_DIR` is not set: Cargo sets it only for a crate with a `build.rs`",
            ),
            _ => Error::new(span, format!("the variable `{name}` is not set")),
        })
    }
}

fn is_at_call(input: ParseStream<'_>) -> bool {
    // Most values are numbers, and in a debug build a failed parse for each would be felt.
    if input.cursor().ident().is_none() && !input.peek(Token![::]) {
        return false;
    }
    let ahead = input.fork();
    ahead.call(Path::parse_mod_style).is_ok() && ahead.peek(Token![!])
}

/// The macro's name, if `path` can lead to the standard library.
fn standard_name(path: &Path) -> Option<String> {
    let words: Vec<_> = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    match &words[..] {
        [name] => Some(name.clone()),
        [library, name] if library == "std" || library == "core" => Some(name.clone()),
        _ => None,
    }
}

/// Reads a literal, and spells it as `concat!` does.
fn as_text(input: ParseStream<'_>) -> Result<String> {
    match literal::checked(input)? {
        Lit::Str(text) => Ok(text.value()),
        Lit::Char(character) => Ok(character.value().into()),
        Lit::Int(number) => Ok(number.base10_digits().into()),
        Lit::Bool(truth) => Ok(truth.value.to_string()),
        Lit::Float(number) => {
            let written = number.token().to_string();
            Ok(written.trim_end_matches(number.suffix()).replace('_', ""))
        }
        other => Err(Error::new(other.span(), "expected a string, a character or a number")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use syn::parse::Parser;

    macro_rules! assert_expands_as_in_rust {
        ($($call:tt)*) => {
            let expand = |input: ParseStream<'_>| Calls::default().expand(input);
            assert_eq!(expand.parse_str(stringify!($($call)*)).unwrap().unwrap(), $($call)*);
        };
    }

    #[test]
    fn calls_give_what_rust_gives() {
        assert_expands_as_in_rust!(concat!("s", 1, 0x10_u8, -7, 'é', true,));
        assert_expands_as_in_rust!(concat!(1_0.50, 1E+3, -2.5f32));
        assert_expands_as_in_rust!(::core::concat![env!("CARGO_PKG_NAME"), stringify! { name }]);
    }
}
