//! One-symbol tables, indexed by the next bits of the stream.
//!
//! Lengths and symbols are separate arrays. The decoder's critical path then loads a byte with
//! no scaling and nothing to extract, and filling is a series of `memset`s.

use crate::canonical::{Codeword, Sorted, bits_in};
use crate::{BitOrder, Symbol};

/// Fills `lens` and `symbols`, which share a power-of-two length.
///
/// The code is complete or a lone symbol. For [`BitOrder::Lsb`] it runs from short to long.
#[inline(always)]
pub fn fill<S: Symbol>(code: Sorted<'_>, order: BitOrder, lens: &mut [u8], symbols: &mut [S]) {
    match (code.words, order) {
        ([lone], _) => {
            lens.fill(lone.len);
            symbols.fill(S::truncate(lone.symbol.into()));
        }
        (_, BitOrder::Msb) => fill_runs(code, lens, symbols),
        (_, BitOrder::Lsb) => fill_by_doubling(code, lens, symbols),
    }
}

/// MSB-first, a codeword owns a run of entries.
#[inline(always)]
fn fill_runs<S: Symbol>(code: Sorted<'_>, lens: &mut [u8], symbols: &mut [S]) {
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
    for (run, word) in symbols.as_chunks_mut().0.iter_mut().zip(class) {
        *run = [S::truncate(word.symbol.into()); RUN];
    }
}

/// LSB-first, a codeword's entries are scattered. But a table for the codes of up to n bits,
/// written twice, is a table of n + 1 bits, so each codeword is stored only once. The idea is
/// libdeflate's.
#[inline(always)]
fn fill_by_doubling<S: Symbol>(code: Sorted<'_>, lens: &mut [u8], symbols: &mut [S]) {
    let (mut words, mut filled) = (code.words, 0);
    for len in 1..=lens.len().ilog2() {
        lens.copy_within(..filled, filled);
        symbols.copy_within(..filled, filled);
        let class = words.split_off(..code.census.count(len as usize) as usize).unwrap_or_default();
        for &word in class {
            let entry = bits_in(word, BitOrder::Lsb) as usize;
            (lens[entry], symbols[entry]) = (word.len, S::truncate(word.symbol.into()));
        }
        // Before the first codeword there is nothing to copy.
        filled = if words.len() < code.words.len() { 1 << len } else { 0 };
    }
}
