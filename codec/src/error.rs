//! Why decoding or encoding failed.

use core::cmp::Ordering;
use core::fmt;

/// Why bytes could not be decoded.
///
/// A wrong length, a wrong table and damage all look alike to a decoder. Entropy codes have little
/// redundancy, so each can also yield wrong symbols and no error: keep a checksum if you need to know.
///
/// With the `std` feature, this and the other errors convert to `io::Error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecodeError {
    /// The input ends before the symbols do.
    Truncated,
    /// Input is left over after the last symbol.
    TrailingData,
    /// The bits are no symbol's code.
    InvalidCode,
    /// The bits after the last symbol are not the padding.
    BadPadding,
    /// A backward stream is empty or ends in a zero byte, so it has no end mark.
    MissingEndMark,
    /// A length or position in the framing lies outside the data.
    BadFraming,
    /// Huff0 cannot spread 1 to 5 symbols over four streams.
    TooFewSymbols,
    /// The output has no room for the next symbol.
    OutputTooSmall,
    /// The dynamic table holds no code yet.
    NoCode,
    /// A `Vec` cannot get memory for that number of symbols.
    OutputTooLarge,
    /// The FSE states of `pivot_fse` do not end where an encoder starts them.
    BadState,
}

/// What the formats cannot tell apart.
macro_rules! likely {
    () => {
        ": the length or the table may be wrong, or the data damaged"
    };
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Truncated => concat!("the input ends before the symbols do", likely!()),
            Self::TrailingData => concat!("input is left over after the last symbol", likely!()),
            Self::InvalidCode => {
                concat!("the input holds bits that are no symbol's code", likely!())
            }
            Self::BadPadding => {
                concat!("the bits after the last symbol are not valid padding", likely!())
            }
            Self::MissingEndMark => concat!("a bit stream has no end mark", likely!()),
            Self::BadFraming => {
                concat!("a length or position in the framing lies outside the data", likely!())
            }
            Self::BadState => concat!("the FSE stream does not end in its last states", likely!()),
            Self::TooFewSymbols => TOO_FEW_SYMBOLS,
            Self::OutputTooSmall => "the output is too small for the decoded symbols",
            Self::NoCode => "the table holds no code: rebuild it first",
            Self::OutputTooLarge => "there is no memory for so many symbols: is the length wrong?",
        })
    }
}

impl core::error::Error for DecodeError {}

/// Checks that a stream has exactly nothing left.
#[inline]
pub(crate) fn check_end(left: i64) -> Result<(), DecodeError> {
    match left.cmp(&0) {
        Ordering::Less => Err(DecodeError::Truncated),
        Ordering::Equal => Ok(()),
        Ordering::Greater => Err(DecodeError::TrailingData),
    }
}

/// Why symbols or a header could not be encoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodeError {
    /// This symbol has no code in the table.
    UnknownSymbol(u16),
    /// The output has no room for the bytes.
    OutputTooSmall,
    /// Huff0 cannot spread 1 to 5 symbols over four streams.
    TooFewSymbols,
    /// The input overflows the layout's framing, or the memory that a `Vec` can get.
    InputTooLarge,
    /// No header is written for this table: it has a single symbol, or saves nothing.
    NoHeader,
    /// The dynamic table holds no code yet, or was built for decoding only.
    NoCode,
    /// No symbol with a code has this item.
    UnknownItem,
    /// No symbol with a code stands for this value.
    UnknownValue,
}

impl EncodeError {
    #[cold]
    pub(crate) fn unknown(symbol: impl Into<usize>) -> Self {
        Self::UnknownSymbol(symbol.into() as u16)
    }
}

impl fmt::Display for EncodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::UnknownSymbol(symbol) => {
                return write!(f, "symbol {symbol} has no code in this table");
            }
            Self::UnknownValue => "no symbol of this table stands for the value",
            Self::UnknownItem => "the item has no code in this table",
            Self::OutputTooSmall => "the output is too small: size it with `max_encoded_len`",
            Self::TooFewSymbols => TOO_FEW_SYMBOLS,
            Self::InputTooLarge => "the input is too large for one block: split it",
            Self::NoHeader => "this table is not given a header: store the data raw or as a run",
            Self::NoCode => {
                "the table holds no code to encode with: rebuild it, and not for decoding only"
            }
        })
    }
}

impl core::error::Error for EncodeError {}

const TOO_FEW_SYMBOLS: &str = "four Huff0 streams need at least 6 symbols: use `huff0_1`";

#[cfg(feature = "std")]
mod io {
    use super::{DecodeError, EncodeError};
    use std::io::{Error, ErrorKind};

    impl From<DecodeError> for Error {
        #[inline]
        fn from(error: DecodeError) -> Self {
            let kind = match error {
                DecodeError::Truncated => ErrorKind::UnexpectedEof,
                DecodeError::OutputTooSmall | DecodeError::NoCode => ErrorKind::InvalidInput,
                DecodeError::OutputTooLarge => ErrorKind::OutOfMemory,
                _ => ErrorKind::InvalidData,
            };
            Self::new(kind, error)
        }
    }

    impl From<EncodeError> for Error {
        #[inline]
        fn from(error: EncodeError) -> Self {
            Self::new(ErrorKind::InvalidInput, error)
        }
    }
}
