//! Decoding a block: down the tree counting, and back up merging.
//!
//! A *schedule* calls [`Block`]'s steps in the order of the stored nodes. The compiler writes one
//! out for its tree; `decode_tree` walks any tree.

use super::chunk::{count_ones, is_padded_with_zeros, stored_len};
use super::merge::{Child, merge};
use super::scratch::{PivotScratch, with_buffers};
use super::{rare, unpack::unpack};
use crate::DecodeError;
use crate::error::check_end;
use crate::machine::simd::with_simd;
use hufftab_core::pivot::{BLOCK, Node};

/// The symbols of a block that pass through one node, and where they go.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The root's symbols go to the output, and the others' to the buffer of their depth's parity.
    depth: usize,
    offset: usize,
    len: usize,
}

/// A fork whose bits are read, and whose children are to be decoded before it is merged.
#[derive(Clone, Copy, Debug)]
pub struct Fork<'a> {
    /// The left child's symbols.
    pub left: Run,
    /// The right child's.
    pub right: Run,
    run: Run,
    /// The fork's bits and all that follows.
    bits: &'a [u8],
}

/// A block being decoded.
#[derive(Debug)]
pub struct Block<'a, 'b> {
    src: &'a [u8],
    dst: &'b mut [u8],
    buffers: [&'b mut [u8]; 2],
}

impl<'a> Block<'a, '_> {
    /// Steps over `len` bytes, and returns them with all that follows.
    #[inline]
    fn take(&mut self, len: usize) -> Result<&'a [u8], DecodeError> {
        let from = self.src;
        self.src = from.get(len..).ok_or(DecodeError::Truncated)?;
        Ok(from)
    }

    /// Where a run's symbols go, and the buffer that holds its children's.
    #[inline]
    fn places(&mut self, run: Run) -> (&mut [u8], &[u8]) {
        let [even, odd] = &mut self.buffers;
        match run.depth {
            0 => (self.dst, odd),
            depth if depth % 2 == 0 => (&mut even[run.offset..], odd),
            _ => (&mut odd[run.offset..], even),
        }
    }

    /// Reads a fork's bits. Their ones are the right child's symbols, so no count is stored.
    ///
    /// # Errors
    ///
    /// If the input ends, or the padding has a one. That would be counted, and the merge would then
    /// take symbols from an earlier use of the scratch space.
    #[inline]
    pub fn fork(&mut self, run: Run) -> Result<Fork<'a>, DecodeError> {
        let stored = stored_len(run.len, 1);
        let bits = self.take(stored)?;
        if !is_padded_with_zeros(&bits[..stored], run.len) {
            return Err(DecodeError::BadPadding);
        }
        let ones = with_simd!(|_simd| count_ones(&bits[..stored]));
        let zeros = run.len - ones;
        let left = Run { depth: run.depth + 1, offset: run.offset, len: zeros };
        let right = Run { offset: (run.offset + zeros).next_multiple_of(32), len: ones, ..left };
        Ok(Fork { left, right, run, bits })
    }

    /// Unpacks a group with indices of `BITS` bits into `symbols`.
    ///
    /// # Errors
    ///
    /// If the input ends.
    #[inline]
    pub fn group<const BITS: usize>(
        &mut self,
        run: Run,
        symbols: &[u8],
    ) -> Result<(), DecodeError> {
        let src = self.take(stored_len(run.len, BITS))?;
        let out = self.places(run).0;
        match BITS {
            0 => out[..run.len].fill(symbols[0]),
            8 => out[..run.len].copy_from_slice(&src[..run.len]),
            _ => unpack::<BITS>(src, run.len, symbols, out),
        }
        Ok(())
    }

    /// Merges a fork's children.
    #[inline]
    pub fn merge(&mut self, fork: Fork<'_>) {
        let (out, children) = self.places(fork.run);
        fork.merge(&children[fork.left.offset..], children, out);
    }

    /// Merges a fork whose left child is a group of just `symbol`, which is never unpacked.
    #[inline]
    pub fn merge_with(&mut self, fork: Fork<'_>, symbol: u8) {
        let (out, children) = self.places(fork.run);
        fork.merge(symbol, children, out);
    }
}

impl Fork<'_> {
    #[inline]
    fn merge(self, left: impl Child, children: &[u8], out: &mut [u8]) {
        merge(self.bits, self.run.len, left, &children[self.right.offset..], out);
    }
}

/// See [`Decode::decode`](crate::Decode::decode). `lists_rare` says whether blocks start with a
/// list of rare bytes.
#[inline]
pub fn decode(
    schedule: impl Fn(&mut Block<'_, '_>, Run) -> Result<(), DecodeError>,
    groups: usize,
    lists_rare: bool,
    mut src: &[u8],
    dst: &mut [u8],
    scratch: Option<&mut PivotScratch>,
) -> Result<(), DecodeError> {
    with_buffers(scratch, dst.len(), groups, |[even, odd]| {
        for dst in dst.chunks_mut(BLOCK) {
            let (len, list) = (dst.len(), src);
            if lists_rare {
                src = rare::read_list(list, len, |_, _| {})?;
            }
            let mut block = Block { src, dst, buffers: [even, odd] };
            schedule(&mut block, Run { depth: 0, offset: 0, len })?;
            src = block.src;
            if lists_rare {
                rare::read_list(list, len, |position, byte| dst[position] = byte)?;
            }
        }
        check_end(src.len() as i64)
    })
}

/// The schedule for any tree, whose root is the first of `nodes`.
#[inline]
pub(super) fn decode_tree(
    block: &mut Block<'_, '_>,
    run: Run,
    nodes: &[Node],
    symbols: &[u8; 256],
) -> Result<(), DecodeError> {
    match nodes[0] {
        Node::Fork { left_groups, .. } => {
            let fork = block.fork(run)?;
            let right = &nodes[2 * usize::from(left_groups)..];
            if let Node::Group { first, index_bits: 0 } = nodes[1] {
                decode_tree(block, fork.right, right, symbols)?;
                block.merge_with(fork, symbols[usize::from(first)]);
            } else {
                decode_tree(block, fork.left, &nodes[1..], symbols)?;
                decode_tree(block, fork.right, right, symbols)?;
                block.merge(fork);
            }
            Ok(())
        }
        Node::Group { first, index_bits } => {
            let symbols = &symbols[first.into()..];
            match index_bits {
                0 => block.group::<0>(run, symbols),
                1 => block.group::<1>(run, symbols),
                2 => block.group::<2>(run, symbols),
                3 => block.group::<3>(run, symbols),
                4 => block.group::<4>(run, symbols),
                5 => block.group::<5>(run, symbols),
                6 => block.group::<6>(run, symbols),
                7 => block.group::<7>(run, symbols),
                _ => block.group::<8>(run, symbols),
            }
        }
    }
}
