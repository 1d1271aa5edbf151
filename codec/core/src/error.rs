//! Why a code or a table could not be built.

use core::fmt;

/// Why a code or a table could not be built.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BuildError {
    /// No symbol is used.
    NoSymbols,
    /// Only one symbol is used, and Huff0 has no table for that.
    OneSymbol,
    /// A symbol lies beyond the alphabet.
    AlphabetTooLarge {
        /// The most symbols allowed.
        limit: usize,
    },
    /// The limit on code length or accuracy leaves too few codes for the symbols.
    LimitTooSmall {
        /// The codes needed.
        symbols: usize,
        /// The least limit that fits.
        least: u32,
    },
    /// A code is longer than the layout allows.
    CodeTooLong {
        /// The length asked for.
        len: u32,
        /// The longest allowed.
        limit: u32,
    },
    /// The lengths ask for more codes than exist.
    OverSubscribed {
        /// The excess, in codes of length `len`.
        by: u64,
        /// The longest length.
        len: u32,
    },
    /// The lengths leave codes unassigned.
    UnderSubscribed {
        /// The shortfall, in codes of length `len`.
        by: u64,
        /// The longest length.
        len: u32,
    },
    /// One symbol's code is a prefix of another's.
    PrefixClash {
        /// The symbol with the shorter code.
        prefix: u16,
        /// The symbol whose code starts with it.
        other: u16,
    },
    /// An explicit code is empty, or has bits set above its length.
    BadCodeword {
        /// Its symbol.
        symbol: u16,
    },
    /// The `compare` look-up and JPEG's tables need a canonical code.
    NotCanonical,
    /// A symbol is listed twice.
    DuplicateSymbol {
        /// The symbol.
        symbol: u16,
    },
    /// Two lists that go together differ in length.
    ListMismatch {
        /// The length called for.
        expected: usize,
        /// The length given.
        found: usize,
    },
    /// A symbol's base and extra bits can add up to more than 32 bits hold.
    ValueTooLarge {
        /// The symbol.
        symbol: u16,
    },
    /// Huff0 weights have no weight of 1.
    NoWeightOne,
    /// Huff0 weights do not fill a power of two.
    IncompleteWeights,
    /// FSE weights are below -1 or do not add up to a power of two.
    BadWeights {
        /// What they add up to, counting -1 as 1.
        sum: u32,
    },
    /// An FSE accuracy is out of range.
    BadAccuracy {
        /// The accuracy log asked for.
        log: u32,
        /// The highest allowed.
        limit: u32,
    },
    /// A dynamic table has too little room for this code.
    TableTooSmall {
        /// The entries that the code needs.
        needed: usize,
    },
    /// Pivot groups do not form a tree of at most 32 non-empty leaves.
    BadTree,
    /// The odds of a tree's forks are too many or too high.
    BadOdds,
    /// A header ends early.
    TruncatedHeader,
    /// A header's compressed weights cannot be decoded.
    CorruptHeader,
    /// A header's phrases are out of order, over 16 bytes long, or have codewords of no bits.
    BadPhrases,
    /// A code's phrases take more bytes than the table has for them.
    TextTooLong {
        /// The bytes that they take.
        len: usize,
        /// The most that fit.
        limit: usize,
    },
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NoSymbols => f.write_str("no symbol is used"),
            Self::OneSymbol => f.write_str("Huff0 has no table for a single symbol: use RLE"),
            Self::AlphabetTooLarge { limit } => {
                write!(f, "a symbol lies outside the alphabet of {limit} symbols")
            }
            Self::LimitTooSmall { symbols, least } => {
                write!(f, "{symbols} codes do not fit the limit: the least that fits is {least}")
            }
            Self::CodeTooLong { len, limit } => {
                write!(f, "a code of {len} bits exceeds the limit of {limit}")
            }
            Self::OverSubscribed { by, len } => {
                write!(
                    f,
                    "the code is over-subscribed by {by}/{} of the code space",
                    1u128 << len.min(64)
                )
            }
            Self::UnderSubscribed { by, len } => {
                write!(
                    f,
                    "the code is under-subscribed by {by}/{} of the code space",
                    1u128 << len.min(64)
                )
            }
            Self::PrefixClash { prefix, other } => {
                write!(f, "the code of symbol {prefix} is a prefix of the code of symbol {other}")
            }
            Self::BadCodeword { symbol } => {
                write!(f, "the code of symbol {symbol} is empty or does not fit its length")
            }
            Self::NotCanonical => {
                f.write_str("the `compare` look-up and JPEG's tables need a canonical code")
            }
            Self::DuplicateSymbol { symbol } => write!(f, "symbol {symbol} is listed twice"),
            Self::ListMismatch { expected, found } => {
                write!(f, "expected a list of {expected}, found {found}")
            }
            Self::ValueTooLarge { symbol } => {
                write!(f, "the base and extra bits of symbol {symbol} overflow 32 bits")
            }
            Self::NoWeightOne => f.write_str("no symbol has weight 1"),
            Self::IncompleteWeights => f.write_str("the weights do not fill a power of two"),
            Self::BadWeights { sum } => write!(
                f,
                "weights must be -1 or more and add up to a power of two; these add up to {sum}"
            ),
            Self::BadAccuracy { log, limit } => {
                write!(f, "an accuracy log of {log} is outside 5 to {limit}")
            }
            Self::TableTooSmall { needed } => {
                write!(f, "the table is too small: this code needs {needed} entries")
            }
            Self::BadTree => {
                f.write_str("the groups do not form a tree of 1 to 32 non-empty leaves")
            }
            Self::BadOdds => f.write_str(
                "the odds must be below 4096, at most one for each fork, and zero for all but four",
            ),
            Self::TruncatedHeader => f.write_str("the table's header ends early"),
            Self::CorruptHeader => f.write_str("the weights in the table's header are corrupt"),
            Self::BadPhrases => f.write_str("the phrases in the table's header are corrupt"),
            Self::TextTooLong { len, limit } => {
                write!(f, "the phrases take {len} bytes, and the table has room for {limit}")
            }
        }
    }
}

impl core::error::Error for BuildError {}

#[cfg(feature = "std")]
impl From<BuildError> for std::io::Error {
    #[inline]
    fn from(error: BuildError) -> Self {
        Self::new(std::io::ErrorKind::InvalidData, error)
    }
}
