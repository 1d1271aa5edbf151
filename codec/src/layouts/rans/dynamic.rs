//! Run-time alias tables.

use super::generated;
use super::{AliasDecoder, AliasEncoder};
use crate::machine::output::Output;
use crate::prefix::optimal_lengths;
use crate::traits::{decode_through_output, encode_through_output};
use crate::{BuildError, Decode, DecodeError, Encode, EncodeError, Symbol};
use core::marker::PhantomData;
use hufftab_core::alias::{self, Bucket, Pieces};
use hufftab_core::alphabet::{assert_alphabet, within_alphabet};
use hufftab_core::canonical::{Assignment, Census, Codeword};
use hufftab_core::fingerprint;
use hufftab_core::optimal::AllOnes;

/// A table for `layout: alias`, with codes of up to 24 bits. `SYMBOLS` is the alphabet, rounded up
/// to a power of two; the table takes 20 bytes for each.
///
/// ```
/// use hufftab::{dynamic::AliasTable, prelude::*};
///
/// let mut table = AliasTable::<u16, 512>::new();
/// let counts: Vec<u64> = (1..=300).collect();
/// table.rebuild_from_counts(&counts, 24)?;
///
/// let packed = table.encode_to_vec(&[299, 0, 150])?;
/// let mut symbols = [0; 3];
/// table.decode(&packed, &mut symbols)?;
/// assert_eq!(symbols, [299, 0, 150]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct AliasTable<S = u8, const SYMBOLS: usize = 256> {
    buckets: [Bucket; SYMBOLS],
    pieces: [Pieces; SYMBOLS],
    /// This is kept only to work out the fingerprint.
    byte_lengths: [u8; 256],
    /// Zero while there is no code.
    bucket_count: usize,
    max_len: u32,
    symbol: PhantomData<S>,
}

impl<S: Symbol, const SYMBOLS: usize> AliasTable<S, SYMBOLS> {
    /// An empty table.
    #[must_use]
    pub const fn new() -> Self {
        const {
            assert_alphabet::<S>(SYMBOLS);
            assert!(SYMBOLS.is_power_of_two(), "round the alphabet up to a power of two");
        }
        Self {
            buckets: [Bucket::EMPTY; SYMBOLS],
            pieces: [Pieces::ABSENT; SYMBOLS],
            byte_lengths: [0; 256],
            bucket_count: 0,
            max_len: 0,
            symbol: PhantomData,
        }
    }

    /// Builds the optimal code with no length above `max_len`.
    ///
    /// # Errors
    ///
    /// If no symbol is used, they do not fit `max_len`, or that is above 24.
    #[inline(never)]
    pub fn rebuild_from_counts(&mut self, counts: &[u64], max_len: u32) -> Result<(), BuildError> {
        let mut lengths = [0; SYMBOLS];
        optimal_lengths(counts, max_len, alias::MAX_LEN, AllOnes::Assigned, &mut lengths)?;
        self.rebuild_from_lengths(&lengths)
    }

    /// Builds the code with these lengths, of which 0 marks an unused symbol.
    ///
    /// # Errors
    ///
    /// If one is above 24, or the code is neither complete nor a lone symbol of one bit.
    #[inline(never)]
    pub fn rebuild_from_lengths(&mut self, lengths: &[u8]) -> Result<(), BuildError> {
        let lengths = within_alphabet(lengths, SYMBOLS)?;
        let census = Census::of(lengths, alias::MAX_LEN)?;
        census.require_complete_or_lone()?;
        let mut words = [Codeword::default(); SYMBOLS];
        let words = census.assign(lengths, Assignment::ShortestFirst, &mut words);
        self.byte_lengths = core::array::from_fn(|byte| lengths.get(byte).copied().unwrap_or(0));
        self.bucket_count = alias::bucket_count(words.len());
        self.max_len = alias::fill(words, &mut self.buckets[..self.bucket_count], &mut self.pieces);
        Ok(())
    }

    fn encoder(&self) -> Result<AliasEncoder<'_, S>, EncodeError> {
        Ok(AliasEncoder(self.decoder().ok_or(EncodeError::NoCode)?, &self.pieces))
    }

    fn decoder(&self) -> Option<AliasDecoder<'_, S>> {
        (self.bucket_count != 0)
            .then(|| AliasDecoder::new(&self.buckets[..self.bucket_count], self.max_len))
    }
}

impl<S: Symbol, const SYMBOLS: usize> Default for AliasTable<S, SYMBOLS> {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Symbol, const SYMBOLS: usize> Decode for AliasTable<S, SYMBOLS> {
    type Symbol = S;

    decode_through_output!();

    #[inline]
    fn __fingerprint(&self) -> Option<u64> {
        fingerprint::of_lengths("alias", &self.byte_lengths, Assignment::ShortestFirst)
            .filter(|_| SYMBOLS <= 256)
    }

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, S>) -> Result<&'a mut [S], DecodeError> {
        let decoder = self.decoder().ok_or(DecodeError::NoCode)?;
        super::decode(generated::Alias, || decoder, src, dst)
    }
}

impl<S: Symbol, const SYMBOLS: usize> Encode for AliasTable<S, SYMBOLS> {
    fn max_encoded_len(&self, symbols: usize) -> usize {
        super::max_encoded_len(symbols, self.max_len)
    }

    #[inline]
    fn encoded_len(&self, src: &[S]) -> Result<usize, EncodeError> {
        super::encoded_len(self.encoder()?, src)
    }

    encode_through_output!();

    #[inline]
    fn __encode<'a>(&self, src: &[S], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        super::encode(self.encoder()?, src, dst)
    }
}
