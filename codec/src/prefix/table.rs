//! Decode tables that are indexed by the next bits of a stream.
//!
//! Their fields are private, and their constructors check what the unchecked loops rely on.

use crate::Symbol;
use crate::machine::output::Slot;
use crate::prefix::seconds;
use core::marker::PhantomData;
use hufftab_core::canonical::{STREAM_MAX_LEN, Sorted};
use hufftab_core::multi::{Entries, Pack};
use hufftab_core::{BitOrder, flat, pairs};

/// One symbol in each entry. Any contents are safe.
#[derive(Clone, Debug)]
#[repr(C, align(16))]
pub struct Flat<S, const N: usize> {
    /// First, so that the load on the critical path needs no displacement.
    lens: [u8; N],
    symbols: [S; N],
}

impl<S: Symbol, const N: usize> Flat<S, N> {
    /// A table from its arrays.
    #[inline]
    pub const fn new(lens: [u8; N], symbols: [S; N]) -> Self {
        const { assert!(N.is_power_of_two() && N > 1) };
        Self { lens, symbols }
    }

    #[inline(always)]
    pub(crate) fn rebuild(&mut self, code: Sorted<'_>) {
        flat::fill(code, &mut self.lens, &mut self.symbols);
    }

    /// The length and symbol at `index`.
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> (u32, S) {
        (self.lens[index].into(), self.symbols[index])
    }
}

/// As many symbols in each entry as a `P` holds, laid out by [`hufftab_core::multi`].
#[derive(Clone, Debug)]
#[repr(C, align(16))]
pub struct Multi<S, P, const N: usize> {
    lens: [u8; N],
    /// Invariant: none exceeds [`Self::WIDTH`].
    counts: [u8; N],
    symbols: [P; N],
    symbol: PhantomData<S>,
}

impl<S: Symbol, P: Pack, const N: usize> Multi<S, P, N> {
    /// The symbols that an entry has room for.
    pub(crate) const WIDTH: usize = size_of::<P>() / size_of::<S>();

    /// A table in which every look-up stalls.
    pub(crate) const EMPTY: Self = {
        assert!(N.is_power_of_two() && N > 1);
        Self { lens: [0; N], counts: [0; N], symbols: [P::ZERO; N], symbol: PhantomData }
    };

    /// A table from its arrays.
    ///
    /// # Panics
    ///
    /// If an entry claims more symbols than it has room for, or takes bits for none.
    #[inline]
    pub const fn new(lens: [u8; N], counts: [u8; N], symbols: [P; N]) -> Self {
        let mut index = 0;
        while index < N {
            assert!(counts[index] as usize <= Self::WIDTH, "an entry claims too many symbols");
            assert!(counts[index] != 0 || lens[index] == 0, "an entry takes bits for no symbol");
            index += 1;
        }
        Self { lens, counts, symbols, ..Self::EMPTY }
    }

    /// See [`Entries::fill`], which keeps the invariant.
    #[inline]
    pub(crate) fn rebuild(&mut self, order: BitOrder, first: impl Fn(usize) -> (u32, S)) {
        Entries { lens: &mut self.lens, counts: &mut self.counts, symbols: &mut self.symbols }
            .fill(order, first);
    }

    /// The length, count and symbols at `index`.
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> (u32, usize, P) {
        let len = self.lens[index].into();
        let count = self.counts[index].into();
        // SAFETY: the invariant. Knowing it, the compiler drops the bounds checks within a round.
        unsafe { core::hint::assert_unchecked(count <= Self::WIDTH) };
        (len, count, self.symbols[index])
    }

    /// One of an entry's symbols.
    #[inline(always)]
    pub(crate) fn symbol(symbols: P, place: usize) -> S {
        S::truncate(symbols.into() >> (place as u32 * S::BITS))
    }

    /// Stores all [`Self::WIDTH`] symbols of an entry. It compiles to one store.
    #[inline(always)]
    pub(crate) fn store(symbols: P, out: &mut [Slot<S>]) {
        for (place, out) in out[..Self::WIDTH].iter_mut().enumerate() {
            out.set(Self::symbol(symbols, place));
        }
    }
}

impl Multi<u8, u16, { pairs::ENTRIES }> {
    /// See [`pairs::fill`], whose counts are 1 or 2.
    #[inline(always)]
    pub(crate) fn rebuild_pairs(&mut self, code: Sorted<'_>, flat: &Flat<u8, { pairs::ENTRIES }>) {
        let entries =
            Entries { lens: &mut self.lens, counts: &mut self.counts, symbols: &mut self.symbols };
        pairs::fill(code, (&flat.lens, &flat.symbols), entries);
    }

    /// The same, LSB-first, from a code that runs from short to long.
    #[inline(always)]
    pub(crate) fn rebuild_pairs_reversed(
        &mut self,
        code: Sorted<'_>,
        flat: &Flat<u8, { pairs::ENTRIES }>,
    ) {
        // The counts hold the second symbols for now.
        seconds::find(
            [&flat.lens, &flat.symbols],
            code.words[0].len,
            [&mut self.lens, &mut self.counts],
        );
        for index in 0..pairs::ENTRIES {
            let first = flat.lens[index];
            let both = flat.lens[index].wrapping_add(self.lens[index]);
            self.symbols[index] =
                u16::from(self.counts[index]) << 8 | u16::from(flat.symbols[index]);
            (self.lens[index], self.counts[index]) =
                if both <= STREAM_MAX_LEN as u8 { (both, 2) } else { (first, 1) };
        }
    }
}

impl Flat<u8, { pairs::ENTRIES }> {
    /// Builds it LSB-first.
    #[inline(always)]
    pub(crate) fn rebuild_reversed(&mut self, code: Sorted<'_>) {
        flat::fill_reversed(code, &mut self.lens, &mut self.symbols);
    }
}
