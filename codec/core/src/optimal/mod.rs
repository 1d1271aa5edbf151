//! Optimal length-limited code lengths, by Larmore and Hirschberg's package-merge.
//!
//! Stored data depends on how ties fall, so these rules are part of the format: of two symbols
//! with equal counts the lower never gets the longer code, and a symbol goes before a package of
//! equal weight.
//!
//! List 0 is the *leaves*, by rising count. Each further list merges them with *packages*: the sums of
//! the pairs of the list before. The cheapest `symbols - 1` pairs of the last list are the solution.
//! Each leaf among them gains a bit, and each package stands for one pair of the list before.
//!
//! With the counts 1, 1, 4, 9 and at most three bits, and with packages in brackets:
//!
//! ```text
//! list 0    1  1  4  9
//! list 1    1  1  [2]  4  9  [13]
//! list 2    1  1  [2]  4  [6]  9  [22]      The first six give each leaf a bit, and name the first four
//!                                           of list 1, which name the first two of list 0: 3, 3, 2, 1.
//! ```

mod eager;
mod lazy;

use crate::{BuildError, MAX_CODE_LEN, MAX_SYMBOLS, ceil_log2};

/// Whether the codeword of all ones may be assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AllOnes {
    /// The code is complete.
    Assigned,
    /// It stays free, so that padding with ones never reads as a symbol.
    Free,
}

/// For each length from 1 up, how many leaves get at least that length. They are the lightest.
type Reach = [u32; MAX_CODE_LEN as usize];

/// A count that was seen outweighs one that was not by this power of two.
const UNSEEN_SHIFT: u32 = 20;

/// Gives every symbol a count, so small for the unseen ones that they sway nothing else.
pub fn keep_unseen(counts: &mut [u64]) {
    let largest = counts.iter().copied().max().unwrap_or(0);
    let shift = largest.leading_zeros().min(UNSEEN_SHIFT);
    for count in counts {
        *count = (*count << shift).max(1);
    }
}

/// Writes the lengths of a cheapest code with none above `max_len`. A lone symbol gets one bit.
///
/// `lengths` and `order`, which is scratch space, must be as long as `counts`.
pub fn lengths(
    counts: &[u64],
    max_len: u32,
    all_ones: AllOnes,
    lengths: &mut [u8],
    order: &mut [u16],
) -> Result<(), BuildError> {
    if counts.len() > MAX_SYMBOLS {
        return Err(BuildError::AlphabetTooLarge { limit: MAX_SYMBOLS });
    }
    if max_len > MAX_CODE_LEN {
        return Err(BuildError::CodeTooLong { len: max_len, limit: MAX_CODE_LEN });
    }
    let mut used = 0;
    let mut count_bits = 0;
    for (symbol, &count) in counts.iter().enumerate() {
        order[used] = symbol as u16;
        used += usize::from(count != 0);
        count_bits |= count;
    }
    if used == 0 {
        return Err(BuildError::NoSymbols);
    }
    // The free codeword belongs to a phantom of count zero, which is the first leaf.
    let phantoms = usize::from(all_ones == AllOnes::Free || used == 1);
    let symbols = used + phantoms;
    let least = ceil_log2(symbols);
    if max_len < least {
        return Err(BuildError::LimitTooSmall { symbols, least });
    }

    let order = &mut order[..used];
    let solve = if eager::holds(symbols, count_bits, max_len) { eager::solve } else { lazy::solve };
    let reach = solve(counts, order, phantoms, max_len as usize);
    lengths.fill(0);
    let mut longer = 0;
    for len in (1..=max_len as usize).rev() {
        let end = (reach[len - 1] as usize).saturating_sub(phantoms);
        order[longer..end].iter().for_each(|&symbol| lengths[usize::from(symbol)] = len as u8);
        longer = end;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solve<const N: usize>(counts: [u64; N], max_len: u32, all_ones: AllOnes) -> [u8; N] {
        let mut found = [0; N];
        lengths(&counts, max_len, all_ones, &mut found, &mut [0; N]).unwrap();
        found
    }

    #[test]
    fn the_example_above_and_its_variants() {
        assert_eq!(solve([1, 1, 4, 9], 3, AllOnes::Assigned), [3, 3, 2, 1]);
        assert_eq!(solve([1, 1, 4, 9], 2, AllOnes::Assigned), [2; 4]);
        assert_eq!(solve([1, 1, 4, 9], 4, AllOnes::Free), [3, 4, 2, 1]);
    }

    /// Counts this large go to the lazy solver.
    #[test]
    fn both_solvers_agree() {
        let mut rng = fastrand::Rng::with_seed(1);
        for max_len in (5..12).cycle().take(700) {
            let counts: [u64; 30] =
                core::array::from_fn(|_| 1 + (rng.u64(..1 << 12) >> rng.u32(..12)));
            let huge = counts.map(|count| count << 50);
            assert_eq!(
                solve(counts, max_len, AllOnes::Assigned),
                solve(huge, max_len, AllOnes::Assigned)
            );
        }
    }
}
