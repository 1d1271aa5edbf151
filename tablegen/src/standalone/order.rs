//! The two bit orders, as templates see them.

use super::template::Values;
use crate::image::{BitOrder, Sign};

/// Adds the words that differ between the two bit orders.
pub(super) fn with_order(values: Values, order: BitOrder) -> Values {
    let words: &[_] = match order {
        BitOrder::Msb => &[
            ("ORDER", "msb"),
            ("MARKER", "Msb"),
            ("END", "highest"),
            ("ENDIAN", "be"),
            ("REVERSED", ""),
            ("FIRSTONTOP", "bits"),
            ("LATER", ">>"),
            ("PREPENDED", "(word >> 8) | (u64::from(byte) << 56)"),
        ],
        BitOrder::Lsb => &[
            ("ORDER", "lsb"),
            ("MARKER", "Lsb"),
            ("END", "lowest"),
            ("ENDIAN", "le"),
            ("REVERSED", ".reverse_bits()"),
            ("FIRSTONTOP", "((u64::from(bits.reverse_bits()) << len) >> 32) as u32"),
            ("LATER", "<<"),
            ("PREPENDED", "(word << 8) | u64::from(byte)"),
        ],
    };
    words.iter().fold(values, |values, &(name, word)| values.with(name, word))
}

/// The function of an order's module that reads a value with this sign.
pub(super) fn value_reader(sign: Sign) -> &'static str {
    match sign {
        Sign::None => "extra",
        Sign::Jpeg => "extra_as_jpeg",
        Sign::After => "extra_and_sign",
    }
}
