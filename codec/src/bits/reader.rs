//! Reading bits forward.

use super::{Order, REFILL_BITS, under_eight};
use crate::DecodeError;
use core::marker::PhantomData;
use hufftab_core::compat::cold_path;

/// Reads bits from the first byte on.
///
/// Every read refills by itself when it has to, so results never depend on
/// [`refill`](Self::refill). Speed does: call it once before reads of up to 56 bits in all, and none
/// of them takes that unpredictable branch.
///
/// ```
/// use hufftab::bits::{BitReader, Lsb};
///
/// let mut reader = BitReader::<Lsb>::new(&[0b1101_0_101, 0xaa]);
/// reader.refill();
/// assert_eq!(reader.read_bits(3)?, 0b101);
/// assert_eq!(reader.read_bits(1)?, 0);
/// assert_eq!(reader.align_to_byte(), [0xaa]);
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct BitReader<'a, O> {
    src: &'a [u8],
    /// The bytes that `held` has not counted yet.
    rest: &'a [u8],
    /// `held` bits at the front; behind them, the stream's next bits or zeros.
    window: u64,
    held: u32,
    order: PhantomData<O>,
}

impl<'a, O: Order> BitReader<'a, O> {
    /// Starts at the first bit of `src`.
    #[inline]
    #[must_use]
    pub const fn new(src: &'a [u8]) -> Self {
        Self { src, rest: src, window: 0, held: 0, order: PhantomData }
    }

    /// Starts `position` bits into `src`.
    ///
    /// ```
    /// use hufftab::bits::{BitReader, Msb};
    ///
    /// let mut reader = BitReader::<Msb>::at(&[0x12, 0x34, 0x56], 4)?;
    /// reader.skip_bits(8)?;
    /// assert_eq!((reader.read_bits(8)?, reader.position()), (0x45, 20));
    /// # Ok::<(), hufftab::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `src` has fewer.
    #[inline]
    pub fn at(src: &'a [u8], position: u64) -> Result<Self, DecodeError> {
        let is_within = position <= src.len() as u64 * 8;
        is_within.then(|| Self::within(src, position)).ok_or(DecodeError::Truncated)
    }

    /// Starts at bit `position`, which lies within `src`.
    #[inline(always)]
    pub(crate) fn within(src: &'a [u8], position: u64) -> Self {
        let mut reader = Self { rest: &src[(position / 8) as usize..], ..Self::new(src) };
        reader.refill();
        reader.consume(position as u32 % 8);
        reader
    }

    /// Loads at least 56 bits, or all that are left.
    #[inline(always)]
    pub fn refill(&mut self) {
        // The load's address does not depend on what was consumed since the last refill, so it
        // runs ahead of the decoding. This is variant 4 of Giesen's "Reading bits in far too many
        // ways".
        let rest = self.rest;
        let room = !self.held as usize / 8 % 8;
        if let Some(&bytes) = rest.first_chunk() {
            self.window |= O::delay(O::load(bytes), self.held);
            self.rest = &rest[room..];
            self.held |= REFILL_BITS;
        } else {
            cold_path();
            self.window |= O::delay(O::load(under_eight(rest).to_le_bytes()), self.held);
            self.rest = &rest[room.min(rest.len())..];
            self.held += 8 * room.min(rest.len()) as u32;
        }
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
        self.read_up_to_32(n)
    }

    #[inline(always)]
    pub(crate) fn read_up_to_32(&mut self, n: u32) -> Result<u32, DecodeError> {
        if n > self.held {
            cold_path();
            self.refill();
            if n > self.held {
                return Err(DecodeError::Truncated);
            }
        }
        let bits = O::front(self.window, n) as u32;
        self.consume(n);
        Ok(bits)
    }

    /// The next `n` bits, without consuming them. Bits past the end are zeros.
    ///
    /// # Panics
    ///
    /// If `n` is above 32.
    #[inline(always)]
    pub fn peek_bits(&mut self, n: u32) -> u32 {
        assert!(n <= 32, "at most 32 bits can be read at once");
        if n > self.held {
            self.refill();
        }
        O::front(self.window, n) as u32
    }

    /// Passes over `n` bits, however many.
    ///
    /// # Errors
    ///
    /// If fewer are left. Nothing is consumed then.
    #[inline(always)]
    pub fn skip_bits(&mut self, n: u64) -> Result<(), DecodeError> {
        if n <= self.held.into() {
            self.consume(n as u32);
        } else {
            *self = Self::at(self.src, self.position().saturating_add(n))?;
        }
        Ok(())
    }

    /// The number of bits before the next one, from the start of the slice.
    #[inline]
    #[must_use]
    pub fn position(&self) -> u64 {
        self.src.len() as u64 * 8 - self.bits_left()
    }

    /// The number of bits not yet read.
    #[inline]
    #[must_use]
    pub fn bits_left(&self) -> u64 {
        self.rest.len() as u64 * 8 + u64::from(self.held)
    }

    /// Skips the rest of a partly read byte, and returns the bytes from there on.
    #[inline]
    pub fn align_to_byte(&mut self) -> &'a [u8] {
        self.consume(self.held % 8);
        &self.src[self.src.len() - self.rest.len() - self.held as usize / 8..]
    }

    #[inline(always)]
    pub(crate) fn source(&self) -> &'a [u8] {
        self.src
    }

    #[inline(always)]
    pub(crate) fn window(&self) -> u64 {
        self.window
    }

    #[inline(always)]
    pub(crate) fn held(&self) -> u32 {
        self.held
    }

    /// Drops `n` of the bits held.
    #[inline(always)]
    pub(crate) fn consume(&mut self, n: u32) {
        self.window = O::advance(self.window, n);
        self.held -= n;
    }
}
