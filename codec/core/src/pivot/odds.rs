//! The coded forks of `pivot_fse`. A byte of a fork's plane is eight of its bits, so one number gives its
//! whole FSE table. Stored data depends on this arithmetic, and `docs/formats/pivot_fse.md` states it.
//!
//! With odds of 256 in 4096, one bit in 16 is a one:
//!
//! ```text
//! ones in a byte     0       1       2        3         4 or more
//! such bytes         1       8       28       56        163
//! chance of each     0.597   0.040   0.0027   0.00018   less
//! cells of each      1,207   80      5        1         none: they follow the escape
//! ```

use super::{MAX_GROUPS, Node, Tree};
use crate::BuildError;

/// The most forks that are coded.
pub const MAX_CODED_FORKS: usize = 4;

/// The accuracy log of every fork's table. It is the same for all, since they share their states.
pub const PLANE_ACCURACY_LOG: u32 = 11;

/// The cells of a fork's table.
pub const PLANE_CELLS: usize = 1 << PLANE_ACCURACY_LOG;

const CERTAIN: u16 = Odds::CERTAIN;

/// The fraction bits of a byte's chance.
const CHANCE_BITS: u32 = 48;

/// The chance of what is certain.
const WHOLE: u64 = 1 << CHANCE_BITS;

/// The least chance of a byte that has a cell: a quarter of a cell's. Below that, a cell would cost the other
/// bytes more than an escape costs this one.
const LEAST_KEPT: u64 = WHOLE / (4 * PLANE_CELLS as u64);

/// For each fork, the root first, its chance of going right in 4096ths; 0 if it is not coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Odds(pub(super) [u16; MAX_GROUPS - 1]);

impl Odds {
    /// The odds of a fork that always goes right.
    pub const CERTAIN: u16 = 4096;

    /// No fork is coded.
    pub const NONE: Self = Self([0; MAX_GROUPS - 1]);

    /// Checks `list` against `tree`. Forks beyond it are not coded.
    #[inline]
    pub fn new(tree: &Tree, list: &[u16]) -> Result<Self, BuildError> {
        if list.len() >= tree.groups().len()
            || list.iter().any(|&odds| odds >= CERTAIN)
            || list.iter().filter(|&&odds| odds != 0).count() > MAX_CODED_FORKS
        {
            return Err(BuildError::BadOdds);
        }
        let mut odds = Self::NONE;
        odds.0[..list.len()].copy_from_slice(list);
        Ok(odds)
    }

    /// The odds of the forks up to the last one that is coded.
    #[inline]
    pub fn list(&self) -> &[u16] {
        &self.0[..self.0.iter().rposition(|&odds| odds != 0).map_or(0, |last| last + 1)]
    }

    /// The coded forks of `tree`, in order.
    #[inline]
    pub fn forks<'a>(&'a self, tree: &'a Tree) -> impl Iterator<Item = CodedFork> + 'a {
        let forks = (0..).zip(tree.nodes()).filter(|(_, node)| matches!(node, Node::Fork { .. }));
        forks
            .zip(self.0)
            .filter(|&(_, odds)| odds != 0)
            .map(|((node, _), odds)| CodedFork::new(node, odds))
    }
}

/// A fork whose plane is coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodedFork {
    /// Its place among the nodes.
    pub node: u8,
    /// Its chance of going right.
    pub odds: u16,
    /// A byte that differs from [`usual`](Self::usual) in this many bits or more is escaped.
    pub escapes_from: u8,
}

impl CodedFork {
    /// `odds` is from 1 to 4095.
    #[inline]
    pub const fn new(node: u8, odds: u16) -> Self {
        let mut fork = Self { node, odds, escapes_from: 1 };
        while fork.escapes_from < u8::BITS as u8
            && fork.chance(fork.escapes_from as u32) >= LEAST_KEPT
        {
            fork.escapes_from += 1;
        }
        fork
    }

    /// The likeliest byte. Its complement is the escape.
    #[inline(always)]
    pub const fn usual(self) -> u8 {
        if self.odds <= CERTAIN / 2 { 0 } else { u8::MAX }
    }

    /// The chance of a byte that differs from the usual one in the given number of bits, out of [`WHOLE`].
    #[inline]
    const fn chance(self, unusual_bits: u32) -> u64 {
        /// Eight odds multiplied have this many fraction bits.
        const PRODUCT_BITS: u32 = u8::BITS * CERTAIN.ilog2();

        let rare = if self.usual() == 0 { self.odds } else { CERTAIN - self.odds } as u128;
        let common = CERTAIN as u128 - rare;
        let product = rare.pow(unusual_bits) * common.pow(u8::BITS - unusual_bits);
        (product >> (PRODUCT_BITS - CHANCE_BITS)) as u64
    }

    /// The weights of its table. From the rarest byte up, each takes its share of the cells that are left.
    #[inline]
    pub fn weights(self) -> [i32; 256] {
        let differing =
            |bits| (0..=u8::MAX).filter(move |byte| (byte ^ self.usual()).count_ones() == bits);
        let kept =
            || (0..self.escapes_from.into()).rev().map(|bits| (differing(bits), self.chance(bits)));
        let kept_chance: u64 = kept().map(|(bytes, chance)| bytes.count() as u64 * chance).sum();
        let escape = (differing(u8::BITS), WHOLE - kept_chance);

        let mut weights = [0; 256];
        let mut cells_left = PLANE_CELLS as u64;
        let mut chance_left = WHOLE;
        for (bytes, chance) in [escape].into_iter().chain(kept()) {
            for byte in bytes {
                let is_below_one_cell = cells_left * chance < chance_left;
                let rounded = (cells_left * chance + chance_left / 2) / chance_left;
                let weight = if is_below_one_cell { -1 } else { rounded as i32 };
                weights[usize::from(byte)] = weight;
                cells_left -= u64::from(weight.unsigned_abs());
                chance_left -= chance;
            }
        }
        weights
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_above() {
        let weights = CodedFork::new(0, 256).weights();
        assert_eq!([0b0, 0b1, 0b11, 0b111, 0b1111].map(|byte| weights[byte]), [1207, 80, 5, -1, 0]);
    }
}
