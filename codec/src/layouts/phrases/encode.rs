//! Encoding phrases: always the longest that matches. That is part of the format, so that equal strings give
//! equal bytes.

use crate::EncodeError;
use crate::bits::{BitWriter, Lsb, Padding, bytes_for};
use crate::machine::cpu;
use crate::machine::output::Output;
use hufftab_core::compat::Arrays;
use hufftab_core::phrases::{Match, list, parse, trie};

/// The bytes of a compiled trie or list, placed so that no node straddles a cache line.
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
        encoded_len(self, src)
    }

    /// See [`Encode::encode`](crate::Encode::encode).
    #[inline]
    pub fn encode<'a>(self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        encode(self, src, dst)
    }
}

/// The encoder of a code whose trie does not fit. See [`hufftab_core::phrases::list`].
#[derive(Clone, Copy, Debug)]
pub struct PhraseList<'a> {
    /// The bytes of the list.
    pub entries: &'a [u8],
    /// The decoder's text.
    pub text: &'a [u8],
    /// The length of the escape's codeword.
    pub escape_bits: u8,
}

impl PhraseList<'_> {
    /// See [`Encode::encoded_len`](crate::Encode::encoded_len).
    #[inline]
    pub fn encoded_len(self, src: &[u8]) -> Result<usize, EncodeError> {
        encoded_len(&self, src)
    }

    /// See [`Encode::encode`](crate::Encode::encode).
    #[inline]
    pub fn encode<'a>(self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        encode(&self, src, dst)
    }
}

/// A table in which the longest phrase is found.
trait Finder: Copy {
    fn longest(self, src: &[u8]) -> Match;

    #[inline(always)]
    fn matches(self, src: &[u8]) -> impl Iterator<Item = Match> {
        parse(
            src,
            #[inline(always)]
            move |rest| self.longest(rest),
        )
    }
}

impl Finder for PhraseEncoder<'_> {
    #[inline(always)]
    fn longest(self, src: &[u8]) -> Match {
        trie::longest(self.0.arrays().0, src)
    }
}

impl Finder for &PhraseList<'_> {
    #[inline]
    fn longest(self, src: &[u8]) -> Match {
        list::longest(self.entries.arrays().0, self.text, self.escape_bits, src)
    }
}

#[inline]
fn encoded_len(finder: impl Finder, src: &[u8]) -> Result<usize, EncodeError> {
    let bits: u64 = finder.matches(src).map(|found| u64::from(found.bits)).sum();
    bits.div_ceil(8).try_into().or(Err(EncodeError::InputTooLarge))
}

#[inline]
fn encode<'a>(
    finder: impl Finder,
    src: &[u8],
    dst: Output<'a, u8>,
) -> Result<&'a mut [u8], EncodeError> {
    let len = cpu::dispatch_io(
        src,
        dst.0,
        #[inline(always)]
        move |src, dst| {
            let mut writer = BitWriter::<Lsb>::over(dst);
            for found in finder.matches(src) {
                writer.put(found.code.into(), found.bits)?;
            }
            writer.finish(Padding::Zeros)
        },
    )?;
    // SAFETY: the writer set them.
    Ok(unsafe { dst.written_to(len) })
}
