//! A table for the long codes of a canonical code, which all start with a run of ones.
//!
//! The run's length picks a row, and the few bits after its zero pick the entry. So any code takes
//! one look-up, where [`levels`](crate::levels) takes one for every six bits. Entries are the low 16
//! bits of theirs. The code 1111 0 01 is in row 4, column 01.

use crate::BitOrder;
use crate::canonical::{Codeword, left_aligned, reversed};
use crate::levels::{Entry, Value};

/// The size of a code's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The last row, which also serves longer runs.
    pub most_ones: u32,
    /// The bits that index a row.
    pub row_bits: u32,
}

fn ones(word: Codeword) -> u32 {
    left_aligned(word).leading_ones()
}

impl Shape {
    /// The least that holds `words`.
    #[inline]
    pub fn of(words: &[Codeword]) -> Self {
        let most = |of: fn(Codeword) -> u32| words.iter().map(|&word| of(word)).fold(0, u32::max);
        Self {
            most_ones: most(|word| word.len.into()),
            row_bits: most(|word| u32::from(word.len).saturating_sub(ones(word) + 1)),
        }
    }

    /// The entries in all rows.
    #[inline]
    pub fn entries(self) -> u64 {
        u64::from(self.most_ones + 1) << self.row_bits
    }

    /// Fills `table`, which has [`entries`](Self::entries). The symbols must be bytes.
    #[inline]
    pub fn fill(self, words: &[Codeword], order: BitOrder, table: &mut [u16]) {
        table.fill(Entry::INVALID.0 as u16);
        for &word in words {
            let ones = ones(word);
            let len = u32::from(word.len);
            let entry = Entry::new(len, word.symbol, Value::default()).0 as u16;
            let rows = &mut table[(ones as usize) << self.row_bits..];
            let Some(known) = len.checked_sub(ones + 1) else {
                // A code of all ones starts every longer run too.
                rows.fill(entry);
                continue;
            };
            let rest = word.bits & ((1 << known) - 1);
            let free = self.row_bits - known;
            for filler in 0..1 << free {
                let index = rest << free | filler;
                let index = match order {
                    BitOrder::Msb => index,
                    BitOrder::Lsb => reversed(index).checked_shr(32 - self.row_bits).unwrap_or(0),
                };
                rows[index as usize] = entry;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canonical::example;

    #[test]
    fn a_code_is_found_by_its_ones_and_what_follows() {
        // The codes are 0, 100, 101, 110 and 111.
        let (words, _) = example::<5>(&[1, 3, 3, 3, 3]);
        let shape = Shape::of(&words);
        assert_eq!(shape, Shape { most_ones: 3, row_bits: 1 });
        let mut table = [0; 8];
        shape.fill(&words, BitOrder::Msb, &mut table);
        assert_eq!(table.map(|entry| Entry(entry.into()).symbol()), [0, 0, 1, 2, 3, 3, 4, 4]);
    }
}
