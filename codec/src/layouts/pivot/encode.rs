//! Encoding a message, block by block.

use super::ahead::{Ahead, Upcoming};
use super::kernels::RANKS_PER_FETCH;
use super::scratch::{PivotScratch, with_scratch};
use crate::EncodeError;
use crate::machine::output::{Output, Slot};
use hufftab_core::pivot::{BLOCK, Kernels, Node};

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

/// The steps of a block whose symbols pass one and a half forks, which is on the low side.
const STEPS: usize = 3 * BLOCK / 2 / RANKS_PER_FETCH;

/// What to fetch while a block is encoded: the `next` one if there is one, and the room that is expected for it.
#[inline(always)]
pub(crate) fn ahead_of(next: Option<&[u8]>, next_output: &[Slot<u8>]) -> Ahead {
    next.map_or(Ahead::IDLE, |next| Ahead::new(next, next_output, STEPS))
}
