//! The `phrases` layout: one forward stream, in which a codeword stands for up to 16 bytes.

mod decode;
pub(crate) mod dynamic;
mod encode;
mod input;
mod traits;

pub use decode::PhraseDecoder;
pub use encode::{PhraseEncoder, PhraseList, Trie};
pub use traits::DecodePhrases;

use crate::machine::output::Output;
use crate::{DecodeError, EncodeError};

/// See [`Decode::decode`](crate::Decode::decode): a message must fill `dst` exactly.
#[inline]
pub fn decode_exactly<'a>(
    table: &impl DecodePhrases,
    src: &[u8],
    dst: Output<'a, u8>,
) -> Result<&'a mut [u8], DecodeError> {
    let len = dst.0.len();
    match table.__decode_padded(src, dst) {
        Ok(bytes) if bytes.len() < len => Err(DecodeError::Truncated),
        Err(DecodeError::OutputTooSmall) => Err(DecodeError::TrailingData),
        result => result,
    }
}

/// See [`WriteHeader`](crate::WriteHeader).
#[inline]
pub fn copy_header(header: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
    dst.get_mut(..header.len()).ok_or(EncodeError::OutputTooSmall)?.copy_from_slice(header);
    Ok(header.len())
}
