//! The two kinds of table that the stream layouts decode with.

use crate::Symbol;
use crate::machine::cpu::Bmi2;
use crate::machine::in_place;
use crate::machine::output::Slot;
use crate::prefix::table::{Flat, Multi};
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

    /// `word % SIZE`.
    fn low_index(bmi2: Bmi2, word: usize) -> usize;

    /// The bits of an entry.
    fn bits(self, index: usize) -> u32;

    /// Stores an entry at the front of `out`, and returns how many of its symbols count: never more
    /// than `WIDTH`.
    fn emit(self, index: usize, out: &mut [Slot<Self::Symbol>]) -> usize;

    /// The bits of an entry's first symbol, and that symbol.
    fn first(self, index: usize) -> (u32, Self::Symbol);
}

impl<S: Symbol, const N: usize> Lookup for &Flat<S, N> {
    type Symbol = S;
    const SIZE: usize = N;
    const WIDTH: usize = 1;

    #[inline(always)]
    fn low_index(bmi2: Bmi2, word: usize) -> usize {
        in_place::low_index::<N>(bmi2, word)
    }

    #[inline(always)]
    fn bits(self, index: usize) -> u32 {
        self.get(index).0
    }

    #[inline(always)]
    fn emit(self, index: usize, out: &mut [Slot<S>]) -> usize {
        out[0].set(self.get(index).1);
        1
    }

    #[inline(always)]
    fn first(self, index: usize) -> (u32, S) {
        self.get(index)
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
    fn low_index(bmi2: Bmi2, word: usize) -> usize {
        in_place::low_index::<N>(bmi2, word)
    }

    #[inline(always)]
    fn bits(self, index: usize) -> u32 {
        self.0.get(index).0
    }

    #[inline(always)]
    fn emit(self, index: usize, out: &mut [Slot<S>]) -> usize {
        Multi::<S, P, N>::store(self.0.get(index).2, out);
        self.0.get(index).1
    }

    #[inline(always)]
    fn first(self, index: usize) -> (u32, S) {
        let symbol = Multi::<S, P, N>::symbol(self.0.get(index).2, 0);
        (self.1.get(symbol.into()).copied().unwrap_or(0).into(), symbol)
    }
}
