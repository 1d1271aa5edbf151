//! Why decoding or encoding failed.

use core::cmp::Ordering;
use core::fmt;

/// Why bytes could not be decoded.
///
/// Entropy codes have little redundancy, so damage can also yield wrong symbols and no error.
/// Keep a checksum if you need to know.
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
}

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Truncated => "the input ends before the symbols do",
            Self::TrailingData => "input is left over after the last symbol",
            Self::InvalidCode => "the input holds bits that are no symbol's code",
            Self::BadPadding => "the bits after the last symbol are not valid padding",
            Self::MissingEndMark => "a bit stream has no end mark",
            Self::BadFraming => "a length or position in the framing lies outside the data",
            Self::TooFewSymbols => TOO_FEW_SYMBOLS,
            Self::OutputTooSmall => "the output is too small for the decoded symbols",
            Self::NoCode => "the table holds no code: rebuild it first",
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
    /// Zstandard's header cannot describe this table.
    NoHeader,
    /// The dynamic table holds no code yet, or was built for decoding only.
    NoCode,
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
            Self::OutputTooSmall => "the output is too small: size it with `max_encoded_len`",
            Self::TooFewSymbols => TOO_FEW_SYMBOLS,
            Self::InputTooLarge => "the input is too large for one block: split it",
            Self::NoHeader => "no header describes this table: store the data raw or as a run",
            Self::NoCode => {
                "the table holds no code to encode with: rebuild it, and not for decoding only"
            }
        })
    }
}

impl core::error::Error for EncodeError {}

const TOO_FEW_SYMBOLS: &str = "four Huff0 streams need at least 6 symbols: use `huff0_1`";
