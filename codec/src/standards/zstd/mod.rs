//! Zstandard's entropy stage: the two sections of a compressed block, as RFC 8878 defines them.
//!
//! Frames, blocks and copying matches are the caller's; the `unzstd` example adds them. For a frame
//! that has a [`Dictionary`], call `decode_with`.
//!
//! ```
//! use hufftab::zstd::{Error, LiteralsDecoder, SequencesDecoder};
//!
//! // The literals "ab", and one sequence that copies them three times over.
//! let block = [0x10, b'a', b'b', 0x01, 0x54, 0x02, 0x02, 0x03, 0x05];
//! let mut literals = [0; 2];
//! let section = LiteralsDecoder::new().decode(&block, &mut literals)?;
//! assert_eq!(&literals[..section.written], b"ab");
//!
//! let mut found = Vec::new();
//! SequencesDecoder::new().decode(&block[section.read..], |sequence| {
//!     found.push((sequence.literal_len, sequence.offset, sequence.match_len));
//!     Ok::<(), Error>(())
//! })?;
//! assert_eq!(found, [(2, 2, 6)]);
//! # Ok::<(), Error>(())
//! ```

#[cfg(feature = "presets")]
mod dictionary;
mod error;
mod literals;
#[cfg(feature = "presets")]
mod sequences;
#[cfg(feature = "presets")]
mod stream;
#[cfg(feature = "presets")]
mod tables;

#[cfg(feature = "presets")]
pub use dictionary::Dictionary;
pub use error::Error;
pub use literals::{Literals, LiteralsDecoder};
#[cfg(feature = "presets")]
pub use sequences::{Sequence, SequencesDecoder};
