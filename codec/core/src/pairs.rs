//! A shortcut for [multi-symbol tables](crate::multi) of two bytes, for a complete code with no
//! codeword longer than the index. It is what makes them worth building at run time.
//!
//! An entry with one symbol may have anything in the place of the second.

use crate::canonical::{Codeword, STREAM_MAX_LEN, Sorted};
use crate::compat::Arrays;
use crate::multi::Entries;

/// The size of the tables that this fills.
pub const ENTRIES: usize = 1 << STREAM_MAX_LEN;

/// Runs of this many entries or more are filled in pieces of this length.
const LONG_RUN: usize = 32;

/// Fills `table`, MSB-first, from the flat table of the same code: what follows a codeword of n bits
/// is that table at every 2^n-th entry.
#[inline(always)]
pub fn fill(
    code: Sorted<'_>,
    (lens, symbols): (&[u8; ENTRIES], &[u8; ENTRIES]),
    mut table: Entries<'_, u16>,
) {
    let mut next_lens = [0; ENTRIES];
    let mut next_symbols = [0; ENTRIES];
    thin_out(lens, &mut next_lens);
    thin_out(symbols, &mut next_symbols);
    for class in code.classes() {
        let run = ENTRIES >> class[0].len;
        let next = (&next_lens[run..2 * run], &next_symbols[run..2 * run]);
        match run {
            1 => fill_class::<1>(class, next, &mut table),
            2 => fill_class::<2>(class, next, &mut table),
            4 => fill_class::<4>(class, next, &mut table),
            8 => fill_class::<8>(class, next, &mut table),
            16 => fill_class::<16>(class, next, &mut table),
            _ => fill_class::<LONG_RUN>(class, next, &mut table),
        }
    }
}

/// For each smaller power of two n, puts n evenly spaced entries of `table` at `n..2 * n`.
#[inline(always)]
fn thin_out(table: &[u8; ENTRIES], out: &mut [u8; ENTRIES]) {
    let mut from = &table[..];
    let mut rest = &mut out[..];
    for _ in 0..STREAM_MAX_LEN {
        let to;
        (rest, to) = rest.split_at_mut(rest.len() / 2);
        for (to, &pair) in to.iter_mut().zip(from.arrays().0) {
            // As a truncation, this vectorises.
            *to = u16::from_le_bytes(pair) as u8;
        }
        from = to;
    }
}

/// Fills the runs of the codewords of one length, `N` entries at a time.
#[inline(always)]
fn fill_class<const N: usize>(
    class: &[Codeword],
    (next_lens, next_symbols): (&[u8], &[u8]),
    table: &mut Entries<'_, u16>,
) {
    let len = class[0].len;
    let run = next_lens.len();
    let entries = class[0].bits as usize * run..(class[0].bits as usize + class.len()) * run;
    let all_lens = table.lens[entries.clone()].arrays_mut::<N>().0;
    let all_counts = &mut table.counts[entries.clone()].arrays_mut::<N>().0[..all_lens.len()];
    let all_symbols = &mut table.symbols[entries].arrays_mut::<N>().0[..all_lens.len()];
    let parts = if N < LONG_RUN { 1 } else { run / N };
    for part in 0..parts {
        let mut lens = [0; N];
        let mut counts = [0; N];
        let mut seconds = [0; N];
        let next_lens = &next_lens[part * N..][..N];
        let next_symbols = &next_symbols[part * N..][..N];
        for index in 0..N {
            let both = len.wrapping_add(next_lens[index]);
            let fits = both <= STREAM_MAX_LEN as u8;
            (lens[index], counts[index]) = if fits { (both, 2) } else { (len, 1) };
            seconds[index] = u16::from(next_symbols[index]) << u8::BITS;
        }
        for (number, word) in class.iter().enumerate() {
            let at = number * parts + part;
            all_lens[at] = lens;
            all_counts[at] = counts;
            let mut symbols = [word.symbol; N];
            for index in 0..N {
                symbols[index] |= seconds[index];
            }
            all_symbols[at] = symbols;
        }
    }
}
