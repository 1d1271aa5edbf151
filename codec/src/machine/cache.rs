//! The data cache.

/// The bytes of a line.
pub(crate) const LINE: usize = 64;

/// Whether [`prefetch`] does anything. Its gain has been measured only on x86.
pub(crate) const PREFETCHES: bool = cfg!(x86);

/// Asks for the line at `place`, which may be any address.
#[inline(always)]
pub(crate) fn prefetch(place: *const u8) {
    // SAFETY: the target has SSE, and a prefetch neither faults nor gives the program a value.
    #[cfg(x86)]
    unsafe {
        use super::x86::arch::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(place.cast());
    }
    _ = place;
}
