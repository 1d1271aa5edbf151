//! Decoding a block: down the tree counting, and back up merging.
//!
//! On the way down, a fork's ones tell how many symbols its children have, so no count is stored. On the way
//! up, each node writes its symbols for its parent to merge. This is "abacab":
//!
//! ```text
//!          fork 010101            down: 6 symbols       up: a b a c a b
//!          /         \
//!      group a    group b, c      down: 3 and 3         up: a a a, and b c b
//!                 indices 0 1 0
//! ```
//!
//! Both passes and every kernel are one function. A call between vector kernels costs as much as a
//! short node does, and each kernel is still there only once.

use super::ahead::{Ahead, Upcoming};
use super::child::{LEAD, TRAIL};
use super::chunk::{CHUNK, COLUMNS, stored_len, window_mut};
use super::kernels::{KernelSet, missing_kernel};
use super::ones;
use super::source::{Planes, Source};
use crate::DecodeError;
use crate::machine::output::{Slot, Slots};
use core::ops::Range;
use hufftab_core::pivot::{Kernels, MAX_NODES, Node};

/// The forks whose planes are not among the block's bytes as they are.
pub(crate) trait CodedPlanes {
    /// Decodes the `len` bytes of the fork at `node` if it is coded, and moves `at` past what that takes from the
    /// block.
    fn decode(&mut self, node: usize, len: usize, at: &mut usize) -> Result<(), DecodeError>;
    /// The bytes that were last decoded for that fork, if it is coded.
    fn find(&self, node: usize) -> Option<Source<'_>>;
}

/// No fork is coded.
impl CodedPlanes for () {
    #[inline(always)]
    fn decode(&mut self, _: usize, _: usize, _: &mut usize) -> Result<(), DecodeError> {
        Ok(())
    }

    #[inline(always)]
    fn find(&self, _: usize) -> Option<Source<'_>> {
        None
    }
}

/// A shorter block is over before much could arrive from memory.
const LEAST_FETCHED: usize = 8 << 10;

/// One more than there can be nodes, which spares indices their checks.
const ENTRIES: usize = MAX_NODES + 1;

/// What the way down finds out, by node. As separate arrays, it is quicker to write and to read.
struct Runs {
    /// The symbols that pass through the node, or zero if its parent knows them without reading them.
    lens: [u16; ENTRIES],
    /// Where they go, unless the node is the root.
    places: [ScratchOffset; ENTRIES],
    /// The bytes that the node takes from the input.
    stored: [u16; ENTRIES],
    /// The first node that is not below it.
    subtree_ends: [u8; ENTRIES],
}

impl Runs {
    /// Before anything is known but the root's.
    #[inline(always)]
    fn new(symbols: usize, nodes: usize) -> Self {
        let mut runs = Self {
            lens: [0; ENTRIES],
            places: [ScratchOffset(0); ENTRIES],
            stored: [0; ENTRIES],
            subtree_ends: [0; ENTRIES],
        };
        runs.lens[0] = symbols as u16;
        runs.places[0] = ScratchOffset(aligned(LEAD) as u16);
        runs.subtree_ends[0] = nodes as u8;
        runs
    }

    /// Makes sure that the node at `index` fits into one tree with those before it. Returns its right child, if
    /// it has children.
    #[inline(always)]
    fn link(&mut self, index: usize, node: Node) -> Option<usize> {
        let end = usize::from(self.subtree_ends[index]);
        let Node::Fork { left_groups, .. } = node else {
            assert!(end == index + 1, "the nodes make no tree");
            return None;
        };
        let right = index + 2 * usize::from(left_groups);
        assert!(index < right && right < end, "the nodes make no tree");
        self.subtree_ends[index + 1] = right as u8;
        self.subtree_ends[right % ENTRIES] = end as u8;
        Some(right % ENTRIES)
    }
}

/// An offset in the scratch space, whose two halves are the buffers.
#[derive(Clone, Copy)]
struct ScratchOffset(u16);

impl ScratchOffset {
    #[inline(always)]
    fn get(self) -> usize {
        self.0.into()
    }

    /// The same offset in the other buffer, where a node's children are.
    #[inline(always)]
    fn other_buffer(self, buffer_len: usize) -> Self {
        let is_in_first = self.get() < buffer_len;
        Self(if is_in_first { self.0 + buffer_len as u16 } else { self.0 - buffer_len as u16 })
    }

    /// The start of the first row that is free, after `len` symbols here.
    #[inline(always)]
    fn after(self, len: usize) -> Self {
        Self(self.0 + aligned(len) as u16)
    }
}

/// `len` in whole rows, so that no store straddles a cache line.
#[inline(always)]
const fn aligned(len: usize) -> usize {
    // `next_multiple_of` would branch.
    (len + COLUMNS - 1) & !(COLUMNS - 1)
}

/// The room that a tree of this many nodes takes in each buffer, beyond its symbols.
#[inline(always)]
pub(super) fn gaps(nodes: usize) -> usize {
    aligned(LEAD) + nodes / 2 * COLUMNS
}

/// A block, and all that decodes it. Only the [`Kernels`] in `KERNELS` are compiled.
pub(super) struct Walk<'a, C, const KERNELS: u16> {
    /// At most [`MAX_NODES`].
    pub(super) nodes: &'a [Node],
    pub(super) symbols: &'a [u8],
    pub(super) source: &'a Source<'a>,
    pub(super) coded: &'a mut C,
    /// The two buffers, end to end.
    pub(super) scratch: &'a mut [Slot<u8>],
    pub(super) upcoming: Upcoming,
}

impl<C: CodedPlanes, const KERNELS: u16> Walk<'_, C, KERNELS> {
    /// Sets all of `dst` from the block at `start`, and returns where that ends.
    #[inline(always)]
    pub(super) fn decode<K: KernelSet>(
        mut self,
        kernels: K,
        start: usize,
        dst: &mut [Slot<u8>],
    ) -> Result<usize, DecodeError> {
        let mut runs = Runs::new(dst.len(), self.nodes.len());
        let end = self.count_down(kernels, start, &mut runs)?;
        let mut ahead = self.ahead(start..end, &runs, dst);
        // Held in registers, it would crowd out what every node needs.
        self.merge_up(kernels, end, &runs, dst, core::hint::black_box(&mut ahead));
        Ok(end)
    }

    /// What to fetch while `block` is merged: what the caller asked for, or else the block's output and as many bytes
    /// again of the input.
    #[inline(always)]
    fn ahead(&self, block: Range<usize>, runs: &Runs, dst: &[Slot<u8>]) -> Ahead {
        if dst.len() < LEAST_FETCHED {
            return Ahead::IDLE;
        }
        let chunks = runs.lens.iter().map(|&len| len / CHUNK as u16).sum::<u16>();
        let next = self.source.at(block.end).rest().unwrap_or_default();
        let own = || Ahead::new(dst, &next[..next.len().min(block.len())], chunks.into());
        self.upcoming.over(chunks.into()).unwrap_or_else(own)
    }

    /// Finds the run of each node below the root, and returns where the block ends.
    #[cfg_attr(unoptimized, inline)]
    #[cfg_attr(not(unoptimized), inline(always))]
    fn count_down(
        &mut self,
        kernels: impl KernelSet,
        mut at: usize,
        runs: &mut Runs,
    ) -> Result<usize, DecodeError> {
        for (index, &node) in (0..MAX_NODES).zip(self.nodes) {
            let len = usize::from(runs.lens[index]);
            let start = at;
            if let Some(right) = runs.link(index, node) {
                let ones = self.count_fork(kernels, index, len, &mut at)?;
                if self.pair_at(index).is_none() {
                    self.place_children(index, right, ones, runs);
                }
            } else if let Node::Group { index_bits, .. } = node {
                at += stored_len(len, index_bits.into());
            }
            runs.stored[index] = (at - start) as u16;
        }
        if at <= self.source.len() { Ok(at) } else { Err(DecodeError::Truncated) }
    }

    /// The ones among the `len` bits of the fork at `index`. Moves `at` past the fork.
    #[inline(always)]
    fn count_fork(
        &mut self,
        kernels: impl KernelSet,
        index: usize,
        len: usize,
        at: &mut usize,
    ) -> Result<usize, DecodeError> {
        let stored = stored_len(len, 1);
        self.coded.decode(index, stored, at)?;
        let coded = self.coded.find(index);
        let planes = coded.as_ref().map_or(self.source.at(*at), |coded| coded.at(0));
        *at += if coded.is_none() { stored } else { 0 };
        ones::of_fork(
            planes,
            len,
            #[inline(always)]
            |bytes| kernels.count_ones(bytes),
        )
    }

    /// Gives the children of the fork at `index` their runs, and clears what a merge reads before, between and
    /// after them. No node has written its symbols yet, so none are lost.
    ///
    /// The right child is decoded first, so it lies first: kernels overshoot.
    #[inline(always)]
    fn place_children(&mut self, index: usize, right: usize, ones: usize, runs: &mut Runs) {
        let zeros = usize::from(runs.lens[index]) - ones;
        let left_len = if self.lone_symbol_at(index + 1).is_some() { 0 } else { zeros };
        let right_place = runs.places[index].other_buffer(self.scratch.len() / 2);
        let left_place = right_place.after(ones);
        runs.lens[index + 1] = left_len as u16;
        runs.lens[right] = ones as u16;
        runs.places[index + 1] = left_place;
        runs.places[right] = right_place;

        let siblings =
            &mut self.scratch[right_place.get() - LEAD..left_place.get() + left_len + TRAIL];
        window_mut::<LEAD>(siblings, 0).set_from(&[0; LEAD]);
        window_mut::<COLUMNS>(siblings, LEAD + ones).set_from(&[0; COLUMNS]);
        window_mut::<TRAIL>(siblings, siblings.len() - TRAIL).set_from(&[0; TRAIL]);
    }

    /// The rank of the left child at `index`, if it is one symbol that its parent merges in without a buffer.
    #[inline(always)]
    fn lone_symbol_at(&self, index: usize) -> Option<usize> {
        match self.nodes[index] {
            Node::Group { first, index_bits: 0 } if KERNELS & Kernels::MERGE_WITH != 0 => {
                Some(first.into())
            }
            _ => None,
        }
    }

    /// The group of two that the fork at `index` reads as, if its children are one symbol each.
    #[inline(always)]
    fn pair_at(&self, index: usize) -> Option<Node> {
        match self.nodes[index..] {
            _ if KERNELS & Kernels::unpack(1) == 0 => None,
            [_, Node::Group { first, .. }, ..] if Node::is_pair(&self.nodes[index..]) => {
                Some(Node::Group { first, index_bits: 1 })
            }
            _ => None,
        }
    }

    /// Decodes every node after its children, and last the root into all of `dst`. The block ends `at`.
    #[inline(always)]
    fn merge_up<K: KernelSet>(
        &mut self,
        kernels: K,
        mut at: usize,
        runs: &Runs,
        dst: &mut [Slot<u8>],
        ahead: &mut Ahead,
    ) {
        for (index, &node) in (0..MAX_NODES).zip(self.nodes).rev() {
            let len = usize::from(runs.lens[index]);
            at -= usize::from(runs.stored[index]);
            if len == 0 {
                continue;
            }
            let node = self.pair_at(index).unwrap_or(node);
            let place = runs.places[index];
            let coded = self.coded.find(index);
            let planes = coded.as_ref().map_or(self.source.at(at), |coded| coded.at(0));
            if let Node::Group { first, index_bits } = node {
                let out = if index == 0 { &mut *dst } else { &mut self.scratch[place.get()..] };
                Self::decode_group(
                    kernels,
                    planes,
                    len,
                    index_bits,
                    &self.symbols[first.into()..],
                    out,
                    ahead,
                );
                continue;
            }

            let lone_left = self.lone_symbol_at(index + 1);
            let left_start =
                runs.places[index + 1].get() - place.other_buffer(self.scratch.len() / 2).get();
            let (own, children) = split(self.scratch, place);
            let out = if index == 0 { &mut *dst } else { own };
            let siblings =
                &children[..LEAD + left_start + usize::from(runs.lens[index + 1]) + TRAIL];
            // SAFETY: the nodes are a tree, so these are the runs that `place_children` made for this fork, from
            // the ones of these planes, and cleared around. Children come later, so both have been decoded.
            unsafe {
                let right = Slot::values(siblings);
                match lone_left {
                    Some(rank) => kernels.merge(planes, len, self.symbols[rank], right, out, ahead),
                    None if const { KERNELS & Kernels::MERGE != 0 } => {
                        kernels.merge(planes, len, &right[left_start..], right, out, ahead);
                    }
                    None => missing_kernel(),
                }
            }
        }
    }

    /// Sets the first `len` of `out`.
    #[inline(always)]
    fn decode_group<K: KernelSet>(
        kernels: K,
        planes: Planes<'_>,
        len: usize,
        index_bits: u8,
        symbols: &[u8],
        out: &mut [Slot<u8>],
        ahead: &mut Ahead,
    ) {
        macro_rules! by_index_bits {
            ($($bits:literal)*) => {
                match index_bits {
                    0 => _ = out[..len].set_all(symbols[0]),
                    $($bits if const { KERNELS & Kernels::unpack($bits) != 0 } => {
                        kernels.unpack::<$bits>(planes, len, symbols, out, ahead);
                    })*
                    8 => out[..len].set_from(&planes.rest().unwrap_or_default()[..len]),
                    _ => missing_kernel(),
                }
            };
        }
        by_index_bits!(1 2 3 4 5 6 7);
    }
}

/// The buffer of `place` from there on, and the other from the lead of the node's children on.
#[inline(always)]
fn split(scratch: &mut [Slot<u8>], place: ScratchOffset) -> (&mut [Slot<u8>], &[Slot<u8>]) {
    let (first, second) = scratch.split_at_mut(scratch.len() / 2);
    let (own, other, offset) = match place.get().checked_sub(first.len()) {
        None => (first, second, place.get()),
        Some(offset) => (second, first, offset),
    };
    (&mut own[offset..], &other[offset - LEAD..])
}
