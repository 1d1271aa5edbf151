//! A checked pivot tree.

use super::{MAX_GROUPS, MAX_NODES, NO_RANK};
use crate::compat::Arrays;
use crate::{BuildError, ceil_log2};

/// The zeros after the symbols, which let 16 bytes be loaded from any of them.
const SYMBOL_PADDING: usize = 15;

/// A leaf of the tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group<'a> {
    /// The forks above it.
    pub depth: u8,
    /// Its symbols.
    pub symbols: &'a [u8],
}

impl Group<'_> {
    /// The width of an index into the group.
    pub fn index_bits(&self) -> u32 {
        ceil_log2(self.symbols.len())
    }
}

/// A node, in an array that lists a fork, then its left subtree, then its right.
///
/// A symbol's *rank* is its place when the groups are laid end to end from left to right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Node {
    /// Sends each symbol left or right.
    Fork {
        /// The lowest rank that goes right.
        split: u8,
        /// The groups to the left. The right child lies twice as many nodes on.
        left_groups: u8,
    },
    /// A leaf.
    Group {
        /// The rank of its first symbol.
        first: u8,
        /// The width of an index into it.
        index_bits: u8,
    },
}

impl Node {
    /// Whether it is a group of one symbol.
    #[inline(always)]
    pub const fn is_constant(self) -> bool {
        matches!(self, Self::Group { index_bits: 0, .. })
    }

    /// Whether `nodes` start with a fork of two such groups. Its plane reads as the indices of a group of two.
    #[inline(always)]
    pub const fn is_pair(nodes: &[Self]) -> bool {
        matches!(nodes, [Self::Fork { .. }, left, right, ..] if left.is_constant() && right.is_constant())
    }
}

/// The decoder's kernels, as the bits of a set.
#[derive(Debug)]
pub struct Kernels;

impl Kernels {
    /// Merges two children.
    pub const MERGE: u16 = 1 << 9;
    /// Merges a child with a left one of a single symbol.
    pub const MERGE_WITH: u16 = 1 << 10;
    /// All of them.
    pub const ALL: u16 = u16::MAX;

    /// Unpacks indices of `bits` bits.
    #[inline(always)]
    pub const fn unpack(bits: u8) -> u16 {
        1 << bits
    }

    /// The kernels that a tree needs.
    #[inline]
    pub fn of(nodes: &[Node]) -> u16 {
        let kernel = |(index, node): (usize, &Node)| match *node {
            _ if Node::is_pair(&nodes[index..]) => Self::unpack(1),
            Node::Fork { .. } if nodes[index + 1].is_constant() => Self::MERGE_WITH,
            Node::Fork { .. } => Self::MERGE,
            Node::Group { index_bits, .. } => Self::unpack(index_bits),
        };
        nodes.iter().enumerate().map(kernel).fold(0, |all, kernel| all | kernel)
    }
}

/// A complete tree of at most [`MAX_GROUPS`] groups.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tree {
    nodes: [Node; MAX_NODES],
    groups: usize,
    depths: [u8; MAX_GROUPS],
    /// The first rank of each group, then the number of symbols.
    starts: [u16; MAX_GROUPS + 1],
    symbols: [u8; 256 + SYMBOL_PADDING],
    ranks: [u8; 256],
}

impl Tree {
    /// The tree with no group, which encodes nothing.
    pub const EMPTY: Self = Self {
        nodes: [Node::Group { first: 0, index_bits: 0 }; MAX_NODES],
        groups: 0,
        depths: [0; MAX_GROUPS],
        starts: [0; MAX_GROUPS + 1],
        symbols: [0; 256 + SYMBOL_PADDING],
        ranks: [NO_RANK; 256],
    };

    /// The tree whose groups have these `depths`, from left to right. `group_of` gives each byte's
    /// group counting from 1, or 0 for none. Within a group, symbols ascend.
    pub fn new(depths: &[u8], group_of: &[u8; 256]) -> Result<Self, BuildError> {
        const WORD: usize = size_of::<u64>();

        let groups = depths.len();
        if groups == 0
            || groups > MAX_GROUPS
            || usize::from(group_of.iter().copied().fold(0, u8::max)) > groups
        {
            return Err(BuildError::BadTree);
        }
        let mut tree = Self { groups, ..Self::EMPTY };
        tree.depths[..groups].copy_from_slice(depths);
        // Most alphabets leave long stretches of bytes unused.
        let words = group_of.arrays::<WORD>().0;
        let is_used = |word: &[u8; WORD]| *word != [0; WORD];
        let start = WORD * words.iter().position(is_used).unwrap_or(0);
        let end = WORD * words.iter().rposition(is_used).map_or(0, |last| last + 1);
        let members = || (start..end).zip(&group_of[start..end]).filter(|(_, group)| **group != 0);
        for (_, &group) in members() {
            tree.starts[usize::from(group)] += 1;
        }
        for group in 1..=groups {
            if tree.starts[group] == 0 {
                return Err(BuildError::BadTree);
            }
            tree.starts[group] += tree.starts[group - 1];
        }
        let mut next = tree.starts;
        for (symbol, &group) in members() {
            let rank = &mut next[usize::from(group) - 1];
            tree.symbols[usize::from(*rank)] = symbol as u8;
            tree.ranks[symbol] = *rank as u8;
            *rank += 1;
        }
        if tree.link(0, 0, 0)? == groups { Ok(tree) } else { Err(BuildError::BadTree) }
    }

    /// The tree with these leaves from left to right, each a depth and its symbols.
    pub fn from_groups<'a>(
        groups: impl Iterator<Item = (u8, &'a [u8])>,
    ) -> Result<Self, BuildError> {
        let mut depths = [0; MAX_GROUPS];
        let mut group_of = [0; 256];
        let mut count = 0;
        for (depth, symbols) in groups {
            *depths.get_mut(count).ok_or(BuildError::BadTree)? = depth;
            count += 1;
            for &symbol in symbols {
                if core::mem::replace(&mut group_of[usize::from(symbol)], count as u8) != 0 {
                    return Err(BuildError::DuplicateSymbol { symbol: symbol.into() });
                }
            }
        }
        Self::new(&depths[..count], &group_of)
    }

    /// Writes the subtree at `node`, whose leftmost group is `group`. Returns the group after it.
    fn link(&mut self, node: usize, group: usize, depth: u8) -> Result<usize, BuildError> {
        if group == self.groups || node >= self.nodes.len() || self.depths[group] < depth {
            return Err(BuildError::BadTree);
        }
        if self.depths[group] == depth {
            let index_bits = self.group(group).index_bits() as u8;
            self.nodes[node] = Node::Group { first: self.starts[group] as u8, index_bits };
            return Ok(group + 1);
        }
        let right = self.link(node + 1, group, depth + 1)?;
        let left_groups = right - group;
        self.nodes[node] =
            Node::Fork { split: self.starts[right] as u8, left_groups: left_groups as u8 };
        self.link(node + 2 * left_groups, right, depth + 1)
    }

    fn group(&self, group: usize) -> Group<'_> {
        let ranks = usize::from(self.starts[group])..usize::from(self.starts[group + 1]);
        Group { depth: self.depths[group], symbols: &self.symbols[ranks] }
    }

    /// The groups, from left to right.
    pub fn groups(&self) -> impl ExactSizeIterator<Item = Group<'_>> {
        (0..self.groups).map(|group| self.group(group))
    }

    /// The nodes, the root first.
    pub fn nodes(&self) -> &[Node] {
        &self.nodes[..(2 * self.groups).saturating_sub(1)]
    }

    /// The symbol of each rank, then zeros.
    pub fn symbols(&self) -> &[u8; 256] {
        self.symbols.first_chunk().expect("there are more")
    }

    /// The symbol of each rank, then enough zeros to load 16 from any of them.
    pub fn padded_symbols(&self) -> &[u8] {
        &self.symbols[..self.used() + SYMBOL_PADDING]
    }

    /// The rank of each byte, or [`NO_RANK`].
    pub fn ranks(&self) -> &[u8; 256] {
        &self.ranks
    }

    /// The bits that bytes with these counts take, without padding. The counts add up to less than 2^58.
    #[inline]
    pub fn bits(&self, counts: &[u64; 256]) -> u64 {
        let of_group = |group: Group<'_>| {
            let mass: u64 = group.symbols.iter().map(|&symbol| counts[usize::from(symbol)]).sum();
            mass * u64::from(u32::from(group.depth) + group.index_bits())
        };
        self.groups().map(of_group).sum()
    }

    /// The number of symbols in all groups.
    pub fn used(&self) -> usize {
        self.starts[self.groups].into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tree(groups: &[(u8, &[u8])]) -> Result<Tree, BuildError> {
        Tree::from_groups(groups.iter().copied())
    }

    #[test]
    fn nodes_list_a_fork_before_its_subtrees() {
        let tree = tree(&[(2, b"ba"), (2, b"e"), (1, b"xyz")]).unwrap();
        let expected = [
            Node::Fork { split: 3, left_groups: 2 },
            Node::Fork { split: 2, left_groups: 1 },
            Node::Group { first: 0, index_bits: 1 },
            Node::Group { first: 2, index_bits: 0 },
            Node::Group { first: 3, index_bits: 2 },
        ];
        assert_eq!(tree.nodes(), expected);
        assert_eq!(tree.symbols()[..tree.used()], *b"abexyz");
        assert_eq!(tree.bits(&[1; 256]), 2 * 3 + 2 + 3 * 3);
    }

    #[test]
    fn depths_must_make_a_complete_tree() {
        for depths in [[1, 2, 3], [1, 1, 1], [2, 1, 2]] {
            let groups = [(depths[0], &b"a"[..]), (depths[1], b"b"), (depths[2], b"c")];
            assert_eq!(tree(&groups), Err(BuildError::BadTree), "{depths:?}");
        }
    }
}
