//! Where the symbols under each node wait between passes.
//!
//! There are two buffers. A node's children lie in the other buffer from its own, over the same
//! range, so two are enough for a tree of any depth.
//!
//! Clearing them would cost a tenth of the time of a message of some kibibytes. So they are handed out
//! as slots, and the decoder and the encoder each set what they are about to read.

use super::chunk::CHUNK;
use crate::machine::cache;
use crate::machine::output::{Output, Slot};
use core::fmt;
use core::mem::MaybeUninit;
use hufftab_core::pivot::{BLOCK, MAX_GROUPS};

/// Room after each group's symbols, for stores that overshoot and for alignment.
pub(super) const GAP: usize = 48;

/// The length of each buffer for an input of `symbols`, with `gaps` bytes between the groups. Kernels
/// may store a whole chunk wherever a node ends.
#[inline(always)]
pub(super) const fn buffer_len(symbols: usize, gaps: usize) -> usize {
    let symbols = if symbols < BLOCK { symbols } else { BLOCK };
    (symbols + gaps + CHUNK).next_multiple_of(cache::LINE)
}

/// What the encoder needs. The decoder has narrower gaps, which leave room for its tail.
const SIZE: usize = 2 * buffer_len(BLOCK, MAX_GROUPS * GAP);

/// Enough for most short messages. A frame of over a page has to touch each on the way.
const SMALL_SIZE: usize = 3968;

/// The working memory of `layout: pivot` and `pivot_fse`: 36 KiB, whatever the table and the input.
///
/// See [`WithScratch`](crate::WithScratch).
#[derive(Clone)]
#[repr(align(64))]
pub struct PivotScratch([u8; SIZE]);

impl PivotScratch {
    /// Scratch space for any table. It keeps nothing between calls.
    #[must_use]
    pub const fn new() -> Self {
        Self([0; SIZE])
    }
}

impl Default for PivotScratch {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for PivotScratch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PivotScratch").finish_non_exhaustive()
    }
}

/// Runs `work` with `len` slots, from `scratch` or else from the stack.
#[inline]
pub(crate) fn with_scratch<R>(
    scratch: Option<&mut PivotScratch>,
    len: usize,
    mut work: impl FnMut(&mut [Slot<u8>]) -> R,
) -> R {
    match scratch {
        Some(scratch) => work(Slot::over(&mut scratch.0[..len])),
        None if len <= SMALL_SIZE => on_stack::<R, SMALL_SIZE>(len, &mut work),
        None => on_stack::<R, SIZE>(len, &mut work),
    }
}

/// Not inlined, so that callers with their own scratch have no such frame.
#[inline(never)]
fn on_stack<R, const N: usize>(len: usize, work: &mut dyn FnMut(&mut [Slot<u8>]) -> R) -> R {
    #[repr(align(64))]
    struct Aligned<const N: usize>([MaybeUninit<u8>; N]);

    let mut space = const { Aligned([MaybeUninit::uninit(); N]) };
    work(Output::uninit(&mut space.0[..len]).0)
}
