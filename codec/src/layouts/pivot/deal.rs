//! Encoding a block: bytes become ranks, which each fork then deals left and right.

use super::ahead::Ahead;
use super::chunk::stored_len;
use super::kernels::{KernelSet, Sides, missing_kernel, with_kernels};
use super::scratch::{GAP, buffer_len};
use super::sink::Sink;
use super::{PivotEncoder, rare};
use crate::EncodeError;
use crate::machine::output::{Output, Slot, Slots};
use hufftab_core::pivot::{Kernels, MAX_GROUPS, Node};

impl<const KERNELS: u16> PivotEncoder<'_, KERNELS> {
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
