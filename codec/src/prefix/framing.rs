//! Cutting a block into streams: the lengths of all but the last, then the streams.

use crate::machine::output::{Slot, Slots};
use crate::{DecodeError, EncodeError};
use core::ops::Range;

/// How a block of symbols is shared among `STREAMS` streams.
#[derive(Clone, Copy)]
pub(crate) struct Framing<const STREAMS: usize> {
    symbols: usize,
    /// The symbols of each stream, until they run out.
    share: usize,
    /// The bytes of each stored length.
    width: usize,
}

impl<const STREAMS: usize> Framing<STREAMS> {
    /// hufftab's own framing, whose lengths are just wide enough for the longest stream possible.
    #[inline]
    pub(crate) fn fitted(symbols: usize) -> Self {
        let share = symbols.div_ceil(STREAMS);
        let longest = (share as u64).saturating_mul(2).saturating_add(1);
        Self { symbols, share, width: longest.ilog2() as usize / 8 + 1 }
    }

    /// Huff0's framing, whose lengths are two bytes.
    #[inline]
    pub(crate) fn huff0(symbols: usize) -> Self {
        Self { width: 2, ..Self::fitted(symbols) }
    }

    /// The bytes before the first stream.
    #[inline]
    pub(crate) fn header_len(self) -> usize {
        (STREAMS - 1) * self.width
    }

    /// Bytes enough for streams of at most `max_len` bits a symbol and an end mark.
    #[inline]
    pub(crate) fn max_encoded_len(self, max_len: u32) -> usize {
        crate::bits::bytes_for(self.symbols, max_len)
            .saturating_add(self.header_len() + 2 * STREAMS)
    }

    /// The symbols that a stream holds.
    #[inline]
    pub(crate) fn symbols(self, stream: usize) -> Range<usize> {
        let bound = |stream: usize| (stream * self.share).min(self.symbols);
        bound(stream)..bound(stream + 1)
    }

    /// Finds each stream's bytes in `src`.
    #[inline(always)]
    pub(crate) fn split(self, src: &[u8]) -> Result<[Range<usize>; STREAMS], DecodeError> {
        let header = src.get(..self.header_len()).ok_or(DecodeError::Truncated)?;
        let mut streams = [const { 0..0 }; STREAMS];
        let mut start = header.len();
        for (index, stream) in streams[..STREAMS - 1].iter_mut().enumerate() {
            let len = match header[index * self.width..][..self.width] {
                [len] => len.into(),
                [low, high] => u16::from_le_bytes([low, high]).into(),
                ref field => field.iter().rfold(0, |len, &byte| len << 8 | u64::from(byte)),
            };
            if len > (src.len() - start) as u64 {
                return Err(DecodeError::BadFraming);
            }
            *stream = start..start + len as usize;
            start = stream.end;
        }
        streams[STREAMS - 1] = start..src.len();
        Ok(streams)
    }

    /// The block's length, given each stream's.
    #[inline(always)]
    pub(crate) fn encoded_len<S>(
        self,
        src: &[S],
        stream_len: impl Fn(&[S]) -> Result<usize, EncodeError>,
    ) -> Result<usize, EncodeError> {
        (0..STREAMS).try_fold(self.header_len(), |total, stream| {
            let len = stream_len(&src[self.symbols(stream)])?;
            let is_framed = stream + 1 == STREAMS
                || (len as u64).checked_shr(8 * self.width as u32).unwrap_or(0) == 0;
            total.checked_add(len).filter(|_| is_framed).ok_or(EncodeError::InputTooLarge)
        })
    }

    /// Writes the block, calling `encode` for each stream.
    #[inline(always)]
    pub(crate) fn join<S>(
        self,
        src: &[S],
        dst: &mut [Slot<u8>],
        encode: impl Fn(&[S], &mut [Slot<u8>]) -> Result<usize, EncodeError>,
    ) -> Result<usize, EncodeError> {
        let (header, body) =
            dst.split_at_mut_checked(self.header_len()).ok_or(EncodeError::OutputTooSmall)?;
        let mut fields = header.set_all(0).chunks_exact_mut(self.width);
        let mut end = 0;
        for stream in 0..STREAMS {
            let len = encode(&src[self.symbols(stream)], &mut body[end..])?;
            end += len;
            if let Some(field) = fields.next() {
                let mut rest = len;
                for byte in field {
                    *byte = rest as u8;
                    rest >>= 8;
                }
                if rest != 0 {
                    return Err(EncodeError::InputTooLarge);
                }
            }
        }
        Ok(self.header_len() + end)
    }
}
