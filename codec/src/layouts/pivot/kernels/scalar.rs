//! The kernels for CPUs with no vectors. They follow `docs/formats/pivot.md` a symbol at a time, or a word at a
//! time where that is as plain.

use super::{KernelSet, Sides};
use crate::bits::first_eight;
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::child::{Child, LEAD};
use crate::layouts::pivot::chunk::{
    CHUNK, COLUMNS, ROWS, columns_for, field_bits, field_place, stored_len,
};
use crate::layouts::pivot::source::Planes;
use crate::machine::output::{Slot, Slots};
use hufftab_core::compat::select;
use hufftab_core::pivot::NO_RANK;

const WORD: usize = size_of::<u64>();

/// A one in each byte of a word.
const ONES: u64 = u64::MAX / 0xff;

/// Multiplying by this gathers the low bits of a word's bytes in its top byte.
const GATHER: u64 = 0x0102_0408_1020_4080;

#[derive(Clone, Copy)]
pub(crate) struct Scalar;

impl KernelSet for Scalar {
    #[inline]
    unsafe fn merge(
        self,
        plane: Planes<'_>,
        len: usize,
        left: impl Child,
        right: &[u8],
        out: &mut [Slot<u8>],
        _: &mut Ahead,
    ) {
        let plane = plane.rest().unwrap_or_default();
        if let Some(symbol) = left.lone() {
            return scatter(&plane[..columns_for(len)], &right[LEAD..], out[..len].set_all(symbol));
        }
        let mut zeros = 0;
        let mut ones = 0;
        for (plane, chunk) in plane.chunks(COLUMNS).zip(out[..len].chunks_mut(CHUNK)) {
            for (row, slots) in chunk.chunks_mut(columns_for(chunk.len())).enumerate() {
                for (slot, byte) in slots.iter_mut().zip(plane) {
                    let bit = usize::from(byte >> (ROWS - 1 - row) & 1);
                    // SAFETY: each child is read at its next symbol, or just past its last.
                    let ([from_left], [from_right]) =
                        unsafe { (left.window(LEAD + zeros), right.window(LEAD + ones)) };
                    slot.set(select(bit == 1, from_right, from_left));
                    zeros += 1 - bit;
                    ones += bit;
                }
            }
        }
        assert!(zeros + ones == len, "the plane is cut short");
    }

    #[inline]
    fn unpack<const BITS: usize>(
        self,
        planes: Planes<'_>,
        len: usize,
        symbols: &[u8],
        out: &mut [Slot<u8>],
        _: &mut Ahead,
    ) {
        unpack(
            &planes.rest().unwrap_or_default()[..stored_len(len, BITS)],
            BITS,
            symbols,
            &mut out[..len],
        );
    }

    #[inline]
    fn translate(self, table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool {
        let mut highest = 0;
        for (&byte, slot) in src.iter().zip(&mut out[..src.len()]) {
            slot.set(table[usize::from(byte)]);
            highest = highest.max(table[usize::from(byte)]);
        }
        highest == NO_RANK
    }

    #[inline]
    fn mark(self, ranks: &[u8], len: usize, split: u8, plane: &mut [u8]) {
        for (plane, start) in
            plane[..columns_for(len)].chunks_mut(COLUMNS).zip((0..).step_by(CHUNK))
        {
            plane.fill(0);
            for row in ranks[start..].chunks_exact(plane.len()).take(ROWS) {
                plane
                    .iter_mut()
                    .zip(row)
                    .for_each(|(byte, &rank)| *byte = *byte << 1 | u8::from(rank >= split));
            }
        }
    }

    #[inline]
    fn partition<const BOTH: bool>(
        self,
        ranks: &[u8],
        len: usize,
        split: u8,
        Sides { left, right, .. }: Sides<'_>,
        _: &mut Ahead,
    ) -> usize {
        let mut ones = 0;
        // A rank is stored on both sides, and overwritten on the wrong one, which spares a branch.
        for (index, &rank) in ranks[..len].iter().enumerate() {
            if BOTH {
                left[index - ones].set(rank);
            }
            right[ones].set(rank);
            ones += usize::from(rank >= split);
        }
        ones
    }

    #[inline]
    fn pack<const BITS: usize>(self, ranks: &[u8], _: usize, first: u8, planes: &mut [u8]) {
        pack(ranks, first, BITS, planes);
    }

    #[inline]
    fn unusual_bytes(self, row: &[u8; COLUMNS], usual: u8, least: u8) -> u32 {
        row.iter().rfold(0, |found, byte| {
            found << 1 | u32::from((byte ^ usual).count_ones() >= least.into())
        })
    }
}

/// Moves `symbols` to where `plane` has ones. Those are few when the other child is a single symbol.
#[inline]
fn scatter(plane: &[u8], symbols: &[u8], out: &mut [u8]) {
    let mut next = 0;
    for (plane, chunk) in plane.chunks(COLUMNS).zip(out.chunks_mut(CHUNK)) {
        let words: [u64; COLUMNS / WORD] = core::array::from_fn(|word| {
            u64::from_le_bytes(first_eight(plane.get(word * WORD..).unwrap_or_default()))
        });
        for row in 0..ROWS {
            let row_bits = |word: &u64| {
                (word >> (ROWS - 1 - row) & ONES).wrapping_mul(GATHER) >> (u64::BITS - u8::BITS)
            };
            let mut columns = words.iter().rfold(0, |later, word| later << WORD | row_bits(word));
            while columns != 0 {
                chunk[row * plane.len() + columns.trailing_zeros() as usize] = symbols[next];
                next += 1;
                columns &= columns - 1;
            }
        }
    }
}

/// Sets all of `out`. It is not generic in `bits`, so that one copy serves all groups.
#[inline]
fn unpack(planes: &[u8], bits: usize, symbols: &[u8], out: &mut [Slot<u8>]) {
    let field = field_bits(bits);
    let mut table = [0; 1 << (u8::BITS - 1)];
    let known = symbols.len().min(1 << bits);
    table[..known].copy_from_slice(&symbols[..known]);

    for (planes, chunk) in planes.chunks(bits * COLUMNS).zip(out.chunks_mut(CHUNK)) {
        let width = columns_for(chunk.len());
        for (row, slots) in chunk.chunks_mut(width).enumerate() {
            let (field_plane, shift) = field_place(field, row);
            for (slots, column) in slots.chunks_mut(WORD).zip((0..).step_by(WORD)) {
                let word = |plane: usize| {
                    u64::from_le_bytes(first_eight(&planes[plane * width + column..]))
                };
                let mut indices = word(field_plane) >> shift & (ONES * ((1 << field) - 1));
                for bit in field..bits {
                    indices |= (word(bit) >> (ROWS - 1 - row) & ONES) << bit;
                }
                let found =
                    indices.to_le_bytes().map(|index| table[usize::from(index) % table.len()]);
                match slots.first_chunk_mut::<WORD>() {
                    Some(slots) => slots.set_from(&found),
                    None => slots.set_from(&found[..slots.len()]),
                }
            }
        }
    }
}

/// The reverse of [`unpack`].
#[inline]
fn pack(ranks: &[u8], first: u8, bits: usize, planes: &mut [u8]) {
    let field = field_bits(bits);
    planes.fill(0);
    for (planes, start) in planes.chunks_mut(bits * COLUMNS).zip((0..).step_by(CHUNK)) {
        let width = planes.len() / bits;
        for (row, ranks) in ranks[start..].chunks_exact(width).take(ROWS).enumerate() {
            let mut add = |plane: usize, low_bit: usize, mask: u8, shift: u32| {
                for (byte, rank) in planes[plane * width..].iter_mut().zip(ranks) {
                    *byte |= (rank.wrapping_sub(first) >> low_bit & mask) << shift;
                }
            };
            let (field_plane, shift) = field_place(field, row);
            add(field_plane, 0, (1 << field) - 1, shift);
            (field..bits).for_each(|bit| add(bit, bit, 1, (ROWS - 1 - row) as u32));
        }
    }
}
