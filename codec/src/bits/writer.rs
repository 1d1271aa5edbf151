//! Writing bits.

use super::{Lsb, Order, Padding, low_bits};
use crate::EncodeError;
use crate::machine::output::{Slot, Slots};
use core::marker::PhantomData;
use hufftab_core::compat::cold_path;

/// Writes bits into a slice. Up to eight bytes past the last one written may be overwritten.
///
/// ```
/// use hufftab::bits::{BitWriter, Msb, Padding};
///
/// let mut bytes = [0; 2];
/// let mut writer = BitWriter::<Msb>::new(&mut bytes);
/// writer.write_bits(0xabc, 12)?;
/// assert_eq!(writer.finish(Padding::Ones)?, 2);
/// assert_eq!(bytes, [0xab, 0xcf]);
/// # Ok::<(), hufftab::EncodeError>(())
/// ```
#[derive(Debug)]
pub struct BitWriter<'a, O> {
    /// The bytes not yet written.
    rest: &'a mut [Slot<u8>],
    capacity: usize,
    /// The bits of an unfinished byte, at the front.
    window: u64,
    held: u32,
    order: PhantomData<O>,
}

impl<'a, O: Order> BitWriter<'a, O> {
    /// Starts at the first bit of `dst`.
    #[inline]
    #[must_use]
    pub const fn new(dst: &'a mut [u8]) -> Self {
        Self::over(Slot::over(dst))
    }

    /// The same. When it finishes, it has set as many slots as it says.
    #[inline(always)]
    pub(crate) const fn over(dst: &'a mut [Slot<u8>]) -> Self {
        Self { capacity: dst.len(), rest: dst, window: 0, held: 0, order: PhantomData }
    }

    /// Writes the low `n` bits of `value`.
    ///
    /// # Errors
    ///
    /// If the slice is full. Nothing is written then.
    ///
    /// # Panics
    ///
    /// If `n` is above 32.
    #[inline(always)]
    pub fn write_bits(&mut self, value: u32, n: u32) -> Result<(), EncodeError> {
        assert!(n <= 32, "at most 32 bits can be written at once");
        self.put(O::to_front(u64::from(value) & low_bits(n), n), n)
    }

    /// The number of bits written.
    #[inline]
    #[must_use]
    pub fn position(&self) -> u64 {
        (self.capacity - self.rest.len()) as u64 * 8 + u64::from(self.held)
    }

    /// Pads the last byte and returns the number of bytes written.
    ///
    /// # Errors
    ///
    /// If the slice has no room for that byte.
    #[inline]
    pub fn finish(self, padding: Padding) -> Result<usize, EncodeError> {
        let fill = if padding == Padding::Ones { O::delay(u64::MAX, self.held) } else { 0 };
        // The byte is stored even if it is not needed, which spares a branch.
        match self.rest.first_mut() {
            Some(last) => last.set(O::store(self.window | fill)[0]),
            None if self.held != 0 => return Err(EncodeError::OutputTooSmall),
            None => {}
        }
        Ok(self.capacity - self.rest.len() + usize::from(self.held != 0))
    }

    /// Stops, and returns the whole bytes written, and the rest to [`put`](Self::put) in the next writer.
    #[inline(always)]
    pub(crate) fn suspend(self) -> (usize, (u64, u32)) {
        (self.capacity - self.rest.len(), (self.window, self.held))
    }

    /// Writes a window of `n` bits, at most 56, and then zeros.
    #[inline(always)]
    pub(crate) fn put(&mut self, bits: u64, n: u32) -> Result<(), EncodeError> {
        let window = self.window | O::delay(bits, self.held);
        let held = self.held + n;
        let whole = (held / 8 % 8) as usize;
        let rest = core::mem::take(&mut self.rest);
        self.rest = if let Some(bytes) = rest.first_chunk_mut::<8>() {
            bytes.set_from(&O::store(window));
            &mut rest[whole..]
        } else if whole <= rest.len() {
            cold_path();
            store_under_eight(O::store(window), rest);
            &mut rest[whole..]
        } else {
            cold_path();
            self.rest = rest;
            return Err(EncodeError::OutputTooSmall);
        };
        self.window = O::advance(window, held & !7);
        self.held = held % 8;
        Ok(())
    }
}

impl BitWriter<'_, Lsb> {
    /// Ends a stream for [`BackwardReader`](super::BackwardReader): a one bit, then zeros. Returns
    /// the number of bytes written.
    ///
    /// # Errors
    ///
    /// If the slice has no room for the last byte.
    #[inline]
    pub fn finish_with_end_mark(mut self) -> Result<usize, EncodeError> {
        self.put(1, 1)?;
        self.finish(Padding::Zeros)
    }
}

/// Fills `dst` from the front of `bytes`. Overlapping stores take the place of a call.
#[inline(always)]
fn store_under_eight(bytes: [u8; 8], dst: &mut [Slot<u8>]) {
    let word = u64::from_le_bytes(bytes);
    let len = dst.len();
    let from = |at: usize| word.wrapping_shr(8 * at as u32);
    if len >= 4 {
        for at in [0, len - 4] {
            dst[at..at + 4].set_from(&(from(at) as u32).to_le_bytes());
        }
    } else if len > 0 {
        for at in [0, len / 2, len - 1] {
            dst[at].set(from(at) as u8);
        }
    }
}
