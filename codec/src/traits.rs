//! What every table can do, compiled or dynamic. Each layout has its further traits beside it.

use crate::machine::output::Output;
use crate::{DecodeError, EncodeError, Symbol};
use core::mem::MaybeUninit;
#[cfg(feature = "alloc")]
use {crate::machine::output::append, alloc::vec::Vec};

/// The buffer in which a table from outside hufftab is measured, where nothing can be allocated.
#[cfg(not(feature = "alloc"))]
const MEASURING_ROOM: usize = 1024;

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
    /// If `src` cannot be `dst.len()` symbols. `dst` then holds arbitrary symbols.
    ///
    /// **Success does not prove the length right.** Padding can read as symbols, so a length that is
    /// a little off is often accepted, and the symbols are then wrong: in some layouts, nearly all.
    fn decode(&self, src: &[u8], dst: &mut [Self::Symbol]) -> Result<(), DecodeError>;

    /// [`decode`](Self::decode), into memory that need not be initialised. Returns all of `dst`.
    ///
    /// ```
    /// use core::mem::MaybeUninit;
    /// use hufftab::{prelude::*, presets::Hpack};
    ///
    /// let mut room = [MaybeUninit::uninit(); 64];
    /// assert_eq!(Hpack.decode_uninit(&[0x64, 0x02], &mut room[..3])?, b"302");
    /// # Ok::<(), hufftab::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`decode`](Self::decode).
    #[inline]
    fn decode_uninit<'a>(
        &self,
        src: &[u8],
        dst: &'a mut [MaybeUninit<Self::Symbol>],
    ) -> Result<&'a mut [Self::Symbol], DecodeError> {
        self.__decode(src, Output::uninit(dst))
    }

    /// Decodes `len` symbols into a new vector.
    ///
    /// # Errors
    ///
    /// As [`decode_append`](Self::decode_append).
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_to_vec(&self, src: &[u8], len: usize) -> Result<Vec<Self::Symbol>, DecodeError> {
        let mut dst = Vec::new();
        self.decode_append(src, len, &mut dst).map(|()| dst)
    }

    /// Decodes `len` symbols onto the end of `dst`. It reserves them first, so put a limit on a length
    /// that you do not trust.
    ///
    /// ```
    /// use hufftab::{prelude::*, presets::Hpack};
    ///
    /// let mut line = b"status ".to_vec();
    /// Hpack.decode_append(&[0x64, 0x02], 3, &mut line)?;
    /// assert_eq!(line, b"status 302");
    /// # Ok::<(), hufftab::DecodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`decode`](Self::decode), or if there is no memory. `dst` then holds what it did.
    #[cfg(feature = "alloc")]
    #[inline]
    fn decode_append(
        &self,
        src: &[u8],
        len: usize,
        dst: &mut Vec<Self::Symbol>,
    ) -> Result<(), DecodeError> {
        append(dst, len, |room| self.decode_uninit(src, room))
            .ok_or(DecodeError::OutputTooLarge)?
            .map(drop)
    }

    /// What hufftab's tables implement, for memory of either kind.
    #[doc(hidden)]
    #[inline]
    fn __decode<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, Self::Symbol>,
    ) -> Result<&'a mut [Self::Symbol], DecodeError> {
        let dst = dst.filled(Self::Symbol::ZERO);
        self.decode(src, dst).map(|()| dst)
    }

    /// For frames: its `FINGERPRINT`, or that of the compiled table with the same code. It need only be known
    /// for bytes.
    #[doc(hidden)]
    #[inline]
    fn __fingerprint(&self) -> Option<u64> {
        None
    }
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

    /// The length that [`encode`](Self::encode) would return, found without writing.
    ///
    /// ```
    /// use hufftab::{prelude::*, presets::Hpack};
    ///
    /// assert_eq!(Hpack.encoded_len(b"no-cache")?, 6);
    /// # Ok::<(), hufftab::EncodeError>(())
    /// ```
    ///
    /// In your own implementation of this trait it encodes to a temporary buffer, unless you override
    /// it. Without the `alloc` feature that buffer has 1 KiB.
    ///
    /// # Errors
    ///
    /// If a symbol has no code, or the layout cannot frame this many symbols.
    #[inline]
    fn encoded_len(&self, src: &[Self::Symbol]) -> Result<usize, EncodeError> {
        #[cfg(feature = "alloc")]
        return self.encode_append(src, &mut Vec::new());
        #[cfg(not(feature = "alloc"))]
        self.encode(src, &mut [0; MEASURING_ROOM])
    }

    /// [`encode`](Self::encode), into memory that need not be initialised. Returns the bytes, which
    /// are the front of `dst`.
    ///
    /// # Errors
    ///
    /// As [`encode`](Self::encode).
    #[inline]
    fn encode_uninit<'a>(
        &self,
        src: &[Self::Symbol],
        dst: &'a mut [MaybeUninit<u8>],
    ) -> Result<&'a mut [u8], EncodeError> {
        self.__encode(src, Output::uninit(dst))
    }

    /// Encodes `src` into a new vector.
    ///
    /// # Errors
    ///
    /// As [`encode_append`](Self::encode_append).
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode_to_vec(&self, src: &[Self::Symbol]) -> Result<Vec<u8>, EncodeError> {
        let mut dst = Vec::new();
        self.encode_append(src, &mut dst)?;
        dst.shrink_to_fit();
        Ok(dst)
    }

    /// Encodes `src` onto the end of `dst`, and returns the number of bytes added.
    ///
    /// ```
    /// use hufftab::{prelude::*, presets::Hpack};
    ///
    /// let mut field = vec![0x80 | Hpack.encoded_len(b"302")? as u8];
    /// Hpack.encode_append(b"302", &mut field)?;
    /// assert_eq!(field, [0x82, 0x64, 0x02]);
    /// # Ok::<(), hufftab::EncodeError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`encoded_len`](Self::encoded_len), or if there is no memory. `dst` then holds what it did.
    #[cfg(feature = "alloc")]
    #[inline]
    fn encode_append(&self, src: &[Self::Symbol], dst: &mut Vec<u8>) -> Result<usize, EncodeError> {
        let room = self.max_encoded_len(src.len());
        append(dst, room, |room| self.encode_uninit(src, room)).ok_or(EncodeError::InputTooLarge)?
    }

    /// What hufftab's tables implement, for memory of either kind.
    #[doc(hidden)]
    #[inline]
    fn __encode<'a>(
        &self,
        src: &[Self::Symbol],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], EncodeError> {
        let dst = dst.filled(0);
        self.encode(src, dst).map(|len| &mut dst[..len])
    }
}

/// Writes the header from which a [dynamic](crate::dynamic) table rebuilds the code. FSE, the pivot layouts and
/// `phrases` have one, and the stream layouts and `rans` do for bytes with codes of up to 11 bits.
///
/// ```
/// use hufftab::{dynamic::{HuffLayout, HuffTable}, prelude::*};
///
/// hufftab::huff_table! { struct Tiny { lengths: [1, 2, 2], layout: huff0_1 } }
///
/// let mut header = [0; HuffTable::MAX_HEADER_LEN];
/// let len = Tiny.write_header(&mut header)?;
/// let mut table = HuffTable::new(HuffLayout::Huff0x1);
/// table.rebuild_from_header(&header[..len])?;
/// assert_eq!(table.lengths()[..3], [1, 2, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait WriteHeader {
    /// Writes it to the front of `dst`, and returns its length. The dynamic table's `MAX_HEADER_LEN` is
    /// always enough.
    ///
    /// # Errors
    ///
    /// If `dst` is too small, or no header describes the table.
    fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError>;
}

/// `decode`, for a table that implements `__decode`.
macro_rules! decode_through_output {
    () => {
        #[inline]
        fn decode(&self, src: &[u8], dst: &mut [Self::Symbol]) -> Result<(), DecodeError> {
            self.__decode(src, Output::new(dst)).map(drop)
        }
    };
}

/// `encode`, for a table that implements `__encode`.
macro_rules! encode_through_output {
    () => {
        #[inline]
        fn encode(&self, src: &[Self::Symbol], dst: &mut [u8]) -> Result<usize, EncodeError> {
            self.__encode(src, Output::new(dst)).map(|bytes| bytes.len())
        }
    };
}

pub(crate) use {decode_through_output, encode_through_output};
