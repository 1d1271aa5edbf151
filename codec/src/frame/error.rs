//! Why a frame could not be read.

use super::headers::NO_FINGERPRINT;
use super::{Auto, PerBlock};
use std::{fmt, io};

/// Why a frame could not be read. A [`Reader`](super::Reader) returns it inside an `io::Error`.
///
/// ```
/// use hufftab::frame::{Error, PerBlock, Reader};
/// use std::io::Read;
///
/// let error = Reader::new(PerBlock, &b"plain text"[..]).read(&mut [0; 99]).unwrap_err();
/// assert_eq!(Error::of(&error), Some(Error::NotAFrame { position: 0 }));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The input does not start with a frame, or has other bytes after one.
    NotAFrame {
        /// Where those start in the input.
        position: u64,
    },
    /// A later release wrote the frame, in this version of the format.
    Version(u8),
    /// The frame was written with another table.
    WrongTable {
        /// That table's fingerprint.
        written: u64,
        /// The fingerprint of the reader's table.
        given: u64,
    },
    /// A header or a block does not match its checksum, or does not decode. A frame that was cut inside a
    /// block and is followed by another gives this too, since that one's bytes are taken for the rest of the block.
    Damaged {
        /// Where it starts in the input.
        position: u64,
    },
    /// The blocks are intact, but some are lost, repeated, reordered or from another frame.
    OutOfOrder {
        /// Where in the input that showed.
        position: u64,
    },
    /// The frame stops before its end: it was cut short, or its writer was not finished.
    MissingEnd,
}

impl Error {
    /// The one inside `error`, unless that came from the reader's input.
    #[must_use]
    pub fn of(error: &io::Error) -> Option<Self> {
        error.get_ref()?.downcast_ref().copied()
    }
}

/// Makes sure that the table with the fingerprint `given` reads what was `written` with that one.
pub(super) fn check_table(written: u64, given: u64) -> Result<(), Error> {
    let is_older_kind = (written, given) == (PerBlock::FINGERPRINT, Auto::FINGERPRINT);
    if written == given || is_older_kind {
        Ok(())
    } else {
        Err(Error::WrongTable { written, given })
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::NotAFrame { position: 0 } => f.write_str("the input is not a hufftab frame"),
            Self::NotAFrame { position } => {
                write!(f, "other data follows the last frame, at byte {position}")
            }
            Self::Version(version) => {
                write!(f, "the frame has format version {version}: upgrade hufftab")
            }
            Self::WrongTable { written: PerBlock::FINGERPRINT, .. } => {
                f.write_str("the frame has a table in each block: read it with `frame::PerBlock`")
            }
            Self::WrongTable { written: Auto::FINGERPRINT, .. } => f.write_str(
                "the frame has its own tables, for numbers too: read it with `frame::Auto`",
            ),
            Self::WrongTable { written: NO_FINGERPRINT, .. } => f.write_str(
                "the frame was written with another table, one of the program's own making",
            ),
            Self::WrongTable { written, given: PerBlock::FINGERPRINT | Auto::FINGERPRINT } => {
                write!(
                    f,
                    "the frame has no tables in it: read it with the one whose fingerprint is {written:#018x}"
                )
            }
            Self::WrongTable { written, given } => write!(
                f,
                "the frame was written with another table, whose fingerprint is {written:#018x} and not {given:#018x}: \
                 if it comes from a sample, that may have changed, if only in its line ends"
            ),
            Self::Damaged { position } => {
                write!(f, "the frame is damaged, in the part that starts at byte {position}")
            }
            Self::OutOfOrder { position } => {
                write!(
                    f,
                    "blocks of the frame are lost or out of order, at or before byte {position}"
                )
            }
            Self::MissingEnd => f.write_str(
                "the frame has no end: it was cut short, or its writer was not finished",
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = if error == Error::MissingEnd {
            io::ErrorKind::UnexpectedEof
        } else {
            io::ErrorKind::InvalidData
        };
        Self::new(kind, error)
    }
}
