//! Walking over tokens. `syn` would do it too, but doubles the time that a user's build takes.

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::quote_spanned;
use std::collections::VecDeque;

/// A compile error.
pub(crate) struct Error {
    pub(crate) span: Span,
    pub(crate) message: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(span: Span, message: impl ToString) -> Self {
        Self { span, message: message.to_string() }
    }

    pub(crate) fn into_tokens(self) -> TokenStream {
        let Self { span, message } = self;
        let mut message = proc_macro2::Literal::string(&message);
        message.set_span(span);
        quote_spanned!(span=> ::core::compile_error! { #message })
    }
}

pub(crate) fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

/// Whether `tokens` start with a colon that is not half of a path's two.
pub(crate) fn starts_with_colon(tokens: &[TokenTree]) -> bool {
    match tokens {
        [TokenTree::Punct(first), second, ..] if first.spacing() == Spacing::Joint => {
            first.as_char() == ':' && !is_mark(second, ':')
        }
        _ => tokens.first().is_some_and(|first| is_mark(first, ':')),
    }
}

/// The tokens that are left of a group.
pub(crate) struct Cursor {
    tokens: VecDeque<TokenTree>,
    /// Where to point if one is missing.
    end: Span,
}

impl Cursor {
    pub(crate) fn new(tokens: TokenStream, end: Span) -> Self {
        Self { tokens: tokens.into_iter().collect(), end }
    }

    /// The next token. It sees through the invisible groups that `macro_rules!` puts around what it
    /// passes on.
    pub(crate) fn peek(&mut self) -> Option<&TokenTree> {
        while let Some(TokenTree::Group(group)) = self.tokens.front() {
            if group.delimiter() != Delimiter::None {
                break;
            }
            let inner: Vec<_> = group.stream().into_iter().collect();
            self.tokens.pop_front();
            inner.into_iter().rev().for_each(|token| self.tokens.push_front(token));
        }
        self.tokens.front()
    }

    /// The tokens that are left, as they came.
    pub(crate) fn rest(&mut self) -> &[TokenTree] {
        self.tokens.make_contiguous()
    }

    /// Takes tokens, as they came, up to the first place where `is_end` accepts all that follows.
    pub(crate) fn until(&mut self, mut is_end: impl FnMut(&[TokenTree]) -> bool) -> TokenStream {
        let rest = self.rest();
        let end = (0..rest.len()).find(|&at| is_end(&rest[at..])).unwrap_or(rest.len());
        self.tokens.drain(..end).collect()
    }

    pub(crate) fn is_empty(&mut self) -> bool {
        self.peek().is_none()
    }

    pub(crate) fn span(&mut self) -> Span {
        self.peek().map(TokenTree::span).unwrap_or(self.end)
    }

    pub(crate) fn expected(&mut self, what: &str) -> Error {
        Error::new(self.span(), format!("expected {what}"))
    }

    /// Takes the next token if `read` makes something of it.
    pub(crate) fn take<T>(&mut self, read: impl FnOnce(&TokenTree) -> Option<T>) -> Option<T> {
        read(self.peek()?).inspect(|_| _ = self.tokens.pop_front())
    }

    pub(crate) fn mark(&mut self, mark: char) -> Option<TokenTree> {
        self.take(|token| is_mark(token, mark).then(|| token.clone()))
    }

    pub(crate) fn require(&mut self, mark: char) -> Result<()> {
        self.mark(mark).map(drop).ok_or_else(|| self.expected(&format!("`{mark}`")))
    }

    pub(crate) fn word(&mut self) -> Option<Ident> {
        self.take(
            |token| if let TokenTree::Ident(word) = token { Some(word.clone()) } else { None },
        )
    }

    pub(crate) fn keyword(&mut self, keyword: &str) -> Option<TokenTree> {
        self.take(|token| {
            matches!(token, TokenTree::Ident(word) if word == keyword).then(|| token.clone())
        })
    }

    pub(crate) fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        self.take(|token| match token {
            TokenTree::Group(group) if group.delimiter() == delimiter => Some(group.clone()),
            _ => None,
        })
    }

    /// The inside of the next group.
    pub(crate) fn enter(&mut self, delimiter: Delimiter) -> Option<Self> {
        self.group(delimiter).map(|group| Self::new(group.stream(), group.span_close()))
    }

    /// Reads all that is left, as items with commas between them.
    pub(crate) fn separated<T>(
        mut self,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while !self.is_empty() {
            items.push(read(&mut self)?);
            if !self.is_empty() {
                self.require(',')?;
            }
        }
        Ok(items)
    }
}
