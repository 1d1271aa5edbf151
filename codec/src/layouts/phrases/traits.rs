//! What tables of phrases can do.

use crate::machine::output::Output;
use crate::{Decode, DecodeError};
use core::mem::MaybeUninit;
#[cfg(feature = "alloc")]
use {crate::machine::output::append, alloc::vec::Vec};

/// Decodes messages of phrases, which end where their bytes end. The calls are those of
/// [`DecodePadded`](crate::DecodePadded). Only hufftab implements it.
///
/// Under one code, equal strings are encoded as equal bytes, in every release. So you can look a string up
/// by encoding it, with no decoding at all. The order of the bytes is not that of the strings.
///
/// ```
/// use hufftab::prelude::*;
///
/// hufftab::huff_table! { struct Urls { phrases: { "https://": 9, "www.": 5, "example": 2, ".org": 4 } } }
///
/// let packed = Urls.encode_to_vec(b"https://www.example.org")?;
/// assert_eq!(packed.len(), 2);
///
/// let mut buffer = [0; 256];
/// let len = Urls.decode_padded(&packed, &mut buffer)?;
/// assert_eq!(&buffer[..len], b"https://www.example.org");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait DecodePhrases: Decode<Symbol = u8> {
    /// The longest message that `bytes` bytes can hold, or `usize::MAX` if that overflows.
    fn max_decoded_len(&self, bytes: usize) -> usize;

    /// Decodes all of `src` into the front of `dst` and returns the length. The rest of `dst` may be
    /// overwritten too. The exact size is enough, but 64 bytes more are faster.
    ///
    /// # Errors
    ///
    /// If `src` holds an unassigned code or ends inside a code, or if `dst` is too small.
    #[inline]
    fn decode_padded(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, DecodeError> {
        self.__decode_padded(src, Output::new(dst)).map(|bytes| bytes.len())
    }

    /// Decodes as much of `src` as fits `dst`, and returns that. It takes time for what it returns and little
    /// more, so it suits testing a prefix or ordering strings by their first bytes.
    ///
    /// ```
    /// use hufftab::prelude::*;
    ///
    /// hufftab::huff_table! { struct Urls { phrases: { "https://": 9, "www.": 5, ".org": 4 } } }
    ///
    /// let packed = Urls.encode_to_vec(b"https://www.example.org")?;
    /// assert_eq!(Urls.decode_prefix(&packed, &mut [0; 6])?, b"https:");
    /// assert_eq!(Urls.decode_prefix(&packed, &mut [0; 99])?, b"https://www.example.org");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it meets an unassigned code, or `src` ends inside a code. Damage past what fits may go unnoticed.
    #[inline]
    fn decode_prefix<'a>(
        &self,
        src: &[u8],
        dst: &'a mut [u8],
    ) -> Result<&'a mut [u8], DecodeError> {
        match self.decode_padded(src, dst) {
            Err(DecodeError::OutputTooSmall) => Ok(dst),
            len => Ok(&mut dst[..len?]),
        }
    }

    /// [`decode_padded`](Self::decode_padded), into memory that need not be initialised. Returns the
    /// message, which is the front of `dst`.
    ///
    /// # Errors
    ///
    /// As [`decode_padded`](Self::decode_padded).
    #[inline]
    fn decode_padded_uninit<'a>(
        &self,
        src: &[u8],
        dst: &'a mut [MaybeUninit<u8>],
    ) -> Result<&'a mut [u8], DecodeError> {
        self.__decode_padded(src, Output::uninit(dst))
    }

    /// Decodes all of `src` into a new vector.
    ///
    /// # Errors
    ///
    /// As [`decode_padded_append`](Self::decode_padded_append).
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_padded_to_vec(&self, src: &[u8]) -> Result<Vec<u8>, DecodeError> {
        let mut dst = Vec::new();
        self.decode_padded_append(src, &mut dst)?;
        dst.shrink_to_fit();
        Ok(dst)
    }

    /// Decodes all of `src` onto the end of `dst`, and returns the number of bytes added.
    ///
    /// # Errors
    ///
    /// As [`decode_padded`](Self::decode_padded), or if there is no memory. `dst` then holds what it
    /// did.
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_padded_append(&self, src: &[u8], dst: &mut Vec<u8>) -> Result<usize, DecodeError> {
        /// Few messages expand by more.
        const USUAL_RATIO: usize = 6;
        /// The decoder is faster with room to spare.
        const SPARE: usize = 128;

        // The bound is many times the usual length, so the room grows only when it has to.
        let mut room = src.len().saturating_mul(USUAL_RATIO).saturating_add(SPARE);
        loop {
            match append(dst, room, |room| self.decode_padded_uninit(src, room)) {
                Some(Err(DecodeError::OutputTooSmall)) => room = room.saturating_mul(2),
                result => return result.ok_or(DecodeError::OutputTooLarge)?,
            }
        }
    }

    #[doc(hidden)]
    fn __decode_padded<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], DecodeError>;
}
