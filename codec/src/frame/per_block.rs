//! A table for each block.

use crate::layouts::pivot::ahead::Upcoming;
use crate::layouts::pivot::dynamic::{PivotTable, Unseen};
use crate::layouts::pivot_fse::dynamic::PivotFseTable;
use crate::machine::output::Output;
use crate::traits::decode_through_output;
use crate::{Decode, DecodeError, Encode, EncodeError, WriteHeader};
use hufftab_core::logarithm::rough_entropy;
use hufftab_core::pivot::{CODED_SIZE_LOSS, Effort, Odds, Tree, search_coded};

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

    decode_through_output!();

    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], DecodeError> {
        decode_fetching(src, dst, &mut Upcoming::none())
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
        match plain_table(&counts, src.len() as u64)? {
            Some(table) => encode_plain(&table, src, dst, &mut Upcoming::none()),
            None => {
                let (tree, odds) = search_coded(&counts, CODED_SIZE_LOSS, Effort::Quick)
                    .or(Err(EncodeError::NoCode))?;
                encode_with_coded_forks(tree, odds, Unseen::Reject, src, dst)
            }
        }
    }
}

/// A table with no coded fork, unless one would pay.
fn plain_table(counts: &[u64; 256], total: u64) -> Result<Option<PivotTable>, EncodeError> {
    // With one byte well over half, the root is sure to be lopsided.
    if counts.iter().copied().fold(0, u64::max) > total / 8 * 5 {
        return Ok(None);
    }
    let mut table = PivotTable::new();
    table.rebuild_quickly(counts, Unseen::Reject).or(Err(EncodeError::NoCode))?;
    let least_bits = rough_entropy(counts);
    let tolerated_bits = least_bits * (100 + TOLERATED_PERCENT) / 100 + CODED_OVERHEAD_BITS;
    Ok((table.tree.bits(counts) <= tolerated_bits).then_some(table))
}

/// Writes what [`PerBlock`] reads, with a tree of the caller's choice.
pub(super) fn encode_with_tree(
    tree: Tree,
    odds: Odds,
    unseen: Unseen,
    src: &[u8],
    dst: &mut [u8],
    upcoming: &mut Upcoming,
) -> Result<usize, EncodeError> {
    if !odds.list().is_empty() {
        return encode_with_coded_forks(tree, odds, unseen, src, dst);
    }
    let mut table = PivotTable::new();
    table.set(tree, unseen);
    encode_plain(&table, src, dst, upcoming)
}

fn encode_plain(
    table: &PivotTable,
    src: &[u8],
    dst: &mut [u8],
    upcoming: &mut Upcoming,
) -> Result<usize, EncodeError> {
    let len = write_table(PIVOT, table, dst)?;
    let room = Output::new(&mut dst[len..]);
    Ok(len + table.encoder().encode_prebuilt(src, room, None, upcoming)?.len())
}

/// It is not inlined, so that the large table is on the stack only when it is used.
#[inline(never)]
fn encode_with_coded_forks(
    tree: Tree,
    odds: Odds,
    unseen: Unseen,
    src: &[u8],
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    let mut table = PivotFseTable::new();
    table.set(tree, odds, unseen);
    let len = write_table(PIVOT_FSE, &table, dst)?;
    Ok(len + table.encode(src, &mut dst[len..])?)
}

fn write_table(kind: u8, table: &impl WriteHeader, dst: &mut [u8]) -> Result<usize, EncodeError> {
    let (first, rest) = dst.split_first_mut().ok_or(EncodeError::OutputTooSmall)?;
    *first = kind;
    Ok(size_of_val(first) + table.write_header(rest)?)
}

/// Decodes what [`PerBlock`] wrote.
pub(super) fn decode_fetching<'a>(
    src: &[u8],
    dst: Output<'a, u8>,
    upcoming: &mut Upcoming,
) -> Result<&'a mut [u8], DecodeError> {
    match src {
        [] if dst.0.is_empty() => Ok(&mut []),
        [PIVOT, rest @ ..] => {
            let mut table = PivotTable::new();
            let len = table.rebuild_from_header(rest).or(Err(DecodeError::BadFraming))?;
            table.decoder().decode_prebuilt(&rest[len..], dst, None, upcoming)
        }
        [PIVOT_FSE, rest @ ..] => decode_with_coded_forks(rest, dst),
        _ => Err(DecodeError::BadFraming),
    }
}

/// It is not inlined, so that the large table is on the stack only when it is used.
#[inline(never)]
fn decode_with_coded_forks<'a>(
    src: &[u8],
    dst: Output<'a, u8>,
) -> Result<&'a mut [u8], DecodeError> {
    let mut table = PivotFseTable::new();
    let len = table.rebuild_from_header(src).or(Err(DecodeError::BadFraming))?;
    table.__decode(&src[len..], dst)
}
