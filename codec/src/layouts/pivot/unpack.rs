//! Between a group's stored indices and bytes.

use super::chunk::{COLUMNS, ROWS, field_bits, for_each_row, window, window_mut, write_chunks};
use super::source::Planes;
use crate::machine::output::Slot;
use crate::machine::simd::{Bytes, Row, with_simd};
use hufftab_core::compat::Arrays;
use hufftab_core::pivot::NO_RANK;

/// Writes the symbols of `len` indices of `BITS` bits, 1 to 7, to the front of `out`.
#[inline(always)]
pub(super) fn unpack<V: Row, const BITS: usize>(
    simd: V,
    src: Planes<'_>,
    len: usize,
    symbols: &[u8],
    out: &mut [Slot<u8>],
) {
    simd.kernel(
        #[inline(always)]
        || {
            let field = field_bits(BITS);
            let mut tables = [simd.splat(0); 8];
            for (number, table) in tables.iter_mut().enumerate().take(1 << (BITS - field)) {
                *table = table_at(simd, symbols, number << field);
            }
            src.for_each_chunk::<BITS>(
                len,
                out,
                #[inline(always)]
                |planes, width, out| {
                    let width = width.get();
                    let field = field_bits(BITS);
                    let mut upper = [simd.splat(0); 3];
                    for (bit, upper) in (field..BITS).zip(&mut upper) {
                        *upper = simd.load(window(planes, bit * width));
                    }
                    for_each_row(
                        simd,
                        #[inline(always)]
                        |row| {
                            let (plane, shift) = field_place(field, row);
                            let fields = simd.shr(simd.load(window(planes, plane * width)), shift);
                            let low = simd.and(fields, simd.splat((1 << field) - 1));
                            simd.store(
                                look_up(simd, &tables, low, &upper[..BITS - field]),
                                window_mut(out, row * width),
                            );
                            for upper in &mut upper {
                                *upper = simd.doubled(*upper);
                            }
                        },
                    );
                },
            );
        },
    );
}

/// Stores `len` ranks, less `first`, as indices of `BITS` bits, 1 to 7.
pub(super) fn pack<const BITS: usize>(ranks: &[u8], len: usize, first: u8, out: &mut [u8]) {
    with_simd!(|simd| write_chunks::<BITS>(
        ranks,
        len,
        out,
        #[inline(always)]
        |ranks, width, out| {
            let field = field_bits(BITS);
            let mut planes = [simd.splat(0); BITS];
            for_each_row(
                simd,
                #[inline(always)]
                |row| {
                    let indices =
                        simd.sub(simd.load(window(ranks, row * width)), simd.splat(first));
                    let (plane, shift) = field_place(field, row);
                    let fields = simd.shl(simd.and(indices, simd.splat((1 << field) - 1)), shift);
                    planes[plane] = simd.add(planes[plane], fields);
                    for (bit, plane) in planes.iter_mut().enumerate().skip(field) {
                        let bits = simd.and(simd.shr(indices, bit as u32), simd.splat(1));
                        *plane = simd.add(simd.add(*plane, *plane), bits);
                    }
                },
            );
            for (number, plane) in planes.into_iter().enumerate() {
                simd.store(plane, window_mut(out, number * width));
            }
        },
    ));
}

/// Sets the front of `out` to each byte's entry in `table`. Returns whether any is [`NO_RANK`].
#[inline]
pub(super) fn translate(table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool {
    let (rows, rest) = src.arrays::<COLUMNS>();
    let (out_rows, out_rest) = out[..src.len()].arrays_mut();
    let mut highest = 0;
    for (&byte, out) in rest.iter().zip(out_rest) {
        out.set(table[usize::from(byte)]);
        highest = highest.max(table[usize::from(byte)]);
    }
    with_simd!(|simd| {
        let mut tables = [simd.splat(0); 16];
        let mut unranked = simd.splat(0);
        for (number, vector) in tables.iter_mut().enumerate() {
            *vector = table_at(simd, table, 16 * number);
        }
        // For text, the upper half of the table is one value, and needs no look-ups.
        let is_text = table[128..].iter().fold(true, |same, &entry| same & (entry == table[128]));
        for (row, out) in rows.iter().zip(out_rows) {
            let bytes = simd.load(row);
            let low = simd.and(bytes, simd.splat(0x0f));
            let mut upper = [simd.doubled(bytes); 3];
            upper[1] = simd.doubled(upper[2]);
            upper[0] = simd.doubled(upper[1]);
            let high = if is_text { tables[8] } else { look_up(simd, &tables[8..], low, &upper) };
            let entries = simd.select(bytes, look_up(simd, &tables, low, &upper), high);
            unranked = simd.or(unranked, simd.at_least(entries, simd.splat(NO_RANK)));
            simd.store(entries, out);
        }
        highest == NO_RANK || simd.top_bits(unranked) != 0
    })
}

/// The plane that holds a row's field of `field` bits, and how far up its bytes.
#[inline(always)]
fn field_place(field: usize, row: usize) -> (usize, u32) {
    let end = (row + 1) * field;
    (row * field / ROWS, (end.wrapping_neg() % ROWS) as u32)
}

/// The 16 symbols from `at` on, in both halves. Zeros if there are not that many.
#[inline(always)]
fn table_at<V: Row>(simd: V, symbols: &[u8], at: usize) -> V::Vector {
    let table = symbols.get(at..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; 16]);
    simd.load_halves(table, table)
}

/// Looks `low` up in every table, then lets the top bits of `upper` choose among the results.
#[cfg_attr(not(unoptimized), inline(always))]
fn look_up<V: Row>(
    simd: V,
    tables: &[V::Vector],
    low: V::Vector,
    upper: &[V::Vector],
) -> V::Vector {
    // A tree of selects over the tables from `$first` on, a level for each `$bit`.
    macro_rules! among {
        ($first:expr;) => { simd.shuffle(tables[$first], low) };
        ($first:expr; $bit:literal $($lower:literal)*) => {
            simd.select(upper[$bit], among!($first; $($lower)*), among!($first + (1 << $bit); $($lower)*))
        };
    }
    match upper.len() {
        0 => among!(0;),
        1 => among!(0; 0),
        2 => among!(0; 1 0),
        _ => among!(0; 2 1 0),
    }
}
