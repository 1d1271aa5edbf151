//! Parts: some content, coded or as it is, after the length in which it is stored. It is as it is if that length is
//! its own.

use crate::{DecodeError, EncodeError};
use hufftab_core::compat::take;

/// The bytes of a part's stored length.
pub(super) const PREFIX: usize = 3;

/// Takes the stored bytes of a part with `len` bytes of content.
pub(super) fn read_part<'a>(src: &mut &'a [u8], len: usize) -> Result<&'a [u8], DecodeError> {
    let Some(&[low, middle, high]) = take(src, PREFIX) else { return Err(DecodeError::Truncated) };
    let stored_len = u32::from_le_bytes([low, middle, high, 0]) as usize;
    if stored_len > len {
        return Err(DecodeError::BadFraming);
    }
    take(src, stored_len).ok_or(DecodeError::Truncated)
}

/// Fills a buffer from its front.
pub(super) struct PartWriter<'a> {
    rest: &'a mut [u8],
    len: usize,
}

impl<'a> PartWriter<'a> {
    pub(super) fn new(dst: &'a mut [u8]) -> Self {
        Self { rest: dst, len: 0 }
    }

    /// The bytes written so far.
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Writes bytes that are no part.
    pub(super) fn put(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        self.advance(bytes.len()).map(|room| room.copy_from_slice(bytes))
    }

    /// Writes the length of a part, and returns the room for its stored bytes.
    pub(super) fn reserve(&mut self, stored_len: usize) -> Result<&'a mut [u8], EncodeError> {
        self.put(&stored_len.to_le_bytes()[..PREFIX])?;
        self.advance(stored_len)
    }

    /// Writes a part as it is.
    pub(super) fn store(&mut self, content: &[u8]) -> Result<(), EncodeError> {
        self.reserve(content.len()).map(|room| room.copy_from_slice(content))
    }

    /// Writes a part as `encode` codes it, unless that is no shorter.
    pub(super) fn code(
        &mut self,
        content: &[u8],
        encode: impl FnOnce(&[u8], &mut [u8]) -> Result<usize, EncodeError>,
    ) -> Result<(), EncodeError> {
        let room = self.rest.get_mut(PREFIX..).unwrap_or_default();
        let limit = room.len().min(content.len().saturating_sub(1));
        match encode(content, &mut room[..limit]) {
            Ok(stored_len) => self.reserve(stored_len).map(drop),
            Err(EncodeError::OutputTooSmall) => self.store(content),
            Err(error) => Err(error),
        }
    }

    fn advance(&mut self, len: usize) -> Result<&'a mut [u8], EncodeError> {
        let rest = core::mem::take(&mut self.rest);
        let (front, rest) = rest.split_at_mut_checked(len).ok_or(EncodeError::OutputTooSmall)?;
        *self = Self { rest, len: self.len + len };
        Ok(front)
    }
}
