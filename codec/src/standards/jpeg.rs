//! JPEG's byte stuffing and markers.
//!
//! In a scan, a data byte of `0xff` is followed by a zero, and `0xff` followed by anything else is
//! a marker. Taking the zeros out first, a stretch at a time, leaves the decoding loop free of
//! tests for them.
//!
//! ```
//! use hufftab::{bits::BitReader, jpeg, prelude::*, presets::JpegLumaDc};
//!
//! let scan = [0xff, 0x00, 0x7f, 0xff, 0xd9];
//! let mut data = [0; 5];
//! let segment = jpeg::unstuff(&scan, &mut data)?;
//! assert_eq!((segment.read, segment.marker), (5, Some(0xd9)));
//!
//! let mut reader = BitReader::new(&data[..segment.written]);
//! assert_eq!(JpegLumaDc.decode_symbol(&mut reader)?, 11);
//! # Ok::<(), hufftab::DecodeError>(())
//! ```

use crate::{DecodeError, EncodeError};
use hufftab_core::compat::Arrays;

const ESCAPE: u8 = 0xff;

/// What [`unstuff`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Segment {
    /// The bytes taken from the input, the marker's included. If the input ends in `0xff`, whose
    /// meaning is not yet known, that byte is left.
    pub read: usize,
    /// The data bytes put in the output.
    pub written: usize,
    /// The second byte of the marker that ends the data, unless the input ends first.
    pub marker: Option<u8>,
}

/// Copies the data up to the next marker, without its stuffed zeros. After a restart marker, call
/// it again and start a new reader.
///
/// # Errors
///
/// If `dst` is too small. The length of `src` is always enough.
#[inline]
pub fn unstuff(src: &[u8], dst: &mut [u8]) -> Result<Segment, DecodeError> {
    let (mut read, mut written) = (0, 0);
    loop {
        let plain = until_escape(&src[read..]);
        append(dst, &mut written, plain).ok_or(DecodeError::OutputTooSmall)?;
        read += plain.len();
        // Any number of fill bytes may come before a marker.
        let escapes = src[read..].iter().take_while(|&&byte| byte == ESCAPE).count();
        let Some(&code) = src.get(read + escapes) else {
            return Ok(Segment { read: read + escapes.saturating_sub(1), written, marker: None });
        };
        read += escapes + 1;
        if code != 0 {
            return Ok(Segment { read, written, marker: Some(code) });
        }
        append(dst, &mut written, &[ESCAPE]).ok_or(DecodeError::OutputTooSmall)?;
    }
}

/// Copies `src` with a zero after each `0xff`, and returns the length.
///
/// # Errors
///
/// If `dst` is too small. Twice the length of `src` is always enough.
#[inline]
pub fn stuff(mut src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
    let mut written = 0;
    loop {
        let plain = until_escape(src);
        append(dst, &mut written, plain).ok_or(EncodeError::OutputTooSmall)?;
        let Some(rest) = src.get(plain.len() + 1..) else { return Ok(written) };
        append(dst, &mut written, &[ESCAPE, 0]).ok_or(EncodeError::OutputTooSmall)?;
        src = rest;
    }
}

#[inline]
fn until_escape(bytes: &[u8]) -> &[u8] {
    // A maximum over 16 bytes vectorises, where a search that can stop early does not.
    let clean = |run: &&[u8; 16]| run.iter().copied().fold(0, u8::max) != ESCAPE;
    let skipped = 16 * bytes.arrays().0.iter().take_while(clean).count();
    &bytes[..skipped + bytes[skipped..].iter().take_while(|&&byte| byte != ESCAPE).count()]
}

#[inline]
fn append(dst: &mut [u8], written: &mut usize, bytes: &[u8]) -> Option<()> {
    dst[*written..].get_mut(..bytes.len())?.copy_from_slice(bytes);
    *written += bytes.len();
    Some(())
}
