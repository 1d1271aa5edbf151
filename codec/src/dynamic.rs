//! Tables built at run time, behind the same traits as compiled ones.
//!
//! | Table | Layouts |
//! |---|---|
//! | [`HuffTable`] | `huff0_1`, `huff0_4`, `streams3`, `streams6`, `rans` |
//! | [`PivotTable`] | `pivot` |
//! | [`PivotFseTable`] | `pivot_fse` |
//! | [`SingleTable`] | `single` |
//! | [`AliasTable`] | `alias` |
//! | [`PhraseTable`] | `phrases` |
//! | [`FseTable`] | FSE |
//!
//! A table starts empty, from a `const fn`, and is rebuilt in place as often as needed. Nothing is
//! allocated. A rebuild that fails leaves the previous code in place.
//!
//! A rebuild takes at most this much stack, in any build. A large table itself belongs in a `static` or
//! on the heap.
//!
//! | Table | Stack |
//! |---|---|
//! | [`HuffTable`], [`PhraseTable`] | 48 KiB |
//! | [`PivotTable`], [`PivotFseTable`] | 64 KiB |
//! | [`SingleTable`], [`AliasTable`], [`FseTable`] | 48 KiB, and 12 bytes for each of `SYMBOLS` |
//!
//! ```
//! use hufftab::dynamic::{HuffLayout, HuffTable, count_bytes};
//! use hufftab::prelude::*;
//!
//! let text = b"so much depends upon a red wheel barrow";
//! let mut sender = HuffTable::new(HuffLayout::Huff0x4);
//! sender.rebuild_from_counts(&count_bytes(text), 11)?;
//! let mut packet = vec![0; HuffTable::MAX_HEADER_LEN];
//! let len = sender.write_header(&mut packet)?;
//! packet.truncate(len);
//! packet.extend(sender.encode_to_vec(text)?);
//!
//! let mut receiver = HuffTable::new(HuffLayout::Huff0x4);
//! let len = receiver.rebuild_from_header(&packet)?;
//! let mut decoded = [0; 39];
//! receiver.decode(&packet[len..], &mut decoded)?;
//! assert_eq!(&decoded, text);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::layouts::fse::dynamic::{FseStates, FseTable};
pub use crate::layouts::phrases::dynamic::PhraseTable;
pub use crate::layouts::pivot::dynamic::{PivotTable, Unseen};
pub use crate::layouts::pivot_fse::dynamic::PivotFseTable;
pub use crate::layouts::rans::dynamic::AliasTable;
pub use crate::layouts::single::dynamic::{Incomplete, SingleTable};
pub use crate::layouts::single::kinds::{Compare, ForValues, Lookup, Multi, TwoLevel};
pub use crate::layouts::streams::dynamic::{HuffLayout, HuffLookup, HuffTable};
pub use hufftab_core::Assign;
pub use hufftab_core::canonical::Codeword;
pub use hufftab_core::levels::{Sign, Value};

/// How often each byte occurs in `data`.
#[must_use]
pub fn count_bytes(data: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    hufftab_core::count_bytes(data, &mut counts);
    counts
}

/// Scales `counts` up and gives the zeros a trace, so that a table built from them can encode
/// every symbol. This is `unseen: keep`.
///
/// ```
/// let mut counts = [3, 0, 1];
/// hufftab::dynamic::keep_unseen(&mut counts);
/// assert_eq!(counts, [3 << 20, 1, 1 << 20]);
/// ```
pub fn keep_unseen(counts: &mut [u64]) {
    hufftab_core::optimal::keep_unseen(counts);
}
