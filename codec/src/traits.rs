//! What every table can do, compiled or dynamic. Each layout has its further traits beside it.

use crate::{DecodeError, EncodeError, Symbol};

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
