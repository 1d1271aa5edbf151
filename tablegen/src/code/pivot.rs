//! Pivot trees.

use super::{check_alphabet, explain, keeps_unseen, prefix};
use crate::error::Result;
use crate::spec::{Groups, Layout, Source, TableSpec};
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::canonical::Census;
use hufftab_core::pivot::{
    self, CODED_SIZE_LOSS, CodedFork, DEFAULT_SIZE_LOSS, Effort, Node, Odds, Tree,
};

/// A pivot tree, and what becomes of the bytes outside it.
#[derive(Clone, Debug)]
pub struct PivotCode {
    /// `pivot` or `pivot_fse`.
    pub layout: Layout,
    /// The tree.
    pub tree: Tree,
    /// Which forks are coded, and how.
    pub odds: Odds,
    /// Whether blocks list the bytes that are in no group.
    pub lists_rare: bool,
}

impl PivotCode {
    pub(super) fn derive(spec: &TableSpec, counts: Option<&[u64]>) -> Result<Self> {
        let layout = spec.layout_or_default();
        let explained = |error| explain(spec, error);
        let size_loss = spec.options.size_loss.map(|percent| (percent * 100.0).round() as u32);
        let search = |counts: &[u64]| match layout == Layout::PivotFse {
            true => {
                pivot::search_coded(counts, size_loss.unwrap_or(CODED_SIZE_LOSS), Effort::Thorough)
            }
            false => {
                pivot::search(counts, size_loss.unwrap_or(DEFAULT_SIZE_LOSS), Effort::Thorough)
                    .map(|tree| (tree, Odds::NONE))
            }
        };
        let found = match (&spec.source, counts) {
            (Source::Groups(groups), _) => Tree::from_groups(leaves(groups)).and_then(|tree| {
                Odds::new(&tree, spec.options.odds.as_deref().unwrap_or_default())
                    .map(|odds| (tree, odds))
            }),
            (_, Some(counts)) => {
                check_alphabet(spec, counts)?;
                search(counts)
            }
            (_, None) => {
                // A code stands for the distribution that it is ideal for.
                let lengths = prefix::lengths(spec, None)?;
                Census::of(&lengths, MAX_CODE_LEN)
                    .and_then(|census| census.require_complete_or_lone())
                    .map_err(explained)?;
                let counts: Vec<u64> =
                    lengths.iter().map(|&len| if len == 0 { 0 } else { 1 << (32 - len) }).collect();
                search(&counts)
            }
        };
        let (tree, odds) = found.map_err(explained)?;
        Ok(Self { layout, lists_rare: keeps_unseen(spec) && tree.used() < 256, tree, odds })
    }

    /// The coded forks, in order.
    #[must_use]
    pub fn coded_forks(&self) -> Vec<CodedFork> {
        self.odds.forks(&self.tree).collect()
    }

    /// For each group, what its forks cost a symbol, leaving out FSE's own small loss.
    #[must_use]
    pub fn path_bits(&self) -> Vec<f64> {
        let mut pending = vec![0.0];
        let mut odds = self.odds.list().iter();
        let mut groups = Vec::new();
        for node in self.tree.nodes() {
            let above = pending.pop().unwrap_or_default();
            if let Node::Group { .. } = node {
                groups.push(above);
                continue;
            }
            let right = odds
                .next()
                .filter(|&&odds| odds != 0)
                .map_or(0.5, |&odds| f64::from(odds) / f64::from(Odds::CERTAIN));
            pending.extend([right, 1.0 - right].map(|chance: f64| above - chance.log2()));
        }
        groups
    }
}

/// Each leaf's depth and symbols, from left to right.
fn leaves(root: &Groups) -> impl Iterator<Item = (u8, &[u8])> {
    let mut pending = vec![(0u8, root)];
    std::iter::from_fn(move || {
        loop {
            match pending.pop()? {
                (depth, Groups::Leaf(symbols)) => return Some((depth, &symbols[..])),
                (depth, Groups::Fork(left, right)) => {
                    pending.extend([right, left].map(|child| (depth.saturating_add(1), &**child)))
                }
            }
        }
    })
}
