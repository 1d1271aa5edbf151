//! A table for each block.

use crate::layouts::pivot::dynamic::{PivotTable, Unseen};
use crate::layouts::pivot_fse::dynamic::PivotFseTable;
use crate::{BuildError, Decode, DecodeError, Encode, EncodeError, WriteHeader};
use hufftab_core::pivot::rough_entropy;

const PIVOT: u8 = 0;
const PIVOT_FSE: u8 = 1;

/// Coded forks take long to find, so they are tried only where a plain tree is this many percent above the
/// entropy. They aim for 2 percent and can halve the speed of reading, so they should save 3 or more.
const TOLERATED_PERCENT: u64 = 5;

/// What coded forks add to a block whatever its length: their odds, and the states of FSE.
const CODED_OVERHEAD_BITS: u64 = 8 * 16;

/// Takes the place of a table: it builds one for each block, and stores that in front of it.
///
/// Nothing is compiled in, so it suits data that is mixed or not known beforehand. A table takes up to 200 bytes,
/// and up to 200 KiB of stack while it is built.
///
/// ```
/// use hufftab::frame::{PerBlock, Reader, Writer};
/// use std::io::{Read, Write};
///
/// let mut writer = Writer::new(PerBlock, Vec::new());
/// writer.write_all("any data at all. ".repeat(99).as_bytes())?;
/// let file = writer.finish()?;
///
/// let mut text = String::new();
/// Reader::new(PerBlock, &file[..]).read_to_string(&mut text)?;
/// assert!(file.len() < text.len() / 2);
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct PerBlock;

impl PerBlock {
    /// What its frames have in place of a table's.
    pub const FINGERPRINT: u64 = 1;
}

impl Decode for PerBlock {
    type Symbol = u8;

    fn decode(&self, src: &[u8], dst: &mut [u8]) -> Result<(), DecodeError> {
        match src {
            [] if dst.is_empty() => Ok(()),
            [PIVOT, rest @ ..] => {
                decode_with(PivotTable::new, PivotTable::rebuild_from_header, rest, dst)
            }
            [PIVOT_FSE, rest @ ..] => {
                decode_with(PivotFseTable::new, PivotFseTable::rebuild_from_header, rest, dst)
            }
            _ => Err(DecodeError::BadFraming),
        }
    }

    fn __fingerprint(&self) -> Option<u64> {
        Some(Self::FINGERPRINT)
    }
}

impl Encode for PerBlock {
    fn max_encoded_len(&self, symbols: usize) -> usize {
        // Both searches weigh plain bytes or better. The allowance is for padding, which they only estimate.
        symbols.saturating_add(symbols / 8).saturating_add(2 * PivotFseTable::MAX_HEADER_LEN)
    }

    fn encode(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
        if src.is_empty() {
            return Ok(0);
        }
        let mut counts = [0; 256];
        hufftab_core::count_bytes(src, &mut counts);
        match plain_table(&counts)? {
            Some(table) => encode_with(PIVOT, &table, src, dst),
            None => encode_with_coded_forks(&counts, src, dst),
        }
    }
}

/// A table with no coded fork, unless one would pay.
fn plain_table(counts: &[u64; 256]) -> Result<Option<PivotTable>, EncodeError> {
    // With one byte well over half, the root is sure to be lopsided.
    if counts.iter().copied().fold(0, u64::max) > counts.iter().sum::<u64>() / 8 * 5 {
        return Ok(None);
    }
    let mut table = PivotTable::new();
    table.rebuild_quickly(counts, Unseen::Reject).or(Err(EncodeError::NoCode))?;
    let least_bits = rough_entropy(counts);
    let tolerated_bits = least_bits * (100 + TOLERATED_PERCENT) / 100 + CODED_OVERHEAD_BITS;
    Ok((table.tree.bits(counts) <= tolerated_bits).then_some(table))
}

/// It is not inlined, so that the large table is on the stack only when it is used.
#[inline(never)]
fn encode_with_coded_forks(
    counts: &[u64],
    src: &[u8],
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    let mut table = PivotFseTable::new();
    table.rebuild_from_counts(counts, Unseen::Reject).or(Err(EncodeError::NoCode))?;
    encode_with(PIVOT_FSE, &table, src, dst)
}

/// It is not inlined, so that only the table in use is on the stack.
#[inline(never)]
fn decode_with<T: Decode<Symbol = u8>>(
    new: impl FnOnce() -> T,
    rebuild: impl FnOnce(&mut T, &[u8]) -> Result<usize, BuildError>,
    src: &[u8],
    dst: &mut [u8],
) -> Result<(), DecodeError> {
    let mut table = new();
    let len = rebuild(&mut table, src).or(Err(DecodeError::BadFraming))?;
    table.decode(&src[len..], dst)
}

fn encode_with(
    kind: u8,
    table: &(impl Encode<Symbol = u8> + WriteHeader),
    src: &[u8],
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    *dst.first_mut().ok_or(EncodeError::OutputTooSmall)? = kind;
    let len = 1 + table.write_header(&mut dst[1..])?;
    Ok(len + table.encode(src, &mut dst[len..])?)
}
