//! One type for every table of a bit order.

use super::lookup::{Listed, entry_at, follow_links};
use super::{DecodeSymbol, DecodeValue, EncodeSymbol, generated};
use crate::bits::{BitWriter, Order, Padding};
use crate::machine::output::Output;
use crate::prefix::codebook::write_symbol;
use crate::prefix::traits::Codewords;
use crate::traits::decode_through_output;
use crate::{Decode, DecodeError, Encode, EncodeError};
use core::fmt;
use core::marker::PhantomData;
use hufftab_core::canonical::Codeword;
use hufftab_core::levels::{Entry, Sign, Value};
use hufftab_core::{BitOrder, codebook};

/// A handle to any table with `layout: single` and the bit order `O`, for choosing among them at run
/// time. Its look-ups are inlined, with no indirect call.
///
/// A compiled table's is [`TABLE`](super::StaticTable::TABLE), and a dynamic one's is
/// [`table()`](crate::dynamic::SingleTable::table). Its symbols are `u16`, which holds any table's.
///
/// ```
/// use hufftab::bits::{BitReader, Msb};
/// use hufftab::presets::{JpegChromaDc, JpegLumaDc};
/// use hufftab::{TableRef, prelude::*};
///
/// static BY_CONTEXT: [TableRef<Msb>; 2] = [JpegLumaDc::TABLE, JpegChromaDc::TABLE];
///
/// let mut reader = BitReader::new(&[0b110_110_00]);
/// assert_eq!(BY_CONTEXT[0].decode_symbol(&mut reader)?, 5);
/// assert_eq!(BY_CONTEXT[1].decode_symbol(&mut reader)?, 3);
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
#[derive(Clone, Copy)]
pub struct TableRef<'a, O> {
    /// Laid out by [`hufftab_core::levels`].
    entries: &'a [u64],
    /// What makes a window an index into their root: a shift for `Msb`, and a mask for `Lsb`.
    to_index: u32,
    root_bits: u32,
    /// For a dynamic table that has no entries.
    listed: Option<&'a Listed<[u16]>>,
    codebook: &'a [u64],
    lens: Lens,
    padding: Padding,
    sign: Sign,
    order: PhantomData<O>,
}

/// The most bits of a code, without and with its extra bits.
#[derive(Clone, Copy, Debug)]
pub struct Lens(pub u8, pub u8);

impl<'a, O: Order> TableRef<'a, O> {
    #[doc(hidden)]
    #[must_use]
    pub const fn __new(
        (entries, root_bits): (&'a [u64], u32),
        codebook: &'a [u64],
        lens: Lens,
        padding: Padding,
    ) -> Self {
        let to_index = match O::ORDER {
            BitOrder::Msb => 64 - root_bits,
            BitOrder::Lsb => (1 << root_bits) - 1,
        };
        let listed = None;
        let order = PhantomData;
        Self {
            entries,
            to_index,
            root_bits,
            listed,
            codebook,
            lens,
            padding,
            sign: Sign::None,
            order,
        }
    }

    #[doc(hidden)]
    #[must_use]
    pub const fn __signed(self, sign: Sign) -> Self {
        Self { sign, ..self }
    }

    /// Whether both read any bits as the same values. It may miss that they do.
    pub(super) fn reads_as(&self, other: &Self) -> bool {
        let are_alike =
            (self.root_bits, self.sign, self.lens.0) == (other.root_bits, other.sign, other.lens.0);
        let are_listed = self.listed.is_some() || other.listed.is_some();
        are_alike
            && !are_listed
            && (core::ptr::eq(self.entries, other.entries) || self.entries == other.entries)
    }

    pub(super) fn or_listed(self, listed: Option<&'a Listed<[u16]>>) -> Self {
        Self { listed, ..self }
    }
}

impl<O: Order> Decode for TableRef<'_, O> {
    type Symbol = u16;

    decode_through_output!();

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, u16>) -> Result<&'a mut [u16], DecodeError> {
        super::decode(generated::Single, self, src, dst)
    }
}

impl<O: Order> DecodeSymbol for TableRef<'_, O> {
    type Order = O;

    #[inline(always)]
    fn __probe(&self, window: u64) -> Entry {
        let index = match O::ORDER {
            BitOrder::Msb => window.wrapping_shr(self.to_index),
            BitOrder::Lsb => window & u64::from(self.to_index),
        };
        entry_at(self.entries, index as usize)
    }

    #[inline(always)]
    fn __resolve(&self, window: u64) -> Entry {
        #[inline(never)]
        fn search<O: Order>(listed: &Listed<[u16]>, window: u64) -> Entry {
            listed.resolve::<O>(window)
        }
        match self.listed {
            None => {
                follow_links::<O, _>(self.entries, self.__probe(window), self.root_bits, window)
            }
            Some(listed) => search::<O>(listed, window),
        }
    }

    #[inline]
    fn __max_len(&self) -> u32 {
        self.lens.0.into()
    }

    #[inline]
    fn __padding(&self) -> Padding {
        self.padding
    }
}

/// The symbols of a table with no values have the value 0.
impl<O: Order> DecodeValue for TableRef<'_, O> {
    #[inline]
    fn max_value_len(&self) -> u32 {
        self.lens.1.into()
    }

    #[inline(always)]
    fn __sign(&self) -> Sign {
        self.sign
    }

    #[inline]
    fn __value_of(&self, symbol: usize) -> Option<Value> {
        self.codebook.get(symbol)?;
        let Some(word) = codebook::codeword(self.codebook, O::ORDER, symbol) else {
            return Some(Value::default());
        };
        let first_on_top = (u64::from(word.bits) << u32::BITS) << (u32::BITS - u32::from(word.len));
        let window =
            if O::ORDER == BitOrder::Msb { first_on_top } else { first_on_top.reverse_bits() };
        Some(self.__resolve(window).value())
    }
}

/// Blocks go a symbol at a time. The table itself is faster at them.
impl<O: Order> Encode for TableRef<'_, O> {
    fn max_encoded_len(&self, symbols: usize) -> usize {
        super::max_encoded_len(symbols, self.max_code_len())
    }

    fn encoded_len(&self, src: &[u16]) -> Result<usize, EncodeError> {
        let len = |&symbol| self.code_len(symbol).ok_or(EncodeError::UnknownSymbol(symbol));
        let bits = src.iter().map(|symbol| len(symbol).map(u64::from)).sum::<Result<u64, _>>()?;
        bits.div_ceil(8).try_into().or(Err(EncodeError::InputTooLarge))
    }

    fn encode(&self, src: &[u16], dst: &mut [u8]) -> Result<usize, EncodeError> {
        let mut writer = BitWriter::new(dst);
        for &symbol in src {
            self.encode_symbol(symbol, &mut writer)?;
        }
        writer.finish(self.padding)
    }
}

impl<O: Order> EncodeSymbol for TableRef<'_, O> {
    #[inline(always)]
    fn encode_symbol(&self, symbol: u16, writer: &mut BitWriter<'_, O>) -> Result<(), EncodeError> {
        write_symbol(self.codebook, symbol, writer)
    }
}

impl<O: Order> Codewords for TableRef<'_, O> {
    #[inline]
    fn codeword(&self, symbol: u16) -> Option<Codeword> {
        codebook::codeword(self.codebook, O::ORDER, symbol.into())
    }
}

impl<O> fmt::Debug for TableRef<'_, O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TableRef").field("max_code_len", &self.lens.0).finish_non_exhaustive()
    }
}
