//! The coded forks of `pivot_fse`. A byte of a fork's plane is eight of its bits, so one number gives its
//! whole FSE table. Stored data depends on this arithmetic.

use super::{MAX_GROUPS, Node, Tree};
use crate::BuildError;

/// The most forks that are coded.
pub const MAX_CODED_FORKS: usize = 4;

/// That of every fork's table, since they share their states.
pub const PLANE_ACCURACY_LOG: u32 = 11;

/// The cells of a fork's table.
pub const PLANE_CELLS: usize = 1 << PLANE_ACCURACY_LOG;

const CERTAIN: u16 = Odds::CERTAIN;

/// For each fork, the root first, its chance of going right in 4096ths; 0 if it is not coded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Odds(pub(super) [u16; MAX_GROUPS - 1]);

impl Odds {
    /// What they are out of.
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

    /// Up to the last coded fork.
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
        // Below a quarter of a cell, a cell would cost the other bytes more than an escape costs this one.
        while fork.escapes_from < 8
            && fork.chance(fork.escapes_from as u32) >= (1 << 48) / (4 * PLANE_CELLS as u64)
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

    /// Of one byte with so many unusual bits, out of 2^48.
    #[inline]
    const fn chance(self, unusual: u32) -> u64 {
        let rare = if self.usual() == 0 { self.odds } else { CERTAIN - self.odds } as u128;
        ((rare.pow(unusual) * (CERTAIN as u128 - rare).pow(8 - unusual)) >> 48) as u64
    }

    /// Its table's weights. From the rarest byte up, each takes its share of the cells that are left.
    #[inline]
    pub fn weights(self) -> [i32; 256] {
        let differing =
            |bits| (0..=u8::MAX).filter(move |byte| (byte ^ self.usual()).count_ones() == bits);
        let kept =
            || (0..self.escapes_from.into()).rev().map(|bits| (differing(bits), self.chance(bits)));
        let escaped =
            (1 << 48) - kept().map(|(bytes, chance)| bytes.count() as u64 * chance).sum::<u64>();
        let mut weights = [0; 256];
        let mut cells = PLANE_CELLS as u64;
        let mut rest = 1 << 48;
        for (bytes, chance) in [(differing(8), escaped)].into_iter().chain(kept()) {
            for byte in bytes {
                let is_below_one = cells * chance < rest;
                let weight =
                    if is_below_one { -1 } else { ((cells * chance + rest / 2) / rest) as i32 };
                weights[usize::from(byte)] = weight;
                cells -= u64::from(weight.unsigned_abs());
                rest -= chance;
            }
        }
        weights
    }
}
