//! Run-time FSE tables.

use super::block::FseBlock;
use super::generated;
use super::header;
use super::table::{Decoder, Encoder, Table};
use super::traits::{Fse, FseValues, FseWeights};
use crate::machine::cpu;
use crate::machine::output::Output;
use crate::traits::{WriteHeader, decode_through_output, encode_through_output};
use crate::{BuildError, Decode, DecodeError, Encode, EncodeError, Symbol};
use core::fmt;
use hufftab_core::alphabet::{assert_alphabet, within_alphabet};
use hufftab_core::fingerprint;
use hufftab_core::fse::{self, Transform, ValueCell};
use hufftab_core::levels::{self, Value};

/// How many states an [`FseTable`] interleaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FseStates {
    /// `states: 1`.
    One,
    /// `states: 2`: Zstandard's form.
    #[default]
    Two,
    /// `states: 4`.
    Four,
    /// `states: 8`.
    Eight,
}

/// An FSE table for an alphabet of `SYMBOLS`, with an accuracy log up to that of `CELLS`.
///
/// With byte symbols it takes 6 bytes for each cell and 12 for each symbol: 27 KiB by default.
///
/// ```
/// use hufftab::dynamic::{FseStates, FseTable};
/// use hufftab::prelude::*;
///
/// let mut table: FseTable = FseTable::new(FseStates::Two);
/// table.rebuild_from_counts(&[90, 9, 1], 6)?;
/// assert_eq!(table.weights(), [57, 6, -1]);
///
/// let packed = table.encode_to_vec(&[0, 0, 1, 0, 2])?;
/// let mut symbols = [0; 5];
/// table.decode(&packed, &mut symbols)?;
/// assert_eq!(symbols, [0, 0, 1, 0, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct FseTable<S = u8, const SYMBOLS: usize = 256, const CELLS: usize = 4096> {
    table: Table<S, CELLS>,
    next_states: [u16; CELLS],
    transforms: [Transform; SYMBOLS],
    weights: [i32; SYMBOLS],
    /// The length of the weights in use: zero while there is no code.
    alphabet: usize,
    values: &'static [Value],
    states: FseStates,
    can_encode: bool,
    decode_only: bool,
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> FseTable<S, SYMBOLS, CELLS> {
    /// The most bytes that [`write_header`](Self::write_header) writes.
    pub const MAX_HEADER_LEN: usize = header::max_len(SYMBOLS);

    /// An empty table.
    #[must_use]
    pub const fn new(states: FseStates) -> Self {
        const { assert_alphabet::<S>(SYMBOLS) };
        Self {
            table: Table::EMPTY,
            next_states: [0; CELLS],
            transforms: [Transform::ABSENT; SYMBOLS],
            weights: [0; SYMBOLS],
            alphabet: 0,
            values: &[],
            states,
            can_encode: false,
            decode_only: false,
        }
    }

    /// Makes later rebuilds skip the encoder's table, which saves about a fifth of their time.
    /// Encoding is then an error.
    pub const fn set_decode_only(&mut self, decode_only: bool) {
        self.decode_only = decode_only;
    }

    /// Gives the symbols values, for [`ValueState`](crate::fse::ValueState). They outlast rebuilds, and
    /// symbols beyond the list have the value 0.
    ///
    /// ```
    /// use hufftab::dynamic::{FseStates, FseTable, Value};
    /// use hufftab::{bits::BackwardReader, fse::ValueState};
    ///
    /// let mut table: FseTable = FseTable::new(FseStates::One);
    /// table.set_values(&[Value { base: 1, extra_bits: 0 }, Value { base: 8, extra_bits: 3 }])?;
    /// table.rebuild_from_weights(&[0, 1])?;
    ///
    /// let mut reader = BackwardReader::new(&[0b1_101])?;
    /// assert_eq!(ValueState::new(&table, &mut reader)?.read_value(&mut reader)?, 8 + 5);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a base and its extra bits can overflow 32 bits.
    pub fn set_values(&mut self, values: &'static [Value]) -> Result<(), BuildError> {
        levels::check_values(values).map(|()| self.values = values)
    }

    /// The normalised counts, in which -1 stands for less than one cell.
    #[must_use]
    pub fn weights(&self) -> &[i32] {
        &self.weights[..self.alphabet]
    }

    /// Normalises `counts` to 2^`accuracy_log` cells. A single used symbol gives RLE mode.
    ///
    /// # Errors
    ///
    /// If no symbol is used, there are more than cells, or the accuracy is out of range.
    #[inline(never)]
    pub fn rebuild_from_counts(
        &mut self,
        counts: &[u64],
        accuracy_log: u32,
    ) -> Result<(), BuildError> {
        fse::check_accuracy(accuracy_log, CELLS.ilog2())?;
        let counts = within_alphabet(counts, SYMBOLS)?;
        let weights = &mut [0; SYMBOLS][..counts.len()];
        cpu::dispatch(
            #[inline(always)]
            |_| fse::normalize(counts, accuracy_log, weights),
        )?;
        self.rebuild_from_weights(weights)
    }

    /// Builds a table in which each symbol costs exactly its Huffman code's length.
    ///
    /// # Errors
    ///
    /// If the code is not complete, is longer than `accuracy_log`, or that is out of range.
    #[inline(never)]
    pub fn rebuild_from_lengths(
        &mut self,
        lengths: &[u8],
        accuracy_log: u32,
    ) -> Result<(), BuildError> {
        let lengths = within_alphabet(lengths, SYMBOLS)?;
        let weights = &mut [0; SYMBOLS][..lengths.len()];
        fse::weights_of_lengths(lengths, accuracy_log, weights)?;
        self.rebuild_from_weights(weights)
    }

    /// Builds the table that the Zstandard description at the front of `src` gives, and returns
    /// the description's length.
    ///
    /// # Errors
    ///
    /// If it is cut short, or exceeds this type's alphabet or accuracy.
    #[inline(never)]
    pub fn rebuild_from_header(&mut self, src: &[u8]) -> Result<usize, BuildError> {
        let mut weights = [0; SYMBOLS];
        let header = cpu::dispatch(
            #[inline(always)]
            |_| header::read(src, CELLS.ilog2(), &mut weights),
        )?;
        self.rebuild_from_weights(&weights[..header.symbols]).map(|()| header.len)
    }

    /// Builds the table with these normalised counts. They add up to a power of two, with -1
    /// counted as 1; a total of 1 gives RLE mode.
    ///
    /// # Errors
    ///
    /// If they do not, or exceed this type's alphabet or accuracy.
    pub fn rebuild_from_weights(&mut self, weights: &[i32]) -> Result<(), BuildError> {
        let weights = within_alphabet(weights, SYMBOLS)?;
        let accuracy_log = fse::accuracy_of(weights, CELLS.ilog2())?;
        self.can_encode = !self.decode_only;
        cpu::dispatch(
            #[inline(always)]
            |_| {
                self.table.rebuild(
                    weights,
                    accuracy_log,
                    (&mut self.next_states, &mut self.transforms),
                    self.can_encode,
                )
            },
        );
        self.weights[..weights.len()].copy_from_slice(weights);
        self.alphabet = weights.len();
        Ok(())
    }

    /// Writes the weights as a Zstandard table description, and returns its length.
    ///
    /// # Errors
    ///
    /// If `dst` is too small, or the table is in RLE mode, which has no such description.
    pub fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        header::write_fse_header(self, dst)
    }
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> Decode for FseTable<S, SYMBOLS, CELLS> {
    type Symbol = S;

    decode_through_output!();

    #[inline]
    fn __fingerprint(&self) -> Option<u64> {
        Some(fingerprint::fse(1 << self.states as u32, self.weights()))
    }

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, S>) -> Result<&'a mut [S], DecodeError> {
        macro_rules! decode {
            ( $states:literal, $usual:expr, $any:expr) => {
                if CELLS.ilog2() <= generated::USUAL_ACCURACY_LOG
                    || self.accuracy_log() <= generated::USUAL_ACCURACY_LOG
                {
                    FseBlock::<$states>::decode($usual, &self.table, src, dst)
                } else {
                    FseBlock::<$states>::decode($any, &self.table, src, dst)
                }
            };
        }
        match self.states {
            _ if self.alphabet == 0 => Err(DecodeError::NoCode),
            FseStates::One => decode!(1, generated::Fse1, generated::WideFse1),
            FseStates::Two => decode!(2, generated::Fse2, generated::WideFse2),
            FseStates::Four => decode!(4, generated::Fse4, generated::WideFse4),
            FseStates::Eight => decode!(8, generated::Fse8, generated::WideFse8),
        }
    }
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> Encode for FseTable<S, SYMBOLS, CELLS> {
    fn max_encoded_len(&self, symbols: usize) -> usize {
        FseBlock::<2>::max_encoded_len(symbols, self.accuracy_log())
    }

    #[inline]
    fn encoded_len(&self, src: &[S]) -> Result<usize, EncodeError> {
        let encoded_len = match self.states {
            _ if !self.can_encode => return Err(EncodeError::NoCode),
            FseStates::One => FseBlock::<1>::encoded_len,
            FseStates::Two => FseBlock::<2>::encoded_len,
            FseStates::Four => FseBlock::<4>::encoded_len,
            FseStates::Eight => FseBlock::<8>::encoded_len,
        };
        encoded_len(self.__encoder(), src)
    }

    encode_through_output!();

    #[inline]
    fn __encode<'a>(&self, src: &[S], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        let encode = match self.states {
            _ if !self.can_encode => return Err(EncodeError::NoCode),
            FseStates::One => FseBlock::<1>::encode,
            FseStates::Two => FseBlock::<2>::encode,
            FseStates::Four => FseBlock::<4>::encode,
            FseStates::Eight => FseBlock::<8>::encode,
        };
        encode((&self.transforms, &self.next_states), self.accuracy_log(), src, dst)
    }
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> Fse for FseTable<S, SYMBOLS, CELLS> {
    fn accuracy_log(&self) -> u32 {
        self.table.decoder().accuracy_log
    }

    fn __decoder(&self) -> Decoder<'_, S> {
        if self.alphabet == 0 { Decoder::NO_CODE } else { self.table.decoder() }
    }

    fn __encoder(&self) -> Encoder<'_> {
        Encoder {
            transforms: if self.can_encode { &self.transforms } else { &[] },
            next_states: &self.next_states,
            accuracy_log: self.accuracy_log(),
        }
    }
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> FseValues
    for FseTable<S, SYMBOLS, CELLS>
{
    fn __value_cells(&self) -> &[ValueCell] {
        &[]
    }

    fn __values(&self) -> &[Value] {
        self.values
    }
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> FseWeights
    for FseTable<S, SYMBOLS, CELLS>
{
    fn weights(&self) -> &[i32] {
        self.weights()
    }
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> WriteHeader
    for FseTable<S, SYMBOLS, CELLS>
{
    fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        self.write_header(dst)
    }
}

impl<S: Symbol, const SYMBOLS: usize, const CELLS: usize> fmt::Debug
    for FseTable<S, SYMBOLS, CELLS>
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FseTable")
            .field("states", &self.states)
            .field("weights", &self.weights())
            .finish_non_exhaustive()
    }
}
