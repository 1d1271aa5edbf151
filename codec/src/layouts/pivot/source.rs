//! The decoder's input.
//!
//! Kernels load whole rows, so those of the last nodes would read past the end. In a short message
//! that is most nodes, so the end is copied once, to where there is room after it.

use super::chunk::CHUNK;
use hufftab_core::compat::select;

/// Bytes, any of which can start a window of up to a chunk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'a> {
    bytes: &'a [u8],
    /// The bytes from `tail_start` on, and then anything.
    tail: &'a [u8; TAIL],
    tail_start: usize,
}

/// The room that the copy takes.
pub(crate) const TAIL: usize = 2 * CHUNK;

impl<'a> Source<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8], tail: &'a mut [u8; TAIL]) -> Self {
        let tail_start = bytes.len().saturating_sub(CHUNK);
        tail[..bytes.len() - tail_start].copy_from_slice(&bytes[tail_start..]);
        Self { bytes, tail, tail_start }
    }

    /// Bytes that end in [`TAIL`] spare ones.
    #[inline(always)]
    pub(crate) fn padded(bytes: &'a [u8]) -> Self {
        Self {
            bytes,
            tail: bytes.last_chunk().expect("they are padded"),
            tail_start: bytes.len() - TAIL,
        }
    }

    #[inline(always)]
    pub(super) fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The `len` bytes at `at`. Those past the end are arbitrary.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn window(&self, at: usize, len: usize) -> &'a [u8] {
        let in_tail = (&self.tail[..], at.wrapping_sub(self.tail_start));
        let (bytes, at) = select(at < self.tail_start, (self.bytes, at), in_tail);
        &bytes[at..][..len]
    }
}
