//! The sequences section: RFC 8878, section 3.1.1.3.2.

use super::Error;
use super::dictionary::{Dictionary, Trained};
use super::stream::Stream;
use super::tables::{Role, Table};
use crate::DecodeError;
use crate::error::check_end;

const FIRST_OFFSETS: [u32; 3] = [1, 4, 8];

/// Copy `literal_len` literals, then `match_len` bytes from `offset` bytes back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sequence {
    /// At most 131,071.
    pub literal_len: u32,
    /// From 3 to 131,074.
    pub match_len: u32,
    /// Never zero. Repeat codes are already resolved.
    pub offset: u32,
}

/// Decodes sequences sections, and keeps the tables and offsets that a later one may repeat.
///
/// See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct SequencesDecoder {
    /// By [`Role`].
    tables: [Table; 3],
    in_use: [InUse; 3],
    /// `None` until the frame has had a sequence.
    recent_offsets: Option<[u32; 3]>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum InUse {
    /// The dictionary's, if there is one.
    Inherited,
    Predefined,
    Own,
}

impl SequencesDecoder {
    /// A decoder for the start of a frame.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self { tables: [Table::EMPTY; 3], in_use: [InUse::Inherited; 3], recent_offsets: None }
    }

    /// Forgets the tables and offsets, for the start of another frame.
    #[inline]
    pub fn reset(&mut self) {
        self.in_use = [InUse::Inherited; 3];
        self.recent_offsets = None;
    }

    /// Decodes `section`, the rest of a block after its literals, and passes each sequence to
    /// `execute`, which is compiled into the loop if you mark it `#[inline(always)]`.
    ///
    /// # Errors
    ///
    /// The first error of `execute`, or an [`Error`] if the section is invalid. Damage may come to
    /// light only after wrong sequences were passed on, so `execute` must check what it copies.
    #[inline(always)]
    pub fn decode<E: From<Error>>(
        &mut self,
        section: &[u8],
        execute: impl FnMut(Sequence) -> Result<(), E>,
    ) -> Result<(), E> {
        self.decode_from(None, section, execute)
    }

    /// [`decode`](Self::decode), in a frame that has a dictionary. Pass the same one with each of its blocks.
    ///
    /// # Errors
    ///
    /// As [`decode`](Self::decode).
    #[inline(always)]
    pub fn decode_with<E: From<Error>>(
        &mut self,
        dictionary: &Dictionary<'_>,
        section: &[u8],
        execute: impl FnMut(Sequence) -> Result<(), E>,
    ) -> Result<(), E> {
        self.decode_from(dictionary.trained.as_ref(), section, execute)
    }

    #[inline(always)]
    fn decode_from<E: From<Error>>(
        &mut self,
        trained: Option<&Trained>,
        section: &[u8],
        execute: impl FnMut(Sequence) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some((count, src)) = self.read_header(section, trained.is_some())? else {
            return Ok(());
        };
        let table = |role: Role| match (self.in_use[role as usize], trained) {
            (InUse::Own, _) => self.tables[role as usize].cells(),
            (InUse::Inherited, Some(trained)) => trained.tables[role as usize].cells(),
            _ => role.predefined(),
        };
        let tables = (self.in_use != [InUse::Predefined; 3]).then(|| Role::ALL.map(table));
        let offsets = self.recent_offsets.or(trained.map(|trained| trained.offsets));
        let stream = Stream { src, count, recent_offsets: offsets.unwrap_or(FIRST_OFFSETS) };
        self.recent_offsets = Some(stream.decode(tables, execute)?);
        Ok(())
    }

    /// Sets the tables up. Returns the number of sequences and their bits, if there are any.
    #[inline]
    fn read_header<'a>(
        &mut self,
        section: &'a [u8],
        can_inherit: bool,
    ) -> Result<Option<(usize, &'a [u8])>, Error> {
        /// The first byte tells how many more the count has: RFC 8878, section 3.1.1.3.2.1.
        const TWO_BYTES: u8 = 128;
        const LAST_OF_TWO_BYTES: u8 = 254;
        const THREE_BYTES: u8 = 255;
        /// The counts below this fit two bytes.
        const LONG_COUNTS: usize = 0x7f00;

        let (count, rest) = match *section {
            [count @ ..TWO_BYTES, ref rest @ ..] => (count.into(), rest),
            [high @ TWO_BYTES..=LAST_OF_TWO_BYTES, low, ref rest @ ..] => {
                (usize::from(u16::from_be_bytes([high - TWO_BYTES, low])), rest)
            }
            [THREE_BYTES, low, high, ref rest @ ..] => {
                (usize::from(u16::from_le_bytes([low, high])) + LONG_COUNTS, rest)
            }
            _ => return Err(DecodeError::Truncated.into()),
        };
        if count == 0 {
            check_end(rest.len() as i64)?;
            return Ok(None);
        }
        let (&modes, mut rest) = rest.split_first().ok_or(DecodeError::Truncated)?;
        if modes & 3 != 0 {
            return Err(Error::ReservedBits);
        }
        for ((role, table), in_use) in
            Role::ALL.into_iter().zip(&mut self.tables).zip(&mut self.in_use)
        {
            (*in_use, rest) = match modes >> (6 - 2 * role as u8) & 3 {
                0 => (InUse::Predefined, rest),
                1 => (InUse::Own, table.read_rle(role, rest)?),
                2 => (InUse::Own, table.read(role, rest)?),
                _ if *in_use == InUse::Inherited && !can_inherit => {
                    return Err(Error::NoTableToRepeat);
                }
                _ => (*in_use, rest),
            };
        }
        Ok(Some((count, rest)))
    }
}

impl Default for SequencesDecoder {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}
