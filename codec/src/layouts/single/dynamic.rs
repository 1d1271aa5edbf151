//! Run-time tables for the standards' prefix codes.

use super::EncodeSymbol;
use super::kinds::{Lookup, TwoLevel};
use super::{DecodePadded, DecodeSymbol, DecodeValue};
use crate::bits::{BitWriter, Order, Padding};
use crate::machine::output::Output;
use crate::prefix::codebook::Codebook;
use crate::prefix::optimal_lengths;
use crate::traits::{decode_through_output, encode_through_output};
use crate::{BuildError, Decode, DecodeError};
use crate::{Encode, EncodeError, Symbol};
use core::fmt;
use core::marker::PhantomData;
use hufftab_core::alphabet::{assert_alphabet, within_alphabet};
use hufftab_core::canonical::{Assignment, Census, Codeword};
use hufftab_core::levels::{self, Entry, Value};
use hufftab_core::optimal::AllOnes;
use hufftab_core::{MAX_CODE_LEN, codebook};

/// Which codes that leave bit strings unassigned a format allows. Decoding such a string is an
/// error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Incomplete {
    /// None.
    Reject,
    /// Any with a symbol, as in JPEG.
    Allow,
    /// No symbol at all, or a lone symbol of one bit.
    Deflate,
    /// A lone symbol, which then takes no bits whatever length it is given.
    Brotli,
}

/// A table for `layout: single`: any prefix code of up to 32 bits over an alphabet of `SYMBOLS`, in
/// bit order `O`, found by the [`Lookup`] `L`. The default takes 14 KiB.
///
/// ```
/// use hufftab::bits::{BitReader, Lsb};
/// use hufftab::dynamic::{Incomplete, SingleTable, Value};
/// use hufftab::prelude::*;
///
/// static DISTANCES: [Value; 2] = [Value { base: 1, extra_bits: 0 }, Value { base: 2, extra_bits: 3 }];
///
/// let mut table = SingleTable::<Lsb>::new(Incomplete::Deflate);
/// table.set_values(&DISTANCES)?;
/// table.rebuild_from_lengths(&[0, 1])?;
/// assert_eq!(table.decode_value(&mut BitReader::new(&[0b101_0]))?, (1, 7));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SingleTable<O, S = u8, const SYMBOLS: usize = 256, L = TwoLevel> {
    lookup: L,
    codebook: [u64; SYMBOLS],
    /// The values of the code in the table, and those for the next rebuild.
    values: [&'static [Value]; 2],
    min_len: u32,
    max_len: u32,
    incomplete: Incomplete,
    padding: Padding,
    types: PhantomData<(O, S)>,
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> SingleTable<O, S, SYMBOLS, L> {
    /// An empty table that pads with zeros. Every bit string is an invalid code to it.
    #[must_use]
    pub const fn new(incomplete: Incomplete) -> Self {
        const { assert_alphabet::<S>(SYMBOLS) };
        Self {
            lookup: L::EMPTY,
            codebook: [codebook::ABSENT; SYMBOLS],
            values: [&[]; 2],
            min_len: 0,
            max_len: 0,
            incomplete,
            padding: Padding::Zeros,
            types: PhantomData,
        }
    }

    /// Chooses what fills the last byte of a block. With ones, codes built from counts leave the
    /// codeword of all ones free, as JPEG requires.
    pub const fn set_padding(&mut self, padding: Padding) {
        self.padding = padding;
    }

    /// Gives the symbols values, which later rebuilds fold in for [`DecodeValue`]. Symbols beyond
    /// the list have the value 0.
    ///
    /// # Errors
    ///
    /// If a base and its extra bits can overflow 32 bits.
    pub fn set_values(&mut self, values: &'static [Value]) -> Result<(), BuildError> {
        levels::check_values(values).map(|()| self.values[1] = values)
    }

    /// A symbol's code length, if it has a code.
    #[must_use]
    pub fn code_len(&self, symbol: S) -> Option<u8> {
        self.codebook
            .get(symbol.into())
            .filter(|&&entry| entry != codebook::ABSENT)
            .map(|&entry| entry as u8)
    }

    /// Builds the optimal code with no length above `max_len`. It takes 64 bytes of stack for each
    /// of `SYMBOLS`.
    ///
    /// # Errors
    ///
    /// If no symbol is used, they do not fit `max_len`, or the table is too small.
    pub fn rebuild_from_counts(&mut self, counts: &[u64], max_len: u32) -> Result<(), BuildError> {
        let all_ones =
            if self.padding == Padding::Ones { AllOnes::Free } else { AllOnes::Assigned };
        let lengths = optimal_lengths::<SYMBOLS>(counts, max_len, MAX_CODE_LEN, all_ones)?;
        self.rebuild_canonical(&lengths, &Census::of(&lengths, MAX_CODE_LEN)?)
    }

    /// Builds the canonical code with these lengths, of which 0 marks an unused symbol.
    ///
    /// # Errors
    ///
    /// If the code is over-subscribed, is incomplete in a way not allowed, or the table is too small.
    pub fn rebuild_from_lengths(&mut self, lengths: &[u8]) -> Result<(), BuildError> {
        let lengths = within_alphabet(lengths, SYMBOLS)?;
        let census = Census::of(lengths, MAX_CODE_LEN)?;
        self.check(&census)?;
        self.rebuild_canonical(lengths, &census)
    }

    /// Builds a JPEG table from its counts of the lengths 1 to 16, and its symbols in code order.
    ///
    /// # Errors
    ///
    /// As [`rebuild_from_lengths`](Self::rebuild_from_lengths), or if the lists disagree or repeat a
    /// symbol.
    pub fn rebuild_from_dht(
        &mut self,
        counts: &[u8; 16],
        symbols: &[u8],
    ) -> Result<(), BuildError> {
        let mut words = [Codeword::default(); SYMBOLS];
        let census = Census::assign_dht(counts, symbols, &mut words)?;
        self.rebuild_listed(&mut words[..symbols.len()], &census)
    }

    /// Builds a code that need not be canonical.
    ///
    /// # Errors
    ///
    /// As [`rebuild_from_lengths`](Self::rebuild_from_lengths), or if one codeword is a prefix of
    /// another or a symbol has two.
    pub fn rebuild_from_codes(&mut self, codes: &[Codeword]) -> Result<(), BuildError> {
        let mut words = [Codeword::default(); SYMBOLS];
        let words =
            words.get_mut(..codes.len()).ok_or(BuildError::AlphabetTooLarge { limit: SYMBOLS })?;
        words.copy_from_slice(codes);
        let census = Census::sort_explicit(words)?;
        self.rebuild_listed(words, &census)
    }

    fn check(&self, census: &Census) -> Result<(), BuildError> {
        match (self.incomplete, census.used()) {
            (Incomplete::Allow, 1..) | (Incomplete::Deflate, 0) | (Incomplete::Brotli, 1) => Ok(()),
            (Incomplete::Deflate, _) => census.require_complete_or_lone(),
            _ => census.require_complete(),
        }
    }

    fn rebuild_canonical(&mut self, lengths: &[u8], census: &Census) -> Result<(), BuildError> {
        let mut words = [Codeword::default(); SYMBOLS];
        self.install(census.assign(lengths, Assignment::ShortestFirst, &mut words))
    }

    fn rebuild_listed(
        &mut self,
        words: &mut [Codeword],
        census: &Census,
    ) -> Result<(), BuildError> {
        hufftab_core::canonical::require_distinct(words, &mut [false; SYMBOLS])?;
        self.check(census)?;
        self.install(words)
    }

    fn install(&mut self, words: &mut [Codeword]) -> Result<(), BuildError> {
        if let (Incomplete::Brotli, [lone]) = (self.incomplete, &mut *words) {
            *lone = Codeword::new(lone.symbol, 0, 0);
        }
        self.lookup.rebuild::<O>(words, self.values[1])?;
        self.values[0] = self.values[1];
        codebook::fill(words, O::ORDER, &mut self.codebook);
        let lens = || words.iter().map(|word| u32::from(word.len));
        (self.min_len, self.max_len) = (lens().min().unwrap_or(0), lens().max().unwrap_or(0));
        Ok(())
    }

    fn codebook(&self) -> Codebook<'_, SYMBOLS, 4> {
        Codebook(&self.codebook)
    }
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> Decode
    for SingleTable<O, S, SYMBOLS, L>
{
    type Symbol = S;

    decode_through_output!();

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, S>) -> Result<&'a mut [S], DecodeError> {
        self.lookup.decode(self, src, dst)
    }
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> Encode
    for SingleTable<O, S, SYMBOLS, L>
{
    fn max_encoded_len(&self, symbols: usize) -> usize {
        super::max_encoded_len(symbols, self.max_len)
    }

    #[inline]
    fn encoded_len(&self, src: &[S]) -> Result<usize, EncodeError> {
        super::encoded_len(self.codebook(), src)
    }

    encode_through_output!();

    #[inline]
    fn __encode<'a>(&self, src: &[S], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        super::encode(self, Self::codebook, src, dst)
    }
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> DecodeSymbol
    for SingleTable<O, S, SYMBOLS, L>
{
    type Order = O;

    #[inline(always)]
    fn __resolve(&self, window: u64) -> Entry {
        self.lookup.resolve::<O>(window, self.values[0])
    }

    #[inline(always)]
    fn __probe(&self, window: u64) -> Entry {
        self.lookup.probe::<O>(window, self.values[0])
    }

    fn __max_len(&self) -> u32 {
        self.max_len
    }

    fn __padding(&self) -> Padding {
        self.padding
    }
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> EncodeSymbol
    for SingleTable<O, S, SYMBOLS, L>
{
    #[inline(always)]
    fn encode_symbol(&self, symbol: S, writer: &mut BitWriter<'_, O>) -> Result<(), EncodeError> {
        self.codebook().write_symbol(symbol, writer)
    }
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> DecodeValue
    for SingleTable<O, S, SYMBOLS, L>
{
}

/// Padding is told from symbols only if no code of up to seven bits is all ones. With any other
/// code, these methods return [`DecodeError::BadPadding`].
impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> DecodePadded
    for SingleTable<O, S, SYMBOLS, L>
{
    fn max_decoded_len(&self, bytes: usize) -> usize {
        super::max_decoded_len(bytes, self.min_len)
    }

    fn decode_padded(&self, src: &[u8], dst: &mut [S]) -> Result<usize, DecodeError> {
        self.__decode_padded(src, Output::new(dst)).map(|symbols| symbols.len())
    }

    fn __decode_padded<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, S>,
    ) -> Result<&'a mut [S], DecodeError> {
        super::require_distinct_padding(self)?;
        self.lookup.decode_padded(self, src, dst)
    }
}

impl<O, S, const SYMBOLS: usize, L> fmt::Debug for SingleTable<O, S, SYMBOLS, L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SingleTable")
            .field("incomplete", &self.incomplete)
            .field("padding", &self.padding)
            .field("max_len", &self.max_len)
            .finish_non_exhaustive()
    }
}
