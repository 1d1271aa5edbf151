//! The children of a fork, as a merge reads them.

use super::chunk::COLUMNS;

/// A child's symbols have this many bytes before them, since a load may be centred on the first.
pub(super) const LEAD: usize = COLUMNS / 2;

/// They have this many after them, since a load may start at the last, or in a chunk's padding.
pub(super) const TRAIL: usize = 2 * COLUMNS;

/// A child of a fork. It stands at some symbol, at first the first.
pub(crate) trait Child: Copy {
    /// Its symbol, if it has only one.
    fn lone(self) -> Option<u8>;

    /// The same child, the given number of symbols further on.
    ///
    /// # Safety
    ///
    /// That must not lead past the end of its [`TRAIL`].
    unsafe fn skip(self, symbols: usize) -> Self;

    /// The `N` bytes at `at`, which counts from [`LEAD`] before its symbol.
    ///
    /// # Safety
    ///
    /// They must end within its [`TRAIL`].
    unsafe fn window<const N: usize>(self, at: usize) -> [u8; N];
}

/// A child whose symbols are in a buffer, with their lead and their trail.
///
/// To check each load would take a tenth of a merge's time, and to check once for each chunk would need a
/// trail of a whole chunk, whose clearing costs a message of 1 KiB 6%. Debug builds do check each load.
impl Child for &[u8] {
    #[inline(always)]
    fn lone(self) -> Option<u8> {
        None
    }

    #[inline(always)]
    unsafe fn skip(self, symbols: usize) -> Self {
        debug_assert!(symbols <= self.len());
        // SAFETY: the caller's promise.
        unsafe { self.get_unchecked(symbols..) }
    }

    #[inline(always)]
    unsafe fn window<const N: usize>(self, at: usize) -> [u8; N] {
        debug_assert!(at + N <= self.len());
        // SAFETY: the caller's promise.
        unsafe { self.as_ptr().add(at).cast::<[u8; N]>().read() }
    }
}

/// A group of one symbol, which needs no buffer.
impl Child for u8 {
    #[inline(always)]
    fn lone(self) -> Option<u8> {
        Some(self)
    }

    #[inline(always)]
    unsafe fn skip(self, _: usize) -> Self {
        self
    }

    #[inline(always)]
    unsafe fn window<const N: usize>(self, _: usize) -> [u8; N] {
        [self; N]
    }
}
