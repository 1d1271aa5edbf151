//! Encoding phrases: always the longest that matches.

use crate::EncodeError;
use crate::bits::{BitWriter, Lsb, Padding, bytes_for};
use crate::machine::cpu;
use crate::machine::output::Output;
use hufftab_core::compat::Arrays;
use hufftab_core::phrases::trie;

/// The bytes of a compiled trie, placed so that no node straddles a cache line.
#[derive(Debug)]
#[repr(C, align(8))]
pub struct Trie<const BYTES: usize>(pub [u8; BYTES]);

/// The bytes of a trie of [`hufftab_core::phrases::trie`].
#[derive(Clone, Copy, Debug)]
pub struct PhraseEncoder<'a>(pub &'a [u8]);

impl PhraseEncoder<'_> {
    /// See [`Encode::max_encoded_len`](crate::Encode::max_encoded_len).
    #[inline]
    #[must_use]
    pub fn max_encoded_len(bytes: usize, worst_bits: u8) -> usize {
        bytes_for(bytes, worst_bits.into())
    }

    /// See [`Encode::encoded_len`](crate::Encode::encoded_len).
    #[inline]
    pub fn encoded_len(self, src: &[u8]) -> Result<usize, EncodeError> {
        let total: u64 =
            trie::matches(self.0.arrays().0, src).map(|(_, bits)| u64::from(bits)).sum();
        total.div_ceil(8).try_into().or(Err(EncodeError::InputTooLarge))
    }

    /// See [`Encode::encode`](crate::Encode::encode).
    #[inline]
    pub fn encode<'a>(self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        let len = cpu::dispatch_io(
            src,
            dst.0,
            #[inline(always)]
            move |src, dst| {
                let mut writer = BitWriter::<Lsb>::over(dst);
                for (code, bits) in trie::matches(self.0.arrays().0, src) {
                    writer.put(code.into(), bits)?;
                }
                writer.finish(Padding::Zeros)
            },
        )?;
        // SAFETY: the writer set them.
        Ok(unsafe { dst.written_to(len) })
    }
}
