//! Run-time pivot tables.

use super::PivotDecoder;
use super::PivotEncoder;
use super::{PivotScratch, WithScratch};
use crate::bits::{BitReader, BitWriter, Lsb, Padding};
use crate::machine::output::Output;
use crate::traits::{WriteHeader, decode_through_output, encode_through_output};
use crate::{BuildError, Decode, DecodeError, Encode, EncodeError};
use hufftab_core::alphabet::within_alphabet;
use hufftab_core::ceil_log2;
use hufftab_core::fingerprint;
use hufftab_core::pivot::{self as code, Effort, Kernels, MAX_GROUPS, Odds, Tree};

/// What a [`PivotTable`] does with a byte that is in none of its groups.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unseen {
    /// It is stored apart, in about two bytes.
    Keep,
    /// Encoding it is an error.
    Reject,
}

/// A table for `layout: pivot`. It takes under 1 KiB.
///
/// ```
/// use hufftab::dynamic::{PivotTable, Unseen, count_bytes};
/// use hufftab::prelude::*;
///
/// let mut sender = PivotTable::new();
/// sender.rebuild_from_counts(&count_bytes(b"abracadabra"), Unseen::Keep)?;
/// let packed = sender.encode_to_vec(b"a crab!")?;
/// let mut header = [0; PivotTable::MAX_HEADER_LEN];
/// let len = sender.write_header(&mut header)?;
///
/// let mut receiver = PivotTable::new();
/// receiver.rebuild_from_header(&header[..len])?;
/// let mut text = [0; 7];
/// receiver.decode(&packed, &mut text)?;
/// assert_eq!(&text, b"a crab!");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PivotTable {
    pub(crate) tree: Tree,
    pub(crate) lists_rare: bool,
}

/// In a header's first byte, above the number of groups.
const LISTS_RARE: u8 = 0x80;

impl PivotTable {
    /// The most bytes that [`write_header`](Self::write_header) writes.
    pub const MAX_HEADER_LEN: usize = 2 + MAX_GROUPS + 256 * ceil_log2(MAX_GROUPS + 1) as usize / 8;

    /// An empty table.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        Self { tree: Tree::EMPTY, lists_rare: false }
    }

    /// Searches for a fast tree that loses at most 1% of size. The search is shorter than the
    /// compiler's, so the same counts may give another tree, and other bytes.
    ///
    /// # Errors
    ///
    /// If no symbol is used, or one above 255 is.
    #[inline]
    pub fn rebuild_from_counts(
        &mut self,
        counts: &[u64],
        unseen: Unseen,
    ) -> Result<(), BuildError> {
        let counts = within_alphabet(counts, 256)?;
        self.set(code::search(counts, code::DEFAULT_SIZE_LOSS, Effort::Quick)?, unseen);
        Ok(())
    }

    /// Finds a tree that loses at most 2% of size, in a few microseconds: quickly enough for each block.
    ///
    /// # Errors
    ///
    /// If no symbol is used, or one above 255 is.
    #[inline]
    pub fn rebuild_quickly(&mut self, counts: &[u64], unseen: Unseen) -> Result<(), BuildError> {
        self.set(code::search_quickly(within_alphabet(counts, 256)?)?, unseen);
        Ok(())
    }

    /// Builds the tree with these leaves, from left to right, each given as its depth and its
    /// symbols.
    ///
    /// # Errors
    ///
    /// If they are not the 1 to 32 non-empty leaves of a complete tree, or repeat a symbol.
    #[inline]
    pub fn rebuild_from_groups(
        &mut self,
        groups: &[(u8, &[u8])],
        unseen: Unseen,
    ) -> Result<(), BuildError> {
        self.set(Tree::from_groups(groups.iter().copied())?, unseen);
        Ok(())
    }

    /// Builds the tree that the header at the front of `src` gives, and returns the header's length.
    ///
    /// # Errors
    ///
    /// If it is cut short or invalid.
    #[inline]
    pub fn rebuild_from_header(&mut self, src: &[u8]) -> Result<usize, BuildError> {
        let (&[first, last_symbol], rest) =
            src.split_first_chunk().ok_or(BuildError::TruncatedHeader)?;
        let groups = usize::from(first & !LISTS_RARE);
        let (depths, rest) = rest.split_at_checked(groups).ok_or(BuildError::TruncatedHeader)?;
        let mut reader = BitReader::<Lsb>::new(rest);
        let mut group_of = [0; 256];
        for group in &mut group_of[..=last_symbol.into()] {
            *group =
                reader.read_bits(ceil_log2(groups + 1)).or(Err(BuildError::TruncatedHeader))? as u8;
        }
        self.set(
            Tree::new(depths, &group_of)?,
            if first & LISTS_RARE == 0 { Unseen::Reject } else { Unseen::Keep },
        );
        Ok(src.len() - reader.align_to_byte().len())
    }

    /// Writes a header that describes the table, and returns its length.
    ///
    /// # Errors
    ///
    /// If `dst` is too small.
    #[inline]
    pub fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        let mut group_of = [0; 256];
        for (number, group) in (1..).zip(self.tree.groups()) {
            group.symbols.iter().for_each(|&symbol| group_of[usize::from(symbol)] = number);
        }
        let last_symbol =
            group_of.iter().rposition(|&group| group != 0).ok_or(EncodeError::NoCode)?;
        let groups = self.tree.groups().len();
        let first = groups as u8 | if self.lists_rare { LISTS_RARE } else { 0 };

        let mut writer = BitWriter::<Lsb>::new(dst);
        for byte in [first, last_symbol as u8]
            .into_iter()
            .chain(self.tree.groups().map(|group| group.depth))
        {
            writer.write_bits(byte.into(), 8)?;
        }
        for &group in &group_of[..=last_symbol] {
            writer.write_bits(group, ceil_log2(groups + 1))?;
        }
        writer.finish(Padding::Zeros)
    }

    #[inline]
    pub(crate) fn set(&mut self, tree: Tree, unseen: Unseen) {
        *self = Self { lists_rare: unseen == Unseen::Keep && tree.used() < 256, tree };
    }

    #[inline]
    pub(crate) fn encoder(&self) -> PivotEncoder<'_> {
        let Self { tree, lists_rare } = self;
        PivotEncoder {
            nodes: tree.nodes(),
            ranks: tree.ranks(),
            symbols: tree.symbols(),
            is_full: tree.used() == 256,
            lists_rare: *lists_rare,
        }
    }

    #[inline]
    pub(crate) fn decode_in<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], DecodeError> {
        if self.tree.used() == 0 {
            Err(DecodeError::NoCode)
        } else {
            self.decoder().decode(src, dst, scratch)
        }
    }

    #[inline]
    pub(crate) fn decoder(&self) -> PivotDecoder<'_, { Kernels::ALL }> {
        PivotDecoder {
            nodes: self.tree.nodes(),
            symbols: self.tree.padded_symbols(),
            lists_rare: self.lists_rare,
        }
    }

    #[inline]
    pub(crate) fn encode_in<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], EncodeError> {
        if self.tree.used() == 0 {
            Err(EncodeError::NoCode)
        } else {
            self.encoder().encode(src, dst, scratch)
        }
    }
}

impl WriteHeader for PivotTable {
    #[inline]
    fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        self.write_header(dst)
    }
}

/// See [`WriteHeader`].
#[inline]
pub fn write_pivot_header(
    groups: &[(u8, &[u8])],
    lists_rare: bool,
    dst: &mut [u8],
) -> Result<usize, EncodeError> {
    let tree = Tree::from_groups(groups.iter().copied()).or(Err(EncodeError::NoHeader))?;
    PivotTable { tree, lists_rare }.write_header(dst)
}

impl Default for PivotTable {
    #[inline]
    fn default() -> Self {
        Self::new()
    }
}

impl Decode for PivotTable {
    type Symbol = u8;

    decode_through_output!();

    #[inline]
    fn __fingerprint(&self) -> Option<u64> {
        Some(fingerprint::pivot("pivot", self.lists_rare, &self.tree, &Odds::NONE))
    }

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], DecodeError> {
        self.decode_in(src, dst, None)
    }
}

impl Encode for PivotTable {
    #[inline]
    fn max_encoded_len(&self, symbols: usize) -> usize {
        self.encoder().max_encoded_len(symbols)
    }

    #[inline]
    fn encoded_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
        if self.tree.used() == 0 {
            Err(EncodeError::NoCode)
        } else {
            self.encoder().encoded_len(src)
        }
    }

    encode_through_output!();

    #[inline]
    fn __encode<'a>(&self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        self.encode_in(src, dst, None)
    }
}

impl WithScratch for PivotTable {
    #[inline]
    fn decode_with(
        &self,
        src: &[u8],
        dst: &mut [u8],
        scratch: &mut PivotScratch,
    ) -> Result<(), DecodeError> {
        self.decode_in(src, Output::new(dst), Some(scratch)).map(drop)
    }

    #[inline]
    fn encode_with(
        &self,
        src: &[u8],
        dst: &mut [u8],
        scratch: &mut PivotScratch,
    ) -> Result<usize, EncodeError> {
        self.encode_in(src, Output::new(dst), Some(scratch)).map(|bytes| bytes.len())
    }
}
