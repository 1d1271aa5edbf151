//! A key's value, as either front door parses it, and its readings as typed things.

use super::{Groups, Word};
use crate::error::{Error, Kind, Result, quoted, suggest};
use crate::input::{Decimal, parse_symbol};
use hufftab_core::MAX_SYMBOLS;
use std::ops::RangeInclusive;
use std::path::PathBuf;

/// A key's value.
#[derive(Clone, Debug)]
pub enum Value {
    /// A whole number or a character.
    Int(i128),
    /// A number with a point or an exponent, as written.
    Decimal(String),
    /// A string or a bare word.
    Text(String),
    /// The first and last of a range of symbols.
    Range(i128, i128),
    /// A list.
    List(Vec<Value>),
    /// A map.
    Map(Vec<(Value, Value)>),
}

impl Value {
    pub(crate) fn unexpected(&self, expected: &str) -> Error {
        let found = match self {
            Self::Int(number) => format!("`{number}`"),
            Self::Decimal(text) => quoted(text),
            Self::Text(text) => format!("the text {}", quoted(text)),
            Self::Range(..) => "a range".into(),
            Self::List(_) => "a list".into(),
            Self::Map(_) => "a map".into(),
        };
        self.refusal(format!("expected {expected}, found {found}"))
    }

    /// An error about this value's type.
    fn refusal(&self, message: String) -> Error {
        match self {
            Self::Text(text) => Error::new(message).of_kind(Kind::UnexpectedText(text.clone())),
            _ => Error::new(message),
        }
    }

    pub(crate) fn text(&self) -> Result<String> {
        match self {
            Self::Text(text) => Ok(text.clone()),
            _ => Err(self.unexpected("a string")),
        }
    }

    pub(super) fn path(&self) -> Result<PathBuf> {
        self.text().map(PathBuf::from)
    }

    pub(super) fn number(&self) -> Result<u32> {
        self.int(0..=u32::MAX).map_err(|_| self.unexpected("a whole number"))
    }

    /// A constant, as Rust source.
    pub(super) fn source(&self) -> Result<String> {
        match self {
            Self::Int(number) => Ok(number.to_string()),
            Self::Decimal(text) | Self::Text(text) => Ok(text.clone()),
            _ => Err(self.unexpected("a number, or Rust in a string, such as \"(0, -1)\"")),
        }
    }

    /// Whether this is a list or a map that starts with a whole number.
    pub(super) fn holds_numbers(&self) -> bool {
        match self {
            Self::List(items) => matches!(items[..], [Self::Int(_), ..]),
            Self::Map(entries) => matches!(entries[..], [(_, Self::Int(_) | Self::List(_)), ..]),
            _ => false,
        }
    }

    pub(super) fn word<W: Word>(&self) -> Result<W> {
        let words = W::WORDS.iter().map(|(word, _)| *word);
        let Self::Text(text) = self else {
            return Err(self.unexpected(&format!(
                "one of {}",
                words.map(quoted).collect::<Vec<_>>().join(", ")
            )));
        };
        W::from_word(text).ok_or_else(|| {
            Error::new(format!("unknown value {}: {}", quoted(text), suggest(text, words)))
        })
    }

    pub(super) fn int<T: TryFrom<i128> + Into<i128> + Copy>(
        &self,
        range: RangeInclusive<T>,
    ) -> Result<T> {
        let least = (*range.start()).into();
        let most = (*range.end()).into();
        let within = if let Self::Int(number) = *self {
            Some(number).filter(|n| (least..=most).contains(n))
        } else {
            None
        };
        within
            .and_then(|number| number.try_into().ok())
            .ok_or_else(|| self.unexpected(&format!("a whole number from {least} to {most}")))
    }

    pub(super) fn decimal(&self) -> Result<Decimal> {
        match self {
            Self::Int(_) => self.int(0..=u64::MAX).map(Decimal::from),
            Self::Decimal(text) => text.parse().map_err(Error::new),
            _ => Err(self.unexpected("a number")),
        }
    }

    pub(crate) fn list<T>(&self, read: impl Fn(&Self) -> Result<T>) -> Result<Vec<T>> {
        match self {
            Self::List(items) => items.iter().map(read).collect(),
            _ => Err(self.unexpected("a list")),
        }
    }

    /// A list indexed by symbol, written as one or as a map from symbols and ranges. A list in a map starts at its key.
    pub(super) fn by_symbol<T: Clone + Default>(
        &self,
        read: impl Fn(&Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let of = |symbol: usize, value| {
            read(value).map_err(|error| {
                error.amend(|problem| problem.message.insert_str(0, &format!("symbol {symbol}: ")))
            })
        };
        match self {
            Self::List(items) if items.len() > MAX_SYMBOLS => Err(Error::new(format!(
                "{} symbols exceed the limit of {MAX_SYMBOLS}",
                items.len()
            ))),
            Self::List(items) => {
                items.iter().enumerate().map(|(symbol, item)| of(symbol, item)).collect()
            }
            Self::Map(entries) => {
                let mut list = Vec::new();
                let mut set = |symbol: usize, value: T| {
                    list.resize(list.len().max(symbol + 1), None);
                    match list[symbol].replace(value) {
                        Some(_) => {
                            Err(Error::new(format!("symbol {symbol} is listed twice: remove one")))
                        }
                        None => Ok(()),
                    }
                };
                for (symbols, value) in entries {
                    let symbols = symbols.symbols()?;
                    let first = *symbols.start();
                    let Self::List(run) = value else {
                        let value = of(first, value)?;
                        symbols.into_iter().try_for_each(|symbol| set(symbol, value.clone()))?;
                        continue;
                    };
                    check_run(&symbols, run.len())?;
                    (first..)
                        .zip(run)
                        .try_for_each(|(symbol, item)| set(symbol, of(symbol, item)?))?;
                }
                Ok(list.into_iter().map(Option::unwrap_or_default).collect())
            }
            _ => Err(self.unexpected("a list, or a map from symbols")),
        }
    }

    /// One symbol or a range. TOML's keys are strings, so they may be spelled in one.
    fn symbols(&self) -> Result<RangeInclusive<usize>> {
        let parsed = |text| parse_symbol(text).map(i128::from).map_err(|cause| self.refusal(cause));
        let (first, last) = match self {
            &Self::Int(symbol) => (symbol, symbol),
            &Self::Range(first, last) => (first, last),
            Self::Text(text) => match (text.split_once("..="), text.split_once("..")) {
                (Some((first, last)), _) => (parsed(first)?, parsed(last)?),
                (None, Some((first, end))) => (parsed(first)?, parsed(end)? - 1),
                (None, None) => (parsed(text)?, parsed(text)?),
            },
            _ => return Err(self.unexpected("a symbol or a range")),
        };
        if first > last {
            return Err(Error::new(format!(
                "the range from {first} to {last} is empty: put the lower symbol first"
            )));
        }
        let symbol = |symbol| {
            u16::try_from(symbol)
                .map(usize::from)
                .map_err(|_| Self::Int(symbol).unexpected("a symbol from 0 to 65535"))
        };
        Ok(symbol(first)?..=symbol(last)?)
    }

    /// A fork is a list of two trees. A leaf is a list of bytes, or a string of them.
    pub(super) fn groups(&self) -> Result<Groups> {
        let is_tree = |value: &Self| matches!(value, Self::List(_) | Self::Text(_));
        match self {
            Self::Text(text) if text.is_ascii() => Ok(Groups::Leaf(text.clone().into_bytes())),
            Self::List(items) if !items.iter().any(is_tree) => {
                let bytes = |item: &Self| match item.symbols()? {
                    range if *range.end() < 256 => {
                        Ok(range.map(|symbol| symbol as u8).collect::<Vec<_>>())
                    }
                    _ => Err(item.unexpected("a byte")),
                };
                Ok(Groups::Leaf(self.list(bytes)?.concat()))
            }
            Self::List(items) => match items.as_slice() {
                [only] => only.groups(),
                [left, right] => Ok(Groups::Fork(left.groups()?.into(), right.groups()?.into())),
                _ => Err(Error::new(format!(
                    "a fork has two branches, not {}: nest them in pairs",
                    items.len()
                ))),
            },
            _ => Err(self.unexpected("a list of two trees, a list of bytes or an ASCII string")),
        }
    }
}

/// Checks a list of `len` values that starts at one symbol, or fills a range of them.
fn check_run(symbols: &RangeInclusive<usize>, len: usize) -> Result<()> {
    let first = symbols.start();
    match symbols.end() - first + 1 {
        1 if first + len > MAX_SYMBOLS => Err(Error::new(format!(
            "{len} symbols from {first} on exceed the limit of {MAX_SYMBOLS}"
        ))),
        range @ 2.. if range != len => Err(Error::new(format!(
            "the range from {first} has {range} symbols, but its list has {len} entries: make them agree"
        ))),
        _ => Ok(()),
    }
}
