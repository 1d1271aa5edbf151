//! What follows the first symbol of each entry, for a dynamic LSB-first table of pairs.
//!
//! After a codeword of n bits, that is the flat table's entry at the index shifted right by n. For a row of 32
//! indices and one n, those are 16 entries at most, which one shuffle reaches. So each length is tried in turn.

use crate::machine::output::Slot;
use crate::machine::simd::{Bytes, Row, with_simd};
use hufftab_core::canonical::STREAM_MAX_LEN;
use hufftab_core::compat::Arrays;
use hufftab_core::pairs::ENTRIES;

const MAX_LEN: u8 = STREAM_MAX_LEN as u8;

/// By length: that in every byte, and each column shifted right by it.
static ROWS: [[[u8; 32]; 2]; MAX_LEN as usize] = {
    let mut rows = [[[0; 32]; 2]; MAX_LEN as usize];
    let mut cell = 0;
    while cell < rows.len() * 32 {
        let len = cell / 32;
        let column = cell % 32;
        rows[len][0][column] = len as u8;
        rows[len][1][column] = (column >> len) as u8;
        cell += 1;
    }
    rows
};

/// Sets the length and symbol that follow each entry of `flat`, whose lengths are `shortest` or more. Where no
/// second codeword fits, it sets a length that does not.
#[inline(always)]
pub(super) fn find(
    flat: [&[u8; ENTRIES]; 2],
    shortest: u8,
    [lens, symbols]: [&mut [u8; ENTRIES]; 2],
) {
    with_simd!(|simd| {
        if !is_hardware(simd) {
            for (index, &first) in flat[0].iter().enumerate() {
                lens[index] = flat[0][index >> (first % 16)];
                symbols[index] = flat[1][index >> (first % 16)];
            }
            return;
        }
        let firsts = shortest.max(1)..(MAX_LEN + 1).saturating_sub(shortest.max(1));
        let rows =
            Slot::over(lens).arrays_mut().0.iter_mut().zip(Slot::over(symbols).arrays_mut().0);
        for (row, (own, (lens, symbols))) in flat[0].arrays().0.iter().zip(rows).enumerate() {
            let own = simd.load(own);
            let mut seconds = [simd.splat(MAX_LEN); 2];
            let mut at = (32 * row) >> firsts.start.min(MAX_LEN);
            // Each length overwrites the entries of that length or more.
            for [least, places] in
                ROWS.get(firsts.start.into()..firsts.end.into()).unwrap_or_default()
            {
                let is_reached = simd.at_least(own, simd.load(least));
                for (seconds, flat) in seconds.iter_mut().zip(flat) {
                    let near =
                        flat[at % (ENTRIES / 2)..].first_chunk().expect("it is in the first half");
                    *seconds = simd.select(
                        is_reached,
                        *seconds,
                        simd.shuffle(simd.load_halves(near, near), simd.load(places)),
                    );
                }
                at /= 2;
            }
            simd.store(seconds[0], lens);
            simd.store(seconds[1], symbols);
        }
    });
}

#[inline(always)]
fn is_hardware<V: Row>(_: V) -> bool {
    V::IS_HARDWARE
}
