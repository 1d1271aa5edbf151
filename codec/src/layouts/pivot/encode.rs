//! Encoding a block: bytes become ranks, which each fork then deals left and right.

use super::chunk::{ROWS, stored_len};
use super::partition::{mark, partition};
use super::rare;
use super::scratch::{GAP, PivotScratch, buffer_len, with_scratch};
use super::unpack::{pack, translate};
use crate::EncodeError;
use crate::machine::output::{Output, Slot, Slots};
use core::ops::Range;
use hufftab_core::pivot::{BLOCK, MAX_GROUPS, NO_RANK, Node};

/// The encoder's view of a tree. See [`hufftab_core::pivot::Tree`].
#[derive(Clone, Copy, Debug)]
pub struct PivotEncoder<'a> {
    /// The root first.
    pub nodes: &'a [Node],
    /// Each byte's rank.
    pub ranks: &'a [u8; 256],
    /// Each rank's byte.
    pub symbols: &'a [u8; 256],
    /// Whether every byte has a rank.
    pub is_full: bool,
    /// Whether bytes with no rank are listed rather than refused.
    pub lists_rare: bool,
}

impl PivotEncoder<'_> {
    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(&self, symbols: usize) -> usize {
        self.max_len_in_blocks(symbols, BLOCK)
    }

    #[inline]
    pub(crate) fn max_len_in_blocks(&self, symbols: usize, block: usize) -> usize {
        let (mut longest, mut planes) = (0, 0);
        if !self.nodes.is_empty() {
            measure(self.nodes, 0, &mut longest, &mut planes);
        }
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
            let (mut counts, mut by_rank, mut rare) = ([0; 256], [0; 256], 0);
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

    /// See [`Encode::encode`](crate::Encode::encode).
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn encode<'a>(
        &self,
        src: &[u8],
        output: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], EncodeError> {
        let (capacity, mut dst) = (output.0.len(), &mut *output.0);
        with_scratch(scratch, self.scratch_len(src.len()), |bytes| {
            src.chunks(BLOCK).try_for_each(|block| self.encode_block(block, bytes, &mut dst))
        })?;
        let len = capacity - dst.len();
        // SAFETY: only `room` moved past any slots, and it set them.
        Ok(unsafe { output.written_to(len) })
    }

    /// For blocks of up to `symbols`.
    #[inline(always)]
    pub(crate) fn scratch_len(&self, symbols: usize) -> usize {
        2 * buffer_len(symbols, self.nodes.len().div_ceil(2) * GAP)
    }

    #[inline]
    pub(crate) fn encode_block(
        &self,
        block: &[u8],
        scratch: &mut [u8],
        dst: &mut impl Sink,
    ) -> Result<(), EncodeError> {
        let (own, other) = scratch.split_at_mut(scratch.len() / 2);
        let ranks = &mut own[..block.len()];
        let has_rare = translate(self.ranks, block, ranks) && !self.is_full;
        let ranks = if has_rare { ranks } else { &mut [] };
        if self.lists_rare {
            rare::write_list(block, ranks, |byte| dst.put(byte))?;
        } else {
            rare::for_each_unranked(ranks, |index, _| Err(EncodeError::unknown(block[index])))?;
        }
        // The right children that wait, and on top the next node. Recursion would take stack for each level.
        let mut pending =
            [Run { node: 0, lowest: 0, is_in_other: false, at: 0, len: block.len() as u16 };
                MAX_GROUPS];
        let mut count = 1;
        while count > 0 {
            count -= 1;
            let run = pending[count];
            let (own, other) = (&mut own[run.at.into()..], &mut other[run.at.into()..]);
            let buffers = if run.is_in_other { [other, own] } else { [own, other] };
            if let Some([left, right]) = self.encode_node(run, buffers, dst)? {
                (pending[count], pending[count + 1]) = (right, left);
                count += 2;
            }
        }
        Ok(())
    }

    /// Encodes the ranks at the front of `own`, and returns the children that it dealt them to.
    #[inline(always)]
    fn encode_node(
        &self,
        run: Run,
        [own, other]: [&mut [u8]; 2],
        dst: &mut impl Sink,
    ) -> Result<Option<[Run; 2]>, EncodeError> {
        let (nodes, len) = (&self.nodes[run.node.into()..], usize::from(run.len));
        if len == 0 {
            return Ok(None);
        }
        // The lowest rank goes left and has index 0, so it pads the last row with zero bits.
        own[len..len + ROWS].fill(run.lowest);
        match nodes[0] {
            Node::Fork { split, left_groups } => {
                let ones = dst.fork(run.node.into(), stored_len(len, 1), |plane| {
                    mark(own, len, split, plane)
                })?;
                let left_room = len - ones + usize::from(left_groups) * GAP;
                let (to_left, to_right) = other.split_at_mut(left_room);
                // A group of one symbol stores nothing.
                match [nodes[1], nodes[2 * usize::from(left_groups)]].map(Node::is_constant) {
                    [true, true] => return Ok(None),
                    [true, false] => partition::<false>(own, len, split, to_left, to_right),
                    [false, _] => partition::<true>(own, len, split, to_left, to_right),
                }
                let left = Run {
                    node: run.node + 1,
                    is_in_other: !run.is_in_other,
                    len: (len - ones) as u16,
                    ..run
                };
                let (node, at) = (run.node + 2 * left_groups, run.at + left_room as u16);
                Ok(Some([left, Run { node, lowest: split, at, len: ones as u16, ..left }]))
            }
            Node::Group { first, index_bits } => {
                let Some(out) = dst.room(stored_len(len, index_bits.into()))? else {
                    return Ok(None);
                };
                match index_bits {
                    0 => {}
                    1 => pack::<1>(own, len, first, out),
                    2 => pack::<2>(own, len, first, out),
                    3 => pack::<3>(own, len, first, out),
                    4 => pack::<4>(own, len, first, out),
                    5 => pack::<5>(own, len, first, out),
                    6 => pack::<6>(own, len, first, out),
                    7 => pack::<7>(own, len, first, out),
                    _ => {
                        translate(self.symbols, &own[..len], &mut out[..len]);
                        out[len..].fill(0);
                    }
                }
                Ok(None)
            }
        }
    }
}

/// The ranks of a block that pass through one node.
#[derive(Clone, Copy)]
struct Run {
    node: u8,
    /// The lowest that they can be.
    lowest: u8,
    /// A node's children are in the other buffer from its own.
    is_in_other: bool,
    at: u16,
    len: u16,
}

/// Where a block's bytes go.
pub(crate) trait Sink {
    /// Room for the next `len`, or `None` if only their number matters.
    fn room(&mut self, len: usize) -> Result<Option<&mut [u8]>, EncodeError>;

    /// Has `mark` write the `len` bytes of the fork at `node`, and passes its result on. A sink that has no
    /// room must find some for this.
    #[inline]
    fn fork(
        &mut self,
        _node: usize,
        len: usize,
        mark: impl FnOnce(&mut [u8]) -> usize,
    ) -> Result<usize, EncodeError> {
        self.room(len).map(|plane| mark(plane.unwrap_or_default()))
    }

    #[inline]
    fn put(&mut self, byte: u8) -> Result<(), EncodeError> {
        self.room(1).map(|room| room.unwrap_or_default().fill(byte))
    }
}

/// The rest of the output.
impl Sink for &mut [Slot<u8>] {
    #[inline(always)]
    fn room(&mut self, len: usize) -> Result<Option<&mut [u8]>, EncodeError> {
        let front;
        (front, *self) =
            core::mem::take(self).split_at_mut_checked(len).ok_or(EncodeError::OutputTooSmall)?;
        Ok(Some(front.set_all(0)))
    }
}

/// The bytes of the subtree that holds `ranks`.
#[inline]
fn node_len(nodes: &[Node], by_rank: &[usize; 256], ranks: Range<usize>) -> usize {
    let len = by_rank[ranks.clone()].iter().sum();
    match nodes[0] {
        Node::Fork { split, left_groups } => {
            stored_len(len, 1)
                + node_len(&nodes[1..], by_rank, ranks.start..split.into())
                + node_len(&nodes[2 * usize::from(left_groups)..], by_rank, split.into()..ranks.end)
        }
        Node::Group { index_bits, .. } => stored_len(len, index_bits.into()),
    }
}

/// Finds the longest code under a node at `depth`, and counts the planes.
#[inline]
fn measure(nodes: &[Node], depth: u32, longest: &mut u32, planes: &mut usize) {
    match nodes[0] {
        Node::Fork { left_groups, .. } => {
            *planes += 1;
            measure(&nodes[1..], depth + 1, longest, planes);
            measure(&nodes[2 * usize::from(left_groups)..], depth + 1, longest, planes);
        }
        Node::Group { index_bits, .. } => {
            *planes += usize::from(index_bits);
            *longest = (depth + u32::from(index_bits)).max(*longest);
        }
    }
}
