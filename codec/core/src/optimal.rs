//! Optimal length-limited code lengths, by Larmore and Hirschberg's package-merge.
//!
//! Stored data depends on how ties fall, so these rules are part of the format: of two symbols
//! with equal counts the lower never gets the longer code, and a symbol goes before a package of
//! equal weight.

use crate::{BuildError, MAX_CODE_LEN, MAX_SYMBOLS, ceil_log2};

/// Working memory for one used symbol.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cell {
    /// The count above the complement of the symbol, so that one comparison sorts by both.
    leaf: u128,
    /// This cell's package in the list being merged and in the next; they swap roles.
    package: [u128; 2],
    /// For each level, two bits: how many of this cell's two list items are leaves.
    leaves: u64,
}

/// Whether the codeword of all ones may be assigned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AllOnes {
    /// The code is complete.
    Assigned,
    /// It stays free, so that padding with ones never reads as a symbol.
    Free,
}

const SYMBOL_BITS: u32 = 16;

/// Gives every symbol a count, so small for the unseen ones that they sway nothing else.
pub fn keep_unseen(counts: &mut [u64]) {
    let largest = counts.iter().copied().max().unwrap_or(0);
    let shift = largest.leading_zeros().min(20);
    for count in counts {
        *count = (*count << shift).max(1);
    }
}

/// Writes the lengths of a cheapest code with none above `max_len`. A lone symbol gets one bit.
///
/// `lengths` and `work` must be as long as `counts`.
pub fn lengths(
    counts: &[u64],
    max_len: u32,
    all_ones: AllOnes,
    lengths: &mut [u8],
    work: &mut [Cell],
) -> Result<(), BuildError> {
    if counts.len() > MAX_SYMBOLS {
        return Err(BuildError::AlphabetTooLarge { limit: MAX_SYMBOLS });
    }
    if max_len > MAX_CODE_LEN {
        return Err(BuildError::CodeTooLong { len: max_len, limit: MAX_CODE_LEN });
    }
    let mut used = 0;
    for (symbol, &count) in counts.iter().enumerate().filter(|(_, count)| **count != 0) {
        work[used].leaf = u128::from(count) << SYMBOL_BITS | u128::from(!(symbol as u16));
        work[used].leaves = 0;
        used += 1;
    }
    if used == 0 {
        return Err(BuildError::NoSymbols);
    }
    // The free codeword belongs to a phantom of count zero, which sorts before every cell.
    let phantoms = usize::from(all_ones == AllOnes::Free || used == 1);
    let symbols = used + phantoms;
    let least = ceil_log2(symbols);
    if max_len < least {
        return Err(BuildError::LimitTooSmall { symbols, least });
    }
    let work = &mut work[..used];
    work.sort_unstable_by_key(|cell| cell.leaf);

    let mut list = List { phantoms, packages: 0, settled: 0 };
    for level in 0..max_len {
        list.merge(work, level);
    }

    // The cheapest `symbols - 1` pairs of the top list are the solution. Each leaf among them
    // gains a bit, and each package stands for one pair of the list below.
    lengths.fill(0);
    let (mut pairs, mut longer) = (symbols - 1, used);
    for len in 0..=max_len {
        let level = max_len.saturating_sub(len + 1);
        let leaves = work[..pairs].iter().map(|cell| cell.leaves_at(level)).sum::<usize>();
        let gaining = leaves.saturating_sub(phantoms);
        for cell in &work[gaining..longer] {
            lengths[usize::from(!(cell.leaf as u16))] = len as u8;
        }
        (pairs, longer) = (2 * pairs - leaves, gaining);
    }
    Ok(())
}

impl Cell {
    fn leaves_at(&self, level: u32) -> usize {
        (self.leaves >> (2 * level) & 3) as usize
    }
}

/// The packages of the last level.
struct List {
    phantoms: usize,
    packages: usize,
    /// How many of them, from the first, the level before had too.
    settled: usize,
}

impl List {
    /// Merges the leaves with the packages, and pairs the result off into the next packages.
    fn merge(&mut self, work: &mut [Cell], level: u32) {
        let (old, new) = (level as usize & 1, !level as usize & 1);
        let pairs = (work.len() + self.phantoms + self.packages) / 2;

        // Until it has used the settled packages up, this merge would repeat the last one.
        let (mut first, mut package) = (0, 0);
        while first < self.packages && package + 2 < self.settled {
            package += 2 - work[first].leaves_at(level);
            work[first].package[new] = work[first].package[old];
            first += 1;
        }
        let mut leaf = (2 * first - package).saturating_sub(self.phantoms);

        for pair in first..pairs {
            let taken = if pair == 0 { self.phantoms as u64 } else { 0 };
            let (mut weight, mut leaves) = (0, taken);
            for _ in taken..2 {
                let next_leaf = work.get(leaf).map_or(u128::MAX, |cell| cell.leaf >> SYMBOL_BITS);
                let next_package =
                    if package < self.packages { work[package].package[old] } else { u128::MAX };
                if next_leaf <= next_package {
                    (weight, leaves, leaf) = (weight + next_leaf, leaves + 1, leaf + 1);
                } else {
                    (weight, package) = (weight + next_package, package + 1);
                }
            }
            let cell = &mut work[pair];
            cell.package[new] = weight;
            // Later levels inherit it, until one says otherwise.
            let later = u64::MAX << (2 * level);
            cell.leaves = cell.leaves & !later | (leaves * (u64::MAX / 3)) & later;
        }
        let same = work[first..self.packages]
            .iter()
            .take_while(|cell| cell.package[old] == cell.package[new]);
        (self.settled, self.packages) = (first + same.count(), pairs);
    }
}
