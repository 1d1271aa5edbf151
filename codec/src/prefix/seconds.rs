//! What follows the first symbol of each entry, for a dynamic LSB-first table of pairs.
//!
//! After a codeword of n bits, that is the flat table's entry at the index shifted right by n. For a row of 32
//! indices and one n, those are 16 entries at most, which one shuffle reaches. So each length is tried in turn.

use crate::machine::output::Slot;
use crate::machine::simd::{Row, with_simd};
use hufftab_core::canonical::STREAM_MAX_LEN;
use hufftab_core::compat::Arrays;
use hufftab_core::pairs::ENTRIES;

const MAX_LEN: u8 = STREAM_MAX_LEN as u8;

/// The entries of a vector.
const ROW: usize = 32;

/// A table's lengths, and its symbols.
type Columns<'a> = [&'a [u8; ENTRIES]; 2];

/// What a row needs for first codewords of one length.
#[derive(Clone, Copy)]
struct Trial {
    /// That length, in every byte.
    len: [u8; ROW],
    /// Each column, shifted right by it.
    places: [u8; ROW],
}

/// By length.
static TRIALS: [Trial; MAX_LEN as usize] = {
    let mut trials = [Trial { len: [0; ROW], places: [0; ROW] }; MAX_LEN as usize];
    let mut cell = 0;
    while cell < trials.len() * ROW {
        let len = cell / ROW;
        let column = cell % ROW;
        trials[len].len[column] = len as u8;
        trials[len].places[column] = (column >> len) as u8;
        cell += 1;
    }
    trials
};

/// Sets the length and symbol that follow each entry of `flat`, whose lengths are `shortest` or more. Where no
/// second codeword fits, it sets a length that does not.
#[inline(always)]
pub(super) fn find(flat: Columns<'_>, shortest: u8, [lens, symbols]: [&mut [u8; ENTRIES]; 2]) {
    with_simd!(|simd| find_in_rows(simd, flat, shortest.max(1), lens, symbols), {
        _ = shortest;
        for (index, &first) in flat[0].iter().enumerate() {
            let rest = index.wrapping_shr(first.into());
            lens[index] = flat[0][rest];
            symbols[index] = flat[1][rest];
        }
    });
}

#[allow(dead_code, reason = "a target with no vectors has no use for it")]
#[inline(always)]
fn find_in_rows<V: Row>(
    simd: V,
    flat: Columns<'_>,
    shortest: u8,
    lens: &mut [u8],
    symbols: &mut [u8],
) {
    // A longer first codeword leaves no room for a second.
    let longest = MAX_LEN.saturating_sub(shortest);
    let trials = TRIALS.get(shortest.into()..usize::from(longest) + 1).unwrap_or_default();
    let rows = Slot::over(lens).arrays_mut().0.iter_mut().zip(Slot::over(symbols).arrays_mut().0);
    for (row, (first_lens, (lens, symbols))) in flat[0].arrays().0.iter().zip(rows).enumerate() {
        let first_lens = simd.load(first_lens);
        let mut seconds = [simd.splat(MAX_LEN); 2];
        let mut at = (ROW * row) >> shortest.min(MAX_LEN);
        // Each length overwrites the entries of that length or more.
        for trial in trials {
            let is_reached = simd.at_least(first_lens, simd.load(&trial.len));
            for (seconds, flat) in seconds.iter_mut().zip(flat) {
                let near =
                    flat[at % (ENTRIES / 2)..].first_chunk().expect("it is in the first half");
                let found = simd.shuffle(simd.load_halves(near, near), simd.load(&trial.places));
                *seconds = simd.select(is_reached, *seconds, found);
            }
            at /= 2;
        }
        simd.store(seconds[0], lens);
        simd.store(seconds[1], symbols);
    }
}
