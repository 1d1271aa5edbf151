//! What tables with `layout: single` can do.

use super::{Resumable, read_entry, read_value, symbol_of};
use crate::bits::{BitReader, BitWriter, Order, Padding};
use crate::machine::output::Output;
use crate::{Decode, DecodeError, EncodeError, Symbol};
use core::mem::MaybeUninit;
use hufftab_core::levels::Entry;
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

    #[doc(hidden)]
    fn __max_len(&self) -> u32;

    #[doc(hidden)]
    fn __padding(&self) -> Padding;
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
}

/// Decodes lengths and offsets with one look-up. Tables with `base` or `extra_bits` have it.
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
    /// Reads a symbol and its extra bits. Returns the symbol, and its base plus those bits.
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
