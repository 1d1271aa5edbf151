//! Fetching memory before it is needed.
//!
//! A block reads all of its input in its first pass, and writes all of its output in its last. From memory, each
//! would be a long wait, while between them the bus lies idle. So the kernels ask for a line of each at every step:
//!
//! ```text
//! work       | count | merge the lower nodes | merge the root | count | ..
//! fetching           | this output, and the next input        |       | ..
//! ```

use crate::machine::cache::{self, LINE};

/// What is being fetched: some symbols, and some encoded bytes.
#[derive(Clone, Copy)]
pub(crate) struct Ahead([Cursor; 2]);

impl Ahead {
    /// Spreads the fetching of two slices over about this many steps.
    #[inline(always)]
    pub(crate) fn new<A, B>(symbols: &[A], bytes: &[B], steps: usize) -> Self {
        Self([Cursor::new(symbols, steps), Cursor::new(bytes, steps)])
    }

    /// Asks again and again for one line, which is cheaper than a branch.
    pub(crate) const IDLE: Self = Self([Cursor { next: &0, stride: 0 }; 2]);

    #[inline(always)]
    pub(super) fn step(&mut self) {
        if cache::PREFETCHES {
            self.0.iter_mut().for_each(Cursor::step);
        }
    }
}

/// Memory that the caller is about to need. Where its symbols and bytes are in the cache already, a message fetches
/// this in their place.
#[derive(Clone, Copy)]
pub(crate) struct Upcoming {
    start: *const u8,
    len: usize,
}

impl Upcoming {
    #[inline(always)]
    pub(crate) const fn none() -> Self {
        Self { start: &0, len: 0 }
    }

    /// Takes off the share of the first block, of a number of `blocks`.
    #[inline(always)]
    pub(super) fn share(&mut self, blocks: usize) -> Self {
        let len = if self.len == 0 { 0 } else { self.len / blocks };
        let share = Self { len, ..*self };
        *self = Self { start: self.start.wrapping_add(len), len: self.len - len };
        share
    }

    /// Spreads the fetching over about this many steps, if there is anything to fetch.
    #[inline(always)]
    pub(super) fn over(self, steps: usize) -> Option<Ahead> {
        let half = self.len / 2;
        let cursor = |offset| Cursor::over(self.start.wrapping_add(offset), half, steps);
        (half != 0).then(|| Ahead([cursor(0), cursor(half)]))
    }
}

#[cfg(feature = "frame")]
impl Upcoming {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self { start: bytes.as_ptr(), len: bytes.len() }
    }

    /// As many bytes as `bytes` has, right after it. They need not exist.
    pub(crate) fn after(bytes: &[u8]) -> Self {
        Self { start: bytes.as_ptr_range().end, len: bytes.len() }
    }
}

/// A place that is only ever prefetched, so it may run past its slice.
#[derive(Clone, Copy)]
struct Cursor {
    next: *const u8,
    stride: usize,
}

impl Cursor {
    /// The CPU fetches a line's neighbour by itself, so every other line may be left out.
    const MAX_STRIDE: usize = 2 * LINE;

    #[inline(always)]
    fn new<T>(values: &[T], steps: usize) -> Self {
        Self::over(values.as_ptr().cast(), size_of_val(values), steps)
    }

    #[inline(always)]
    fn over(start: *const u8, len: usize, steps: usize) -> Self {
        Self { next: start, stride: len.div_ceil(steps.max(1)).min(Self::MAX_STRIDE) }
    }

    #[inline(always)]
    fn step(&mut self) {
        cache::prefetch(self.next);
        self.next = self.next.wrapping_add(self.stride);
    }
}
