//! What tables of prefix codes can tell.

use crate::Decode;
use hufftab_core::canonical::Codeword;

/// Each symbol's code, for encoders that weigh their choices or write bits themselves. Every Huffman
/// layout has it but `pivot` and `alias`, where a symbol's bits do not stand together.
///
/// ```
/// use hufftab::{prelude::*, presets::Hpack};
///
/// assert_eq!(Hpack.code_len(b'a'), Some(5));
/// assert_eq!(Hpack.codeword(b'a').map(|word| word.bits), Some(0b00011));
/// ```
pub trait Codewords: Decode {
    /// A symbol's codeword, if it can be encoded. Its first bit is the most significant, whatever the
    /// table's bit order.
    fn codeword(&self, symbol: Self::Symbol) -> Option<Codeword>;

    /// A symbol's length in bits, if it has a code.
    #[inline]
    fn code_len(&self, symbol: Self::Symbol) -> Option<u8> {
        self.codeword(symbol).map(|word| word.len)
    }
}
