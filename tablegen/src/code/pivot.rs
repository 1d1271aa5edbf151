//! Pivot trees.

use super::{check_alphabet, explain, keeps_unseen, prefix};
use crate::error::Result;
use crate::spec::{Groups, Source, TableSpec};
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::canonical::Census;
use hufftab_core::pivot::{self, DEFAULT_SIZE_LOSS, Effort, Tree};

/// A pivot tree, and what becomes of the bytes outside it.
#[derive(Clone, Debug)]
pub struct PivotCode {
    /// The tree.
    pub tree: Tree,
    /// Whether blocks list the bytes that are in no group.
    pub lists_rare: bool,
}

impl PivotCode {
    pub(super) fn derive(spec: &TableSpec, counts: Option<&[u64]>) -> Result<Self> {
        let explained = |error| explain(spec, error);
        let size_loss = spec
            .options
            .size_loss
            .map_or(DEFAULT_SIZE_LOSS, |percent| (percent * 100.0).round() as u32);
        let tree = match (&spec.source, counts) {
            (Source::Groups(groups), _) => Tree::from_groups(leaves(groups)),
            (_, Some(counts)) => {
                check_alphabet(spec, counts)?;
                pivot::search(counts, size_loss, Effort::Thorough)
            }
            (_, None) => {
                // A code stands for the distribution that it is ideal for.
                let lengths = prefix::lengths(spec, None)?;
                Census::of(&lengths, MAX_CODE_LEN)
                    .and_then(|census| census.require_complete_or_lone())
                    .map_err(explained)?;
                let counts: Vec<u64> =
                    lengths.iter().map(|&len| if len == 0 { 0 } else { 1 << (32 - len) }).collect();
                pivot::search(&counts, size_loss, Effort::Thorough)
            }
        };
        let tree = tree.map_err(explained)?;
        Ok(Self { lists_rare: keeps_unseen(spec) && tree.used() < 256, tree })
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
