//! Between a group's stored indices and bytes.
//!
//! A shuffle looks the low bits of 32 indices up at once, in each table of 16 symbols. Each higher bit then
//! chooses between two of the results. This is the index 0b10_0110, of six bits:
//!
//! ```text
//! the field, 0110     symbol 6    symbol 22    symbol 38    symbol 54
//! bit 4, 0                symbol 6                 symbol 38
//! bit 5, 1                            symbol 38
//! ```

use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::chunk::{
    COLUMNS, field_bits, field_place, for_each_row, window, window_mut, write_chunks,
};
use crate::layouts::pivot::kernels::scalar::Scalar;
use crate::layouts::pivot::kernels::{ASCII, KernelSet, is_for_text};
use crate::layouts::pivot::source::Planes;
use crate::machine::output::Slot;
use crate::machine::simd::Row;
use hufftab_core::compat::Arrays;
use hufftab_core::pivot::NO_RANK;

/// The symbols that one shuffle chooses among.
const TABLE: usize = 16;

/// An alphabet within this many neighbouring bytes, as that of exponents is, needs a quarter of the look-ups.
const NARROW: usize = 64;

/// The most bits of an index above its field.
const MAX_UPPER: usize = 3;

/// Writes the symbols of `len` indices of `BITS` bits, 1 to 7, to the front of `out`.
#[inline(always)]
pub(super) fn unpack<V: Row, const BITS: usize>(
    simd: V,
    src: Planes<'_>,
    len: usize,
    symbols: &[u8],
    out: &mut [Slot<u8>],
    ahead: &mut Ahead,
) {
    simd.kernel(
        #[inline(always)]
        || {
            let field = field_bits(BITS);
            let mut tables = [simd.splat(0); 1 << MAX_UPPER];
            for (number, table) in tables.iter_mut().enumerate().take(1 << (BITS - field)) {
                *table = table_at(simd, symbols, number << field);
            }
            src.for_each_chunk::<BITS>(
                len,
                out,
                ahead,
                #[inline(always)]
                |planes, width, out| {
                    let width = width.get();
                    let field = field_bits(BITS);
                    let mut upper = [simd.splat(0); MAX_UPPER];
                    for (bit, upper) in (field..BITS).zip(&mut upper) {
                        *upper = simd.load(window(planes, bit * width));
                    }
                    for_each_row(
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
#[inline(always)]
pub(super) fn pack<V: Row, const BITS: usize>(
    simd: V,
    ranks: &[u8],
    len: usize,
    first: u8,
    out: &mut [u8],
) {
    write_chunks::<BITS>(
        ranks,
        len,
        out,
        #[inline(always)]
        |ranks, width, out| {
            let field = field_bits(BITS);
            let mut planes = [simd.splat(0); BITS];
            for_each_row(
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
    );
}

/// Sets the front of `out` to each byte's entry in `table`. Returns whether any is [`NO_RANK`].
#[inline(always)]
pub(super) fn translate<V: Row>(
    simd: V,
    table: &[u8; 256],
    src: &[u8],
    out: &mut [Slot<u8>],
) -> bool {
    let (rows, rest) = src.arrays::<COLUMNS>();
    let (out_rows, out_rest) = out[..src.len()].arrays_mut();
    let rows = rows.iter().zip(out_rows);
    let has_unranked = match narrow_window(simd, table) {
        Some(start) => {
            let tables = tables_from::<V, { NARROW / TABLE }>(simd, table, start);
            translate_rows(
                simd,
                rows,
                #[inline(always)]
                |bytes| {
                    let places = simd.sub(bytes, simd.splat(start as u8));
                    let bit_5 = simd.doubled(simd.doubled(places));
                    let low = simd.and(places, simd.splat(0x0f));
                    let entries = look_up(simd, &tables, low, &[simd.doubled(bit_5), bit_5]);
                    // A comparison gives all ones, which is `NO_RANK`.
                    simd.or(entries, simd.at_least(places, simd.splat(NARROW as u8)))
                },
            )
        }
        None => {
            let tables = tables_from::<V, { 256 / TABLE }>(simd, table, 0);
            let upper_tables = &tables[ASCII / TABLE..];
            let is_text = is_for_text(table);
            translate_rows(
                simd,
                rows,
                #[inline(always)]
                |bytes| {
                    let low = simd.and(bytes, simd.splat(0x0f));
                    let bit_6 = simd.doubled(bytes);
                    let bit_5 = simd.doubled(bit_6);
                    let upper = [simd.doubled(bit_5), bit_5, bit_6];
                    let high = if is_text {
                        upper_tables[0]
                    } else {
                        look_up(simd, upper_tables, low, &upper)
                    };
                    simd.select(bytes, look_up(simd, &tables, low, &upper), high)
                },
            )
        }
    };
    Scalar.translate(table, rest, out_rest) || has_unranked
}

/// Where [`NARROW`] bytes start that include all with a rank, if any do.
#[inline(always)]
fn narrow_window<V: Row>(simd: V, table: &[u8; 256]) -> Option<usize> {
    let mut start = table.len() - NARROW;
    let mut end = 0;
    for (at, row) in (0..).step_by(COLUMNS).zip(table.arrays().0) {
        let ranked = !simd.top_bits(simd.at_least(simd.load(row), simd.splat(NO_RANK)));
        if ranked != 0 {
            start = start.min(at + ranked.trailing_zeros() as usize);
            end = at + ranked.ilog2() as usize + 1;
        }
    }
    (end <= start + NARROW).then_some(start)
}

#[inline(always)]
fn tables_from<V: Row, const N: usize>(simd: V, table: &[u8; 256], start: usize) -> [V::Vector; N] {
    let mut tables = [simd.splat(0); N];
    for (number, vector) in tables.iter_mut().enumerate() {
        *vector = table_at(simd, table, start + TABLE * number);
    }
    tables
}

/// Returns whether any of the `entries` was [`NO_RANK`].
#[inline(always)]
fn translate_rows<'a, V: Row>(
    simd: V,
    rows: impl Iterator<Item = (&'a [u8; COLUMNS], &'a mut [Slot<u8>; COLUMNS])>,
    entries: impl Fn(V::Vector) -> V::Vector,
) -> bool {
    let mut unranked = simd.splat(0);
    for (row, out) in rows {
        let entries = entries(simd.load(row));
        unranked = simd.or(unranked, simd.at_least(entries, simd.splat(NO_RANK)));
        simd.store(entries, out);
    }
    simd.top_bits(unranked) != 0
}

/// The 16 symbols from `at` on, in both halves. Zeros if there are not that many.
#[inline(always)]
fn table_at<V: Row>(simd: V, symbols: &[u8], at: usize) -> V::Vector {
    let table = symbols.get(at..).and_then(<[u8]>::first_chunk).unwrap_or(&[0; TABLE]);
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
