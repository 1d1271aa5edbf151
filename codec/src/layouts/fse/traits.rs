//! What FSE tables can do.

use super::table::{Decoder, Encoder};
use crate::Decode;
use hufftab_core::fse::ValueCell;
use hufftab_core::levels::Value;

/// An FSE table, whose states can be driven one symbol at a time with
/// [`DecoderState`](super::DecoderState) and [`EncoderState`](super::EncoderState). Only hufftab
/// implements it.
pub trait Fse: Decode {
    /// The log of the number of states; 0 in RLE mode.
    fn accuracy_log(&self) -> u32;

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
