//! States that advance one symbol at a time.

use super::table::{Cell, Decoder, Encoder, ValueDecoder};
use super::traits::{Fse, FseValues};
use crate::bits::{BackwardReader, BitWriter, Lsb};
use crate::{DecodeError, EncodeError, Symbol};
use core::marker::PhantomData;
use hufftab_core::fse::ValueCell;

/// A decoder's place in an FSE table. See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct DecoderState<'t, S> {
    table: Decoder<'t, S>,
    cell: Cell<S>,
}

impl<'t, S: Symbol> DecoderState<'t, S> {
    /// Reads the first state.
    ///
    /// # Errors
    ///
    /// If the stream is too short, or a dynamic table holds no code.
    #[inline]
    pub fn new(
        table: &'t (impl Fse<Symbol = S> + ?Sized),
        reader: &mut BackwardReader<'_>,
    ) -> Result<Self, DecodeError> {
        let table = table.__decoder();
        if !table.has_code() {
            return Err(DecodeError::NoCode);
        }
        Ok(Self { cell: table.cell(reader.read_bits(table.accuracy_log)? as usize), table })
    }

    /// This state's symbol.
    #[inline(always)]
    #[must_use]
    pub fn symbol(&self) -> S {
        self.cell.symbol
    }

    /// Moves on to the next symbol. Do not call it after the last.
    ///
    /// # Errors
    ///
    /// If the stream is too short.
    #[inline(always)]
    pub fn advance(&mut self, reader: &mut BackwardReader<'_>) -> Result<(), DecodeError> {
        self.cell = self.table.cell(self.cell.base + reader.read_bits(self.cell.bits)? as usize);
        Ok(())
    }
}

/// A decoder's place in an FSE table whose symbols have [values](FseValues).
///
/// ```
/// use hufftab::{bits::BackwardReader, fse::ValueState, presets::ZstdMatchLength};
///
/// let mut reader = BackwardReader::new(&[0b1_000000])?;
/// let state = ValueState::new(&ZstdMatchLength, &mut reader)?;
/// assert_eq!(state.read_value(&mut reader)?, 3);
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ValueState<'t> {
    table: ValueDecoder<'t>,
    cell: ValueCell,
}

impl<'t> ValueState<'t> {
    /// Reads the first state.
    ///
    /// # Errors
    ///
    /// If the stream is too short, or a dynamic table holds no code.
    #[inline]
    pub fn new(
        table: &'t (impl FseValues + ?Sized),
        reader: &mut BackwardReader<'_>,
    ) -> Result<Self, DecodeError> {
        let accuracy_log = table.accuracy_log();
        let table = match table.__value_cells() {
            [] if !table.__decoder().has_code() => return Err(DecodeError::NoCode),
            [] => ValueDecoder::apart(table.__decoder(), table.__values()),
            cells => ValueDecoder::Folded(cells),
        };
        Ok(Self { cell: table.cell(reader.read_bits(accuracy_log)? as usize), table })
    }

    /// Reads the extra bits of this state's symbol and adds its base.
    ///
    /// # Errors
    ///
    /// If the stream is too short.
    #[inline(always)]
    pub fn read_value(&self, reader: &mut BackwardReader<'_>) -> Result<u32, DecodeError> {
        Ok(self.cell.base.wrapping_add(reader.read_bits(self.cell.extra_bits.into())?))
    }

    /// Moves on to the next symbol. Do not call it after the last.
    ///
    /// # Errors
    ///
    /// If the stream is too short.
    #[inline(always)]
    pub fn advance(&mut self, reader: &mut BackwardReader<'_>) -> Result<(), DecodeError> {
        let step = reader.read_bits(self.cell.bits.into())? as usize;
        self.cell = self.table.cell(usize::from(self.cell.next) + step);
        Ok(())
    }
}

/// An encoder's place in an FSE table. See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct EncoderState<'t, S> {
    table: Encoder<'t>,
    state: u32,
    symbol: PhantomData<S>,
}

impl<'t, S: Symbol> EncoderState<'t, S> {
    /// Starts with the symbol that will be decoded last.
    ///
    /// # Errors
    ///
    /// If the table does not hold it, or holds no code to encode with.
    #[inline]
    pub fn new(table: &'t (impl Fse<Symbol = S> + ?Sized), last: S) -> Result<Self, EncodeError> {
        let table = table.__encoder();
        if table.transforms.is_empty() {
            return Err(EncodeError::NoCode);
        }
        let state = table.last_state(last).ok_or_else(|| EncodeError::unknown(last))?;
        Ok(Self { table, state, symbol: PhantomData })
    }

    /// Encodes the symbol that will be decoded before the previous one.
    ///
    /// # Errors
    ///
    /// If the table does not hold it, or the writer is full.
    #[inline(always)]
    pub fn encode(
        &mut self,
        symbol: S,
        writer: &mut BitWriter<'_, Lsb>,
    ) -> Result<(), EncodeError> {
        let (state, bits) =
            self.table.step(self.state, symbol).ok_or_else(|| EncodeError::unknown(symbol))?;
        writer.write_bits(self.state, bits)?;
        self.state = state;
        Ok(())
    }

    /// Writes the state that the decoder starts from.
    ///
    /// # Errors
    ///
    /// If the writer is full.
    #[inline]
    pub fn finish(self, writer: &mut BitWriter<'_, Lsb>) -> Result<(), EncodeError> {
        writer.write_bits(self.state, self.table.accuracy_log)
    }
}
