//! The encoder's table: one word for each symbol.
//!
//! ```text
//!  63              32 31     8 7      0
//! | code, at the top |   0    | length |
//! ```
//!
//! A shift takes its count from a word's low bits, so `group >> entry | entry` appends a code with
//! nothing to extract, and adding entries adds their lengths. The idea is Huff0's.

use crate::BitOrder;
use crate::canonical::{Codeword, left_aligned, reversed};

/// The entry of a symbol with no code. No group of codes can be this long, so the test for an
/// overlong group also finds it.
pub const ABSENT: u64 = 0xff;

/// Fills `entries`, which has one for each symbol of the alphabet. Of a symbol's several codewords,
/// the first counts.
#[inline(always)]
pub fn fill(words: &[Codeword], order: BitOrder, entries: &mut [u64]) {
    entries.fill(ABSENT);
    for &word in words.iter().rev() {
        let code = match order {
            BitOrder::Msb => left_aligned(word),
            BitOrder::Lsb => reversed(word.bits),
        };
        entries[usize::from(word.symbol)] = u64::from(code) << 32 | u64::from(word.len);
    }
}

/// A symbol's codeword, if it has one.
#[inline]
pub fn codeword(entries: &[u64], order: BitOrder, symbol: usize) -> Option<Codeword> {
    let entry = *entries.get(symbol).filter(|&&entry| entry != ABSENT)?;
    let code = (entry >> 32) as u32;
    let len = entry as u8;
    let bits = match order {
        BitOrder::Msb => code.checked_shr(32u32.wrapping_sub(len.into())).unwrap_or(0),
        BitOrder::Lsb => reversed(code),
    };
    Some(Codeword::new(symbol as u16, bits, len))
}

/// How many symbols the encoder joins before it writes, given their mean length in 256ths of a
/// bit. It bets that they fit in 56 bits, and pays a mispredicted branch when they do not.
pub const fn group_size(mean_len: u32) -> usize {
    const BIT: u32 = 256;

    if mean_len <= 4 * BIT + BIT / 2 {
        8
    } else if mean_len <= 8 * BIT {
        6
    } else if mean_len <= 12 * BIT {
        4
    } else {
        2
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canonical::example;

    #[test]
    fn codewords_come_back_in_either_order() {
        let (words, _) = example::<4>(&[1, 0, 3, 2, 3]);
        for order in [BitOrder::Msb, BitOrder::Lsb] {
            let mut entries = [0; 5];
            fill(&words, order, &mut entries);
            assert_eq!(
                words.map(|word| codeword(&entries, order, word.symbol.into())),
                words.map(Some)
            );
            assert_eq!(codeword(&entries, order, 1), None);
        }
    }
}
