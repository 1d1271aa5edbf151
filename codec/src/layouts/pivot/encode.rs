//! Encoding a block: bytes become ranks, which each fork then deals left and right.

use super::ahead::{Ahead, Upcoming};
use super::chunk::stored_len;
use super::kernels::{KernelSet, RANKS_PER_FETCH, Sides, missing_kernel, with_kernels};
use super::rare;
use super::scratch::{GAP, PivotScratch, buffer_len, with_scratch};
use crate::EncodeError;
use crate::machine::output::{Output, Slot, Slots};
use core::ops::Range;
use hufftab_core::pivot::{BLOCK, Kernels, MAX_GROUPS, NO_RANK, Node};

/// The encoder's view of a tree. See [`hufftab_core::pivot::Tree`]. Only the groups in `KERNELS` are compiled.
#[derive(Clone, Copy, Debug)]
pub struct PivotEncoder<'a, const KERNELS: u16 = { Kernels::ALL }> {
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
        if const { cfg!(prebuilt) } {
            self.with_all_kernels().encode_prebuilt(src, output, scratch, &mut Upcoming::none())
        } else {
            self.encode_message(src, output, scratch, &mut Upcoming::none())
        }
    }

    #[inline(always)]
    pub(crate) fn with_all_kernels(&self) -> PivotEncoder<'_> {
        let Self { nodes, ranks, symbols, is_full, lists_rare } = *self;
        PivotEncoder { nodes, ranks, symbols, is_full, lists_rare }
    }

    #[inline(always)]
    fn encode_message<'a>(
        &self,
        src: &[u8],
        output: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
        upcoming: &mut Upcoming,
    ) -> Result<&'a mut [u8], EncodeError> {
        let capacity = output.0.len();
        let mut dst = &mut *output.0;
        with_scratch(scratch, self.scratch_len(src.len()), |bytes| {
            let mut blocks = src.chunks(BLOCK);
            let mut last_len = 0;
            while let Some(block) = blocks.next() {
                // This block and the next should take about as many bytes as the last did.
                let room = dst.len();
                let next_output = dst.get(last_len..2 * last_len).unwrap_or(dst);
                let ahead = upcoming
                    .share(1 + blocks.len())
                    .over(STEPS)
                    .unwrap_or_else(|| ahead_of(blocks.clone().next(), next_output));
                self.encode_block(block, bytes, &mut dst, ahead)?;
                last_len = room - dst.len();
            }
            Ok(())
        })?;
        let len = capacity - dst.len();
        // SAFETY: only `room` moved past any slots, and it set them.
        Ok(unsafe { output.written_to(len) })
    }

    /// The scratch space that blocks of up to `symbols` need.
    #[inline(always)]
    pub(crate) fn scratch_len(&self, symbols: usize) -> usize {
        2 * buffer_len(symbols, self.nodes.len().div_ceil(2) * GAP)
    }

    #[inline]
    pub(crate) fn encode_block(
        &self,
        block: &[u8],
        scratch: &mut [Slot<u8>],
        dst: &mut impl Sink,
        mut ahead: Ahead,
    ) -> Result<(), EncodeError> {
        let (even, odd) = scratch.split_at_mut(scratch.len() / 2);
        let has_rare = translate(self.ranks, block, even) && !self.is_full;
        // SAFETY: `translate` set them.
        let ranks = unsafe { Output(even).written_to(if has_rare { block.len() } else { 0 }) };
        if self.lists_rare {
            rare::write_list(block, ranks, |byte| dst.put(byte))?;
        } else {
            rare::for_each_unranked(ranks, |index, _| Err(EncodeError::unknown(block[index])))?;
        }

        // The right children that wait, and on top the next node. Recursion would take stack for each level.
        let root = Run { node: 0, lowest: 0, is_in_odd: false, offset: 0, len: block.len() as u16 };
        let mut waiting = [root; MAX_GROUPS];
        let mut count = 1;
        while count > 0 {
            count -= 1;
            let run = waiting[count];
            if run.len == 0 || self.nodes[usize::from(run.node)].is_constant() {
                continue;
            }
            let (own, other) =
                if run.is_in_odd { (&mut *odd, &mut *even) } else { (&mut *even, &mut *odd) };
            let own = &mut own[run.offset.into()..][..usize::from(run.len) + GAP];
            // The lowest rank goes left and has index 0, so it pads the last row with zero bits.
            own[run.len.into()..].set_from(&[run.lowest; GAP]);
            // SAFETY: the root's ranks were set by `translate`. A child's were by `partition`, unless it is a
            // group of one symbol.
            let ranks = unsafe { Slot::values(own) };
            match self.nodes[usize::from(run.node)] {
                Node::Fork { split, left_groups } => {
                    let fork = Fork { run, split, left_groups };
                    let children = &mut other[run.offset.into()..];
                    let [left, right] = self.encode_fork(fork, ranks, children, dst, &mut ahead)?;
                    waiting[count] = right;
                    waiting[count + 1] = left;
                    count += 2;
                }
                Node::Group { first, index_bits } => {
                    self.encode_group(run.len.into(), first, index_bits, ranks, dst)?;
                }
            }
        }
        Ok(())
    }

    /// Stores a fork's plane, deals its ranks to `children`, and returns their runs.
    #[inline(always)]
    fn encode_fork(
        &self,
        Fork { run, split, left_groups }: Fork,
        ranks: &[u8],
        children: &mut [Slot<u8>],
        dst: &mut impl Sink,
        ahead: &mut Ahead,
    ) -> Result<[Run; 2], EncodeError> {
        assert!(left_groups != 0, "the nodes make no tree");
        let len = usize::from(run.len);
        let ones =
            dst.fork(run.node.into(), stored_len(len, 1), |plane| mark(ranks, len, split, plane))?;
        let left_room = len - ones + usize::from(left_groups) * GAP;
        let left =
            Run { node: run.node + 1, is_in_odd: !run.is_in_odd, len: (len - ones) as u16, ..run };
        let right = Run {
            node: run
                .node
                .checked_add(left_groups.saturating_mul(2))
                .expect("the nodes make no tree"),
            lowest: split,
            offset: run.offset + left_room as u16,
            len: ones as u16,
            ..left
        };
        let (to_left, to_right) = children.split_at_mut(left_room);
        let sides = Sides { left: to_left, right: to_right, ones };
        // A group of one symbol stores nothing, and so needs no ranks.
        let dealt_right =
            match [left, right].map(|child| self.nodes[usize::from(child.node)].is_constant()) {
                [true, true] => ones,
                [true, false] => partition::<false>(ranks, len, split, sides, ahead),
                [false, _] => partition::<true>(ranks, len, split, sides, ahead),
            };
        assert!(dealt_right == ones, "a fork's split is not above its lowest rank");
        Ok([left, right])
    }

    #[inline(always)]
    fn encode_group(
        &self,
        len: usize,
        first: u8,
        index_bits: u8,
        ranks: &[u8],
        dst: &mut impl Sink,
    ) -> Result<(), EncodeError> {
        let Some(out) = dst.room(stored_len(len, index_bits.into()))? else { return Ok(()) };
        macro_rules! by_index_bits {
            ($($bits:literal)*) => {
                match index_bits {
                    $($bits if const { KERNELS & Kernels::unpack($bits) != 0 } => pack::<$bits>(ranks, len, first, out),)*
                    8 => _ = translate(self.symbols, &ranks[..len], Slot::over(out)),
                    _ => missing_kernel(),
                }
            };
        }
        by_index_bits!(1 2 3 4 5 6 7);
        Ok(())
    }
}

impl PivotEncoder<'_> {
    /// It is not generic, so that it can be compiled in this crate.
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    pub(crate) fn encode_prebuilt<'a>(
        &self,
        src: &[u8],
        output: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
        upcoming: &mut Upcoming,
    ) -> Result<&'a mut [u8], EncodeError> {
        self.encode_message(src, output, scratch, upcoming)
    }
}

// Each kernel is a function of its own, which every kind of sink shares.

#[inline]
fn translate(table: &[u8; 256], src: &[u8], out: &mut [Slot<u8>]) -> bool {
    with_kernels!(|kernels| kernels.translate(table, src, out))
}

#[inline]
fn mark(ranks: &[u8], len: usize, split: u8, plane: &mut [u8]) -> usize {
    with_kernels!(|kernels| {
        kernels.mark(ranks, len, split, plane);
        kernels.count_ones(plane)
    })
}

#[inline]
fn partition<const BOTH: bool>(
    ranks: &[u8],
    len: usize,
    split: u8,
    sides: Sides<'_>,
    ahead: &mut Ahead,
) -> usize {
    with_kernels!(|kernels| kernels.partition::<BOTH>(ranks, len, split, sides, ahead))
}

#[inline]
fn pack<const BITS: usize>(ranks: &[u8], len: usize, first: u8, planes: &mut [u8]) {
    with_kernels!(|kernels| kernels.pack::<BITS>(ranks, len, first, planes));
}

/// The ranks of a block that pass through one node.
#[derive(Clone, Copy)]
struct Run {
    node: u8,
    /// The lowest that they can be.
    lowest: u8,
    /// A node's children are in the other buffer from its own.
    is_in_odd: bool,
    /// Where they are in that buffer.
    offset: u16,
    len: u16,
}

/// A fork, and the ranks that it deals.
#[derive(Clone, Copy)]
struct Fork {
    run: Run,
    split: u8,
    left_groups: u8,
}

/// The steps of a block whose symbols pass one and a half forks, which is on the low side.
const STEPS: usize = 3 * BLOCK / 2 / RANKS_PER_FETCH;

/// What to fetch while a block is encoded: the `next` one if there is one, and the room that is expected for it.
#[inline(always)]
pub(crate) fn ahead_of(next: Option<&[u8]>, next_output: &[Slot<u8>]) -> Ahead {
    next.map_or(Ahead::IDLE, |next| Ahead::new(next, next_output, STEPS))
}

/// Where a block's bytes go.
pub(crate) trait Sink {
    /// Zeros in place of the next `len`, or `None` if only their number matters.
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
