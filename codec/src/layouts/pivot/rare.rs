//! Bytes that are in no group, under `unseen: keep`.
//!
//! A block starts with a list of their positions and values, and its tree holds a stand-in for
//! each. Until one occurs they cost a block one byte, and the tree nothing.
//!
//! A position is stored as its gap from the one before. With `!` at 2 and `?` at 300, the list is:
//!
//! ```text
//! 3 '!'   0xaa 0x02 '?'   0          298 takes two bytes of seven bits, and a gap of 0 ends the list
//! ```

use crate::{DecodeError, EncodeError};
use hufftab_core::compat::{Arrays, take};
use hufftab_core::pivot::NO_RANK;

/// The most bytes that a listed byte adds, taken over a block: a gap needs a second or third byte
/// only after 127 symbols that were not listed.
pub(super) const MAX_COST: usize = 2;

/// The bits of a gap in each of its bytes, and the bit that says that another follows.
const GAP_BITS: u32 = 7;
const MORE: u8 = 1 << GAP_BITS;

/// A gap has at most three bytes.
const LAST_SHIFT: u32 = 2 * GAP_BITS;

/// Calls `found` with the index of each rank that is [`NO_RANK`].
#[inline]
pub(super) fn for_each_unranked(
    ranks: &mut [u8],
    mut found: impl FnMut(usize, &mut u8) -> Result<(), EncodeError>,
) -> Result<(), EncodeError> {
    const STRIDE: usize = 256;
    const STEP: usize = 16;
    // A maximum vectorises, where a search that can stop early does not.
    let has_unranked = |ranks: &[u8]| ranks.iter().copied().fold(0, u8::max) == NO_RANK;
    let mut visit = |start: usize, ranks: &mut [u8]| {
        let mut unranked = (start..).zip(ranks).filter(|(_, rank)| **rank == NO_RANK);
        unranked.try_for_each(|(index, rank)| found(index, rank))
    };
    let len = ranks.len();
    let (strides, rest) = ranks.arrays_mut::<STRIDE>();
    for (start, stride) in
        (0..).step_by(STRIDE).zip(strides).filter(|(_, stride)| has_unranked(*stride))
    {
        for (start, step) in (start..).step_by(STEP).zip(stride.arrays_mut::<STEP>().0) {
            if has_unranked(step) {
                visit(start, step)?;
            }
        }
    }
    visit(len - rest.len(), rest)
}

/// The length of the list of the bytes at `places`.
#[inline]
pub(super) fn list_len(places: impl Iterator<Item = usize>) -> usize {
    let entry = |after_last: &mut usize, place: usize| {
        let gap = place + 1 - core::mem::replace(after_last, place + 1);
        Some((gap.ilog2() / GAP_BITS) as usize + 1 + size_of::<u8>())
    };
    places.scan(0, entry).sum::<usize>() + 1
}

/// Lists the bytes of `block` that have no rank, and gives them rank 0.
#[inline]
pub(super) fn write_list(
    block: &[u8],
    ranks: &mut [u8],
    mut put: impl FnMut(u8) -> Result<(), EncodeError>,
) -> Result<(), EncodeError> {
    let mut after_last = 0;
    for_each_unranked(ranks, |index, rank| {
        let mut gap = index + 1 - after_last;
        while gap >= MORE.into() {
            put(gap as u8 | MORE)?;
            gap >>= GAP_BITS;
        }
        *rank = 0;
        after_last = index + 1;
        put(gap as u8)?;
        put(block[index])
    })?;
    put(0)
}

/// Calls `listed` with each position, below `len`, and byte. Returns what follows the list.
#[inline]
pub(super) fn read_list(
    mut src: &[u8],
    len: usize,
    mut listed: impl FnMut(usize, u8),
) -> Result<&[u8], DecodeError> {
    let mut next = || take(&mut src, 1).map(|byte| byte[0]).ok_or(DecodeError::Truncated);
    let mut after_last = 0;
    loop {
        let mut gap = 0;
        for shift in [0, GAP_BITS, LAST_SHIFT] {
            let byte = next()?;
            // The third byte has no continuation bit: with one set, the gap is out of range.
            gap |= usize::from(if shift < LAST_SHIFT { byte & !MORE } else { byte }) << shift;
            if byte < MORE {
                break;
            }
        }
        if gap == 0 {
            return Ok(src);
        }
        after_last += gap;
        if after_last > len {
            return Err(DecodeError::BadFraming);
        }
        listed(after_last - 1, next()?);
    }
}
