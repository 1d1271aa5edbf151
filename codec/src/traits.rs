//! What tables can do. Static and dynamic tables implement the same traits.

use crate::bits::{BitReader, BitWriter, Order, Padding};
use crate::single::{self, Resumable};
use crate::{DecodeError, EncodeError, PivotScratch, Symbol, fse};
use hufftab_core::fse::ValueCell;
use hufftab_core::levels::{Entry, Value};

/// Decodes a whole block whose number of symbols is known.
///
/// ```
/// use hufftab::prelude::*;
///
/// hufftab::huff_table! { struct Tiny { lengths: { b'a': 1, b'b': 2, b'c': 2 } } }
///
/// let mut text = [0; 4];
/// Tiny.decode(&[0b0_10_11_0_00], &mut text)?;
/// assert_eq!(&text, b"abca");
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
pub trait Decode {
    /// `u8` for alphabets of up to 256 symbols, `u16` above.
    type Symbol: Symbol;

    /// Fills all of `dst` from all of `src`. The bytes do not record how many symbols they hold:
    /// store that beside them.
    ///
    /// # Errors
    ///
    /// If `src` is not exactly `dst.len()` symbols. `dst` then holds arbitrary symbols.
    fn decode(&self, src: &[u8], dst: &mut [Self::Symbol]) -> Result<(), DecodeError>;
}

/// Encodes a whole block.
///
/// ```
/// use hufftab::prelude::*;
///
/// hufftab::huff_table! { struct Tiny { lengths: { b'a': 1, b'b': 2, b'c': 2 } } }
///
/// let mut packed = vec![0; Tiny.max_encoded_len(4)];
/// let len = Tiny.encode(b"abca", &mut packed)?;
/// assert_eq!(packed[..len], [0b0_10_11_0_00]);
/// # Ok::<(), hufftab::EncodeError>(())
/// ```
pub trait Encode: Decode {
    /// Bytes enough for any `symbols` symbols, or `usize::MAX` if that overflows.
    fn max_encoded_len(&self, symbols: usize) -> usize;

    /// Encodes `src` into the front of `dst` and returns the length. The rest of `dst` may be
    /// overwritten too.
    ///
    /// # Errors
    ///
    /// If a symbol has no code, the bytes do not fit `dst`, or the layout cannot frame this many
    /// symbols.
    fn encode(&self, src: &[Self::Symbol], dst: &mut [u8]) -> Result<usize, EncodeError>;

    /// Encodes `src` into a new vector.
    ///
    /// # Errors
    ///
    /// As [`encode`](Self::encode).
    #[cfg(feature = "alloc")]
    fn encode_to_vec(&self, src: &[Self::Symbol]) -> Result<alloc::vec::Vec<u8>, EncodeError> {
        let room = self.max_encoded_len(src.len());
        let mut dst = alloc::vec::Vec::new();
        dst.try_reserve_exact(room).map_err(|_| EncodeError::InputTooLarge)?;
        dst.resize(room, 0);
        let len = self.encode(src, &mut dst)?;
        dst.truncate(len);
        dst.shrink_to_fit();
        Ok(dst)
    }
}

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
        single::read_entry(self, reader).map(single::symbol_of)
    }

    /// Starts decoding `symbols` symbols from input that arrives in pieces.
    fn resumable(&self, symbols: usize) -> Resumable<'_, Self> {
        Resumable::new(self, Some(symbols))
    }

    /// The entry of the code at the front of `window`, or an invalid one.
    #[doc(hidden)]
    fn __resolve(&self, window: u64) -> Entry;

    /// A quicker `__resolve` that may give up with a link.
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
        single::read_value(self, reader)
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
/// let mut text = vec![0; Hpack.max_decoded_len(packed.len())];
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

    /// Starts decoding a string that arrives in pieces.
    fn resumable_padded(&self) -> Resumable<'_, Self> {
        Resumable::new(self, None)
    }
}

/// Works in scratch space that the caller owns. Tables with `layout: pivot` have it.
///
/// [`Decode`] and [`Encode`] take the same space from the stack and clear it on every call.
///
/// ```
/// use hufftab::{PivotScratch, prelude::*};
///
/// hufftab::huff_table! { struct Bases { counts: { 'A': 9, 'C': 4, 'G': 4, 'T': 9 }, layout: pivot } }
///
/// let mut scratch = Box::new(PivotScratch::new());
/// let (mut packed, mut bases) = ([0; 8], [0; 7]);
/// let len = Bases.encode_with(b"GATTACA", &mut packed, &mut scratch)?;
/// Bases.decode_with(&packed[..len], &mut bases, &mut scratch)?;
/// assert_eq!(&bases, b"GATTACA");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait WithScratch: Encode<Symbol = u8> {
    /// [`Decode::decode`], in `scratch`.
    ///
    /// # Errors
    ///
    /// As [`Decode::decode`].
    fn decode_with(
        &self,
        src: &[u8],
        dst: &mut [u8],
        scratch: &mut PivotScratch,
    ) -> Result<(), DecodeError>;

    /// [`Encode::encode`], in `scratch`.
    ///
    /// # Errors
    ///
    /// As [`Encode::encode`].
    fn encode_with(
        &self,
        src: &[u8],
        dst: &mut [u8],
        scratch: &mut PivotScratch,
    ) -> Result<usize, EncodeError>;
}

/// An FSE table, whose states can be driven one symbol at a time with
/// [`DecoderState`](fse::DecoderState) and [`EncoderState`](fse::EncoderState). Only hufftab
/// implements it.
pub trait Fse: Decode {
    /// The log of the number of states; 0 in RLE mode.
    fn accuracy_log(&self) -> u32;

    #[doc(hidden)]
    fn __decoder(&self) -> fse::Decoder<'_, Self::Symbol>;

    #[doc(hidden)]
    fn __encoder(&self) -> fse::Encoder<'_>;
}

/// An FSE table with `base` or `extra_bits`, which [`ValueState`](fse::ValueState) reads. Only
/// hufftab implements it.
pub trait FseValues: Fse {
    #[doc(hidden)]
    fn __value_cells(&self) -> &[ValueCell];

    #[doc(hidden)]
    fn __values(&self) -> &[Value];
}
