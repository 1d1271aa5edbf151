//! The decoder's input.
//!
//! Kernels load whole rows, so those of the last nodes would read past the end. In a short message
//! that is most nodes, so the end is copied once, to where there is room after it.

use super::ahead::Ahead;
use super::chunk::{CHUNK, COLUMNS, Width, columns_for, window_mut};
use crate::machine::output::{Slot, Slots};
use hufftab_core::compat::{Arrays, select};

/// The room that the copy takes.
pub(crate) const TAIL: usize = 2 * CHUNK;

/// Bytes, any of which can start a window of up to a chunk.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Source<'a> {
    bytes: &'a [u8],
    /// The bytes from `tail_start` on, and then zeros.
    tail: &'a [u8],
    tail_start: usize,
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub(super) fn new(bytes: &'a [u8], tail: &'a mut [Slot<u8>; TAIL]) -> Self {
        let tail_start = bytes.len().saturating_sub(CHUNK);
        let tail = tail.set_all(0);
        match bytes.last_chunk::<CHUNK>() {
            // A copy of a known length needs no call.
            Some(last) => tail[..CHUNK].copy_from_slice(last),
            None => tail[..bytes.len()].copy_from_slice(bytes),
        }
        Self { bytes, tail, tail_start }
    }

    /// Bytes that have room after them for any window that is asked for.
    #[inline(always)]
    pub(crate) fn padded(bytes: &'a [u8]) -> Self {
        Self { bytes, tail: bytes, tail_start: 0 }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    /// The planes that start at `offset`.
    #[inline(always)]
    pub(super) fn at(&self, offset: usize) -> Planes<'_> {
        Planes { source: self, start: offset }
    }
}

/// Where the planes of a node start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planes<'a> {
    source: &'a Source<'a>,
    start: usize,
}

impl<'a> Planes<'a> {
    /// All the input from there on, unless that is past its end.
    #[inline(always)]
    pub(super) fn rest(self) -> Option<&'a [u8]> {
        self.source.bytes.get(self.start..)
    }

    /// The `len` bytes at `offset`. Those past the node's end mean nothing.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(super) fn window(self, offset: usize, len: usize) -> &'a [u8] {
        let Source { bytes, tail, tail_start } = *self.source;
        let at = self.start + offset;
        let (bytes, at) = select(at < tail_start, (bytes, at), (tail, at.wrapping_sub(tail_start)));
        &bytes[at..][..len]
    }

    /// Calls `kernel(planes, width, values)` on each chunk of `len` values of `BITS` bits. A kernel sets eight
    /// rows of `width`, so this sets the first `len` of `out`. Each whole chunk is a step of `ahead`.
    ///
    /// `out` may run on past the node; where it does not, the last chunk goes through a copy.
    #[inline(always)]
    pub(super) fn for_each_chunk<const BITS: usize>(
        self,
        len: usize,
        out: &mut [Slot<u8>],
        ahead: &mut Ahead,
        mut kernel: impl FnMut(&[u8], Width, &mut [Slot<u8>; CHUNK]),
    ) {
        let whole_chunks = len / CHUNK;
        let last_len = len % CHUNK;
        let src = &self.source.bytes[self.start..][..whole_chunks * BITS * COLUMNS];
        let (out, last_out) = out.split_at_mut(whole_chunks * CHUNK);
        if whole_chunks != 0 {
            // A copy can live in registers.
            let mut fetching = *ahead;
            for (planes, values) in src.chunks_exact(BITS * COLUMNS).zip(out.arrays_mut().0) {
                fetching.step();
                kernel(planes, Width::Whole, values);
            }
            *ahead = fetching;
        }
        if last_len == 0 {
            return;
        }
        let mut copy = None;
        let values = match last_out.first_chunk_mut() {
            Some(values) => values,
            None => window_mut(Slot::over(copy.insert([0; CHUNK])), 0),
        };
        kernel(self.window(src.len(), BITS * COLUMNS), Width::Last(columns_for(last_len)), values);
        if let Some(copy) = &copy {
            last_out[..last_len].set_from(&copy[..last_len]);
        }
    }
}
