//! The attributes that a user puts on a table, and when they apply.

use proc_macro2::TokenStream;
use quote::quote;
use std::collections::BTreeMap;

/// A table's attributes, and what the generated code must know of them.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// All of them as they were written, doc comments too.
    pub tokens: TokenStream,
    /// The `cfg` attributes, which whatever is emitted for the table must repeat.
    pub conditions: TokenStream,
    /// When the struct has a doc comment.
    pub documented: Predicate,
    /// When it is deprecated.
    pub deprecated: Predicate,
    /// When it derives a trait, by the trait's name.
    pub derived: BTreeMap<String, Predicate>,
}

/// Says in which builds something holds. A macro cannot evaluate `cfg_attr`, so it passes the question on.
#[derive(Clone, Debug, Default)]
pub enum Predicate {
    /// In none.
    #[default]
    Never,
    /// In all.
    Always,
    /// In those where this `cfg` predicate holds.
    Where(TokenStream),
}

impl Predicate {
    /// Where both this and the `cfg` predicate `other` hold.
    #[must_use]
    pub fn and(&self, other: &TokenStream) -> Self {
        match self {
            Self::Never => Self::Never,
            Self::Always => Self::Where(other.clone()),
            Self::Where(own) => Self::Where(quote!(all(#own, #other))),
        }
    }

    /// Makes this hold where `other` does, too.
    pub fn add(&mut self, other: &Self) {
        *self = match (&*self, other) {
            (Self::Always, _) | (_, Self::Always) => Self::Always,
            (Self::Never, only) | (only, Self::Never) => only.clone(),
            (Self::Where(own), Self::Where(other)) => Self::Where(quote!(any(#own, #other))),
        };
    }

    pub(super) fn negated(&self) -> Self {
        match self {
            Self::Never => Self::Always,
            Self::Always => Self::Never,
            Self::Where(own) => Self::Where(quote!(not(#own))),
        }
    }

    /// An attribute with `content` between its brackets, which applies where this holds.
    #[must_use]
    pub fn guard(&self, content: TokenStream) -> TokenStream {
        match self {
            Self::Never => TokenStream::new(),
            Self::Always => quote!(#[#content]),
            Self::Where(own) => quote!(#[cfg_attr(#own, #content)]),
        }
    }
}
