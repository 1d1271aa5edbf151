//! Where the symbols under each node wait between passes.
//!
//! There are two buffers. A node's children lie in the other buffer from its own, over the same
//! range, so two are enough for a tree of any depth.

use super::chunk::CHUNK;
use core::fmt;
use core::mem::MaybeUninit;
use hufftab_core::pivot::{BLOCK, MAX_GROUPS};

/// Room after each group's symbols, for stores that overshoot and for alignment.
pub(super) const GAP: usize = 48;

/// The length of each buffer for a block of `symbols`. Kernels touch a whole chunk, and half a
/// row more, wherever a node ends.
const fn buffer_len(symbols: usize, groups: usize) -> usize {
    (symbols + groups * GAP + CHUNK + 16).next_multiple_of(64)
}

const SIZE: usize = 2 * buffer_len(BLOCK, MAX_GROUPS);

/// The working memory of `layout: pivot`: 36 KiB, whatever the table and the input.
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

/// Runs `work` with two buffers for an input of `symbols`, from `scratch` or else from the stack.
#[inline]
pub(super) fn with_buffers<R>(
    scratch: Option<&mut PivotScratch>,
    symbols: usize,
    groups: usize,
    mut work: impl FnMut([&mut [u8]; 2]) -> R,
) -> R {
    let len = buffer_len(symbols.min(BLOCK), groups.min(MAX_GROUPS));
    let mut work = |bytes: &mut [u8]| work(bytes.split_at_mut(len).into());
    match scratch {
        Some(scratch) => work(&mut scratch.0[..2 * len]),
        None => on_stack(2 * len, &mut work),
    }
}

/// Clears only the `len` bytes that will be used: clearing all would take longer than decoding a
/// short input. Not inlined, so that callers with their own scratch have no such frame.
#[inline(never)]
fn on_stack<R>(len: usize, work: &mut dyn FnMut(&mut [u8]) -> R) -> R {
    #[repr(align(64))]
    struct Aligned([MaybeUninit<u8>; SIZE]);

    let mut space = const { Aligned([MaybeUninit::uninit(); SIZE]) };
    let bytes = &mut space.0[..len];
    bytes.fill(MaybeUninit::new(0));
    // SAFETY: every byte was just written.
    work(unsafe { core::slice::from_raw_parts_mut(bytes.as_mut_ptr().cast(), len) })
}
