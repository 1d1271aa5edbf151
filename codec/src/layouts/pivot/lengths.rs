//! The lengths of encoded messages, found without encoding them.

use super::chunk::stored_len;
use super::{PivotEncoder, rare};
use crate::EncodeError;
use core::ops::Range;
use hufftab_core::pivot::{BLOCK, NO_RANK, Node};

impl<const KERNELS: u16> PivotEncoder<'_, KERNELS> {
    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(&self, symbols: usize) -> usize {
        self.max_len_in_blocks(symbols, BLOCK)
    }

    #[inline]
    pub(crate) fn max_len_in_blocks(&self, symbols: usize, block: usize) -> usize {
        let Extent { longest, planes } = Extent::of(self.nodes);
        let listed = if self.lists_rare { 8 * rare::MAX_COST as u32 } else { 0 };
        // Each plane of each block may be padded by most of a byte, and the list ends in one.
        let padding = symbols.div_ceil(block).saturating_mul(planes + 1);
        crate::bits::bytes_for(symbols, longest + listed).saturating_add(padding)
    }

    /// See [`Encode::encoded_len`](crate::Encode::encoded_len).
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn encoded_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
        let is_rare = |byte: u8| !self.is_full && self.ranks[usize::from(byte)] == NO_RANK;
        src.chunks(BLOCK).try_fold(0usize, |total, block| {
            let mut counts = [0; 256];
            let mut by_rank = [0; 256];
            let mut rare = 0;
            hufftab_core::count_bytes(block, &mut counts);
            for ((byte, count), &rank) in (0..=u8::MAX).zip(counts).zip(self.ranks) {
                let rank = if is_rare(byte) {
                    rare += count;
                    0
                } else {
                    rank
                };
                by_rank[usize::from(rank)] += count as usize;
            }
            let mut places =
                block.iter().enumerate().filter(|(_, byte)| rare != 0 && is_rare(**byte));
            let list = match self.lists_rare {
                true => rare::list_len(places.map(|(place, _)| place)),
                false => {
                    places.next().map_or(Ok(0), |(_, &byte)| Err(EncodeError::unknown(byte)))?
                }
            };
            total
                .checked_add(list + node_len(self.nodes, &by_rank, 0..256))
                .ok_or(EncodeError::InputTooLarge)
        })
    }
}

/// The nodes of a fork's two subtrees, given those of its own.
#[inline]
fn subtrees(nodes: &[Node], left_groups: u8) -> (&[Node], &[Node]) {
    nodes[1..].split_at((2 * usize::from(left_groups)).wrapping_sub(1))
}

/// The bytes of the subtree that holds `ranks`.
#[inline]
fn node_len(nodes: &[Node], by_rank: &[usize; 256], ranks: Range<usize>) -> usize {
    let len = by_rank[ranks.clone()].iter().sum();
    match nodes[0] {
        Node::Fork { split, left_groups } => {
            let (left, right) = subtrees(nodes, left_groups);
            stored_len(len, 1)
                + node_len(left, by_rank, ranks.start..split.into())
                + node_len(right, by_rank, split.into()..ranks.end)
        }
        Node::Group { index_bits, .. } => stored_len(len, index_bits.into()),
    }
}

/// What bounds the size of a tree's blocks.
struct Extent {
    /// The bits of the longest code.
    longest: u32,
    planes: usize,
}

impl Extent {
    #[inline]
    fn of(nodes: &[Node]) -> Self {
        match *nodes {
            [] => Self { longest: 0, planes: 0 },
            [Node::Group { index_bits, .. }, ..] => {
                Self { longest: index_bits.into(), planes: index_bits.into() }
            }
            [Node::Fork { left_groups, .. }, ..] => {
                let (left, right) = subtrees(nodes, left_groups);
                let [left, right] = [Self::of(left), Self::of(right)];
                Self {
                    longest: 1 + left.longest.max(right.longest),
                    planes: 1 + left.planes + right.planes,
                }
            }
        }
    }
}
