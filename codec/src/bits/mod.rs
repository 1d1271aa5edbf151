//! Bit readers and writers, for formats that mix codes with raw bits.
//!
//! They work on buffers of exact size and check every read.

mod backward;
pub(crate) mod order;
mod reader;
mod writer;

pub use backward::BackwardReader;
pub(crate) use backward::{end_mark, word_at};
pub use hufftab_core::Padding;
pub use order::{Lsb, Msb, Order};
pub use reader::BitReader;
pub use writer::BitWriter;

/// The bits that a reader holds after a refill, and that a writer takes at once.
pub(crate) const REFILL_BITS: u32 = 56;

/// The most bits that a word is made to hold. A shift by all 64 would do nothing, and a sentinel needs the last.
pub(crate) const MAX_HELD: u32 = 63;

/// A mask of `n` bits, below 64.
#[inline(always)]
pub(crate) fn low_bits(n: u32) -> u64 {
    !u64::MAX.wrapping_shl(n)
}

/// The first eight of `bytes`, or all of them and then zeros.
#[inline(always)]
pub(crate) fn first_eight(bytes: &[u8]) -> [u8; 8] {
    match bytes.first_chunk() {
        Some(&eight) => eight,
        None => under_eight(bytes).to_le_bytes(),
    }
}

/// Up to seven bytes as a little-endian number. Overlapping loads take the place of a loop.
#[inline(always)]
pub(crate) fn under_eight(bytes: &[u8]) -> u64 {
    let len = bytes.len();
    if let (Some(&head), Some(&tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let word = |four| u64::from(u32::from_le_bytes(four));
        word(head) | word(tail).wrapping_shl(8 * (len as u32 - 4))
    } else if len > 0 {
        let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
        byte(0) | byte(len / 2) | byte(len - 1)
    } else {
        0
    }
}

/// The bytes that `symbols` codes of `max_len` bits fill, or `usize::MAX`.
#[inline]
pub(crate) fn bytes_for(symbols: usize, max_len: u32) -> usize {
    let max_len = max_len as usize;
    if let Some(bits) = symbols.checked_mul(max_len) {
        return bits.div_ceil(8);
    }
    (symbols / 8).saturating_mul(max_len).saturating_add((symbols % 8 * max_len).div_ceil(8))
}
