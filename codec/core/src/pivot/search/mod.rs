//! The search for the fastest tree that stays within a loss of size.
//!
//! Symbols are sorted by count and cut into groups. Fewer groups decode faster, and more give a smaller
//! size. For a given price of time in bits, [`beam`] finds the cheapest cuts. Bisection then finds the highest
//! price whose tree is small enough.
//!
//! **Stored data depends on every constant and every tie in this folder.** All its arithmetic is integer, so
//! that every machine finds the same tree.

mod beam;
mod coded;
mod costs;
mod cuts;
mod sorted;

pub use coded::{CODED_SIZE_LOSS, search_coded, search_coded_quickly};

use super::Tree;
use crate::BuildError;
use beam::Widths;
use costs::PRICES;
use cuts::{Best, Cuts};
use sorted::Sorted;

/// A loss of size is counted in hundredths of a percent, so this one doubles the size.
const WHOLE_LOSS: u32 = 10_000;

/// The loss of size allowed by default.
pub const DEFAULT_SIZE_LOSS: u32 = 100;

/// The loss of size that [`search_quickly`] allows.
const QUICK_SIZE_LOSS: u32 = 200;

/// The prices and widths that [`search_quickly`] tries in turn. The first nearly always fits.
const QUICK_TRIES: [(u64, Widths); 3] =
    [(32, Widths::COARSE), (8, Widths::COARSE), (2, Widths::FINE)];

/// The states that the beam keeps at each symbol, by [`Effort`].
const QUICK_BEAM: usize = 2;
const THOROUGH_BEAM: usize = 24;

/// How long to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For tables built at run time.
    Quick,
    /// For compiled tables.
    Thorough,
}

/// Finds a tree for the bytes with a count. On data with these counts, whole blocks come out at
/// most `size_loss` hundredths of a percent larger than with Huff0's code, if any tree
/// found does; otherwise the tree is the smallest found.
#[inline]
pub fn search(counts: &[u64], size_loss: u32, effort: Effort) -> Result<Tree, BuildError> {
    let sorted = Sorted::new(counts)?;
    let budget = with_loss(sorted.huffman_bits()?, size_loss);
    bisect(&sorted, budget, effort)?.tree(&sorted)
}

/// [`search`] with a loss of 2%, in a fraction of the time.
#[inline]
pub fn search_quickly(counts: &[u64]) -> Result<Tree, BuildError> {
    let sorted = Sorted::new(counts)?;
    let mut best = Best::within(with_loss(sorted.huffman_bits()?, QUICK_SIZE_LOSS));
    for (price, widths) in QUICK_TRIES {
        let mut fits = false;
        beam::run::<1>(&sorted, price, Some(widths), &mut |cuts| fits |= best.offer(cuts));
        if fits {
            return best.found()?.tree(&sorted);
        }
    }
    best.offer(bisect(&sorted, best.budget, Effort::Quick)?);
    best.found()?.tree(&sorted)
}

/// The best grouping at the prices on the way to the highest that fits `budget`.
#[inline]
fn bisect(sorted: &Sorted, budget: u64, effort: Effort) -> Result<Cuts, BuildError> {
    let mut best = Best::within(budget);
    let mut untried = 0..PRICES.len();
    while !untried.is_empty() {
        let middle = untried.start.midpoint(untried.end - 1);
        let mut fits = false;
        let found = &mut |cuts| fits |= best.offer(cuts);
        match effort {
            Effort::Quick => beam::run::<QUICK_BEAM>(sorted, PRICES[middle], None, found),
            Effort::Thorough => beam::run::<THOROUGH_BEAM>(sorted, PRICES[middle], None, found),
        }
        untried = if fits { middle + 1..untried.end } else { untried.start..middle };
    }
    best.found()
}

#[inline]
fn with_loss(bits: u64, size_loss: u32) -> u64 {
    bits * u64::from(WHOLE_LOSS + size_loss.min(WHOLE_LOSS)) / u64::from(WHOLE_LOSS)
}

#[cfg(test)]
mod tests {
    extern crate std;

    use super::*;
    use std::vec::Vec;

    /// Each group's depth and number of symbols.
    fn shape(tree: &Tree) -> Vec<(u8, usize)> {
        tree.groups().map(|group| (group.depth, group.symbols.len())).collect()
    }

    #[test]
    fn even_counts_need_no_fork() {
        assert_eq!(
            shape(&search(&[7; 16], DEFAULT_SIZE_LOSS, Effort::Thorough).unwrap()),
            [(0, 16)]
        );
    }

    #[test]
    fn a_larger_loss_buys_fewer_groups() {
        let counts = [64, 16, 16, 8, 8, 8, 8];
        assert_eq!(shape(&search(&counts, 0, Effort::Thorough).unwrap()), [(1, 1), (2, 2), (2, 4)]);
        assert!(search(&counts, 5000, Effort::Thorough).unwrap().groups().len() < 3);
    }

    #[test]
    fn only_a_lopsided_fork_is_coded() {
        let odds = |counts| search_coded(counts, CODED_SIZE_LOSS, Effort::Quick).unwrap().1;
        assert_eq!(odds(&[15, 1]).list(), [4096 / 16]);
        assert_eq!(odds(&[8, 8]).list(), []);
    }
}
