//! Encoding. FSE is last in, first out, and its states run through a whole message, so the blocks are
//! taken from last to first.

use super::planes::{PLANE, PlaneBuffers, for_each_escape, with_planes};
use super::{BLOCK, Fse, STATES};
use crate::EncodeError;
use crate::bits::{BitWriter, Lsb, bytes_for};
use crate::layouts::fse::table::Encoder;
use crate::layouts::pivot::ahead::Ahead;
use crate::layouts::pivot::encode::ahead_of;
use crate::layouts::pivot::sink::Sink;
use crate::layouts::pivot::{PivotEncoder, PivotScratch};
use crate::machine::cpu;
use crate::machine::output::{Output, Slot, Slots};
use hufftab_core::fse::Transform;
use hufftab_core::pivot::{CodedFork, Kernels, MAX_CODED_FORKS, PLANE_ACCURACY_LOG, PLANE_CELLS};

/// The encoder's states count from the number of cells, so the decoder ends on zeros.
const LAST_STATES: [u32; STATES] = [PLANE_CELLS as u32; STATES];

/// The first states and the end mark.
const FRAMING_BITS: u32 = STATES as u32 * PLANE_ACCURACY_LOG + 1;

/// A coded fork's encode table.
#[derive(Clone, Debug)]
pub struct PlaneEncoder {
    /// One for each byte.
    pub transforms: [Transform; 256],
    /// One for each cell.
    pub next_states: [u16; PLANE_CELLS],
}

impl PlaneEncoder {
    #[inline(always)]
    fn table(&self) -> Encoder<'_> {
        Encoder {
            transforms: &self.transforms,
            next_states: &self.next_states,
            accuracy_log: PLANE_ACCURACY_LOG,
        }
    }
}

type Forks<'a> = &'a [(CodedFork, &'a PlaneEncoder)];

/// The encoder's view of a tree with coded forks.
#[derive(Clone, Copy, Debug)]
pub struct PivotFseEncoder<'a, const KERNELS: u16 = { Kernels::ALL }> {
    /// The tree.
    pub pivot: PivotEncoder<'a, KERNELS>,
    /// One to four, and their tables.
    pub forks: Forks<'a>,
}

impl<const KERNELS: u16> PivotFseEncoder<'_, KERNELS> {
    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(&self, symbols: usize) -> usize {
        // At worst a byte of a plane is there as in `pivot`, after an escape from the rarest cell.
        let escapes = bytes_for(symbols.div_ceil(8), PLANE_ACCURACY_LOG * self.forks.len() as u32);
        self.pivot
            .max_len_in_blocks(symbols, BLOCK)
            .saturating_add(escapes)
            .saturating_add(FRAMING_BITS.div_ceil(8) as usize)
    }

    /// See [`Encode::encoded_len`](crate::Encode::encoded_len).
    ///
    /// # Errors
    ///
    /// As there.
    #[inline]
    pub fn encoded_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
        if const { cfg!(prebuilt) } {
            self.with_all_kernels().measure_prebuilt(src)
        } else {
            self.measure_message(src)
        }
    }

    #[inline(always)]
    fn with_all_kernels(&self) -> PivotFseEncoder<'_> {
        PivotFseEncoder { pivot: self.pivot.with_all_kernels(), forks: self.forks }
    }

    #[inline(always)]
    fn measure_message(&self, src: &[u8]) -> Result<usize, EncodeError> {
        let mut states = LAST_STATES;
        let mut bits = if src.is_empty() { 0 } else { FRAMING_BITS.into() };
        self.for_each_block(src, None, |block, scratch, planes, ahead| {
            let mut sink = Diverted::new(Counted(0), self.forks, planes);
            self.pivot.encode_block(block, scratch, &mut sink, ahead)?;
            bits += 8 * sink.plain.0 as u64;
            for (table, plane) in sink.last_first() {
                bits +=
                    Fse::run_bits(table.table(), plane, &mut states).ok_or(EncodeError::NoCode)?;
            }
            Ok(())
        })?;
        bits.div_ceil(8).try_into().or(Err(EncodeError::InputTooLarge))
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
            self.with_all_kernels().encode_prebuilt(src, output, scratch)
        } else {
            self.encode_message(src, output, scratch)
        }
    }

    #[inline(always)]
    fn encode_message<'a>(
        &self,
        src: &[u8],
        output: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], EncodeError> {
        if src.is_empty() {
            return Ok(&mut []);
        }
        // The FSE stream grows from the front and the blocks from the end, so that neither needs a length.
        let dst = &mut *output.0;
        let mut free = 0..dst.len();
        let mut states = LAST_STATES;
        let mut unwritten = (0, 0);
        self.for_each_block(src, scratch, |block, scratch, planes, ahead| {
            let mut sink = Diverted::new(&mut dst[free.clone()], self.forks, planes);
            self.pivot.encode_block(block, scratch, &mut sink, ahead)?;
            let len = free.len() - sink.plain.len();
            let sink = sink.without_plain();
            dst[free.clone()].copy_to_end(len);
            free.end -= len;

            let mut writer = resume(&mut dst[free.clone()], unwritten)?;
            for (table, plane) in sink.last_first() {
                (states, writer) = cpu::dispatch(
                    #[inline(always)]
                    move |_| {
                        // As a local, it can live in registers.
                        let mut writer = writer;
                        Fse::encode_run(table.table(), plane, states, &mut writer)
                            .map(|states| (states, writer))
                    },
                )?;
            }
            let written;
            (written, unwritten) = writer.suspend();
            free.start += written;
            Ok(())
        })?;
        let mut writer = resume(&mut dst[free.clone()], unwritten)?;
        states
            .into_iter()
            .rev()
            .try_for_each(|state| writer.write_bits(state, PLANE_ACCURACY_LOG))?;
        let stream = free.start + writer.finish_with_end_mark()?;
        let blocks = dst.len() - free.end;

        dst[stream..].copy_to_front(blocks);
        dst[..stream + blocks].rotate_left(stream);
        // SAFETY: the writers set the stream's slots, and `room` those of the blocks.
        Ok(unsafe { output.written_to(stream + blocks) })
    }

    /// Calls `work` with each block from last to first, with scratch space, room for planes and what to fetch.
    #[inline]
    fn for_each_block(
        &self,
        src: &[u8],
        scratch: Option<&mut PivotScratch>,
        mut work: impl FnMut(
            &[u8],
            &mut [Slot<u8>],
            &mut PlaneBuffers<'_>,
            Ahead,
        ) -> Result<(), EncodeError>,
    ) -> Result<(), EncodeError> {
        let result = with_planes(
            scratch,
            self.pivot.scratch_len(src.len().min(BLOCK)),
            self.forks.len(),
            src.len(),
            |scratch, planes| {
                let mut blocks = src.chunks(BLOCK).rev();
                while let Some(block) = blocks.next() {
                    // Every block is first written to the same place, so only the input is fetched.
                    let ahead = ahead_of(blocks.clone().next(), &scratch[..0]);
                    work(block, scratch, planes, ahead)?;
                }
                Ok(())
            },
        );
        match result {
            // The blocks were taken backward, but every layout names the first unknown symbol.
            Err(error @ EncodeError::UnknownSymbol(_)) => {
                self.pivot.encoded_len(src).and(Err(error))
            }
            _ => result,
        }
    }
}

/// These are not generic, so that they can be compiled in this crate.
impl PivotFseEncoder<'_> {
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    fn measure_prebuilt(&self, src: &[u8]) -> Result<usize, EncodeError> {
        self.measure_message(src)
    }

    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    fn encode_prebuilt<'a>(
        &self,
        src: &[u8],
        output: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], EncodeError> {
        self.encode_message(src, output, scratch)
    }
}

/// A writer that carries on after one that left these bits unwritten.
#[inline]
fn resume(
    dst: &mut [Slot<u8>],
    (bits, len): (u64, u32),
) -> Result<BitWriter<'_, Lsb>, EncodeError> {
    let mut writer = BitWriter::over(dst);
    writer.put(bits, len).map(|()| writer)
}

/// Keeps a block's coded planes back, and passes the rest on to `plain`.
struct Diverted<'a, 'b, S> {
    plain: S,
    forks: Forks<'a>,
    planes: &'a mut PlaneBuffers<'b>,
    lens: [usize; MAX_CODED_FORKS],
}

impl<'a, 'b, S> Diverted<'a, 'b, S> {
    #[inline]
    fn new(plain: S, forks: Forks<'a>, planes: &'a mut PlaneBuffers<'b>) -> Self {
        Self { plain, forks, planes, lens: [0; MAX_CODED_FORKS] }
    }

    #[inline]
    fn without_plain(self) -> Diverted<'a, 'b, ()> {
        Diverted { plain: (), forks: self.forks, planes: self.planes, lens: self.lens }
    }

    #[inline]
    fn last_first(&self) -> impl Iterator<Item = (&PlaneEncoder, &[u8])> {
        (0..self.forks.len())
            .rev()
            .map(|slot| (self.forks[slot].1, &self.planes.get(slot)[..self.lens[slot]]))
    }
}

impl<S: Sink> Sink for Diverted<'_, '_, S> {
    #[inline(always)]
    fn room(&mut self, len: usize) -> Result<Option<&mut [u8]>, EncodeError> {
        self.plain.room(len)
    }

    #[inline]
    fn fork(
        &mut self,
        node: usize,
        len: usize,
        mark: impl FnOnce(&mut [u8]) -> usize,
    ) -> Result<usize, EncodeError> {
        let Some(slot) = self.forks.iter().position(|(fork, _)| usize::from(fork.node) == node)
        else {
            return self.plain.fork(node, len, mark);
        };
        let fork = self.forks[slot].0;
        let plane = self.planes.get_mut(slot);
        let ones = mark(&mut plane[..len]);
        self.lens[slot] = len;
        for_each_escape(fork, plane, len, |byte| {
            self.plain.put(core::mem::replace(byte, !fork.usual()))
        })?;
        Ok(ones)
    }
}

/// A sink that only counts the bytes.
struct Counted(usize);

impl Sink for Counted {
    #[inline(always)]
    fn room(&mut self, len: usize) -> Result<Option<&mut [u8]>, EncodeError> {
        self.0 += len;
        Ok(None)
    }

    #[inline]
    fn fork(
        &mut self,
        _: usize,
        len: usize,
        mark: impl FnOnce(&mut [u8]) -> usize,
    ) -> Result<usize, EncodeError> {
        self.0 += len;
        Ok(mark(&mut [0; PLANE][..len]))
    }
}
