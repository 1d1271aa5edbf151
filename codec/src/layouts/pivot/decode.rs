//! Decoding a message, a block at a time.

use super::ahead::Upcoming;
use super::kernels::with_kernels;
use super::rare;
use super::scratch::{PivotScratch, buffer_len, with_scratch};
use super::source::{Source, TAIL};
use super::walk::{self, CodedPlanes, Walk};
use crate::DecodeError;
use crate::error::check_end;
use crate::machine::output::{Output, Slot};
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
        if const { cfg!(prebuilt) } {
            self.with_all_kernels().decode_prebuilt(src, dst, scratch, &mut Upcoming::none())
        } else {
            self.decode_message(src, dst, scratch, &mut Upcoming::none())
        }
    }

    #[inline(always)]
    pub(crate) fn with_all_kernels(&self) -> PivotDecoder<'_, { Kernels::ALL }> {
        PivotDecoder { nodes: self.nodes, symbols: self.symbols, lists_rare: self.lists_rare }
    }

    #[inline(always)]
    fn decode_message<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
        upcoming: &mut Upcoming,
    ) -> Result<&'a mut [u8], DecodeError> {
        let len = self.scratch_len(dst.0.len());
        let end = with_scratch(scratch, len, |bytes| {
            self.decode_blocks::<BLOCK>(src, dst.0, bytes, &mut (), upcoming)
        })?;
        check_end(src.len() as i64 - end as i64)?;
        // SAFETY: the blocks set all of it.
        Ok(unsafe { dst.written() })
    }

    /// The scratch space that blocks of up to `symbols` need.
    #[inline(always)]
    pub(crate) fn scratch_len(&self, symbols: usize) -> usize {
        assert!((1..=MAX_NODES).contains(&self.nodes.len()));
        TAIL + 2 * buffer_len(symbols, walk::gaps(self.nodes.len()))
    }

    /// Sets all of `dst`, from blocks of `LEN` symbols, and returns where in `src` they end.
    #[inline(always)]
    pub(crate) fn decode_blocks<const LEN: usize>(
        &self,
        src: &[u8],
        dst: &mut [Slot<u8>],
        scratch: &mut [Slot<u8>],
        coded: &mut impl CodedPlanes,
        upcoming: &mut Upcoming,
    ) -> Result<usize, DecodeError> {
        let (tail, buffers) = scratch.split_first_chunk_mut().expect("the tail has room");
        let source = &Source::new(src, tail);
        let mut at = 0;
        let blocks = dst.len().div_ceil(LEN);
        for (done, dst) in dst.chunks_mut(LEN).enumerate() {
            let list = &src[at..];
            if self.lists_rare {
                at = src.len() - rare::read_list(list, dst.len(), |_, _| {})?.len();
            }
            let Self { nodes, symbols, .. } = *self;
            let upcoming = upcoming.share(blocks - done);
            let walk =
                Walk::<_, KERNELS> { nodes, symbols, source, coded, scratch: buffers, upcoming };
            let out = &mut *dst;
            at = with_kernels!(|kernels| walk.decode(kernels, at, out))?;
            if self.lists_rare {
                rare::read_list(list, dst.len(), |position, byte| dst[position].set(byte))?;
            }
        }
        Ok(at)
    }
}

impl PivotDecoder<'_, { Kernels::ALL }> {
    /// It is not generic, so that it can be compiled in this crate.
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    pub(crate) fn decode_prebuilt<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
        upcoming: &mut Upcoming,
    ) -> Result<&'a mut [u8], DecodeError> {
        self.decode_message(src, dst, scratch, upcoming)
    }
}
