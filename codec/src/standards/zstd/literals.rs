//! The literals section: RFC 8878, section 3.1.1.3.1.

use super::Error;
use crate::DecodeError;
use crate::bits::{BitReader, Lsb};
use crate::layouts::streams::dynamic::{HuffLayout, HuffLookup, HuffTable};
use crate::machine::output::Output;

/// Below this many literals, a multi-symbol table takes longer to build than it saves.
const MULTI_MIN_LITERALS: usize = 4096;

/// Decodes literals sections, and keeps the table that a later one may repeat.
///
/// See the [module](super) for an example.
#[derive(Clone, Debug)]
pub struct LiteralsDecoder {
    table: HuffTable,
    has_table: bool,
}

/// The extent of a literals section.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Literals {
    /// The section's bytes. The sequences section follows.
    pub read: usize,
    /// The literals put in the output.
    pub written: usize,
}

impl LiteralsDecoder {
    /// A decoder for the start of a frame.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        let mut table = HuffTable::new(HuffLayout::Huff0x4);
        table.set_decode_only(true);
        Self { table, has_table: false }
    }

    /// Forgets the table, for the start of another frame.
    #[inline]
    pub const fn reset(&mut self) {
        self.has_table = false;
    }

    /// Decodes the section at the front of `block` into the front of `dst`.
    ///
    /// # Errors
    ///
    /// If it is invalid or has more literals than `dst` holds. No valid one has over 128 KiB.
    #[inline]
    pub fn decode(&mut self, block: &[u8], dst: &mut [u8]) -> Result<Literals, Error> {
        self.decode_from(None, block, dst)
    }

    /// [`decode`](Self::decode), in a frame that has a dictionary. Pass the same one with each of its blocks.
    ///
    /// # Errors
    ///
    /// As [`decode`](Self::decode).
    #[cfg(feature = "presets")]
    #[inline]
    pub fn decode_with(
        &mut self,
        dictionary: &super::Dictionary<'_>,
        block: &[u8],
        dst: &mut [u8],
    ) -> Result<Literals, Error> {
        self.decode_from(dictionary.trained.as_ref().map(|trained| &trained.literals), block, dst)
    }

    #[inline]
    fn decode_from(
        &mut self,
        inherited: Option<&HuffTable>,
        block: &[u8],
        dst: &mut [u8],
    ) -> Result<Literals, Error> {
        const RAW: u32 = 0;
        const RLE: u32 = 1;
        const COMPRESSED: u32 = 2;
        /// The widths of a size, by the header's format: RFC 8878, section 3.1.1.3.1.1.
        const SHORT_SIZE_BITS: u32 = 5;
        const PLAIN_SIZE_BITS: [u32; 2] = [12, 20];
        const CODED_SIZE_BITS: [u32; 4] = [10, 10, 14, 18];

        let mut header = BitReader::<Lsb>::new(block);
        let kind = header.read_bits(2)?;
        let (written, stored, layout) = if kind < COMPRESSED {
            let size_bits = if header.read_bits(1)? == 0 {
                SHORT_SIZE_BITS
            } else {
                PLAIN_SIZE_BITS[header.read_bits(1)? as usize]
            };
            let written = header.read_bits(size_bits)?;
            (written, if kind == RLE { 1 } else { written }, self.table.layout())
        } else {
            let format = header.read_bits(2)?;
            let size_bits = CODED_SIZE_BITS[format as usize];
            let layout = if format == 0 { HuffLayout::Huff0x1 } else { HuffLayout::Huff0x4 };
            (header.read_bits(size_bits)?, header.read_bits(size_bits)?, layout)
        };
        let (mut src, rest) = header
            .align_to_byte()
            .split_at_checked(stored as usize)
            .ok_or(DecodeError::Truncated)?;
        let dst = dst.get_mut(..written as usize).ok_or(DecodeError::OutputTooSmall)?;

        match kind {
            RAW => dst.copy_from_slice(src),
            RLE => dst.fill(src[0]),
            _ => {
                if kind == COMPRESSED {
                    self.table.set_lookup(if dst.len() < MULTI_MIN_LITERALS {
                        HuffLookup::Flat
                    } else {
                        HuffLookup::Auto
                    });
                    src = &src[self.table.rebuild_from_header(src)?..];
                    self.has_table = true;
                }
                let table = self
                    .has_table
                    .then_some(&self.table)
                    .or(inherited)
                    .ok_or(Error::NoTableToRepeat)?;
                if dst.is_empty() && layout == HuffLayout::Huff0x4 {
                    return Err(DecodeError::TooFewSymbols.into());
                }
                table.decode_huff0(layout == HuffLayout::Huff0x4, src, Output::new(dst))?;
            }
        }
        Ok(Literals { read: block.len() - rest.len(), written: dst.len() })
    }
}

impl Default for LiteralsDecoder {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}
