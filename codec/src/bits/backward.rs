//! Reading bits backward, as Zstandard does.

use super::{MAX_HELD, REFILL_BITS, first_eight, low_bits};
use crate::DecodeError;
use hufftab_core::compat::cold_path;

/// Reads what an LSB-first [`BitWriter`](super::BitWriter) wrote, last field first, starting below
/// the end mark. FSE and Huff0 streams are read this way.
///
/// ```
/// use hufftab::bits::{BackwardReader, BitWriter};
///
/// let mut bytes = [0; 2];
/// let mut writer = BitWriter::new(&mut bytes);
/// writer.write_bits(5, 3)?;
/// writer.write_bits(300, 9)?;
/// writer.finish_with_end_mark()?;
///
/// let mut reader = BackwardReader::new(&bytes)?;
/// assert_eq!((reader.read_bits(9)?, reader.read_bits(3)?), (300, 5));
/// reader.finish()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct BackwardReader<'a> {
    src: &'a [u8],
    /// Where `word` was loaded from. Bytes before the start read as zeros.
    at: isize,
    word: u64,
    /// The unread bits, at the bottom of `word`.
    held: u32,
}

impl<'a> BackwardReader<'a> {
    /// Starts below the highest set bit of the last byte.
    ///
    /// # Errors
    ///
    /// If `src` is empty or ends in a zero byte.
    #[inline]
    pub fn new(src: &'a [u8]) -> Result<Self, DecodeError> {
        Ok(Self::below(src, end_mark(src)?))
    }

    /// Starts with `position` bits of `src` left to read. It looks for no end mark.
    ///
    /// # Errors
    ///
    /// If `src` has fewer.
    #[inline]
    pub fn at(src: &'a [u8], position: u64) -> Result<Self, DecodeError> {
        let is_within = position <= src.len() as u64 * 8;
        is_within.then(|| Self::below(src, position as i64)).ok_or(DecodeError::Truncated)
    }

    /// Starts below bit `position`.
    #[inline(always)]
    pub(crate) fn below(src: &'a [u8], position: i64) -> Self {
        let at = (position >> 3) as isize - 7;
        Self { src, at, word: word_at(src, at), held: REFILL_BITS | (position & 7) as u32 }
    }

    /// Loads at least 56 bits. Reads do so by themselves when they have to; calling this once
    /// before several spares them an unpredictable branch.
    #[inline(always)]
    pub fn refill(&mut self) {
        self.at = self.at.wrapping_sub((MAX_HELD - self.held) as isize / 8);
        self.held |= REFILL_BITS;
        self.word = word_at(self.src, self.at);
    }

    /// Reads `n` bits as a number.
    ///
    /// # Errors
    ///
    /// If fewer are left. Nothing is consumed then.
    ///
    /// # Panics
    ///
    /// If `n` is above 32.
    #[inline(always)]
    pub fn read_bits(&mut self, n: u32) -> Result<u32, DecodeError> {
        assert!(n <= 32, "at most 32 bits can be read at once");
        if self.balance() < n.into() {
            return Err(DecodeError::Truncated);
        }
        if n > self.held {
            cold_path();
            self.refill();
        }
        Ok(self.take(n))
    }

    /// Passes over `n` bits, however many.
    ///
    /// # Errors
    ///
    /// If fewer are left. Nothing is consumed then.
    #[inline]
    pub fn skip_bits(&mut self, n: u64) -> Result<(), DecodeError> {
        *self = Self::at(self.src, self.bits_left().checked_sub(n).ok_or(DecodeError::Truncated)?)?;
        Ok(())
    }

    /// The bit position from the start of the slice, as the writer had it. It falls as bits are read,
    /// and equals [`bits_left`](Self::bits_left).
    #[inline]
    #[must_use]
    pub fn position(&self) -> u64 {
        self.bits_left()
    }

    /// The number of bits not yet read.
    #[inline]
    #[must_use]
    pub fn bits_left(&self) -> u64 {
        self.balance().max(0) as u64
    }

    /// Checks that every bit was read.
    ///
    /// # Errors
    ///
    /// If any is left.
    #[inline]
    pub fn finish(self) -> Result<(), DecodeError> {
        crate::error::check_end(self.balance())
    }

    /// Reads `n` of the bits held.
    #[inline(always)]
    pub(crate) fn take(&mut self, n: u32) -> u32 {
        self.held -= n;
        (self.word.wrapping_shr(self.held) & low_bits(n)) as u32
    }

    /// The bits left, which is negative once [`take`](Self::take) has passed the start.
    #[inline(always)]
    pub(crate) fn balance(&self) -> i64 {
        self.at as i64 * 8 + i64::from(self.held)
    }
}

/// The position of a backward stream's end mark, which is also the number of bits below it.
#[inline]
pub(crate) fn end_mark(stream: &[u8]) -> Result<i64, DecodeError> {
    let mark =
        stream.last().and_then(|last| last.checked_ilog2()).ok_or(DecodeError::MissingEndMark)?;
    Ok((stream.len() as i64 - 1) * 8 + i64::from(mark))
}

/// The little-endian word at byte `at`, with zeros for whatever lies outside `src`.
#[inline(always)]
pub(crate) fn word_at(src: &[u8], at: isize) -> u64 {
    match src.get(at as usize..).and_then(<[u8]>::first_chunk) {
        Some(&bytes) => u64::from_le_bytes(bytes),
        None => {
            cold_path();
            let inside = first_eight(src.get(at.max(0) as usize..).unwrap_or_default());
            let outside = at.clamp(-8, 0).unsigned_abs() as u32;
            u64::from_le_bytes(inside).checked_shl(8 * outside).unwrap_or(0)
        }
    }
}
