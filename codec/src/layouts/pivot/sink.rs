//! Where the encoder puts a block.

use crate::EncodeError;
use crate::machine::output::{Slot, Slots};

/// Where a block's bytes go.
pub(crate) trait Sink {
    /// Zeros in place of the next `len`, or `None` if only their number matters.
    fn room(&mut self, len: usize) -> Result<Option<&mut [u8]>, EncodeError>;

    /// Has `mark` write the `len` bytes of the fork at `node`, and passes its result on. A sink that has no
    /// room must find some for this.
    #[inline]
    fn fork(
        &mut self,
        _node: usize,
        len: usize,
        mark: impl FnOnce(&mut [u8]) -> usize,
    ) -> Result<usize, EncodeError> {
        self.room(len).map(|plane| mark(plane.unwrap_or_default()))
    }

    #[inline]
    fn put(&mut self, byte: u8) -> Result<(), EncodeError> {
        self.room(1).map(|room| room.unwrap_or_default().fill(byte))
    }
}

/// The rest of the output.
impl Sink for &mut [Slot<u8>] {
    #[inline(always)]
    fn room(&mut self, len: usize) -> Result<Option<&mut [u8]>, EncodeError> {
        let front;
        (front, *self) =
            core::mem::take(self).split_at_mut_checked(len).ok_or(EncodeError::OutputTooSmall)?;
        Ok(Some(front.set_all(0)))
    }
}
