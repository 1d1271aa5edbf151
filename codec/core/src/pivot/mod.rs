//! The code of the pivot layout: a small tree whose leaves are groups of symbols.
//!
//! A symbol's code is the path to its group, then its index in the group.

mod odds;
mod search;
mod tree;

pub use odds::{CodedFork, MAX_CODED_FORKS, Odds, PLANE_ACCURACY_LOG, PLANE_CELLS};
pub use search::{
    CODED_SIZE_LOSS, DEFAULT_SIZE_LOSS, Effort, search, search_coded, search_coded_quickly,
    search_quickly,
};
pub use tree::{Group, Kernels, Node, Tree};

/// The most groups in a tree.
pub const MAX_GROUPS: usize = 32;

/// The most nodes in a tree.
pub const MAX_NODES: usize = 2 * MAX_GROUPS - 1;

/// The symbols in a block.
pub const BLOCK: usize = 1 << 14;

/// The rank of a byte that is in no group, when there is such a byte.
pub const NO_RANK: u8 = u8::MAX;
