//! From a spec to its code: everything that the bytes depend on.

mod fingerprint;
mod freeze;
mod fse;
mod phrases;
mod pivot;
mod prefix;
mod rules;
mod values;

pub use freeze::Syntax;
pub(crate) use freeze::frozen_keys;
pub use fse::FseCode;
pub use pivot::PivotCode;
pub use prefix::{Framing, PrefixCode};
pub(crate) use rules::check_keys;
pub use values::Values;
pub(crate) use values::check_short_values;

use crate::error::{Error, Result};
use crate::phrases::Phrases;
use crate::spec::{Family, Layout, Limits, Needs, Source, TableSpec, Unseen, Word};
use hufftab_core::{BuildError, MAX_CODE_LEN, MAX_SYMBOLS};
use std::path::Path;

/// Symbols to bits, and bits to bytes.
#[derive(Clone, Debug)]
pub enum Code {
    /// Any Huffman layout but those below.
    Prefix(PrefixCode),
    /// `pivot` or `pivot_fse`.
    Pivot(Box<PivotCode>),
    /// FSE.
    Fse(FseCode),
    /// `phrases`.
    Phrases(Phrases),
}

impl Code {
    /// `counts` is there exactly if the source is a distribution. Paths are relative to `root`.
    pub(crate) fn derive(spec: &TableSpec, counts: Option<&[u64]>, root: &Path) -> Result<Self> {
        let is_empty = counts.is_some_and(|counts| counts.iter().all(|&count| count == 0));
        if is_empty && !prefix::may_be_empty(spec) {
            return Err(explain(spec, BuildError::NoSymbols));
        }
        let framing = match Limits::of(spec).layout {
            None => return FseCode::derive(spec, counts).map(Self::Fse),
            Some(Layout::Pivot | Layout::PivotFse) => {
                return Ok(Self::Pivot(PivotCode::derive(spec, counts)?.into()));
            }
            Some(Layout::Phrases) => return phrases::derive(spec, root).map(Self::Phrases),
            Some(Layout::Single) => Framing::Single,
            Some(Layout::Huff0x1) => Framing::Streams { count: 1, is_huff0: true },
            Some(Layout::Huff0x4) => Framing::Streams { count: 4, is_huff0: true },
            Some(Layout::Streams3) => Framing::Streams { count: 3, is_huff0: false },
            Some(Layout::Streams6) => Framing::Streams { count: 6, is_huff0: false },
            Some(Layout::Rans) => Framing::Rans,
            Some(Layout::Alias) => Framing::Alias,
        };
        PrefixCode::derive(spec, counts, framing).map(Self::Prefix)
    }

    /// The number of symbols, used or not.
    #[must_use]
    pub fn alphabet(&self) -> usize {
        match self {
            Self::Prefix(code) => code.alphabet,
            Self::Pivot(_) | Self::Phrases(_) => 256,
            Self::Fse(code) => code.weights.len(),
        }
    }

    /// The symbols that can be encoded, in no order.
    pub(crate) fn used(&self) -> Vec<usize> {
        match self {
            Self::Prefix(code) => code.words.iter().map(|word| word.symbol.into()).collect(),
            Self::Phrases(_) => (0..256).collect(),
            Self::Pivot(code) if code.lists_rare => (0..256).collect(),
            Self::Pivot(code) => code
                .tree
                .groups()
                .flat_map(|group| group.symbols)
                .map(|&byte| byte.into())
                .collect(),
            Self::Fse(code) => (0..self.alphabet()).filter(|&at| code.weights[at] != 0).collect(),
        }
    }

    /// One past the last symbol that can be encoded.
    #[must_use]
    pub fn used_end(&self) -> usize {
        self.used().into_iter().max().map_or(0, |last| last + 1)
    }

    /// The size of a symbol.
    #[must_use]
    pub fn symbol_bytes(&self) -> usize {
        if self.alphabet() <= 256 { 1 } else { 2 }
    }

    /// The layout, in words.
    #[must_use]
    pub fn layout_name(&self) -> String {
        match self {
            Self::Prefix(code) => code.layout.word().into(),
            Self::Pivot(code) => code.layout.word().into(),
            Self::Phrases(_) => Layout::Phrases.word().into(),
            Self::Fse(code) => format!("{}-state FSE", code.states),
        }
    }
}

fn keeps_unseen(spec: &TableSpec) -> bool {
    spec.options
        .unseen
        .map_or(matches!(spec.source, Source::Sample(_)), |unseen| unseen == Unseen::Keep)
}

/// The counts to build from: under `unseen: keep`, every byte and every listed symbol has one.
fn with_unseen(spec: &TableSpec, counts: &[u64]) -> Vec<u64> {
    let mut counts = counts.to_vec();
    if keeps_unseen(spec) {
        counts.resize(counts.len().max(256), 0);
        hufftab_core::optimal::keep_unseen(&mut counts);
    }
    counts
}

/// Refuses a list by symbol that is too long for the layout.
fn check_alphabet<T: Default + PartialEq>(spec: &TableSpec, list: &[T]) -> Result<()> {
    let limits = Limits::of(spec);
    let alphabet = list.len();
    if alphabet > MAX_SYMBOLS {
        return Err(explain(spec, BuildError::AlphabetTooLarge { limit: MAX_SYMBOLS }));
    }
    if alphabet <= limits.alphabet {
        return Ok(());
    }
    let used = list.iter().filter(|item| **item != T::default()).count();
    let max_len = match &spec.source {
        Source::Lengths(lengths) => lengths.iter().copied().fold(0, u8::max).into(),
        _ => 0,
    };
    let layouts = Limits::layouts_for(Needs { alphabet, used, max_len: max_len.min(MAX_CODE_LEN) });
    let name = limits.name();
    Err(Error::at_key(
        "layout",
        format!("`{name}` holds bytes, but the alphabet has {alphabet} symbols: use {layouts}"),
    ))
}

/// Adds a remedy to a builder's complaint, and picks the key to blame.
fn explain(spec: &TableSpec, error: BuildError) -> Error {
    let source = spec.source.key().word();
    let options = &spec.options;
    let (limit_key, limit_given) = match spec.family {
        Family::Huff => ("max_len", options.max_len.is_some()),
        Family::Fse => ("accuracy_log", options.accuracy_log.is_some()),
    };
    let Limits { layout, max_len: ceiling, .. } = Limits::of(spec);
    let is_single = layout == Some(Layout::Single);
    let or_reject = if keeps_unseen(spec) { ", or `unseen: reject`" } else { "" };
    let blamed_limit = if limit_given { limit_key } else { source };
    let roomier = |used, max_len| {
        // The alphabet is not known here, so only layouts that take any will do.
        let layouts = Limits::layouts_for(Needs { alphabet: MAX_SYMBOLS, used, max_len });
        (source, format!("use `huff_table!` with the layout {layouts}"))
    };
    let (key, remedy) = match error {
        BuildError::NoSymbols => (source, "give at least one a value above zero".into()),
        BuildError::OneSymbol => {
            (source, "or choose another layout, which all accept one symbol".into())
        }
        BuildError::LimitTooSmall { least, .. } if least <= ceiling => {
            (blamed_limit, format!("set `{limit_key}: {least}` or more{or_reject}"))
        }
        BuildError::CodeTooLong { len, .. } if len <= ceiling && limit_given => {
            (limit_key, format!("set `{limit_key}: {len}` or more"))
        }
        BuildError::LimitTooSmall { symbols: used, .. } if !is_single => roomier(used, 0),
        BuildError::CodeTooLong { len: len @ ..=MAX_CODE_LEN, .. } if !is_single => roomier(0, len),
        BuildError::OverSubscribed { .. } => (source, "lengthen or remove some codes".into()),
        BuildError::UnderSubscribed { .. } if is_single => {
            (source, "shorten or add codes, or set `incomplete: allow`".into())
        }
        BuildError::UnderSubscribed { .. } => (source, "shorten or add codes".into()),
        BuildError::PrefixClash { .. } => (source, "change one of the two".into()),
        BuildError::DuplicateSymbol { .. } => {
            let or_allow = if is_single { ", or set `incomplete: allow`" } else { "" };
            (source, format!("remove one{or_allow}"))
        }
        BuildError::BadCodeword { .. } => (source, "correct it or its length".into()),
        BuildError::ListMismatch { .. } => {
            (source, "list as many symbols as the counts add up to".into())
        }
        BuildError::NoWeightOne => (source, "lower all weights until the lightest is 1".into()),
        BuildError::IncompleteWeights => {
            (source, "include the last weight, which Zstandard's header leaves out".into())
        }
        BuildError::BadWeights { .. } | BuildError::BadAccuracy { .. } => {
            (source, "make them add up to 32, 64, .. or 32768, or use `counts`".into())
        }
        BuildError::BadOdds => return Error::at_key("odds", error),
        _ => return Error::at_key(source, error),
    };
    Error::at_key(key, format!("{error}; {remedy}"))
}
