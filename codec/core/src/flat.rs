//! One-symbol tables, indexed by the next bits of the stream.
//!
//! Lengths and symbols are separate arrays. The decoder's critical path then loads a byte with
//! no scaling and nothing to extract, and filling is a series of `memset`s.

use crate::canonical::{Codeword, bits_in};
use crate::{BitOrder, Symbol};

/// Fills `lens` and `symbols`, which share a power-of-two length.
///
/// `words` is in ascending order; for [`BitOrder::Lsb`] it must also run from short to long. Entries
/// that no codeword reaches repeat another entry or keep what they held.
pub fn fill<S: Symbol>(words: &[Codeword], order: BitOrder, lens: &mut [u8], symbols: &mut [S]) {
    match (words, order) {
        ([lone], _) => {
            lens.fill(lone.len);
            symbols.fill(S::truncate(lone.symbol.into()));
        }
        (_, BitOrder::Msb) => fill_runs(words, lens, symbols),
        (_, BitOrder::Lsb) => fill_by_doubling(words, lens, symbols),
    }
}

/// MSB-first, a codeword owns a run of entries.
fn fill_runs<S: Symbol>(mut words: &[Codeword], lens: &mut [u8], symbols: &mut [S]) {
    let index_bits = lens.len().ilog2();
    while let Some(&first) = words.first() {
        let (class, rest) = words.split_at(words.partition_point(|word| word.len == first.len));
        words = rest;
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
#[inline]
fn repeat<S: Symbol, const RUN: usize>(class: &[Codeword], symbols: &mut [S]) {
    for (run, word) in symbols.as_chunks_mut().0.iter_mut().zip(class) {
        *run = [S::truncate(word.symbol.into()); RUN];
    }
}

/// LSB-first, a codeword's entries are scattered. But a table for the codes of up to n bits,
/// written twice, is a table of n + 1 bits, so each codeword is stored only once. The idea is
/// libdeflate's.
fn fill_by_doubling<S: Symbol>(words: &[Codeword], lens: &mut [u8], symbols: &mut [S]) {
    let mut filled = words.first().map_or(1, |word| 1 << word.len);
    let mut grow = |to: usize, lens: &mut [u8], symbols: &mut [S]| {
        while filled < to {
            lens.copy_within(..filled, filled);
            symbols.copy_within(..filled, filled);
            filled *= 2;
        }
    };
    for &word in words {
        grow(1 << word.len, lens, symbols);
        let entry = bits_in(word, BitOrder::Lsb) as usize;
        lens[entry] = word.len;
        symbols[entry] = S::truncate(word.symbol.into());
    }
    grow(lens.len(), lens, symbols);
}
