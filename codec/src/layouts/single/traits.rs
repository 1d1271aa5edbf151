//! What tables with `layout: single` can do.

use super::{Resumable, TableRef, find_entry, read_entry, read_value, symbol_of, values};
use crate::bits::{BitReader, BitWriter, Order, Padding};
use crate::machine::output::Output;
use crate::prefix::value::{Integer, value_in};
use crate::{Decode, DecodeError, EncodeError, Symbol};
use core::mem::MaybeUninit;
use hufftab_core::levels::{Entry, Sign, Value};
#[cfg(feature = "alloc")]
use {crate::machine::output::append, alloc::vec::Vec};

/// Decodes one symbol at a time, for formats that mix codes with raw bits. Tables with
/// `layout: single` have it; only hufftab implements it.
///
/// ```
/// use hufftab::{bits::BitReader, prelude::*};
///
/// hufftab::huff_table! { struct Tiny { lengths: [1, 2, 2] } }
///
/// let mut reader = BitReader::new(&[0b11_1010_0_0]);
/// assert_eq!(Tiny.decode_symbol(&mut reader)?, 2);
/// assert_eq!(reader.read_bits(4)?, 0b1010);
/// assert_eq!(Tiny.decode_symbol(&mut reader)?, 0);
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
pub trait DecodeSymbol: Decode {
    /// The table's `bit_order`: [`Msb`](crate::bits::Msb) or [`Lsb`](crate::bits::Lsb).
    type Order: Order;

    /// Reads one symbol.
    ///
    /// # Errors
    ///
    /// If the next bits are no code, or the input ends inside one. Nothing is consumed then.
    #[inline(always)]
    fn decode_symbol(
        &self,
        reader: &mut BitReader<'_, Self::Order>,
    ) -> Result<Self::Symbol, DecodeError> {
        read_entry(self, reader).map(symbol_of)
    }

    /// For your own reader: the symbol whose code starts `window`, and that code's length. `None` if no
    /// code does.
    ///
    /// The next bit is the window's highest for [`Msb`](crate::bits::Msb), and its lowest for
    /// [`Lsb`](crate::bits::Lsb). What follows the code makes no difference. So hold
    /// [`max_code_len`](Self::max_code_len) bits, or hold fewer and refill if the result is `None` or
    /// longer than they are.
    ///
    /// ```
    /// use hufftab::{prelude::*, presets::Hpack};
    ///
    /// assert_eq!(Hpack.lookup(0b00011 << 59), Some((b'a', 5)));
    /// ```
    #[inline(always)]
    fn lookup(&self, window: u64) -> Option<(Self::Symbol, u32)> {
        find_entry(self, window).map(|entry| (symbol_of(entry), entry.code_len()))
    }

    /// The bits of the longest code: at most 32.
    #[inline]
    fn max_code_len(&self) -> u32 {
        self.__max_len()
    }

    /// Starts decoding `symbols` symbols from input that arrives in pieces.
    fn resumable(&self, symbols: usize) -> Resumable<'_, Self> {
        Resumable::new(self, Some(symbols))
    }

    /// The entry of the code at the front of `window`, or an invalid one.
    #[doc(hidden)]
    fn __resolve(&self, window: u64) -> Entry;

    /// A quicker `__resolve` that may give up, with a link or an invalid entry.
    #[doc(hidden)]
    #[inline(always)]
    fn __probe(&self, window: u64) -> Entry {
        self.__resolve(window)
    }

    /// The bits of the code and its extra bits, for the `entry` that `__probe` gave.
    #[doc(hidden)]
    #[inline(always)]
    fn __value_len(&self, _window: u64, entry: Entry) -> u32 {
        entry.value_len()
    }

    #[doc(hidden)]
    fn __max_len(&self) -> u32;

    #[doc(hidden)]
    fn __padding(&self) -> Padding;
}

/// A compiled table with `layout: single`.
pub trait StaticTable: DecodeSymbol {
    /// Its handle, for choosing among tables at run time.
    const TABLE: TableRef<'static, Self::Order>;
}

/// Encodes one symbol at a time: the twin of [`DecodeSymbol`].
///
/// ```
/// use hufftab::{bits::{BitWriter, Padding}, prelude::*};
///
/// hufftab::huff_table! { struct Tiny { lengths: [1, 2, 2] } }
///
/// let mut bytes = [0; 1];
/// let mut writer = BitWriter::new(&mut bytes);
/// Tiny.encode_symbol(2, &mut writer)?;
/// writer.write_bits(0b1010, 4)?;
/// assert_eq!(writer.finish(Padding::Ones)?, 1);
/// assert_eq!(bytes, [0b11_1010_11]);
/// # Ok::<(), hufftab::EncodeError>(())
/// ```
pub trait EncodeSymbol: DecodeSymbol {
    /// Writes one symbol.
    ///
    /// # Errors
    ///
    /// If the symbol has no code or the writer is full.
    fn encode_symbol(
        &self,
        symbol: Self::Symbol,
        writer: &mut BitWriter<'_, Self::Order>,
    ) -> Result<(), EncodeError>;

    /// Writes a value: the twin of [`decode_value`](DecodeValue::decode_value). Of the symbols that can stand for it, this
    /// takes the first with the fewest extra bits. It tries each, so an encoder that can compute the symbol is faster.
    ///
    /// ```
    /// use hufftab::{bits::{BitWriter, Padding}, prelude::*};
    ///
    /// hufftab::huff_table! { struct Step { lengths: [1, 1], base: [0, 1], extra_bits: [0, 2], sign: after } }
    ///
    /// let mut bytes = [0; 1];
    /// let mut writer = BitWriter::new(&mut bytes);
    /// Step.encode_value(-3, &mut writer)?;
    /// writer.finish(Padding::Zeros)?;
    /// assert_eq!(bytes, [0b1_10_1_0000]);
    /// # Ok::<(), hufftab::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If no symbol that has a code stands for it, or the writer is full.
    #[inline]
    fn encode_value<V: Integer>(
        &self,
        value: V,
        writer: &mut BitWriter<'_, Self::Order>,
    ) -> Result<(), EncodeError>
    where
        Self: DecodeValue + Sized,
    {
        values::encode_value(self, value, writer)
    }
}

/// Decodes lengths and offsets with one look-up. Tables with `base`, `extra_bits` or `sign` have it.
///
/// ```
/// use hufftab::{bits::BitReader, prelude::*};
///
/// hufftab::huff_table! {
///     struct Length { lengths: [1, 1], base: [3, 100], extra_bits: [0, 4] }
/// }
///
/// let mut reader = BitReader::new(&[0b1_0101_0_00]);
/// assert_eq!(Length.decode_value(&mut reader)?, (1, 105));
/// assert_eq!(Length.decode_value(&mut reader)?, (0, 3));
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
pub trait DecodeValue: DecodeSymbol {
    /// Reads a symbol and its extra bits. Returns the symbol, and its base plus those bits. A negative value is in two's
    /// complement, and [`decode_signed`](Self::decode_signed) gives it as an `i32`.
    ///
    /// # Errors
    ///
    /// If the next bits are no code, or the input ends early.
    #[inline(always)]
    fn decode_value(
        &self,
        reader: &mut BitReader<'_, Self::Order>,
    ) -> Result<(Self::Symbol, u32), DecodeError> {
        read_value(self, reader)
    }

    /// The twin of [`lookup`](DecodeSymbol::lookup): the symbol, its value, and the length of the code
    /// and its extra bits together.
    ///
    /// ```
    /// use hufftab::{prelude::*, presets::DeflateDistance};
    ///
    /// assert_eq!(DeflateDistance.lookup_value(0b1_00100), Some((4, 6, 6)));
    /// ```
    #[inline(always)]
    fn lookup_value(&self, window: u64) -> Option<(Self::Symbol, u32, u32)> {
        let entry = find_entry(self, window)?;
        let (value, len) = value_in::<Self::Order>(window, entry, self.__sign());
        Some((symbol_of(entry), value, len))
    }

    /// [`decode_value`](Self::decode_value) for a table with a `sign` or a negative base.
    ///
    /// # Errors
    ///
    /// As there.
    #[inline(always)]
    fn decode_signed(
        &self,
        reader: &mut BitReader<'_, Self::Order>,
    ) -> Result<(Self::Symbol, i32), DecodeError> {
        self.decode_value(reader).map(|(symbol, value)| (symbol, value as i32))
    }

    /// [`lookup_value`](Self::lookup_value) for such a table.
    #[inline(always)]
    fn lookup_signed(&self, window: u64) -> Option<(Self::Symbol, i32, u32)> {
        self.lookup_value(window).map(|(symbol, value, len)| (symbol, value as i32, len))
    }

    /// Fills `values`, and leaves the reader just after the last. From a few hundred values on, this is several times as
    /// fast as reading them one by one. For tables that take turns, there is [`TableRef::decode_in_turns`].
    ///
    /// ```
    /// use hufftab::{bits::BitReader, prelude::*};
    ///
    /// hufftab::huff_table! {
    ///     struct Difference { lengths: [1, 2, 2], base: [0, 0, 0], extra_bits: [0, 1, 2], sign: jpeg }
    /// }
    ///
    /// let mut reader = BitReader::new(&[0b100_0_1110]);
    /// let mut differences = [0i16; 3];
    /// Difference.decode_values(&mut reader, &mut differences)?;
    /// assert_eq!(differences, [-1, 0, 2]);
    /// # Ok::<(), hufftab::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`decode_value`](Self::decode_value), for the first value that fails. Any of `values` may have changed then.
    #[inline]
    fn decode_values<V: Integer>(
        &self,
        reader: &mut BitReader<'_, Self::Order>,
        values: &mut [V],
    ) -> Result<(), DecodeError>
    where
        Self: Sized,
    {
        values::decode_values::<_, V, 1>(self, self.__meeting_bits(), reader, values)
    }

    /// The most bits that [`lookup_value`](Self::lookup_value) reads: at most 64.
    #[inline]
    fn max_value_len(&self) -> u32 {
        self.max_code_len() + 32
    }

    #[doc(hidden)]
    #[inline(always)]
    fn __sign(&self) -> Sign {
        Sign::None
    }

    /// As [`Round::MEETING_BITS`](crate::machine::round::Round::MEETING_BITS), for runs of values.
    #[doc(hidden)]
    #[inline(always)]
    fn __meeting_bits(&self) -> Option<u32> {
        Some(values::USUAL_MEETING_BITS)
    }

    /// A symbol's value, or `None` past the last symbol.
    #[doc(hidden)]
    #[inline]
    fn __value_of(&self, _symbol: usize) -> Option<Value> {
        None
    }
}

/// Decodes strings that end where their bytes end, the last byte filled with ones.
///
/// Tables with `padding: ones` have it, unless a code of up to seven bits is all ones and could be
/// mistaken for padding.
///
/// ```
/// use hufftab::{prelude::*, presets::Hpack};
///
/// let packed = [0xa8, 0xeb, 0x10, 0x64, 0x9c, 0xbf];
/// assert_eq!(Hpack.decode_padded_to_vec(&packed)?, b"no-cache");
///
/// let mut text = [0; 100];
/// let len = Hpack.decode_padded(&packed, &mut text)?;
/// assert_eq!(&text[..len], b"no-cache");
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
#[diagnostic::on_unimplemented(
    note = "a table of phrases has the same methods in the trait `DecodePhrases`",
    note = "a `single` table has `DecodePadded` if its spec says `padding: ones`"
)]
pub trait DecodePadded: DecodeSymbol {
    /// The most symbols that `bytes` bytes can hold, or `usize::MAX` if that overflows.
    fn max_decoded_len(&self, bytes: usize) -> usize;

    /// Decodes all of `src` into the front of `dst` and returns the number of symbols. The rest of
    /// `dst` may be overwritten too.
    ///
    /// # Errors
    ///
    /// If `src` holds an unassigned code, if what follows the last symbol is not 0 to 7 one bits,
    /// or if `dst` is too small.
    fn decode_padded(&self, src: &[u8], dst: &mut [Self::Symbol]) -> Result<usize, DecodeError>;

    /// [`decode_padded`](Self::decode_padded), into memory that need not be initialised. Returns the
    /// symbols, which are the front of `dst`.
    ///
    /// # Errors
    ///
    /// As [`decode_padded`](Self::decode_padded).
    #[inline]
    fn decode_padded_uninit<'a>(
        &self,
        src: &[u8],
        dst: &'a mut [MaybeUninit<Self::Symbol>],
    ) -> Result<&'a mut [Self::Symbol], DecodeError> {
        self.__decode_padded(src, Output::uninit(dst))
    }

    /// Decodes all of `src` into a new vector.
    ///
    /// # Errors
    ///
    /// As [`decode_padded_append`](Self::decode_padded_append).
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_padded_to_vec(&self, src: &[u8]) -> Result<Vec<Self::Symbol>, DecodeError> {
        let mut dst = Vec::new();
        self.decode_padded_append(src, &mut dst).map(|_| dst)
    }

    /// Decodes all of `src` onto the end of `dst`, and returns the number of symbols added.
    ///
    /// # Errors
    ///
    /// As [`decode_padded`](Self::decode_padded), or if there is no memory. `dst` then holds what it
    /// did.
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_padded_append(
        &self,
        src: &[u8],
        dst: &mut Vec<Self::Symbol>,
    ) -> Result<usize, DecodeError> {
        let room = self.max_decoded_len(src.len());
        append(dst, room, |room| self.decode_padded_uninit(src, room))
            .ok_or(DecodeError::OutputTooLarge)?
    }

    /// What hufftab's tables implement, for memory of either kind.
    #[doc(hidden)]
    #[inline]
    fn __decode_padded<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, Self::Symbol>,
    ) -> Result<&'a mut [Self::Symbol], DecodeError> {
        let dst = dst.filled(Self::Symbol::ZERO);
        self.decode_padded(src, dst).map(|len| &mut dst[..len])
    }

    /// Starts decoding a string that arrives in pieces.
    fn resumable_padded(&self) -> Resumable<'_, Self> {
        Resumable::new(self, None)
    }
}
