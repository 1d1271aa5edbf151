//! Run-time tables of phrases.

use super::{DecodePhrases, PhraseDecoder, PhraseEncoder, PhraseList, decode_exactly};
use crate::machine::output::Output;
use crate::traits::{WriteHeader, decode_through_output, encode_through_output};
use crate::{BuildError, Decode, DecodeError, Encode, EncodeError};
use core::fmt;
use hufftab_core::fingerprint;
use hufftab_core::phrases::header::{self, Header};
use hufftab_core::phrases::trie::{self, Node};
use hufftab_core::phrases::{Book, MAX_TEXT, Measures, Phrase, list};

/// A table of phrases, with `ENTRIES` entries and `TEXT` bytes of phrases. It takes 8 bytes for each entry
/// and 9 for each of those: 176 KiB by default.
///
/// The default holds whatever the trainer makes within its default budget, and `PhraseTable<16384, 65536>`
/// holds any code. The header comes from `hufftab_gen::Phrases::to_header`, or from another table.
///
/// Every table of a code gives the same bytes. One that its phrases nearly fill may encode more slowly.
///
/// ```
/// use hufftab::{dynamic::PhraseTable, prelude::*};
///
/// hufftab::huff_table! { struct Levels { phrases: { "warning: ": 5, "error: ": 2 } } }
/// let mut header = [0; 100];
/// let len = Levels.write_header(&mut header)?;
///
/// let mut table: Box<PhraseTable> = Box::default();
/// table.rebuild_from_header(&header[..len])?;
/// assert_eq!(table.decode_padded_to_vec(&Levels.encode_to_vec(b"error: 7")?)?, b"error: 7");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
#[repr(C)]
pub struct PhraseTable<const ENTRIES: usize = 4096, const TEXT: usize = 16384> {
    decoder: PhraseDecoder<ENTRIES, TEXT>,
    nodes: [Node; TEXT],
    phrases: [Phrase; ENTRIES],
    /// The phrases in use, once there is a code.
    used: Option<usize>,
    encoder: Encoder,
    decode_only: bool,
}

/// What a table's nodes hold.
#[derive(Clone, Copy)]
enum Encoder {
    None,
    Trie,
    /// A list of this many phrases, since their trie did not fit.
    List(usize),
}

impl<const ENTRIES: usize, const TEXT: usize> PhraseTable<ENTRIES, TEXT> {
    /// The most bytes that [`write_header`](WriteHeader::write_header) writes.
    pub const MAX_HEADER_LEN: usize = header::max_len(ENTRIES, TEXT);

    /// An empty table.
    #[must_use]
    pub const fn new() -> Self {
        const { assert!(TEXT >= 256 && TEXT <= MAX_TEXT, "the text must have 256 to 65536 bytes") };
        const NONE: Measures =
            Measures { escape_bits: 0, worst_bits: 0, best_ratio: 0, density: 0 };
        Self {
            decoder: const {
                PhraseDecoder::new(([0; ENTRIES], [0; ENTRIES], [0; ENTRIES]), [0; TEXT], NONE)
            },
            nodes: [[0; 8]; TEXT],
            phrases: [Phrase::NONE; ENTRIES],
            used: None,
            encoder: Encoder::None,
            decode_only: false,
        }
    }

    /// Makes later rebuilds skip the encoder's table, which is most of their time. Encoding is then an
    /// error.
    pub const fn set_decode_only(&mut self, decode_only: bool) {
        self.decode_only = decode_only;
    }

    /// Builds the code that the header at the front of `src` gives, and returns the header's length.
    ///
    /// # Errors
    ///
    /// If it is cut short or invalid, or the table is too small.
    pub fn rebuild_from_header(&mut self, src: &[u8]) -> Result<usize, BuildError> {
        let header = Header::read(src)?;
        if ENTRIES < 1 << header.max_bits {
            return Err(BuildError::TableTooSmall { needed: 1 << header.max_bits });
        }
        if TEXT < header.text_len {
            return Err(BuildError::TextTooLong { len: header.text_len, limit: TEXT });
        }
        let book = self.decoder.rebuild(|text| header.unpack(text, &mut self.phrases));
        self.used = Some(header.phrases);
        self.encoder = if self.decode_only {
            Encoder::None
        } else if trie::fill(book, &mut self.nodes[..TEXT.min(trie::MAX_NODES)]).is_some() {
            Encoder::Trie
        } else {
            // Each phrase ends at a byte of the text that is its own, so the nodes are enough.
            list::fill(book, &mut self.nodes);
            Encoder::List(header.phrases)
        };
        Ok(header.bytes.len())
    }

    fn book(&self) -> Option<Book<'_>> {
        let text = self.decoder.text();
        let escape_bits = self.decoder.measures().escape_bits;
        self.used.map(|used| Book { text, phrases: &self.phrases[..used], escape_bits })
    }

    fn trie(&self) -> PhraseEncoder<'_> {
        PhraseEncoder(self.nodes.as_flattened())
    }

    fn list(&self, phrases: usize) -> PhraseList<'_> {
        PhraseList {
            entries: self.nodes[..phrases].as_flattened(),
            text: self.decoder.text(),
            escape_bits: self.decoder.measures().escape_bits,
        }
    }
}

impl<const ENTRIES: usize, const TEXT: usize> Default for PhraseTable<ENTRIES, TEXT> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const ENTRIES: usize, const TEXT: usize> DecodePhrases for PhraseTable<ENTRIES, TEXT> {
    fn max_decoded_len(&self, bytes: usize) -> usize {
        bytes.saturating_mul(self.decoder.measures().best_ratio.into())
    }

    #[inline]
    fn __decode_padded<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], DecodeError> {
        self.used.ok_or(DecodeError::NoCode)?;
        PhraseDecoder::decode(|| &self.decoder, src, dst)
    }
}

impl<const ENTRIES: usize, const TEXT: usize> Decode for PhraseTable<ENTRIES, TEXT> {
    type Symbol = u8;

    decode_through_output!();

    #[inline]
    fn __fingerprint(&self) -> Option<u64> {
        self.book().map(fingerprint::phrases)
    }

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], DecodeError> {
        decode_exactly(self, src, dst)
    }
}

impl<const ENTRIES: usize, const TEXT: usize> Encode for PhraseTable<ENTRIES, TEXT> {
    fn max_encoded_len(&self, symbols: usize) -> usize {
        PhraseEncoder::max_encoded_len(symbols, self.decoder.measures().worst_bits)
    }

    fn encoded_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
        match self.encoder {
            Encoder::None => Err(EncodeError::NoCode),
            Encoder::Trie => self.trie().encoded_len(src),
            Encoder::List(phrases) => self.list(phrases).encoded_len(src),
        }
    }

    encode_through_output!();

    #[inline]
    fn __encode<'a>(&self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        match self.encoder {
            Encoder::None => Err(EncodeError::NoCode),
            Encoder::Trie => self.trie().encode(src, dst),
            Encoder::List(phrases) => self.list(phrases).encode(src, dst),
        }
    }
}

impl<const ENTRIES: usize, const TEXT: usize> WriteHeader for PhraseTable<ENTRIES, TEXT> {
    fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        let book = self.book().ok_or(EncodeError::NoCode)?;
        let mut len = 0;
        header::write(book.escape_bits, book.list(), |byte| {
            dst.get_mut(len).into_iter().for_each(|slot| *slot = byte);
            len += 1;
        });
        if len <= dst.len() { Ok(len) } else { Err(EncodeError::OutputTooSmall) }
    }
}

impl<const ENTRIES: usize, const TEXT: usize> fmt::Debug for PhraseTable<ENTRIES, TEXT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PhraseTable").field("phrases", &self.used).finish_non_exhaustive()
    }
}
