//! Symbols that stand for the user's own values.

use crate::bits::{BitReader, BitWriter};
use crate::layouts::single::{DecodeSymbol, EncodeSymbol};
use crate::{Decode, DecodeError, Encode, EncodeError, Symbol};
#[cfg(feature = "alloc")]
use alloc::vec::Vec;

/// A constant of your own type for each symbol. Compiled tables with the key `items` have it, and
/// [`WithItems`] gives it to any other.
///
/// ```
/// use hufftab::{bits::BitReader, prelude::*};
///
/// #[derive(Clone, Copy, Debug, PartialEq)]
/// enum Op { End, Run(u8, i8) }
///
/// hufftab::huff_table! {
///     struct Ops { lengths: [1, 2, 2], items: Op = [Op::End, Op::Run(0, -1), Op::Run(1 << 4, 2)] }
/// }
///
/// let packed = Ops.encode_items_to_vec(&[Op::Run(16, 2), Op::End])?;
/// assert_eq!(Ops.decode_item(&mut BitReader::new(&packed))?, Op::Run(16, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// With FSE's states, pass the symbols through [`item`](Self::item) and [`symbol_of`](Self::symbol_of).
pub trait Items: Decode {
    /// Your type.
    type Item: Copy;

    /// The items, by symbol.
    fn items(&self) -> &[Self::Item];

    /// A symbol's item.
    ///
    /// # Errors
    ///
    /// [`DecodeError::InvalidCode`] if the symbol lies beyond the items.
    #[inline(always)]
    fn item(&self, symbol: Self::Symbol) -> Result<Self::Item, DecodeError> {
        self.items().get(symbol.into()).copied().ok_or(DecodeError::InvalidCode)
    }

    /// Reads one item.
    ///
    /// # Errors
    ///
    /// As [`decode_symbol`](DecodeSymbol::decode_symbol) and [`item`](Self::item).
    #[inline(always)]
    fn decode_item(
        &self,
        reader: &mut BitReader<'_, Self::Order>,
    ) -> Result<Self::Item, DecodeError>
    where
        Self: DecodeSymbol + Sized,
    {
        self.item(self.decode_symbol(reader)?)
    }

    /// The twin of [`lookup`](DecodeSymbol::lookup): the item, and its code's length.
    #[inline(always)]
    fn lookup_item(&self, window: u64) -> Option<(Self::Item, u32)>
    where
        Self: DecodeSymbol + Sized,
    {
        let (symbol, len) = self.lookup(window)?;
        Some((self.item(symbol).ok()?, len))
    }

    /// The first symbol that has `item` and can be encoded. It compares the items in turn, so where
    /// there are many, an encoder that can compute the symbol is faster.
    ///
    /// # Errors
    ///
    /// If there is none.
    #[inline]
    fn symbol_of(&self, item: Self::Item) -> Result<Self::Symbol, EncodeError>
    where
        Self: Encode + Sized,
        Self::Item: PartialEq,
    {
        // Six, since four Huff0 streams take no fewer.
        with_first_coded(self.items(), item, |symbol| {
            self.encoded_len(&[symbol; 6]).map(|_| symbol)
        })
    }

    /// Writes one item, as the symbol that [`symbol_of`](Self::symbol_of) finds.
    ///
    /// # Errors
    ///
    /// If there is none, or the writer is full.
    #[inline]
    fn encode_item(
        &self,
        item: Self::Item,
        writer: &mut BitWriter<'_, Self::Order>,
    ) -> Result<(), EncodeError>
    where
        Self: EncodeSymbol + Sized,
        Self::Item: PartialEq,
    {
        with_first_coded(self.items(), item, |symbol| self.encode_symbol(symbol, writer))
    }

    /// Decodes a whole block of `len` items, in any layout.
    ///
    /// # Errors
    ///
    /// As [`decode_to_vec`](Decode::decode_to_vec) and [`item`](Self::item).
    #[cfg(feature = "alloc")]
    fn decode_items_to_vec(&self, src: &[u8], len: usize) -> Result<Vec<Self::Item>, DecodeError> {
        self.decode_to_vec(src, len)?.into_iter().map(|symbol| self.item(symbol)).collect()
    }

    /// Encodes a whole block of items, in any layout.
    ///
    /// # Errors
    ///
    /// As [`symbol_of`](Self::symbol_of) and [`encode_to_vec`](Encode::encode_to_vec).
    #[cfg(feature = "alloc")]
    fn encode_items_to_vec(&self, items: &[Self::Item]) -> Result<Vec<u8>, EncodeError>
    where
        Self: Encode + Sized,
        Self::Item: PartialEq,
    {
        let symbols = items.iter().map(|&item| self.symbol_of(item));
        self.encode_to_vec(&symbols.collect::<Result<Vec<_>, _>>()?)
    }
}

/// Tries `encode` on each symbol that has `item`, until one has a code.
#[inline(always)]
fn with_first_coded<I: PartialEq, S: Symbol, T>(
    items: &[I],
    item: I,
    mut encode: impl FnMut(S) -> Result<T, EncodeError>,
) -> Result<T, EncodeError> {
    for (symbol, _) in (0..1 << S::BITS).zip(items).filter(|(_, own)| **own == item) {
        match encode(S::truncate(symbol)) {
            Err(EncodeError::UnknownSymbol(_)) => {}
            result => return result,
        }
    }
    Err(EncodeError::UnknownItem)
}

/// Gives [`Items`] to a dynamic table or a handle. It does whatever else the table does.
///
/// ```
/// use hufftab::bits::{BitReader, Msb};
/// use hufftab::{TableRef, WithItems, prelude::*};
///
/// hufftab::huff_table! {
///     struct Small { lengths: [1, 2, 2], items: i8 = [0, 1, -1] }
///     struct Large { lengths: [2, 2, 1], items: i8 = [0, 8, -8] }
/// }
///
/// static BOOKS: [WithItems<TableRef<Msb>, i8>; 2] =
///     [WithItems::new(Small::TABLE, Small::ITEMS), WithItems::new(Large::TABLE, Large::ITEMS)];
///
/// assert_eq!(BOOKS[1].decode_item(&mut BitReader::new(&[0]))?, -8);
/// # Ok::<(), hufftab::DecodeError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct WithItems<'a, T, I> {
    /// The table, which may be rebuilt in place.
    pub table: T,
    /// The items, by symbol.
    pub items: &'a [I],
}

impl<'a, T, I> WithItems<'a, T, I> {
    /// A table and its items.
    pub const fn new(table: T, items: &'a [I]) -> Self {
        Self { table, items }
    }
}

impl<T: Decode, I: Copy> Items for WithItems<'_, T, I> {
    type Item = I;

    #[inline(always)]
    fn items(&self) -> &[I] {
        self.items
    }
}
