//! Run-time tables for the standards' prefix codes.

use super::EncodeSymbol;
use super::kinds::{Lookup, TwoLevel};
use super::{DecodePadded, DecodeSymbol, DecodeValue, Lens, TableRef};
use crate::bits::{BitWriter, Order, Padding};
use crate::machine::output::Output;
use crate::prefix::codebook::Codebook;
use crate::prefix::optimal_lengths;
use crate::prefix::traits::Codewords;
use crate::traits::{decode_through_output, encode_through_output};
use crate::{BuildError, Decode, DecodeError};
use crate::{Encode, EncodeError, Symbol};
use core::fmt;
use core::marker::PhantomData;
use hufftab_core::alphabet::{assert_alphabet, within_alphabet};
use hufftab_core::canonical::{Census, Codeword, require_distinct};
use hufftab_core::fingerprint;
use hufftab_core::levels::{self, Entry, Sign, Value};
use hufftab_core::optimal::AllOnes;
use hufftab_core::{Assign, MAX_CODE_LEN, codebook};

/// Which codes that leave bit strings unassigned a format allows. Decoding such a string is an
/// error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Incomplete {
    /// None.
    Reject,
    /// Any, as in JPEG: even one with no symbol, or a DHT that repeats one.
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
    /// The settings that the next rebuild takes.
    values: &'static [Value],
    next_sign: Sign,
    sign: Sign,
    min_len: u32,
    max_lens: Lens,
    assign: Assign,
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
            values: &[],
            next_sign: Sign::None,
            sign: Sign::None,
            min_len: 0,
            max_lens: Lens(0, 0),
            assign: Assign::ShortestFirst,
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

    /// Chooses how later rebuilds from lengths or counts hand the codewords out.
    pub const fn set_assign(&mut self, assign: Assign) {
        self.assign = assign;
    }

    /// Gives the symbols values, which later rebuilds fold in for [`DecodeValue`]. Symbols beyond
    /// the list have the value 0.
    ///
    /// # Errors
    ///
    /// If a base and its extra bits can overflow 32 bits.
    pub fn set_values(&mut self, values: &'static [Value]) -> Result<(), BuildError> {
        levels::check_values(values).map(|()| (self.values, self.next_sign) = (values, Sign::None))
    }

    /// The same for signed values. [`Value::signed`] makes one with a negative base.
    ///
    /// ```
    /// use hufftab::bits::{BitReader, Msb};
    /// use hufftab::dynamic::{Incomplete, Sign, SingleTable, Value};
    /// use hufftab::prelude::*;
    ///
    /// static SIZES: [Value; 2] = [Value::signed(0, 0), Value::signed(0, 3)];
    ///
    /// let mut table = SingleTable::<Msb>::new(Incomplete::Allow);
    /// table.set_signed_values(&SIZES, Sign::Jpeg)?;
    /// table.rebuild_from_lengths(&[1, 1])?;
    /// assert_eq!(table.decode_signed(&mut BitReader::new(&[0b1_010_0000]))?, (1, -5));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a value can overflow an `i32`, or a base is negative under [`Sign::After`].
    pub fn set_signed_values(
        &mut self,
        values: &'static [Value],
        sign: Sign,
    ) -> Result<(), BuildError> {
        levels::check_signed_values(values, sign)
            .map(|()| (self.values, self.next_sign) = (values, sign))
    }

    /// A symbol's code length, if it has a code.
    #[must_use]
    pub fn code_len(&self, symbol: S) -> Option<u8> {
        Codewords::code_len(self, symbol)
    }

    /// Its handle, which has the same type as a compiled table's.
    #[inline]
    #[must_use]
    pub fn table(&self) -> TableRef<'_, O> {
        TableRef::__new(self.lookup.levels(), &self.codebook, self.max_lens, self.padding)
            .or_listed(self.lookup.listed())
            .__signed(self.sign)
    }

    /// Builds the optimal code with no length above `max_len`.
    ///
    /// # Errors
    ///
    /// If no symbol is used and that is not allowed, they do not fit `max_len`, or the table is too
    /// small.
    #[inline(never)]
    pub fn rebuild_from_counts(&mut self, counts: &[u64], max_len: u32) -> Result<(), BuildError> {
        let all_ones =
            if self.padding == Padding::Ones { AllOnes::Free } else { AllOnes::Assigned };
        let mut lengths = [0; SYMBOLS];
        match optimal_lengths(counts, max_len, MAX_CODE_LEN, all_ones, &mut lengths) {
            Ok(()) => self.rebuild_assigned(&lengths, &Census::of(&lengths, MAX_CODE_LEN)?),
            Err(BuildError::NoSymbols) => self.rebuild_from_lengths(&[]),
            Err(error) => Err(error),
        }
    }

    /// Builds the code with these lengths, of which 0 marks an unused symbol.
    ///
    /// # Errors
    ///
    /// If the code is over-subscribed, is incomplete in a way not allowed, or the table is too small.
    pub fn rebuild_from_lengths(&mut self, lengths: &[u8]) -> Result<(), BuildError> {
        let lengths = within_alphabet(lengths, SYMBOLS)?;
        let census = Census::of(lengths, MAX_CODE_LEN)?;
        if !(self.assign == Assign::InOrder && census.is_lone_bit()) {
            self.check(&census)?;
        }
        self.rebuild_assigned(lengths, &census)
    }

    /// Builds a JPEG table from its counts of the lengths 1 to 16, and its symbols in code order.
    ///
    /// # Errors
    ///
    /// As [`rebuild_from_lengths`](Self::rebuild_from_lengths), or if the lists disagree. A symbol may be
    /// repeated only under [`Incomplete::Allow`]; the encoder then uses its first code.
    pub fn rebuild_from_dht(
        &mut self,
        counts: &[u8; 16],
        symbols: &[u8],
    ) -> Result<(), BuildError> {
        let mut words = [Codeword::default(); 256];
        let census = Census::assign_dht(counts, symbols, &mut words)?;
        let words = &words[..symbols.len()];
        if symbols.iter().any(|&symbol| usize::from(symbol) >= SYMBOLS) {
            return Err(BuildError::AlphabetTooLarge { limit: SYMBOLS });
        }
        if self.incomplete != Incomplete::Allow {
            require_distinct(words, &mut [false; 256])?;
        }
        self.check(&census)?;
        self.install(words)
    }

    /// Builds a code that need not be canonical.
    ///
    /// # Errors
    ///
    /// As [`rebuild_from_lengths`](Self::rebuild_from_lengths), or if one codeword is a prefix of
    /// another or a symbol has two.
    #[inline(never)]
    pub fn rebuild_from_codes(&mut self, codes: &[Codeword]) -> Result<(), BuildError> {
        let mut words = [Codeword::default(); SYMBOLS];
        let words =
            words.get_mut(..codes.len()).ok_or(BuildError::AlphabetTooLarge { limit: SYMBOLS })?;
        words.copy_from_slice(codes);
        let census = Census::sort_explicit(words)?;
        require_distinct(words, &mut [false; SYMBOLS])?;
        self.check(&census)?;
        self.install(words)
    }

    fn check(&self, census: &Census) -> Result<(), BuildError> {
        match (self.incomplete, census.used()) {
            (Incomplete::Allow, _) | (Incomplete::Deflate, 0) | (Incomplete::Brotli, 1) => Ok(()),
            (Incomplete::Deflate, _) => census.require_complete_or_lone(),
            _ => census.require_complete(),
        }
    }

    #[inline(never)]
    fn rebuild_assigned(&mut self, lengths: &[u8], census: &Census) -> Result<(), BuildError> {
        let mut words = [Codeword::default(); SYMBOLS];
        let words = self.assign.words(lengths, census, &mut words);
        match self.assign.lone_entry(words) {
            Some(both) if self.incomplete != Incomplete::Brotli => self.install(&both),
            _ => self.install(words),
        }
    }

    fn install(&mut self, words: &[Codeword]) -> Result<(), BuildError> {
        let words = match (self.incomplete, words) {
            (Incomplete::Brotli, [lone]) => &[Codeword::new(lone.symbol, 0, 0)],
            _ => words,
        };
        self.lookup.rebuild::<O>(words, self.values)?;
        codebook::fill(words, O::ORDER, &mut self.codebook);
        let lens = || words.iter().map(|word| word.len);
        self.min_len = lens().min().unwrap_or(0).into();
        self.sign = self.next_sign;
        let max_value_len = levels::max_value_len(words, self.values, self.sign) as u8;
        self.max_lens = Lens(lens().fold(0, u8::max), max_value_len);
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
    fn __fingerprint(&self) -> Option<u64> {
        let mut words = [Codeword::default(); 256];
        let mut used = 0;
        for word in (0..=u8::MAX).filter_map(|byte| self.codeword(byte.into())) {
            words[used] = word;
            used += 1;
        }
        words[..used].sort_unstable_by_key(|word| u64::from(word.bits) << (32 - word.len));
        let order = if O::ORDER == hufftab_core::BitOrder::Msb { "msb" } else { "lsb" };
        let padding = if self.padding == Padding::Ones { "ones" } else { "zeros" };
        (SYMBOLS <= 256).then(|| fingerprint::prefix(&["single", order, padding], &words[..used]))
    }

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, S>) -> Result<&'a mut [S], DecodeError> {
        self.lookup.decode(self, src, dst)
    }
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> Encode
    for SingleTable<O, S, SYMBOLS, L>
{
    fn max_encoded_len(&self, symbols: usize) -> usize {
        super::max_encoded_len(symbols, self.max_code_len())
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
        self.lookup.resolve::<O>(window)
    }

    #[inline(always)]
    fn __probe(&self, window: u64) -> Entry {
        self.lookup.probe::<O>(window)
    }

    #[inline(always)]
    fn __value_len(&self, window: u64, entry: Entry) -> u32 {
        self.lookup.value_len::<O>(window, entry)
    }

    fn __max_len(&self) -> u32 {
        self.max_lens.0.into()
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
    #[inline]
    fn max_value_len(&self) -> u32 {
        self.max_lens.1.into()
    }

    #[inline(always)]
    fn __sign(&self) -> Sign {
        self.sign
    }

    #[inline]
    fn __value_of(&self, symbol: usize) -> Option<Value> {
        self.table().__value_of(symbol)
    }
}

impl<O: Order, S: Symbol, const SYMBOLS: usize, L: Lookup<S>> Codewords
    for SingleTable<O, S, SYMBOLS, L>
{
    #[inline]
    fn codeword(&self, symbol: S) -> Option<Codeword> {
        codebook::codeword(&self.codebook, O::ORDER, symbol.into())
    }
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
            .field("max_len", &self.max_lens.0)
            .finish_non_exhaustive()
    }
}
