//! Multi-symbol tables: an entry holds every whole codeword in its index, as many as fit a word.
//!
//! An entry is a byte of `lens` (bits consumed), a byte of `counts` (symbols produced) and a word
//! of `symbols`, the first in the low bits. Where the index starts with no whole codeword, the
//! entry consumes and produces nothing: the decoder stalls on it until it next checks.

use crate::{BitOrder, Symbol};
use core::ops::BitXor;

/// The word that holds an entry's symbols. No other type can implement it.
pub trait Pack: sealed::Sealed + Copy + Into<u64> + BitXor<Output = Self> + 'static {
    /// The empty word.
    const ZERO: Self;
    /// The low bits of `value`.
    fn truncate(value: u64) -> Self;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! pack {
    ($($int:ty),*) => {$(
        impl sealed::Sealed for $int {}
        impl Pack for $int {
            const ZERO: Self = 0;
            #[inline(always)]
            fn truncate(value: u64) -> Self {
                value as $int
            }
        }
    )*};
}
pack!(u16, u32, u64);

/// A multi-symbol table's three arrays, of one power-of-two length.
#[derive(Debug)]
pub struct Entries<'a, P> {
    /// Bits consumed.
    pub lens: &'a mut [u8],
    /// Symbols produced: never more than a `P` holds.
    pub counts: &'a mut [u8],
    /// The symbols.
    pub symbols: &'a mut [P],
}

impl<P: Pack> Entries<'_, P> {
    /// Fills the table. `first` gives the length and symbol of the codeword that starts an index,
    /// or a length above the index's where there is none.
    #[inline]
    pub fn fill<S: Symbol>(&mut self, order: BitOrder, first: impl Fn(usize) -> (u32, S)) {
        let size = self.lens.len();
        let index_bits = size.ilog2();
        let mut index = 0;
        let mut last = (u32::MAX, S::ZERO);
        while index < size {
            let (len, symbol) = first(index);
            let run = match order {
                BitOrder::Msb if len <= index_bits => 1 << (index_bits - len),
                _ => 1,
            };
            if run > 1 && len == last.0 {
                // Codewords of one length leave the same bits over, so their runs differ only
                // in the first symbol.
                self.repeat_run(index, run, P::truncate((symbol.into() ^ last.1.into()) as u64));
            } else {
                for index in index..index + run {
                    self.fill_entry(index, order, &first);
                }
            }
            (index, last) = (index + run, (len, symbol));
        }
    }

    #[inline(always)]
    fn fill_entry<S: Symbol>(
        &mut self,
        index: usize,
        order: BitOrder,
        first: impl Fn(usize) -> (u32, S),
    ) {
        let size = self.lens.len();
        let (mut taken, mut count, mut symbols) = (0, 0, 0);
        while count < (size_of::<P>() / size_of::<S>()) as u32 {
            let (len, symbol) = first(match order {
                BitOrder::Msb => index << taken & (size - 1),
                BitOrder::Lsb => index >> taken,
            });
            if taken + len > size.ilog2() {
                break;
            }
            symbols |= (symbol.into() as u64) << (count * S::BITS);
            (taken, count) = (taken + len, count + 1);
        }
        self.lens[index] = taken as u8;
        self.counts[index] = count as u8;
        self.symbols[index] = P::truncate(symbols);
    }

    #[inline]
    fn repeat_run(&mut self, index: usize, run: usize, change: P) {
        match run {
            2 => self.copy::<2>(index, run, change),
            4 => self.copy::<4>(index, run, change),
            8 => self.copy::<8>(index, run, change),
            _ => (index..index + run).step_by(16).for_each(|to| self.copy::<16>(to, run, change)),
        }
    }

    #[inline(always)]
    fn copy<const N: usize>(&mut self, to: usize, distance: usize, change: P) {
        let from = to - distance;
        self.lens.copy_within(from..from + N, to);
        self.counts.copy_within(from..from + N, to);
        let symbols: [P; N] = core::array::from_fn(|i| self.symbols[from..from + N][i] ^ change);
        self.symbols[to..to + N].copy_from_slice(&symbols);
    }
}
