//! Dictionaries: RFC 8878, section 5.

use super::Error;
use super::tables::{Role, Table};
use crate::BuildError;
use crate::layouts::streams::dynamic::{HuffLayout, HuffTable};
use core::fmt;

const MAGIC: [u8; 4] = 0xec30_a437u32.to_le_bytes();

/// What a frame starts from: tables to repeat, recent offsets, and content for its matches to reach into.
///
/// Parse it once, and lend it to any number of decoders, on any threads. It takes 27 KiB.
///
/// ```
/// use hufftab::zstd::{Dictionary, Error, LiteralsDecoder, SequencesDecoder};
///
/// let dictionary = Dictionary::parse(b"raw content")?;
/// let (mut literals, mut sequences) = (LiteralsDecoder::new(), SequencesDecoder::new());
///
/// let (block, mut bytes) = ([0x10, b'a', b'b', 0x01, 0x54, 0x02, 0x02, 0x03, 0x05], [0; 2]);
/// let section = literals.decode_with(&dictionary, &block, &mut bytes)?;
/// sequences.decode_with(&dictionary, &block[section.read..], |sequence| {
///     // An offset beyond the frame's output counts on back from the end of `dictionary.content()`.
///     assert_eq!(sequence.offset, 2);
///     Ok::<(), Error>(())
/// })?;
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Dictionary<'a> {
    id: u32,
    content: &'a [u8],
    pub(super) trained: Option<Trained>,
}

#[derive(Clone)]
pub(super) struct Trained {
    pub(super) literals: HuffTable,
    /// By [`Role`].
    pub(super) tables: [Table; 3],
    pub(super) offsets: [u32; 3],
}

impl<'a> Dictionary<'a> {
    /// Reads a trained dictionary. Bytes that do not start with its magic number and four more, for its ID,
    /// are raw content, as in libzstd.
    ///
    /// # Errors
    ///
    /// If a trained one is cut short or invalid. That includes a Huffman table of 12 bits, which libzstd
    /// takes, but which RFC 8878 forbids and the `zstd` command never trains.
    #[inline]
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let Some((&id, mut rest)) = bytes.strip_prefix(&MAGIC).and_then(<[u8]>::split_first_chunk)
        else {
            return Ok(Self::raw(bytes));
        };
        let id = u32::from_le_bytes(id);
        let number = |rest: &mut &[u8]| {
            let (&bytes, after) =
                rest.split_first_chunk().ok_or(Error::Dictionary(BuildError::TruncatedHeader))?;
            *rest = after;
            Ok::<_, Error>(u32::from_le_bytes(bytes))
        };
        let mut literals = HuffTable::new(HuffLayout::Huff0x4);
        let mut tables = [Table::EMPTY; 3];
        literals.set_decode_only(true);
        rest = &rest[literals.rebuild_from_header(rest).map_err(Error::Dictionary)?..];
        for role in [Role::Offset, Role::MatchLength, Role::LiteralLength] {
            rest = tables[role as usize].read(role, rest).map_err(Error::Dictionary)?;
        }
        let offsets = [number(&mut rest)?, number(&mut rest)?, number(&mut rest)?];
        if offsets.iter().any(|&offset| offset == 0 || offset as usize > rest.len()) {
            return Err(Error::DictionaryOffset);
        }
        Ok(Self { id, content: rest, trained: Some(Trained { literals, tables, offsets }) })
    }

    /// Content alone, whatever it starts with. With none, it is as no dictionary.
    #[inline]
    #[must_use]
    pub const fn raw(content: &'a [u8]) -> Self {
        Self { id: 0, content, trained: None }
    }

    /// The number by which a frame's header may ask for it. It is 0 for raw content, and may be for a
    /// trained dictionary too.
    #[inline]
    #[must_use]
    pub const fn id(&self) -> u32 {
        self.id
    }

    /// Whether it is content alone, with no tables.
    #[inline]
    #[must_use]
    pub const fn is_raw(&self) -> bool {
        self.trained.is_none()
    }

    /// The bytes that stand before a frame's first.
    #[inline]
    #[must_use]
    pub const fn content(&self) -> &'a [u8] {
        self.content
    }
}

impl fmt::Debug for Dictionary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dictionary").field("id", &self.id).finish_non_exhaustive()
    }
}
