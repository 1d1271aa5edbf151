//! What the layouts of prefix codes share.

pub(crate) mod codebook;
pub(crate) mod framing;
mod seconds;
pub(crate) mod table;
pub(crate) mod traits;
pub(crate) mod value;

use crate::BuildError;
use hufftab_core::alphabet::within_alphabet;
use hufftab_core::optimal::{self, AllOnes};

/// Writes the optimal lengths for `counts`, where the layout allows codes of up to `limit` bits.
/// Returned by value, they would be on the stack up to three times.
pub(crate) fn optimal_lengths<const SYMBOLS: usize>(
    counts: &[u64],
    max_len: u32,
    limit: u32,
    all_ones: AllOnes,
    lengths: &mut [u8; SYMBOLS],
) -> Result<(), BuildError> {
    if max_len > limit {
        return Err(BuildError::CodeTooLong { len: max_len, limit });
    }
    let counts = within_alphabet(counts, SYMBOLS)?;
    optimal::lengths(counts, max_len, all_ones, lengths, &mut [0; SYMBOLS])
}
