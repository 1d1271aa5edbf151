//! A code's compact description, from which compiled and dynamic tables are both built.

use super::{Book, MAX_BITS, MAX_LEN, MAX_TEXT, Phrase};
use crate::BuildError;

/// The bytes before the lengths: the escape's length, and the number of phrases.
const FRONT_LEN: usize = 3;

/// Lengths are stored two to a byte.
const NIBBLE_BITS: u32 = 4;
const NIBBLE: u8 = 0xf;

/// The longest header for the given number of phrases and bytes of their text.
#[inline]
pub const fn max_len(phrases: usize, text: usize) -> usize {
    FRONT_LEN + phrases.div_ceil(2) + phrases + text
}

/// Passes the header's bytes to `put`. The phrases are distinct and in order, with their codewords' lengths.
#[inline]
pub fn write<'a>(
    escape_bits: u8,
    phrases: impl ExactSizeIterator<Item = (&'a [u8], u8)> + Clone,
    mut put: impl FnMut(u8),
) {
    put(escape_bits);
    (phrases.len() as u16).to_le_bytes().into_iter().for_each(&mut put);
    let mut lengths = phrases.clone().map(|(_, bits)| bits);
    while let Some(low) = lengths.next() {
        put(low | lengths.next().unwrap_or(0) << NIBBLE_BITS);
    }
    let mut previous: &[u8] = &[];
    for (bytes, _) in phrases {
        let shared = previous.iter().zip(bytes).take_while(|(a, b)| a == b).count();
        put((shared << NIBBLE_BITS | (bytes.len() - shared - 1)) as u8);
        bytes[shared..].iter().copied().for_each(&mut put);
        previous = bytes;
    }
}

/// A header that has been checked.
#[derive(Clone, Copy, Debug)]
pub struct Header<'a> {
    /// Its bytes.
    pub bytes: &'a [u8],
    /// The number of phrases.
    pub phrases: usize,
    /// The bytes of their text, with room for a whole move from the last one.
    pub text_len: usize,
    /// The longest phrase's codeword, or 1.
    pub max_bits: u32,
}

impl<'a> Header<'a> {
    /// Checks the header at the front of `src`.
    #[inline]
    pub fn read(src: &'a [u8]) -> Result<Self, BuildError> {
        let mut phrases = 0;
        let mut text_end = 0;
        let mut max_bits = 1;
        let mut space = 0u64;
        let len = walk(src, |_, offset, bits| {
            phrases += 1;
            text_end = offset;
            max_bits = max_bits.max(bits.into());
            space += 1 << (MAX_BITS - u32::from(bits));
        })?;
        space += 1 << (MAX_BITS - u32::from(src[0]));
        if space > 1 << MAX_BITS {
            return Err(BuildError::OverSubscribed { by: space - (1 << MAX_BITS), len: MAX_BITS });
        }
        let text_len = text_end + MAX_LEN;
        if text_len > MAX_TEXT {
            return Err(BuildError::TextTooLong { len: text_len, limit: MAX_TEXT });
        }
        Ok(Self { bytes: &src[..len], phrases, text_len, max_bits })
    }

    /// Spells the code out in the front of `text` and `phrases`, which have room for it.
    #[inline]
    pub fn unpack<'b>(self, text: &'b mut [u8], phrases: &'b mut [Phrase]) -> Book<'b> {
        let mut slots = phrases.iter_mut();
        let walked = walk(self.bytes, |bytes, offset, bits| {
            text[offset..][..bytes.len()].copy_from_slice(bytes);
            let slot = slots.next().expect("there is room");
            *slot = Phrase { offset: offset as u16, len: bytes.len() as u8, bits };
        });
        walked.expect("it was checked");
        Book { text, phrases: &phrases[..self.phrases], escape_bits: self.bytes[0] }
    }
}

/// Shows `visit` each phrase, its offset in the text and its codeword's length. Returns the header's length.
#[inline]
fn walk(src: &[u8], mut visit: impl FnMut(&[u8], usize, u8)) -> Result<usize, BuildError> {
    let checked = |bits: u8| match u32::from(bits) {
        0 => Err(BuildError::BadPhrases),
        1..=MAX_BITS => Ok(bits),
        len => Err(BuildError::CodeTooLong { len, limit: MAX_BITS }),
    };
    let (&[escape_bits, low, high], rest) =
        src.split_first_chunk().ok_or(BuildError::TruncatedHeader)?;
    checked(escape_bits)?;
    let count = usize::from(u16::from_le_bytes([low, high]));
    let (lengths, mut rest) =
        rest.split_at_checked(count.div_ceil(2)).ok_or(BuildError::TruncatedHeader)?;

    let mut phrase = [0; MAX_LEN];
    let mut len = 0;
    let mut offset = 0;
    for index in 0..count {
        let (&sizes, after) = rest.split_first().ok_or(BuildError::TruncatedHeader)?;
        let shared = usize::from(sizes >> NIBBLE_BITS);
        let own = usize::from(sizes & NIBBLE) + 1;
        let bytes;
        (bytes, rest) = after.split_at_checked(own).ok_or(BuildError::TruncatedHeader)?;
        // It must extend the phrase before, or be greater at the first byte that they do not share.
        if shared > len || shared + own > MAX_LEN || (shared < len && bytes[0] <= phrase[shared]) {
            return Err(BuildError::BadPhrases);
        }
        offset += if shared == len { 0 } else { len };
        len = shared + own;
        phrase[shared..len].copy_from_slice(bytes);
        visit(
            &phrase[..len],
            offset,
            checked(lengths[index / 2] >> (index as u32 % 2 * NIBBLE_BITS) & NIBBLE)?,
        );
    }
    Ok(src.len() - rest.len())
}
