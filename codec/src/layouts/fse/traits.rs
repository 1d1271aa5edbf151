//! What FSE tables can do.

use super::table::{Cell, Decoder, Encoder};
use crate::Decode;
use hufftab_core::fse::ValueCell;
use hufftab_core::levels::Value;

/// An FSE table, whose states can be driven one symbol at a time with
/// [`DecoderState`](super::DecoderState) and [`EncoderState`](super::EncoderState). Only hufftab
/// implements it.
pub trait Fse: Decode {
    /// The log of the number of states; 0 in RLE mode.
    fn accuracy_log(&self) -> u32;

    /// For your own reader: the cell of a state. The first state is [`accuracy_log`](Self::accuracy_log) bits of the
    /// stream. `None` if the table has no such state, or holds no code.
    ///
    /// ```
    /// use hufftab::{prelude::*, presets::ZstdOffset};
    ///
    /// let cell = ZstdOffset.cell(1).unwrap();
    /// assert_eq!((cell.symbol, cell.bits), (6, 4));
    /// assert_eq!(cell.next_state(0b0011), 3); // given the next four bits
    /// ```
    #[inline]
    fn cell(&self, state: usize) -> Option<Cell<Self::Symbol>> {
        let table = self.__decoder();
        (table.has_code() && state >> table.accuracy_log == 0).then(|| table.cell(state))
    }

    #[doc(hidden)]
    fn __decoder(&self) -> Decoder<'_, Self::Symbol>;

    #[doc(hidden)]
    fn __encoder(&self) -> Encoder<'_>;
}

/// An FSE table's distribution.
///
/// ```
/// use hufftab::prelude::*;
///
/// hufftab::fse_table! { struct Skewed { counts: [90, 9, 1], accuracy_log: 6 } }
///
/// assert_eq!(Skewed.weights(), [57, 6, -1]);
/// ```
pub trait FseWeights: Fse {
    /// The normalised counts by symbol, in which -1 stands for less than one cell.
    fn weights(&self) -> &[i32];
}

/// An FSE table with `base` or `extra_bits`, or a dynamic one after
/// [`set_values`](crate::dynamic::FseTable::set_values). [`ValueState`](super::ValueState) reads it. Only
/// hufftab implements it.
pub trait FseValues: Fse {
    /// Empty in a dynamic table.
    #[doc(hidden)]
    fn __value_cells(&self) -> &[ValueCell];

    #[doc(hidden)]
    fn __values(&self) -> &[Value];
}
