//! Every bit offset at once: the decoder of short messages on AVX-512.
//!
//! A window is 64 bits of the stream, and each byte of a vector stands for one of them. Look-ups in registers give every
//! offset the length of the codeword that would start there, and so the offset of the next. Looking that vector up in
//! itself jumps two codewords, then four and eight, which finds the true starts with no chain of loads:
//!
//! ```text
//! offset      0 1 2 3 4 5 6 7 8 9       a: 0   b: 10   c: 11
//! bit         1 0 0 1 1 0 1 0 0 ..
//! next        2 2 3 5 5 6 8 8 9
//! two on      3 3 5 6 6 8 9 9
//! starts      0 2 3 5 6 8               b a c a b a
//! ```
//!
//! Offsets beyond the window point to themselves, and so do those whose codeword is too long for the registers. The chain
//! stops there, and a scalar loop takes the long codewords in place. Ones follow the input, so it also stops at padding.
//! Like guessed lanes, this gives only a head start: the
//! careful loop has the last word on whatever is left.

#[cfg(avx512)]
mod avx512;

use super::DecodeSymbol;
use crate::DecodeError;
use crate::machine::output::Output;
use crate::machine::round::Round;
use hufftab_core::offsets::{ENTRIES, OFFSETS};

/// A code's tables, as [`hufftab_core::offsets`] lays them out. Any contents are safe. A window has at most 2^`JUMPS`
/// codewords.
#[derive(Debug)]
#[repr(C, align(64))]
pub struct Offsets<const LEVELS: usize, const JUMPS: usize> {
    /// By level and index.
    pub lens: [[u8; ENTRIES]; LEVELS],
    /// The same.
    pub symbols: [[u8; ENTRIES]; LEVELS],
    /// By level and offset.
    pub shifts: [[u8; OFFSETS]; LEVELS],
    /// The bits of the longest codeword that the levels could have.
    pub reach: u32,
}

/// Decodes a block, or if `IS_PADDED` a padded string. Unless the CPU and the length suit offsets, `otherwise` does it.
#[inline(always)]
pub fn decode_by_offsets<'a, const IS_PADDED: bool, const LEVELS: usize, const JUMPS: usize>(
    round: impl Round,
    table: &impl DecodeSymbol<Symbol = u8>,
    offsets: impl FnOnce() -> &'static Offsets<LEVELS, JUMPS>,
    src: &[u8],
    dst: Output<'a, u8>,
    otherwise: impl FnOnce(Output<'a, u8>) -> Result<&'a mut [u8], DecodeError>,
) -> Result<&'a mut [u8], DecodeError> {
    #[cfg(avx512)]
    if let Some(cpu) = avx512::suited(&round, src) {
        let (len, error) = cpu.run_io(
            src,
            dst.0,
            #[inline(always)]
            move |src, dst| offsets().decode::<IS_PADDED, _>(cpu, table, src, dst),
        );
        // SAFETY: it counts only slots that it set.
        return error.map_or_else(|| Ok(unsafe { dst.written_to(len) }), Err);
    }
    _ = (round, table, offsets, src);
    otherwise(dst)
}
