//! From weights to decode and encode tables. Every function takes weights that
//! [`accuracy_of`](super::accuracy_of) accepted, and slices with one element for each cell.

use crate::Symbol;
use crate::compat::Arrays;
use crate::levels::Value;

/// A run of up to this many cells is written as one store.
const SHORT_RUN: usize = 16;

/// Deals the symbols out over the cells as Zstandard does. `scratch` is overwritten.
#[inline(always)]
pub fn spread<S: Symbol>(weights: &[i32], symbols: &mut [S], scratch: &mut [u16]) {
    let size = symbols.len();
    // Lay the symbols end to end first, so that the scatter below has no inner loop to mispredict.
    let mut dealt = 0;
    let mut top = size;
    for (symbol, &weight) in weights.iter().enumerate() {
        if weight < 0 {
            top -= 1;
            symbols[top] = S::truncate(symbol as u64);
            continue;
        }
        let weight = weight as usize;
        match scratch[dealt..].first_chunk_mut() {
            Some(run) if weight <= SHORT_RUN => *run = [symbol as u16; SHORT_RUN],
            _ => scratch[dealt..dealt + weight].fill(symbol as u16),
        }
        dealt += weight;
    }
    // The step is Zstandard's. It is odd, so it visits every cell.
    let step = (size >> 1) + (size >> 3) + 3;
    let mut cell = 0usize;
    if top == size && size > 1 {
        // No cell is taken, so none has to be stepped over.
        for &[first, second] in scratch[..size].arrays().0 {
            symbols[cell & (size - 1)] = S::truncate(first.into());
            symbols[(cell + step) & (size - 1)] = S::truncate(second.into());
            cell += 2 * step;
        }
        return;
    }
    let low = &mut symbols[..top];
    for &symbol in &scratch[..dealt] {
        loop {
            let slot = low.get_mut(cell & (size - 1));
            cell = cell.wrapping_add(step);
            if let Some(slot) = slot {
                *slot = S::truncate(symbol.into());
                break;
            }
        }
    }
}

/// What the encoder needs to know of one symbol. The trick is Yann Collet's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
pub struct Transform {
    /// Added to a state, it leaves the number of bits to write in the high half.
    pub bits: u32,
    /// Added to the state without those bits, wrapping, it gives the index of the next state.
    pub next: u32,
}

impl Transform {
    /// The symbol has no cell: its index is beyond every table.
    pub const ABSENT: Self = Self::new(0, 1 << 30);

    /// A transform from its fields.
    pub const fn new(bits: u32, next: u32) -> Self {
        Self { bits, next }
    }
}

/// A table's arrays. Decoding in state `i` yields `symbols[i]` and goes to state `bases[i]` plus
/// the next `bits[i]` bits, which is always a cell of the table.
#[derive(Debug)]
pub struct Cells<'a, S> {
    /// Each cell's symbol.
    pub symbols: &'a mut [S],
    /// Each cell's bit count.
    pub bits: &'a mut [u8],
    /// Each cell's least next state.
    pub bases: &'a mut [u16],
    /// For the encoder: the cells grouped by symbol, each plus the number of cells.
    pub next_states: &'a mut [u16],
    /// For the encoder: one for each symbol of the alphabet.
    pub transforms: &'a mut [Transform],
}

impl<S: Symbol> Cells<'_, S> {
    /// Fills the arrays. Without `for_encoding`, the encoder's are only scratch space.
    #[inline(always)]
    pub fn fill(self, weights: &[i32], for_encoding: bool) {
        let Self { symbols, bits, bases, next_states, transforms } = self;
        let size = symbols.len();
        let log = size.ilog2();
        spread(weights, symbols, next_states);

        // A symbol's cells are numbered in table order, from its weight up. While they are,
        // `Transform::bits` holds the next number.
        let mut start = 0u32;
        for (transform, weight) in transforms.iter_mut().zip(weights) {
            let cells = weight.unsigned_abs();
            *transform = Transform::new(cells, start.wrapping_sub(cells));
            start += cells;
        }
        for (&symbol, base) in symbols.iter().zip(bases.iter_mut()) {
            let number = &mut transforms[symbol.into()].bits;
            *base = *number as u16;
            *number += 1;
        }
        // In a loop of its own: above, each load would wait for this store's address.
        if for_encoding {
            for (state, (&symbol, &number)) in (size..).zip(symbols.iter().zip(&*bases)) {
                let index = u32::from(number).wrapping_add(transforms[symbol.into()].next);
                next_states[index as usize & (size - 1)] = state as u16;
            }
            finish_transforms(weights, log, transforms);
        }
        for (base, bits) in bases.iter_mut().zip(bits) {
            (*bits, *base) = step(*base, log);
        }
    }
}

#[inline(always)]
fn finish_transforms(weights: &[i32], log: u32, transforms: &mut [Transform]) {
    for (transform, weight) in transforms.iter_mut().zip(weights) {
        let cells = weight.unsigned_abs();
        match cells.checked_ilog2() {
            Some(magnitude) => {
                let most = log - magnitude;
                transform.bits = (most << u16::BITS).wrapping_sub(cells << most);
            }
            None => *transform = Transform::ABSENT,
        }
    }
    transforms[weights.len()..].fill(Transform::ABSENT);
}

/// The bit count and base of the cell with the given number: the shift that brings the number up
/// to the table's size, and what it then exceeds the size by.
///
/// A float is exactly that, an exponent and a mantissa; and unlike a count of leading zeros, the
/// conversion vectorises everywhere.
#[inline(always)]
fn step(number: u16, log: u32) -> (u8, u16) {
    const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;
    const EXPONENT_BIAS: u32 = f32::MAX_EXP as u32 - 1;

    let float = f32::from(number).to_bits();
    let bits = log + EXPONENT_BIAS - (float >> MANTISSA_BITS);
    let base = (float % (1 << MANTISSA_BITS)) >> (MANTISSA_BITS - log);
    (bits as u8, base as u16)
}

/// A cell with its symbol's value folded in, so that one load serves a whole step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, align(8))]
pub struct ValueCell {
    /// The least next state.
    pub next: u16,
    /// The bits added to it.
    pub bits: u8,
    /// The bits added to `base`.
    pub extra_bits: u8,
    /// The least value.
    pub base: u32,
}

impl ValueCell {
    /// A cell from its fields.
    pub const fn new(next: u16, bits: u8, extra_bits: u8, base: u32) -> Self {
        Self { next, bits, extra_bits, base }
    }

    /// Fills `cells` from the `symbols` that [`spread`] dealt. `numbers` holds the weights on
    /// entry and is overwritten.
    #[inline(always)]
    pub fn fill<S: Symbol>(
        symbols: &[S],
        numbers: &mut [i32],
        values: &[Value],
        cells: &mut [Self],
    ) {
        let log = symbols.len().ilog2();
        numbers.iter_mut().for_each(|weight| *weight = weight.abs());
        for (cell, &symbol) in cells.iter_mut().zip(symbols) {
            let number = &mut numbers[symbol.into()];
            let value = values[symbol.into()];
            let (bits, next) = step(*number as u16, log);
            *number += 1;
            *cell = Self::new(next, bits, value.extra_bits, value.base);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_symbols_cells_lead_to_every_state_once() {
        const SIZE: usize = 32;
        let mut symbols = [0u8; SIZE];
        let mut bits = [0; SIZE];
        let mut bases = [0; SIZE];
        let transforms = &mut [Transform::ABSENT; 4];
        Cells {
            symbols: &mut symbols,
            bits: &mut bits,
            bases: &mut bases,
            next_states: &mut [0; SIZE],
            transforms,
        }
        .fill(&[20, 0, 11, -1], true);
        assert_eq!(symbols[SIZE - 1], 3);
        for symbol in [0, 2, 3] {
            let mut reached = [0; SIZE];
            for cell in (0..SIZE).filter(|&cell| symbols[cell] == symbol) {
                reached[bases[cell].into()..][..1 << bits[cell]]
                    .iter_mut()
                    .for_each(|count| *count += 1);
            }
            assert_eq!(reached, [1; SIZE], "{symbol}");
        }
    }
}
