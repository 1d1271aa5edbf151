//! Run-time pivot tables.

use super::{PivotDecoder, PivotEncoder, PivotScratch, header};
use crate::machine::output::Output;
use crate::{BuildError, DecodeError, EncodeError};
use hufftab_core::alphabet::within_alphabet;
use hufftab_core::fingerprint;
use hufftab_core::pivot::{self as code, Effort, Kernels, Odds, Tree};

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

impl PivotTable {
    /// The most bytes that [`write_header`](Self::write_header) writes.
    pub const MAX_HEADER_LEN: usize = header::MAX_LEN;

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
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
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
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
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
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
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
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    pub fn rebuild_from_header(&mut self, src: &[u8]) -> Result<usize, BuildError> {
        let header = header::read(src)?;
        self.set(header.tree, if header.lists_rare { Unseen::Keep } else { Unseen::Reject });
        Ok(header.len)
    }

    /// Writes a header that describes the table, and returns its length.
    ///
    /// # Errors
    ///
    /// If `dst` is too small.
    #[inline]
    pub fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        header::write(&self.tree, self.lists_rare, dst)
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
        self.require_code()?.encode(src, dst, scratch)
    }

    #[inline]
    pub(crate) fn exact_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
        self.require_code()?.encoded_len(src)
    }

    #[inline]
    pub(crate) fn max_len(&self, symbols: usize) -> usize {
        self.encoder().max_encoded_len(symbols)
    }

    #[inline]
    fn fingerprint(&self) -> u64 {
        fingerprint::pivot("pivot", self.lists_rare, &self.tree, &Odds::NONE)
    }

    #[inline]
    fn require_code(&self) -> Result<PivotEncoder<'_>, EncodeError> {
        if self.tree.used() == 0 { Err(EncodeError::NoCode) } else { Ok(self.encoder()) }
    }
}

/// Implements the traits of a dynamic table of either pivot layout, from its own methods.
macro_rules! implement_traits {
    ($table:ty) => {
        const _: () = {
            use $crate::layouts::pivot::WithScratch;
            use $crate::traits::{
                Decode, Encode, WriteHeader, decode_through_output, encode_through_output,
            };

            impl Default for $table {
                #[inline]
                fn default() -> Self {
                    Self::new()
                }
            }

            impl WriteHeader for $table {
                #[inline]
                fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
                    self.write_header(dst)
                }
            }

            impl Decode for $table {
                type Symbol = u8;

                decode_through_output!();

                #[inline]
                fn __fingerprint(&self) -> Option<u64> {
                    Some(self.fingerprint())
                }

                #[inline]
                fn __decode<'a>(
                    &self,
                    src: &[u8],
                    dst: Output<'a, u8>,
                ) -> Result<&'a mut [u8], DecodeError> {
                    self.decode_in(src, dst, None)
                }
            }

            impl Encode for $table {
                #[inline]
                fn max_encoded_len(&self, symbols: usize) -> usize {
                    self.max_len(symbols)
                }

                #[inline]
                fn encoded_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
                    self.exact_len(src)
                }

                encode_through_output!();

                #[inline]
                fn __encode<'a>(
                    &self,
                    src: &[u8],
                    dst: Output<'a, u8>,
                ) -> Result<&'a mut [u8], EncodeError> {
                    self.encode_in(src, dst, None)
                }
            }

            impl WithScratch for $table {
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
        };
    };
}
pub(crate) use implement_traits;

implement_traits!(PivotTable);
