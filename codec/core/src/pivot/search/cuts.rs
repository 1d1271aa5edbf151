//! A finished grouping, and the best of several.

use super::costs::Cost;
use super::sorted::Sorted;
use crate::pivot::{MAX_GROUPS, Odds, Tree};
use crate::{BuildError, ceil_log2};
use core::ops::Range;

/// Where the sorted symbols are cut, and how deep each group lies.
#[derive(Clone, Copy)]
pub(super) struct Cuts {
    pub(super) groups: usize,
    /// Each group's first place, then the end of the last.
    pub(super) starts: [u16; MAX_GROUPS + 1],
    pub(super) depths: [u8; MAX_GROUPS],
    pub(super) odds: Odds,
    pub(super) cost: Cost,
}

/// Groups that Huffman's algorithm has joined. They sort by their mass.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Subtree {
    mass: u64,
    /// A bit for each group.
    members: u32,
}

impl Cuts {
    pub(super) const EMPTY: Self = Self {
        groups: 0,
        starts: [0; MAX_GROUPS + 1],
        depths: [0; MAX_GROUPS],
        odds: Odds::NONE,
        cost: Cost { bits: 0, time: 0 },
    };

    /// Gives the groups their Huffman depths, which use up any code space that the beam left over.
    pub(super) fn new(sorted: &Sorted, groups: usize, starts: [u16; MAX_GROUPS + 1]) -> Self {
        let mut cuts = Self { groups, starts, ..Self::EMPTY };
        let mut subtrees = [Subtree::default(); MAX_GROUPS];
        for (group, subtree) in subtrees[..groups].iter_mut().enumerate() {
            let places = cuts.places(group);
            *subtree = Subtree { mass: sorted.mass(places.clone()), members: 1 << group };
            cuts.cost += sorted.group_cost(subtree.mass, ceil_log2(places.len()));
        }
        for last in (1..groups).rev() {
            subtrees[..=last].sort_unstable_by(|a, b| b.cmp(a));
            let lightest = subtrees[last];
            let joined = &mut subtrees[last - 1];
            joined.mass += lightest.mass;
            joined.members |= lightest.members;
            for (group, depth) in cuts.depths[..groups].iter_mut().enumerate() {
                *depth += (joined.members >> group & 1) as u8;
            }
            cuts.cost += Cost::of_fork(joined.mass);
        }
        cuts
    }

    #[inline]
    fn places(&self, group: usize) -> Range<usize> {
        self.starts[group].into()..self.starts[group + 1].into()
    }

    /// Each group's depth and places, from left to right, which is from shallow to deep.
    pub(super) fn leaves(&self) -> impl Iterator<Item = (u8, Range<usize>)> {
        let mut order: [usize; MAX_GROUPS] = core::array::from_fn(|group| group);
        order[..self.groups].sort_unstable_by_key(|&group| (self.depths[group], group));
        order.into_iter().take(self.groups).map(|group| (self.depths[group], self.places(group)))
    }

    #[inline]
    pub(super) fn tree(&self, sorted: &Sorted) -> Result<Tree, BuildError> {
        Tree::from_groups(self.leaves().map(|(depth, places)| (depth, &sorted.symbols[places])))
    }
}

/// The fastest grouping so far that is within the budget, or else the smallest.
pub(super) struct Best {
    /// In bits.
    pub(super) budget: u64,
    cuts: Option<Cuts>,
}

impl Best {
    #[inline]
    pub(super) fn within(budget: u64) -> Self {
        Self { budget, cuts: None }
    }

    /// Returns whether `cuts` is within the budget.
    #[inline]
    pub(super) fn offer(&mut self, cuts: Cuts) -> bool {
        let rank = |Cost { bits, time }| (bits.max(self.budget), time, bits);
        if self.cuts.as_ref().is_none_or(|best| rank(cuts.cost) < rank(best.cost)) {
            self.cuts = Some(cuts);
        }
        cuts.cost.bits <= self.budget
    }

    /// Whether some grouping within the budget takes no more than `time`.
    #[inline]
    pub(super) fn has_one_as_fast(&self, time: u64) -> bool {
        self.cuts.is_some_and(|cuts| cuts.cost.bits <= self.budget && cuts.cost.time <= time)
    }

    #[inline]
    pub(super) fn found(&self) -> Result<Cuts, BuildError> {
        self.cuts.ok_or(BuildError::BadTree)
    }
}
