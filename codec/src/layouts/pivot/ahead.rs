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
    /// Spreads the fetching of two slices over about so many steps.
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
        let stride = size_of_val(values).div_ceil(steps.max(1));
        Self { next: values.as_ptr().cast(), stride: stride.min(Self::MAX_STRIDE) }
    }

    #[inline(always)]
    fn step(&mut self) {
        cache::prefetch(self.next);
        self.next = self.next.wrapping_add(self.stride);
    }
}
