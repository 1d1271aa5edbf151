//! Decoding a block: down the tree counting, and back up merging.
//!
//! Both passes and every kernel are one function. A call between vector kernels costs as much as a
//! short node does, and each kernel is still there only once.

use super::chunk::{COLUMNS, count_last_ones, count_ones, split, stored_len, window};
use super::merge::{LEAD, merge};
use super::rare;
use super::scratch::{PivotScratch, buffer_len, with_scratch};
use super::source::{Source, TAIL};
use super::unpack::unpack;
use crate::DecodeError;
use crate::error::check_end;
use crate::machine::output::{Output, Slot, Slots};
use crate::machine::simd::{Row, with_simd};
use hufftab_core::pivot::{BLOCK, Kernels, MAX_NODES, Node};

/// The decoder's view of a tree. Only the [`Kernels`] in `KERNELS` are compiled.
#[derive(Clone, Copy, Debug)]
pub struct PivotDecoder<'a, const KERNELS: u16> {
    /// The root first.
    pub nodes: &'a [Node],
    /// Each rank's byte, and then 15 more.
    pub symbols: &'a [u8],
    /// Whether blocks start with a list of rare bytes.
    pub lists_rare: bool,
}

/// The symbols of a block that pass through one node.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
struct Run {
    len: u16,
    /// Where its symbols go, unless it is the root. The low bit picks the buffer, and a node's
    /// children are in the other one.
    place: u16,
    /// Where its bits are, from the start of the block.
    at: u32,
}

impl Run {
    #[inline(always)]
    fn offset(self) -> usize {
        usize::from(self.place & !1)
    }
}

type Runs = [Run; MAX_NODES + 1];

/// The forks whose planes are not among the block's bytes as they are.
pub(crate) trait CodedPlanes {
    /// Decodes the `len` bytes of the fork at `node` if it is coded, and moves `at` past what that takes from the
    /// block.
    fn decode(&mut self, node: usize, len: usize, at: &mut usize) -> Result<(), DecodeError>;
    /// Where they then are.
    fn find(&self, node: usize) -> Option<(Source<'_>, usize)>;
}

/// No fork is coded.
impl CodedPlanes for () {
    #[inline(always)]
    fn decode(&mut self, _: usize, _: usize, _: &mut usize) -> Result<(), DecodeError> {
        Ok(())
    }

    #[inline(always)]
    fn find(&self, _: usize) -> Option<(Source<'_>, usize)> {
        None
    }
}

impl<const KERNELS: u16> PivotDecoder<'_, KERNELS> {
    /// See [`Decode::decode`](crate::Decode::decode).
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn decode<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], DecodeError> {
        let len = self.scratch_len(dst.0.len());
        let end = with_scratch(scratch, len, |bytes| {
            self.decode_blocks::<BLOCK>(src, dst.0, bytes, &mut ())
        })?;
        check_end(src.len() as i64 - end as i64)?;
        // SAFETY: the blocks set all of it.
        Ok(unsafe { dst.written() })
    }

    /// For blocks of up to `symbols`.
    #[inline(always)]
    pub(crate) fn scratch_len(&self, symbols: usize) -> usize {
        assert!((1..=MAX_NODES).contains(&self.nodes.len()));
        TAIL + 2 * buffer_len(symbols, self.nodes.len() / 2 * 32 + 32)
    }

    /// Sets all of `dst`, from blocks of `LEN` symbols, and returns where in `src` they end.
    #[inline(always)]
    pub(crate) fn decode_blocks<const LEN: usize>(
        &self,
        src: &[u8],
        dst: &mut [Slot<u8>],
        scratch: &mut [u8],
        coded: &mut impl CodedPlanes,
    ) -> Result<usize, DecodeError> {
        let (tail, buffers) = scratch.split_first_chunk_mut().expect("the tail has room");
        let (even, odd) = buffers.split_at_mut(buffers.len() / 2);
        let (source, mut at) = (&Source::new(src, tail), 0);
        for dst in dst.chunks_mut(LEN) {
            let (len, list) = (dst.len(), &src[at..]);
            if self.lists_rare {
                at = src.len() - rare::read_list(list, len, |_, _| {})?.len();
            }
            let (out, buffers, coded) = (&mut *dst, [&mut *even, &mut *odd], &mut *coded);
            at = with_simd!(|simd| {
                let mut runs = [Run::default(); MAX_NODES + 1];
                let end = self.count((source, at), coded, len, &mut runs)?;
                self.merge_up(simd, (source, at), coded, &runs, buffers, out);
                Ok(end)
            })?;
            if self.lists_rare {
                rare::read_list(list, len, |position, byte| dst[position].set(byte))?;
            }
        }
        Ok(at)
    }

    /// Finds each node's run, and returns where the block ends. A fork's ones are its right child's
    /// symbols, so no count is stored.
    #[cfg_attr(debug_assertions, inline)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn count(
        &self,
        (source, start): (&Source<'_>, usize),
        coded: &mut impl CodedPlanes,
        len: usize,
        runs: &mut Runs,
    ) -> Result<usize, DecodeError> {
        let mut at = start;
        (runs[0].len, runs[0].place) = (len as u16, LEAD.next_multiple_of(COLUMNS) as u16);
        for (index, &node) in (0..MAX_NODES).zip(self.nodes) {
            runs[index].at = (at - start) as u32;
            let (Run { len, place, .. }, planes) = (runs[index], at);
            let left_groups = match node {
                Node::Fork { left_groups, .. } => usize::from(left_groups),
                Node::Group { index_bits, .. } => {
                    at += stored_len(len.into(), index_bits.into());
                    continue;
                }
            };
            let stored = stored_len(len.into(), 1);
            coded.decode(index, stored, &mut at)?;
            let (source, planes) = coded.find(index).unwrap_or_else(|| {
                at += stored;
                (*source, planes)
            });
            let bits = source.bytes().get(planes..planes + stored).ok_or(DecodeError::Truncated)?;
            let (whole, last) = split(len.into());
            // A one in the padding would be counted, and the merge would then take stale symbols.
            let last_plane = window(source.window(planes + whole * COLUMNS, COLUMNS), 0);
            let ones = count_last_ones(last_plane, last).ok_or(DecodeError::BadPadding)?;
            let ones = (ones + count_ones(&bits[..whole * COLUMNS])) as u16;
            // The right child is decoded first, so it lies first: kernels overshoot.
            let (right, left) = (place ^ 1, (place ^ 1) + ((ones + 31) & !31));
            (runs[index + 1].len, runs[index + 1].place) = (len - ones, left);
            let run = &mut runs[(index + 2 * left_groups) % (MAX_NODES + 1)];
            (run.len, run.place) = (ones, right);
        }
        if at <= source.bytes().len() { Ok(at) } else { Err(DecodeError::Truncated) }
    }

    #[inline(always)]
    fn has_pair_at(&self, index: usize) -> bool {
        KERNELS & Kernels::unpack(1) != 0 && Node::is_pair(&self.nodes[index..])
    }

    /// Decodes every node after its children, and last the root into all of `dst`.
    #[inline(always)]
    fn merge_up<V: Row>(
        &self,
        simd: V,
        (source, start): (&Source<'_>, usize),
        coded: &impl CodedPlanes,
        runs: &Runs,
        [even, odd]: [&mut [u8]; 2],
        dst: &mut [Slot<u8>],
    ) {
        for (index, &node) in (0..MAX_NODES).zip(self.nodes).rev() {
            let run = runs[index];
            let (own, children) =
                if run.place & 1 == 1 { (&mut *odd, &*even) } else { (&mut *even, &*odd) };
            let (len, out) = match index {
                0 => (dst.len(), &mut *dst),
                _ => (usize::from(run.len), Slot::over(&mut own[run.offset()..])),
            };
            if len == 0 {
                continue;
            }
            let plane = coded.find(index);
            let bits = plane
                .as_ref()
                .map_or((source, start + run.at as usize), |(source, at)| (source, *at));
            let node = match self.nodes[index..] {
                [_, Node::Group { first, .. }, ..] if self.has_pair_at(index) => {
                    Node::Group { first, index_bits: 1 }
                }
                _ => node,
            };
            match node {
                Node::Fork { .. } => {
                    let right = &children[run.offset() - LEAD..];
                    match self.nodes[index + 1] {
                        Node::Group { first, index_bits: 0 }
                            if const { KERNELS & Kernels::MERGE_WITH != 0 } =>
                        {
                            merge(simd, bits, len, self.symbols[usize::from(first)], right, out);
                        }
                        _ if const { KERNELS & Kernels::MERGE != 0 } => {
                            merge(
                                simd,
                                bits,
                                len,
                                &children[runs[index + 1].offset() - LEAD..],
                                right,
                                out,
                            );
                        }
                        _ => missing_kernel(),
                    }
                }
                Node::Group { first, index_bits } => {
                    let symbols = &self.symbols[first.into()..];
                    macro_rules! by_bits {
                        ($($bits:literal)*) => {
                            match index_bits {
                                // Its parent merges it in without unpacking it.
                                0 if index > 0 && matches!(self.nodes[index - 1], Node::Fork { .. }) => {}
                                0 if index > 1 && self.has_pair_at(index - 2) => {}
                                0 => _ = out[..len].set_all(symbols[0]),
                                $($bits if const { KERNELS & Kernels::unpack($bits) != 0 } => unpack::<V, $bits>(simd, bits, len, symbols, out),)*
                                8 => out[..len].set_from(&source.bytes()[bits.1..][..len]),
                                _ => missing_kernel(),
                            }
                        };
                    }
                    by_bits!(1 2 3 4 5 6 7);
                }
            }
        }
    }
}

#[cold]
fn missing_kernel() -> ! {
    panic!("a tree needs a kernel that it did not declare")
}
