//! The two ways through a stream. Positions count bits from the start of the whole input.

use crate::DecodeError;
use crate::bits::{self, Lsb, Msb, Order};
use core::ops::Range;

/// Huff0's: from the last byte down, each from its top bit.
#[derive(Debug)]
pub enum Backward {}

/// From the first byte up, each from its bottom bit.
#[derive(Debug)]
pub enum Forward {}

/// The unchecked loops rely on [`HUFF0`](Self::HUFF0), so this trait must never be nameable
/// outside the crate.
pub trait Direction {
    /// Whether this is [`Backward`].
    const HUFF0: bool;
    /// The order of a window.
    type Order: Order;

    /// The position of the first bit to read.
    fn start(src: &[u8], stream: &Range<usize>) -> Result<i64, DecodeError>;
    /// At least 56 bits from `position` on, with zeros beyond `src`.
    fn window(src: &[u8], position: i64) -> u64;
    /// The same in one load, or `None` near an edge of `src`. The stream that `is_outermost` is read
    /// right up to an edge, so it gets its last bits here too, with no branch.
    fn quick_window(src: &[u8], position: i64, is_outermost: bool) -> Option<u64>;
    fn advance(position: i64, bits: u32) -> i64;
    /// Zero if a stream that is read up to `position` is used up; negative if it is overrun.
    fn left(position: i64, stream: &Range<usize>) -> i64;
}

impl Direction for Backward {
    const HUFF0: bool = true;
    type Order = Msb;

    #[inline(always)]
    fn start(src: &[u8], stream: &Range<usize>) -> Result<i64, DecodeError> {
        Ok(stream.start as i64 * 8 + bits::end_mark(&src[stream.clone()])?)
    }

    #[inline(always)]
    fn window(src: &[u8], position: i64) -> u64 {
        bits::word_at(src, ((position + 7) >> 3) as isize - 8) << (-position & 7)
    }

    #[inline(always)]
    fn quick_window(src: &[u8], position: i64, is_outermost: bool) -> Option<u64> {
        let at = ((position + 7) >> 3) - 8;
        let at = if is_outermost { at.max(0) } else { at };
        let skip = if is_outermost { 8 * (at + 8) - position } else { -position & 7 };
        Some(word(src, at as usize)?.wrapping_shl(skip as u32))
    }

    #[inline(always)]
    fn advance(position: i64, bits: u32) -> i64 {
        position - i64::from(bits)
    }

    #[inline(always)]
    fn left(position: i64, stream: &Range<usize>) -> i64 {
        position - stream.start as i64 * 8
    }
}

impl Direction for Forward {
    const HUFF0: bool = false;
    type Order = Lsb;

    #[inline(always)]
    fn start(_: &[u8], stream: &Range<usize>) -> Result<i64, DecodeError> {
        Ok(stream.start as i64 * 8)
    }

    #[inline(always)]
    fn window(src: &[u8], position: i64) -> u64 {
        bits::word_at(src, (position >> 3) as isize) >> (position & 7)
    }

    #[inline(always)]
    fn quick_window(src: &[u8], position: i64, is_outermost: bool) -> Option<u64> {
        let at = (position >> 3) as usize;
        let at = if is_outermost { at.min(src.len().wrapping_sub(8)) } else { at };
        let skip = if is_outermost { position - 8 * at as i64 } else { position & 7 };
        Some(word(src, at)?.wrapping_shr(skip as u32))
    }

    #[inline(always)]
    fn advance(position: i64, bits: u32) -> i64 {
        position + i64::from(bits)
    }

    #[inline(always)]
    fn left(position: i64, stream: &Range<usize>) -> i64 {
        stream.end as i64 - ((position + 7) >> 3)
    }
}

#[inline(always)]
fn word(src: &[u8], at: usize) -> Option<u64> {
    (at <= src.len().checked_sub(8)?)
        .then(|| u64::from_le_bytes(*src[at..].first_chunk().expect("there are eight bytes")))
}
