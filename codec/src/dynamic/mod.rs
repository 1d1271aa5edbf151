//! Tables built at run time, behind the same traits as compiled ones.
//!
//! | Table | Layouts |
//! |---|---|
//! | [`HuffTable`] | `huff0_1`, `huff0_4`, `streams3`, `streams6`, `rans` |
//! | [`PivotTable`] | `pivot` |
//! | [`SingleTable`] | `single` |
//! | [`AliasTable`] | `alias` |
//! | [`FseTable`] | FSE |
//!
//! A table starts empty, from a `const fn`, and is rebuilt in place as often as needed. Nothing is
//! allocated. A rebuild that fails leaves the previous code in place.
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

mod alias;
mod fse;
mod huff;
mod lookup;
mod pivot;
mod single;

pub use alias::AliasTable;
pub use fse::{FseStates, FseTable};
pub use huff::{HuffLayout, HuffLookup, HuffTable};
pub use hufftab_core::canonical::Codeword;
pub use hufftab_core::levels::Value;
pub use lookup::{Compare, Lookup, Multi, TwoLevel};
pub use pivot::{PivotTable, Unseen};
pub use single::{Incomplete, SingleTable};

use crate::{BuildError, Symbol};
use hufftab_core::optimal::{self, AllOnes, Cell};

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
    optimal::keep_unseen(counts);
}

/// `list` without its unused tail, if the rest fits an alphabet of `limit`.
fn within_alphabet<T: Default + PartialEq>(list: &[T], limit: usize) -> Result<&[T], BuildError> {
    let (inside, outside) = list.split_at(list.len().min(limit));
    if outside.iter().all(|item| *item == T::default()) {
        Ok(inside)
    } else {
        Err(BuildError::AlphabetTooLarge { limit })
    }
}

/// The optimal lengths for `counts`, where the layout allows codes of up to `limit` bits.
fn optimal_lengths<const SYMBOLS: usize>(
    counts: &[u64],
    max_len: u32,
    limit: u32,
    all_ones: AllOnes,
) -> Result<[u8; SYMBOLS], BuildError> {
    if max_len > limit {
        return Err(BuildError::CodeTooLong { len: max_len, limit });
    }
    let mut lengths = [0; SYMBOLS];
    let mut work = [Cell::default(); SYMBOLS];
    optimal::lengths(
        within_alphabet(counts, SYMBOLS)?,
        max_len,
        all_ones,
        &mut lengths,
        &mut work,
    )?;
    Ok(lengths)
}

const fn assert_alphabet<S: Symbol>(symbols: usize) {
    assert!(symbols >= 1 && symbols <= 1 << S::BITS, "the alphabet does not fit the symbol type");
}
