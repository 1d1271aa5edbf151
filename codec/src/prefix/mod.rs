//! What the layouts of prefix codes share.

pub(crate) mod codebook;
pub(crate) mod framing;
mod seconds;
pub(crate) mod table;
pub(crate) mod traits;

use crate::BuildError;
use hufftab_core::alphabet::within_alphabet;
use hufftab_core::optimal::{self, AllOnes};

/// The optimal lengths for `counts`, where the layout allows codes of up to `limit` bits.
pub(crate) fn optimal_lengths<const SYMBOLS: usize>(
    counts: &[u64],
    max_len: u32,
    limit: u32,
    all_ones: AllOnes,
) -> Result<[u8; SYMBOLS], BuildError> {
    if max_len > limit {
        return Err(BuildError::CodeTooLong { len: max_len, limit });
    }
    let mut lengths = [0; SYMBOLS];
    let mut order = [0; SYMBOLS];
    optimal::lengths(
        within_alphabet(counts, SYMBOLS)?,
        max_len,
        all_ones,
        &mut lengths,
        &mut order,
    )?;
    Ok(lengths)
}
