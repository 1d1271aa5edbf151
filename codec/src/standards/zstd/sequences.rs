//! The sequences section: RFC 8878, section 3.1.1.3.2.

use super::Error;
use super::generated::{next_states, read_values};
use crate::bits::BackwardReader;
use crate::error::check_end;
use crate::layouts::fse::header as fse_header;
use crate::layouts::fse::traits::FseValues;
use crate::machine::cpu;
use crate::standards::presets::{ZstdLiteralLength, ZstdMatchLength, ZstdOffset};
use crate::{BuildError, DecodeError};
use hufftab_core::compat::select;
use hufftab_core::fse::{self, ValueCell};
use hufftab_core::levels::Value;

const MAX_CELLS: usize = 1 << 9;
const MAX_SYMBOLS: usize = 53;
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
    /// For literal lengths, offsets and match lengths: the order of the section's header.
    tables: [Table; 3],
    recent_offsets: [u32; 3],
}

#[derive(Clone, Debug)]
struct Table {
    in_use: InUse,
    cells: [ValueCell; MAX_CELLS],
}

#[derive(Clone, Copy, Debug)]
enum InUse {
    Nothing,
    Predefined(&'static [ValueCell]),
    Own { cells: usize },
}

impl SequencesDecoder {
    /// A decoder for the start of a frame.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        const EMPTY: Table =
            Table { in_use: InUse::Nothing, cells: [ValueCell::new(0, 0, 0, 0); MAX_CELLS] };
        Self { tables: [EMPTY; 3], recent_offsets: FIRST_OFFSETS }
    }

    /// Forgets the tables and offsets, for the start of another frame.
    #[inline]
    pub fn reset(&mut self) {
        self.tables.iter_mut().for_each(|table| table.in_use = InUse::Nothing);
        self.recent_offsets = FIRST_OFFSETS;
    }

    /// Decodes `section`, the rest of a block after its literals, and passes each sequence to
    /// `execute`, which is compiled into the loop.
    ///
    /// # Errors
    ///
    /// The first error of `execute`, or an [`Error`] if the section is invalid. Damage may come to
    /// light only after wrong sequences were passed on, so `execute` must check what it copies.
    #[inline]
    pub fn decode<E: From<Error>>(
        &mut self,
        section: &[u8],
        mut execute: impl FnMut(Sequence) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some((count, reader)) = self.read_header(section)? else { return Ok(()) };
        let tables = self.tables.each_ref().map(Table::cells);
        let recent_offsets = &mut self.recent_offsets;
        cpu::dispatch(
            #[inline(always)]
            move |_| {
                let (mut reader, mut recent) = (reader, *recent_offsets);
                let [literals, offsets, matches] = tables;
                let mut states = [0; 3];
                for (state, table) in states.iter_mut().zip(tables) {
                    *state = reader.read_bits(table.len().ilog2()).map_err(Error::from)? as usize;
                }
                for left in (0..count).rev() {
                    let cells = [literals[states[0]], offsets[states[1]], matches[states[2]]];
                    let [literal_len, offset_code, match_len] = read_values(&mut reader, cells);
                    if left != 0 {
                        states = next_states(&mut reader, cells);
                    }
                    let offset = resolve_offset(offset_code, literal_len, &mut recent);
                    if offset == 0 {
                        return Err(Error::ZeroOffset.into());
                    }
                    execute(Sequence { literal_len, match_len, offset })?;
                }
                *recent_offsets = recent;
                check_end(reader.balance()).map_err(|error| Error::from(error).into())
            },
        )
    }

    /// Sets the tables up. Returns the number of sequences and their bits, if there are any.
    #[inline]
    fn read_header<'a>(
        &mut self,
        section: &'a [u8],
    ) -> Result<Option<(usize, BackwardReader<'a>)>, Error> {
        let (count, rest) = match *section {
            [count @ ..=127, ref rest @ ..] => (count.into(), rest),
            [high @ 128..=254, low, ref rest @ ..] => {
                (usize::from(u16::from_be_bytes([high - 128, low])), rest)
            }
            [255, low, high, ref rest @ ..] => {
                (usize::from(u16::from_le_bytes([low, high])) + 0x7f00, rest)
            }
            _ => return Err(DecodeError::Truncated.into()),
        };
        if count == 0 {
            check_end(rest.len() as i64)?;
            return Ok(None);
        }
        let (&modes, rest) = rest.split_first().ok_or(DecodeError::Truncated)?;
        if modes & 3 != 0 {
            return Err(Error::ReservedBits);
        }
        let [literals, offsets, matches] = &mut self.tables;
        let rest = literals.read(modes >> 6, rest, &ZstdLiteralLength, 9)?;
        let rest = offsets.read(modes >> 4 & 3, rest, &ZstdOffset, 8)?;
        let rest = matches.read(modes >> 2 & 3, rest, &ZstdMatchLength, 9)?;
        Ok(Some((count, BackwardReader::new(rest)?)))
    }
}

impl Default for SequencesDecoder {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Table {
    #[inline]
    fn cells(&self) -> &[ValueCell] {
        match self.in_use {
            InUse::Nothing => &[],
            InUse::Predefined(cells) => cells,
            InUse::Own { cells } => &self.cells[..cells],
        }
    }

    /// Follows a mode, and returns what comes after its description.
    #[inline]
    fn read<'a>(
        &mut self,
        mode: u8,
        src: &'a [u8],
        preset: &'static impl FseValues,
        max_accuracy_log: u32,
    ) -> Result<&'a [u8], Error> {
        match (mode, self.in_use) {
            (0, _) => {
                self.in_use = InUse::Predefined(preset.__value_cells());
                Ok(src)
            }
            (1, _) => self.read_rle(src, preset.__values()),
            (2, _) => self.read_compressed(src, preset.__values(), max_accuracy_log),
            (_, InUse::Nothing) => Err(Error::NoTableToRepeat),
            _ => Ok(src),
        }
    }

    #[inline]
    fn read_rle<'a>(&mut self, src: &'a [u8], values: &[Value]) -> Result<&'a [u8], Error> {
        let (&symbol, rest) = src.split_first().ok_or(BuildError::TruncatedHeader)?;
        let value = values
            .get(usize::from(symbol))
            .ok_or(BuildError::AlphabetTooLarge { limit: values.len() })?;
        self.cells[0] = ValueCell::new(0, 0, value.extra_bits, value.base);
        self.in_use = InUse::Own { cells: 1 };
        Ok(rest)
    }

    #[inline]
    fn read_compressed<'a>(
        &mut self,
        src: &'a [u8],
        values: &[Value],
        max_accuracy_log: u32,
    ) -> Result<&'a [u8], Error> {
        let weights = &mut [0; MAX_SYMBOLS][..values.len()];
        let header = fse_header::read(src, max_accuracy_log, weights)?;
        let (weights, cells) = (&mut weights[..header.symbols], 1 << header.accuracy_log);
        let symbols = &mut [0u8; MAX_CELLS][..cells];
        fse::spread(weights, symbols, &mut [0; MAX_CELLS]);
        ValueCell::fill(symbols, weights, values, &mut self.cells);
        self.in_use = InUse::Own { cells };
        Ok(&src[header.len..])
    }
}

/// Codes 1 to 3 name recent offsets, shifted by one where there are no literals. The offset used
/// moves to the front.
#[inline(always)]
fn resolve_offset(code: u32, literal_len: u32, recent: &mut [u32; 3]) -> u32 {
    let [first, second, third] = *recent;
    if code > 3 {
        *recent = [code - 3, first, second];
    } else {
        let choice = code + u32::from(literal_len == 0);
        let later = select(choice == 3, third, first.wrapping_sub(1));
        let earlier = select(choice == 1, [first, second, third], [second, first, third]);
        *recent = select(choice <= 2, earlier, [later, first, second]);
    }
    recent[0]
}
