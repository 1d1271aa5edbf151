//! What tables with `layout: pivot` can do.

use super::PivotScratch;
use crate::{DecodeError, Encode, EncodeError};

/// Works in scratch space that the caller owns. Tables with `layout: pivot` or `pivot_fse` have it.
///
/// [`Decode`](crate::Decode) and [`Encode`] take the same space from the stack.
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
    /// [`Decode::decode`](crate::Decode::decode), in `scratch`.
    ///
    /// # Errors
    ///
    /// As [`Decode::decode`](crate::Decode::decode).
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
