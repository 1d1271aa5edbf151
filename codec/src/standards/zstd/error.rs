//! Why a section could not be decoded.

use crate::{BuildError, DecodeError};
use core::fmt;

/// Why a section could not be decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A table's description is invalid.
    Table(BuildError),
    /// The section's bytes are.
    Data(DecodeError),
    /// A table is to be repeated, but the frame has had none.
    NoTableToRepeat,
    /// The reserved bits of the modes are set.
    ReservedBits,
    /// A repeated offset, less one, is zero.
    ZeroOffset,
    /// A dictionary is cut short, or one of its tables is invalid.
    Dictionary(BuildError),
    /// One of a dictionary's recent offsets is zero, or beyond its content.
    DictionaryOffset,
}

impl From<BuildError> for Error {
    fn from(error: BuildError) -> Self {
        Self::Table(error)
    }
}

impl From<DecodeError> for Error {
    fn from(error: DecodeError) -> Self {
        Self::Data(error)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Table(error) => write!(f, "invalid table: {error}"),
            Self::Data(error) => error.fmt(f),
            Self::NoTableToRepeat => {
                f.write_str("a block repeats a table, but the frame has had none")
            }
            Self::ReservedBits => f.write_str("a sequences section sets reserved bits"),
            Self::ZeroOffset => f.write_str("a match has an offset of zero"),
            Self::Dictionary(BuildError::CodeTooLong { len, limit }) => write!(
                f,
                "the dictionary's Huffman table has codes of {len} bits, and the format allows {limit}"
            ),
            Self::Dictionary(error) => write!(f, "the dictionary is damaged: {error}"),
            Self::DictionaryOffset => {
                f.write_str("the dictionary is damaged: a recent offset lies outside its content")
            }
        }
    }
}

impl core::error::Error for Error {}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    #[inline]
    fn from(error: Error) -> Self {
        Self::new(std::io::ErrorKind::InvalidData, error)
    }
}
