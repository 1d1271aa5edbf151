//! Encoding a block: bytes become ranks, which each fork then deals left and right.

use super::chunk::{PLANE, ROWS, stored_len};
use super::partition::{mark, partition};
use super::rare;
use super::scratch::{GAP, PivotScratch, buffer_len, with_scratch};
use super::unpack::{pack, translate};
use crate::EncodeError;
use crate::machine::output::{Output, Slot, Slots};
use core::ops::Range;
use hufftab_core::pivot::{BLOCK, NO_RANK, Node};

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
        let (mut longest, mut planes) = (0, 0);
        if !self.nodes.is_empty() {
            measure(self.nodes, 0, &mut longest, &mut planes);
        }
        let listed = if self.lists_rare { 8 * rare::MAX_COST as u32 } else { 0 };
        // Each plane of each block may be padded by most of a byte, and the list ends in one.
        let padding = symbols.div_ceil(BLOCK).saturating_mul(planes + 1);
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
        self.with_buffers(src, scratch, |[own, other]| {
            src.chunks(BLOCK).try_for_each(|block| self.encode_block(block, [own, other], &mut dst))
        })?;
        let len = capacity - dst.len();
        // SAFETY: only `room` moved past any slots, and it set them.
        Ok(unsafe { output.written_to(len) })
    }

    /// Runs `work` with the buffers that the blocks of `src` need.
    #[inline]
    pub(crate) fn with_buffers<R>(
        &self,
        src: &[u8],
        scratch: Option<&mut PivotScratch>,
        mut work: impl FnMut([&mut [u8]; 2]) -> R,
    ) -> R {
        let len = buffer_len(src.len(), self.nodes.len().div_ceil(2) * GAP);
        with_scratch(scratch, 2 * len, |bytes| work(bytes.split_at_mut(len).into()))
    }

    #[inline]
    pub(crate) fn encode_block(
        &self,
        block: &[u8],
        [own, other]: [&mut [u8]; 2],
        dst: &mut impl Sink,
    ) -> Result<(), EncodeError> {
        let ranks = &mut own[..block.len()];
        let has_rare = translate(self.ranks, block, ranks) && !self.is_full;
        let ranks = if has_rare { ranks } else { &mut [] };
        if self.lists_rare {
            rare::write_list(block, ranks, |byte| dst.put(byte))?;
        } else {
            rare::for_each_unranked(ranks, |index, _| Err(EncodeError::unknown(block[index])))?;
        }
        self.encode_node(self.nodes, 0, block.len(), [own, other], dst)
    }

    /// Encodes the `len` ranks at the front of `own`, the lowest possible of which is `lowest`.
    #[inline]
    fn encode_node(
        &self,
        nodes: &[Node],
        lowest: u8,
        len: usize,
        [own, other]: [&mut [u8]; 2],
        dst: &mut impl Sink,
    ) -> Result<(), EncodeError> {
        if len == 0 {
            return Ok(());
        }
        // The lowest rank goes left and has index 0, so it pads the last row with zero bits.
        own[len..len + ROWS].fill(lowest);
        match nodes[0] {
            Node::Fork { split, left_groups } => {
                let left_groups = usize::from(left_groups);
                let node = self.nodes.len() - nodes.len();
                let ones =
                    dst.fork(node, stored_len(len, 1), |plane| mark(own, len, split, plane))?;
                let right = len - ones + left_groups * GAP;
                let (to_left, to_right) = other.split_at_mut(right);
                // A group of one symbol stores nothing.
                match [nodes[1], nodes[2 * left_groups]].map(Node::is_constant) {
                    [true, true] => return Ok(()),
                    [true, false] => partition::<false>(own, len, split, to_left, to_right),
                    [false, _] => partition::<true>(own, len, split, to_left, to_right),
                }
                self.encode_node(&nodes[1..], lowest, len - ones, [other, own], dst)?;
                self.encode_node(
                    &nodes[2 * left_groups..],
                    split,
                    ones,
                    [&mut other[right..], &mut own[right..]],
                    dst,
                )?;
            }
            Node::Group { first, index_bits } => {
                let Some(out) = dst.room(stored_len(len, index_bits.into()))? else {
                    return Ok(());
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
            }
        }
        Ok(())
    }
}

/// Where a block's bytes go.
pub(crate) trait Sink {
    /// Room for the next `len`, or `None` if only their number matters.
    fn room(&mut self, len: usize) -> Result<Option<&mut [u8]>, EncodeError>;

    /// Has `mark` write the `len` bytes of the fork at `node`, and passes its result on.
    #[inline]
    fn fork(
        &mut self,
        _node: usize,
        len: usize,
        mark: impl FnOnce(&mut [u8]) -> usize,
    ) -> Result<usize, EncodeError> {
        Ok(match self.room(len)? {
            Some(plane) => mark(plane),
            None => mark(&mut [0; PLANE][..len]),
        })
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
