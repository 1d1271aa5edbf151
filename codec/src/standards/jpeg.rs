//! JPEG's byte stuffing, markers and table segments.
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

use crate::bits::Msb;
use crate::layouts::single::DecodeSymbol;
use crate::{BuildError, DecodeError, EncodeError};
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
    let mut read = 0;
    let mut written = 0;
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
    const RUN: usize = 16;

    // A maximum over a run vectorises, where a search that can stop early does not.
    let clean = |run: &&[u8; RUN]| run.iter().copied().fold(0, u8::max) != ESCAPE;
    let skipped = RUN * bytes.arrays().0.iter().take_while(clean).count();
    &bytes[..skipped + bytes[skipped..].iter().take_while(|&&byte| byte != ESCAPE).count()]
}

#[inline]
fn append(dst: &mut [u8], written: &mut usize, bytes: &[u8]) -> Option<()> {
    dst[*written..].get_mut(..bytes.len())?.copy_from_slice(bytes);
    *written += bytes.len();
    Some(())
}

/// The longest code of a DHT segment.
const MAX_LEN: u32 = 16;

/// A table as a DHT segment has it.
///
/// ```
/// use hufftab::{jpeg::Dht, presets::JpegLumaDc};
///
/// let dht = Dht::of(&JpegLumaDc)?;
/// assert_eq!(dht.counts(), &[0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0]);
/// assert_eq!(dht.symbols(), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11]);
/// # Ok::<(), hufftab::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dht {
    counts: [u8; 16],
    symbols: [u8; 256],
    used: usize,
}

impl Dht {
    /// Describes a compiled table, a dynamic one or a handle.
    ///
    /// # Errors
    ///
    /// If its code is not canonical or has over 16 bits, or its symbols do not fit the segment.
    pub fn of(table: &(impl DecodeSymbol<Order = Msb> + ?Sized)) -> Result<Self, BuildError> {
        let max_len = table.max_code_len();
        if max_len > MAX_LEN {
            return Err(BuildError::CodeTooLong { len: max_len, limit: MAX_LEN });
        }
        let mut dht = Self { counts: [0; 16], symbols: [0; 256], used: 0 };
        // Walk the code space. After a gap, no length is in order.
        let mut code = 0u64;
        let mut least_len = 1;
        while code < 1 << MAX_LEN {
            let Some((symbol, len)) = table.lookup(code << (u64::BITS - MAX_LEN)) else {
                code += 1 << (MAX_LEN - max_len);
                least_len = u32::MAX;
                continue;
            };
            if len < least_len {
                return Err(BuildError::NotCanonical);
            }
            let too_many = |limit| BuildError::AlphabetTooLarge { limit };
            let count = &mut dht.counts[len as usize - 1];
            *count = count.checked_add(1).ok_or(too_many(u8::MAX.into()))?;
            *dht.symbols.get_mut(dht.used).ok_or(too_many(256))? =
                u8::try_from(symbol.into()).or(Err(too_many(256)))?;
            code += 1 << (MAX_LEN - len);
            least_len = len;
            dht.used += 1;
        }
        Ok(dht)
    }

    /// The number of codes of each length from 1 to 16.
    #[inline]
    #[must_use]
    pub const fn counts(&self) -> &[u8; 16] {
        &self.counts
    }

    /// The symbols, in the order of their codes.
    #[inline]
    #[must_use]
    pub fn symbols(&self) -> &[u8] {
        &self.symbols[..self.used]
    }
}
