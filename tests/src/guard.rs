//! Buffers that touch an unmapped page, so that one byte too far is a crash.

use hufftab::Symbol;

/// The side of a buffer that its guard page is on.
#[derive(Clone, Copy, Debug)]
pub enum Flush {
    /// Just before the first byte.
    Start,
    /// Just after the last.
    End,
}

/// Pages between two guard pages. They are never unmapped.
#[derive(Debug)]
pub struct Guarded(&'static mut [u8]);

impl Guarded {
    /// Where there are no guard pages, the results can still be checked.
    #[cfg(not(unix))]
    pub fn new(len: usize) -> Self {
        Self(vec![0; len].leak())
    }

    /// Room for at least `len` bytes.
    #[cfg(unix)]
    pub fn new(len: usize) -> Self {
        // A multiple of any page size.
        const GUARD: usize = 1 << 16;
        let len = len.next_multiple_of(GUARD);
        // SAFETY: the mapping is new, and the slice is exactly the part of it that is made accessible.
        unsafe {
            let map = libc::mmap(
                std::ptr::null_mut(),
                len + 2 * GUARD,
                libc::PROT_NONE,
                libc::MAP_PRIVATE | libc::MAP_ANON,
                -1,
                0,
            );
            assert_ne!(map, libc::MAP_FAILED);
            let inner = map.byte_add(GUARD);
            assert_eq!(libc::mprotect(inner, len, libc::PROT_READ | libc::PROT_WRITE), 0);
            Self(std::slice::from_raw_parts_mut(inner.cast(), len))
        }
    }

    /// `len` symbols against a guard page.
    pub fn slice<S: Symbol>(&mut self, len: usize, flush: Flush) -> &mut [S] {
        // SAFETY: symbols are plain integers.
        let all = unsafe { self.0.align_to_mut::<S>().1 };
        match flush {
            Flush::Start => &mut all[..len],
            Flush::End => all.split_at_mut(all.len() - len).1,
        }
    }

    /// A copy of `symbols` against a guard page.
    pub fn copy<S: Symbol>(&mut self, symbols: &[S], flush: Flush) -> &[S] {
        let copy = self.slice(symbols.len(), flush);
        copy.copy_from_slice(symbols);
        copy
    }
}
