//! Decoding: the blocks from the front, and their coded planes from the back, until the two meet.
//!
//! ```text
//! | block 0 | block 1 | .. ->      <- .. planes of block 1 | planes of block 0 | first states | end mark |
//! ```

use super::planes::{PlaneBuffers, for_each_escape, with_planes};
use super::{BLOCK, Fse, STATES};
use crate::DecodeError;
use crate::bits::BackwardReader;
use crate::error::check_end;
use crate::layouts::fse::generated::Fse8;
use crate::layouts::fse::lanes::Stream;
use crate::layouts::fse::table::Table;
use crate::layouts::pivot::ahead::Upcoming;
use crate::layouts::pivot::source::Source;
use crate::layouts::pivot::walk::CodedPlanes;
use crate::layouts::pivot::{PivotDecoder, PivotScratch};
use crate::machine::cpu;
use crate::machine::output::{Output, Slot};
use hufftab_core::pivot::{CodedFork, Kernels, PLANE_ACCURACY_LOG, PLANE_CELLS};

type Forks<'a> = &'a [(CodedFork, &'a Table<u8, PLANE_CELLS>)];

/// The decoder's view of a tree with coded forks.
#[derive(Clone, Copy, Debug)]
pub struct PivotFseDecoder<'a, const KERNELS: u16> {
    /// The tree.
    pub pivot: PivotDecoder<'a, KERNELS>,
    /// One to four, and their tables.
    pub forks: Forks<'a>,
}

impl<const KERNELS: u16> PivotFseDecoder<'_, KERNELS> {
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
            let decoder =
                PivotFseDecoder { pivot: self.pivot.with_all_kernels(), forks: self.forks };
            decoder.decode_prebuilt(src, dst, scratch)
        } else {
            self.decode_message(src, dst, scratch)
        }
    }

    #[inline(always)]
    fn decode_message<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], DecodeError> {
        if dst.0.is_empty() {
            return check_end(src.len() as i64).map(|()| Default::default());
        }
        let mut reader = BackwardReader::new(src)?;
        let mut states = [0; STATES];
        for state in &mut states {
            *state = reader.read_bits(PLANE_ACCURACY_LOG)? as usize;
        }
        let scratch_len = self.pivot.scratch_len(dst.0.len().min(BLOCK));
        with_planes(scratch, scratch_len, self.forks.len(), dst.0.len(), |scratch, planes| {
            let stream = Stream { position: reader.balance(), states };
            let mut coded = Coded { forks: self.forks, src, stream, planes };
            let end = self.pivot.decode_blocks::<BLOCK>(
                src,
                dst.0,
                scratch,
                &mut coded,
                &mut Upcoming::none(),
            )?;
            check_end(coded.stream.position - 8 * end as i64)?;
            if coded.stream.states == [0; STATES] { Ok(()) } else { Err(DecodeError::BadState) }
        })?;
        // SAFETY: the blocks set all of it.
        Ok(unsafe { dst.written() })
    }
}

impl PivotFseDecoder<'_, { Kernels::ALL }> {
    /// It is not generic, so that it can be compiled in this crate.
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    fn decode_prebuilt<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], DecodeError> {
        self.decode_message(src, dst, scratch)
    }
}

/// The coded forks of a message, and how far their stream has been read.
struct Coded<'a, 'b> {
    forks: Forks<'a>,
    src: &'a [u8],
    stream: Stream<STATES>,
    planes: &'a mut PlaneBuffers<'b>,
}

impl Coded<'_, '_> {
    #[inline(always)]
    fn slot(&self, node: usize) -> Option<usize> {
        self.forks.iter().position(|(fork, _)| usize::from(fork.node) == node)
    }

    #[inline]
    fn decode_plane(&mut self, slot: usize, len: usize, at: &mut usize) -> Result<(), DecodeError> {
        let src = self.src;
        let stream = &mut self.stream;
        let (fork, table) = self.forks[slot];
        let plane = self.planes.get_mut(slot);
        let out = Slot::over(&mut plane[..len]);
        cpu::dispatch(
            #[inline(always)]
            move |bmi2| Fse::decode_run::<Fse8, u8, PLANE_CELLS>(bmi2, table, src, out, stream),
        );
        for_each_escape(fork, plane, len, |byte| {
            *byte = *src.get(*at).ok_or(DecodeError::Truncated)?;
            *at += 1;
            Ok(())
        })
    }
}

impl CodedPlanes for Coded<'_, '_> {
    #[inline(always)]
    fn decode(&mut self, node: usize, len: usize, at: &mut usize) -> Result<(), DecodeError> {
        self.slot(node).filter(|_| len != 0).map_or(Ok(()), |slot| self.decode_plane(slot, len, at))
    }

    #[inline(always)]
    fn find(&self, node: usize) -> Option<Source<'_>> {
        self.slot(node).map(|slot| Source::padded(self.planes.get(slot)))
    }
}
