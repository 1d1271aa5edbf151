//! The code of the pivot layout: a small tree whose leaves are groups of symbols.
//!
//! A symbol's code is the path to its group, then its index in the group.

mod search;
mod tree;

pub use search::{DEFAULT_SIZE_LOSS, Effort, search};
pub use tree::{Group, Kernels, Node, Tree};

/// The most groups in a tree.
pub const MAX_GROUPS: usize = 32;

/// The most nodes in a tree.
pub const MAX_NODES: usize = 2 * MAX_GROUPS - 1;

/// The symbols in a block.
pub const BLOCK: usize = 1 << 14;

/// The rank of a byte that is in no group, when there is such a byte.
pub const NO_RANK: u8 = u8::MAX;
