//! Multi-symbol tables: an entry holds every whole codeword in its index, as many as fit a word.
//!
//! An entry is a byte of `lens` (bits consumed), a byte of `counts` (symbols produced) and a word
//! of `symbols`, the first in the low bits. Where the index starts with no whole codeword, the
//! entry consumes and produces nothing: the decoder stalls on it until it next checks.
//!
//! With the codes a: 0 and b: 10, the index 0100 holds "aba" in four bits, and 0101 holds "ab" in three.

use crate::{BitOrder, Symbol};

/// The word that holds an entry's symbols. No other type can implement it.
pub trait Pack: sealed::Sealed + Copy + Into<u64> + 'static {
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
        for index in 0..size {
            let mut taken = 0;
            let mut count = 0;
            let mut symbols = 0;
            while count < (size_of::<P>() / size_of::<S>()) as u32 {
                let (len, symbol) = first(match order {
                    BitOrder::Msb => index << taken & (size - 1),
                    BitOrder::Lsb => index >> taken,
                });
                if taken + len > size.ilog2() {
                    break;
                }
                symbols |= (symbol.into() as u64) << (count * S::BITS);
                taken += len;
                count += 1;
            }
            self.lens[index] = taken as u8;
            self.counts[index] = count as u8;
            self.symbols[index] = P::truncate(symbols);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_above() {
        let first = |index: usize| [(1, b'a'), (1, b'a'), (2, b'b'), (9, 0)][index >> 2];
        let [mut lens, mut counts] = [[0; 16]; 2];
        let mut symbols = [0u32; 16];
        Entries { lens: &mut lens, counts: &mut counts, symbols: &mut symbols }
            .fill(BitOrder::Msb, first);
        let entry = |index: usize| (lens[index], counts[index], symbols[index].to_le_bytes());
        assert_eq!(entry(0b0100), (4, 3, *b"aba\0"));
        assert_eq!(entry(0b0101), (3, 2, *b"ab\0\0"));
        assert_eq!(entry(0b1100), (0, 0, [0; 4]));
    }
}
