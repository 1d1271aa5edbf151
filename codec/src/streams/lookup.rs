//! The two kinds of table that the stream layouts decode with.

use crate::Symbol;
use crate::table::{Flat, Multi};
use hufftab_core::multi::Pack;

/// A table for a complete code, none of whose codewords is longer than its index.
///
/// The unchecked loops rely on what [`emit`](Self::emit) promises, so this trait must never be
/// nameable outside the crate.
pub trait Lookup: Copy {
    type Symbol: Symbol;
    /// The number of entries: a power of two.
    const SIZE: usize;
    /// The symbols that a look-up stores.
    const WIDTH: usize;

    /// Stores an entry at the front of `out`. Returns its bits, and how many of its symbols count:
    /// never more than `WIDTH`.
    fn emit(self, index: usize, out: &mut [Self::Symbol]) -> (u32, usize);

    /// Stores only an entry's first symbol, and returns that one's bits.
    fn emit_first(self, index: usize, out: &mut Self::Symbol) -> u32;
}

impl<S: Symbol, const N: usize> Lookup for &Flat<S, N> {
    type Symbol = S;
    const SIZE: usize = N;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn emit(self, index: usize, out: &mut [S]) -> (u32, usize) {
        (self.emit_first(index, &mut out[0]), 1)
    }

    #[inline(always)]
    fn emit_first(self, index: usize, out: &mut S) -> u32 {
        let len;
        (len, *out) = self.get(index);
        len
    }
}

/// A multi-symbol table, and each symbol's code length for splitting an entry at a stream's end.
#[derive(Clone, Copy, Debug)]
pub struct MultiLookup<'a, S, P, const N: usize>(pub &'a Multi<S, P, N>, pub &'a [u8]);

impl<S: Symbol, P: Pack, const N: usize> Lookup for MultiLookup<'_, S, P, N> {
    type Symbol = S;
    const SIZE: usize = N;
    const WIDTH: usize = Multi::<S, P, N>::WIDTH;

    #[inline(always)]
    fn emit(self, index: usize, out: &mut [S]) -> (u32, usize) {
        let (len, count, symbols) = self.0.get(index);
        Multi::<S, P, N>::store(symbols, out);
        (len, count)
    }

    #[inline(always)]
    fn emit_first(self, index: usize, out: &mut S) -> u32 {
        *out = Multi::<S, P, N>::symbol(self.0.get(index).2, 0);
        self.1.get((*out).into()).copied().unwrap_or(0).into()
    }
}
