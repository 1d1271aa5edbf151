//! One-symbol tables, indexed by the next bits of the stream.
//!
//! Lengths and symbols are separate arrays. The decoder's critical path then loads a byte with
//! no scaling and nothing to extract, and filling is a series of `memset`s. With the codes a: 0, b: 10 and c: 11:
//!
//! ```text
//! next bits   00  01  10  11
//! length       1   1   2   2
//! symbol       a   a   b   c
//! ```

use crate::Symbol;
use crate::canonical::{Codeword, Sorted, reversed};
use crate::compat::Arrays;

/// Fills `lens` and `symbols`, which share a power-of-two length.
///
/// The code is complete or a lone symbol. The table is MSB-first, so a codeword owns a run of
/// entries; see [`reverse`].
#[inline(always)]
pub fn fill<S: Symbol>(code: Sorted<'_>, lens: &mut [u8], symbols: &mut [S]) {
    if let [lone] = code.words {
        lens.fill(lone.len);
        return symbols.fill(S::truncate(lone.symbol.into()));
    }
    let index_bits = lens.len().ilog2();
    for class in code.classes() {
        let first = class[0];
        let spare = index_bits - u32::from(first.len);
        let entries = (first.bits as usize) << spare..(first.bits as usize + class.len()) << spare;
        lens[entries.clone()].fill(first.len);
        let symbols = &mut symbols[entries];
        match spare {
            0 => repeat::<S, 1>(class, symbols),
            1 => repeat::<S, 2>(class, symbols),
            2 => repeat::<S, 4>(class, symbols),
            3 => repeat::<S, 8>(class, symbols),
            4 => repeat::<S, 16>(class, symbols),
            5 => repeat::<S, 32>(class, symbols),
            _ => {
                for (run, word) in symbols.chunks_exact_mut(1 << spare).zip(class) {
                    run.fill(S::truncate(word.symbol.into()));
                }
            }
        }
    }
}

/// A run of constant length is a store or two, where `fill` would be a call.
#[inline(always)]
fn repeat<S: Symbol, const RUN: usize>(class: &[Codeword], symbols: &mut [S]) {
    for (run, word) in symbols.arrays_mut().0.iter_mut().zip(class) {
        *run = [S::truncate(word.symbol.into()); RUN];
    }
}

/// Makes an MSB-first table LSB-first, by reversing the bits of every index.
pub fn reverse<T>(table: &mut [T]) {
    let bits = table.len().ilog2();
    for index in 0..table.len() {
        let mirror = reversed(index as u32).checked_shr(32 - bits).unwrap_or(0) as usize;
        if index < mirror {
            table.swap(index, mirror);
        }
    }
}

/// [`fill`], LSB-first, for a code from short to long. The table is kept only as large as the longest code
/// so far needs, so that a codeword is one store.
#[inline(always)]
pub fn fill_reversed<const N: usize>(code: Sorted<'_>, lens: &mut [u8; N], symbols: &mut [u8; N]) {
    if code.words.len() == 1 {
        return fill(code, lens, symbols);
    }
    let mut size = 1 << code.words[0].len;
    for class in code.classes() {
        let len = class[0].len;
        grow([lens, symbols], &mut size, 1 << len);
        for word in class {
            let index = (reversed(word.bits) >> (32 - len)) as usize % N;
            lens[index] = len;
            symbols[index] = word.symbol as u8;
        }
    }
    grow([lens, symbols], &mut size, N);
}

/// Doubles the first `size` entries of each array until there are `wanted`.
#[inline(always)]
fn grow<const N: usize>(mut arrays: [&mut [u8; N]; 2], size: &mut usize, wanted: usize) {
    /// A copy of constant length is no call. What it writes too much is overwritten later.
    const SMALL: usize = 32;
    while *size < wanted {
        for array in &mut arrays {
            if *size <= SMALL {
                array.copy_within(..SMALL, *size);
            } else {
                array.copy_within(..*size, *size);
            }
        }
        *size *= 2;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canonical::example;

    #[test]
    fn doubling_gives_the_reversed_table() {
        let (words, census) = example::<6>(&[2, 1, 5, 3, 4, 5]);
        let code = Sorted { words: &words, census: &census };
        let [mut lens, mut symbols, mut doubled_lens, mut doubled_symbols] = [[0u8; 128]; 4];
        fill(code, &mut lens, &mut symbols);
        assert_eq!([0, 63, 64, 96, 127].map(|index| symbols[index]), [1, 1, 0, 3, 5]);
        reverse(&mut lens);
        reverse(&mut symbols);
        fill_reversed(code, &mut doubled_lens, &mut doubled_symbols);
        assert_eq!([lens, symbols], [doubled_lens, doubled_symbols]);
    }
}
