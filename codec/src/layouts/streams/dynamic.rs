//! Run-time tables for the layouts of byte codes of up to 11 bits.

use super::direction::Direction;
use super::generated;
use super::header;
use super::{Backward, Forward, MultiLookup, Streams};
use crate::layouts::rans;
use crate::machine::cpu;
use crate::machine::output::Output;
use crate::machine::round::Loops;
use crate::prefix::codebook::Codebook;
use crate::prefix::optimal_lengths;
use crate::prefix::table::{Flat, Multi};
use crate::prefix::traits::Codewords;
use crate::traits::{WriteHeader, decode_through_output, encode_through_output};
use crate::{BuildError, Decode, DecodeError, Encode, EncodeError};
use core::fmt;
use hufftab_core::alphabet::within_alphabet;
use hufftab_core::canonical::{Assignment, Census, Codeword, STREAM_MAX_LEN, Sorted};
use hufftab_core::fingerprint;
use hufftab_core::optimal::AllOnes;
use hufftab_core::pairs::ENTRIES;
use hufftab_core::weights::{self, Last};
use hufftab_core::{BitOrder, codebook};

/// Above this mean length, in 256ths of a bit, too few entries hold two symbols to pay for them.
const MULTI_MAX_MEAN_LEN: u32 = 7 * 256 + 64;

/// The layouts of a [`HuffTable`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HuffLayout {
    /// `huff0_1`: Zstandard's single stream.
    Huff0x1,
    /// `huff0_4`: Zstandard's four streams.
    Huff0x4,
    /// `streams3`.
    Streams3,
    /// `streams6`.
    Streams6,
    /// `rans`.
    Rans,
}

impl HuffLayout {
    #[inline]
    fn is_huff0(self) -> bool {
        matches!(self, Self::Huff0x1 | Self::Huff0x4)
    }

    #[inline]
    fn assignment(self) -> Assignment {
        if self.is_huff0() { Assignment::LongestFirst } else { Assignment::ShortestFirst }
    }

    #[inline]
    fn order(self) -> BitOrder {
        if self.is_huff0() { BitOrder::Msb } else { BitOrder::Lsb }
    }
}

/// What a [`HuffTable`]'s entries hold. It changes the speed, never the bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum HuffLookup {
    /// `Multi` where codes are short enough to gain from it, else `Flat`.
    #[default]
    Auto,
    /// One symbol. It builds faster, which wins on blocks of a few KiB.
    Flat,
    /// Up to two symbols. `rans` has no use for it.
    Multi,
}

/// A Huffman table for bytes, with codes of up to 11 bits. It takes 15 KiB.
///
/// See the [module](crate::dynamic) for an example.
#[derive(Clone)]
pub struct HuffTable {
    flat: Flat<u8, ENTRIES>,
    multi: Multi<u8, u16, ENTRIES>,
    codebook: [u64; 256],
    lengths: [u8; 256],
    /// Zero while there is no code.
    max_len: u32,
    mean_len: u32,
    has_multi: bool,
    can_encode: bool,
    decode_only: bool,
    layout: HuffLayout,
    lookup: HuffLookup,
}

impl HuffTable {
    /// The most bytes that [`write_header`](Self::write_header) writes.
    pub const MAX_HEADER_LEN: usize = header::MAX_LEN;

    /// An empty table.
    #[inline]
    #[must_use]
    pub const fn new(layout: HuffLayout) -> Self {
        Self {
            flat: Flat::new([0; ENTRIES], [0; ENTRIES]),
            multi: Multi::EMPTY,
            codebook: [0; 256],
            lengths: [0; 256],
            max_len: 0,
            mean_len: 0,
            has_multi: false,
            can_encode: false,
            decode_only: false,
            layout,
            lookup: HuffLookup::Auto,
        }
    }

    /// Its layout.
    #[inline]
    #[must_use]
    pub const fn layout(&self) -> HuffLayout {
        self.layout
    }

    /// Keeps the code lengths, and changes the layout. Between one and four Huff0 streams, or three and
    /// six of ours, that costs nothing. Any other change is a rebuild.
    ///
    /// ```
    /// use hufftab::{dynamic::{HuffLayout, HuffTable}, prelude::*};
    ///
    /// let mut table = HuffTable::new(HuffLayout::Huff0x4);
    /// table.rebuild_from_lengths(&[1, 1])?;
    /// table.set_layout(HuffLayout::Huff0x1)?;
    /// assert_eq!(table.encode_to_vec(&[1, 0, 1])?, [0b1_101]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the code has one symbol, and the layout is Huff0's. Nothing changes then.
    #[inline]
    pub fn set_layout(&mut self, layout: HuffLayout) -> Result<(), BuildError> {
        let family = |layout: HuffLayout| (layout.is_huff0(), layout == HuffLayout::Rans);
        let old = core::mem::replace(&mut self.layout, layout);
        if family(old) == family(layout) || self.max_len == 0 {
            return Ok(());
        }
        let lengths = self.lengths;
        self.rebuild_from_lengths(&lengths).inspect_err(|_| self.layout = old)
    }

    /// Chooses the entries that later rebuilds make.
    #[inline]
    pub const fn set_lookup(&mut self, lookup: HuffLookup) {
        self.lookup = lookup;
    }

    /// Makes later rebuilds skip the encoder's table, which saves about a fifth of their time.
    /// Encoding is then an error.
    #[inline]
    pub const fn set_decode_only(&mut self, decode_only: bool) {
        self.decode_only = decode_only;
    }

    /// Each byte's code length, or 0 if it has no code.
    #[inline]
    #[must_use]
    pub const fn lengths(&self) -> &[u8; 256] {
        &self.lengths
    }

    /// Builds the optimal code with no length above `max_len`, which is at most 11.
    ///
    /// # Errors
    ///
    /// If no symbol is used, they do not fit `max_len`, or Huff0 is given only one.
    #[inline]
    pub fn rebuild_from_counts(&mut self, counts: &[u64], max_len: u32) -> Result<(), BuildError> {
        let mut lengths = [0; 256];
        optimal_lengths(counts, max_len, STREAM_MAX_LEN, AllOnes::Assigned, &mut lengths)?;
        self.rebuild_from_lengths(&lengths)
    }

    /// Builds the code with these Zstandard weights, the last included.
    ///
    /// # Errors
    ///
    /// If Zstandard does not allow them.
    #[inline]
    pub fn rebuild_from_weights(&mut self, weights: &[u8]) -> Result<(), BuildError> {
        let weights = within_alphabet(weights, 256)?;
        let lengths = &mut [0; 256][..weights.len()];
        lengths.copy_from_slice(weights);
        let census = weights::to_lengths(lengths, Last::Given)?;
        self.install(lengths, &census);
        Ok(())
    }

    /// Builds the code that the Zstandard tree description at the front of `src` gives, and returns
    /// the description's length.
    ///
    /// # Errors
    ///
    /// If it is cut short or invalid.
    #[inline]
    pub fn rebuild_from_header(&mut self, src: &[u8]) -> Result<usize, BuildError> {
        let mut lengths = [0; 256];
        let (read, symbols, census) = cpu::dispatch(
            #[inline(always)]
            |_| {
                let (read, symbols) = header::read(src, &mut lengths)?;
                Ok((read, symbols, weights::to_lengths(&mut lengths[..symbols], Last::Implied)?))
            },
        )?;
        self.install(&lengths[..symbols], &census);
        Ok(read)
    }

    /// Builds the canonical code with these lengths, of which 0 marks an unused symbol.
    ///
    /// # Errors
    ///
    /// If one is above 11, or the code is not complete. Outside Huff0, a lone symbol of one bit is
    /// allowed too.
    #[inline]
    pub fn rebuild_from_lengths(&mut self, lengths: &[u8]) -> Result<(), BuildError> {
        let lengths = within_alphabet(lengths, 256)?;
        let census = Census::of(lengths, STREAM_MAX_LEN)?;
        if self.layout.is_huff0() {
            census.require_huff0()
        } else {
            census.require_complete_or_lone()
        }?;
        self.install(lengths, &census);
        Ok(())
    }

    #[inline]
    fn install(&mut self, lengths: &[u8], census: &Census) {
        self.lengths = [0; 256];
        self.lengths[..lengths.len()].copy_from_slice(lengths);
        self.max_len = census.max_len();
        self.mean_len = census.mean_len();
        self.can_encode = !self.decode_only;
        self.has_multi = match self.lookup {
            _ if self.layout == HuffLayout::Rans || census.used() == 1 => false,
            HuffLookup::Auto => self.mean_len <= MULTI_MAX_MEAN_LEN,
            lookup => lookup == HuffLookup::Multi,
        };
        cpu::dispatch(
            #[inline(always)]
            |_| self.fill(lengths, census),
        );
    }

    #[inline(always)]
    fn fill(&mut self, lengths: &[u8], census: &Census) {
        let order = self.layout.order();
        let mut words = [Codeword::default(); 256];
        let words = census.assign(lengths, self.layout.assignment(), &mut words);
        if self.can_encode {
            codebook::fill(words, order, &mut self.codebook);
        }
        let code = Sorted { words, census };
        match order {
            BitOrder::Msb => self.flat.rebuild(code),
            BitOrder::Lsb => self.flat.rebuild_reversed(code),
        }
        match order {
            _ if !self.has_multi => {}
            BitOrder::Msb => self.multi.rebuild_pairs(code, &self.flat),
            BitOrder::Lsb => self.multi.rebuild_pairs_reversed(code, &self.flat),
        }
    }

    /// Writes the code as a Zstandard tree description, and returns its length.
    ///
    /// # Errors
    ///
    /// If `dst` is too small, or the code has one symbol, which no header describes, or 256 of eight bits,
    /// which save nothing.
    #[inline]
    pub fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        if self.max_len == 0 { Err(EncodeError::NoCode) } else { header::write(&self.lengths, dst) }
    }

    /// Decodes one or four streams, with a table that was built for either.
    #[inline]
    pub(crate) fn decode_huff0<'a>(
        &self,
        has_four: bool,
        src: &[u8],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], DecodeError> {
        if has_four {
            self.decode_streams::<Backward, 4>(generated::FourStreams, src, dst)
        } else {
            self.decode_streams::<Backward, 1>(generated::OneStream, src, dst)
        }
    }

    /// `flat` serves short blocks beside `multi`.
    #[inline]
    fn decode_streams<'a, D: Direction, const STREAMS: usize>(
        &self,
        loops: impl Loops,
        src: &[u8],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], DecodeError> {
        if self.has_multi {
            Streams::<D, STREAMS>::decode(
                loops,
                || (MultiLookup(&self.multi, &self.lengths), &self.flat),
                src,
                dst,
            )
        } else {
            Streams::<D, STREAMS>::decode(loops, || (&self.flat, &self.flat), src, dst)
        }
    }

    fn encode_in_groups<'a, const GROUP: usize>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
    ) -> Result<&'a mut [u8], EncodeError> {
        let codebook = Codebook::<256, GROUP>(&self.codebook);
        match self.layout {
            HuffLayout::Huff0x1 => Streams::<Backward, 1>::encode(codebook, src, dst),
            HuffLayout::Huff0x4 => Streams::<Backward, 4>::encode(codebook, src, dst),
            HuffLayout::Streams3 => Streams::<Forward, 3>::encode(codebook, src, dst),
            HuffLayout::Streams6 => Streams::<Forward, 6>::encode(codebook, src, dst),
            HuffLayout::Rans => rans::encode(Codebook::<256, 2>(&self.codebook), src, dst),
        }
    }
}

impl Decode for HuffTable {
    type Symbol = u8;

    decode_through_output!();

    #[inline]
    fn __fingerprint(&self) -> Option<u64> {
        let layout = match self.layout {
            HuffLayout::Huff0x1 => "huff0_1",
            HuffLayout::Huff0x4 => "huff0_4",
            HuffLayout::Streams3 => "streams3",
            HuffLayout::Streams6 => "streams6",
            HuffLayout::Rans => "rans",
        };
        fingerprint::of_lengths(layout, &self.lengths, self.layout.assignment())
    }

    #[inline]
    fn __decode<'a>(&self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], DecodeError> {
        match self.layout {
            _ if self.max_len == 0 => Err(DecodeError::NoCode),
            HuffLayout::Huff0x1 => self.decode_huff0(false, src, dst),
            HuffLayout::Huff0x4 => self.decode_huff0(true, src, dst),
            HuffLayout::Streams3 => {
                self.decode_streams::<Forward, 3>(generated::ThreeStreams, src, dst)
            }
            HuffLayout::Streams6 => {
                self.decode_streams::<Forward, 6>(generated::SixStreams, src, dst)
            }
            HuffLayout::Rans => rans::decode(rans::generated::Rans, || &self.flat, src, dst),
        }
    }
}

impl Encode for HuffTable {
    #[inline]
    fn max_encoded_len(&self, symbols: usize) -> usize {
        match self.layout {
            HuffLayout::Huff0x1 => Streams::<Backward, 1>::max_encoded_len(symbols, self.max_len),
            HuffLayout::Huff0x4 => Streams::<Backward, 4>::max_encoded_len(symbols, self.max_len),
            HuffLayout::Streams3 => Streams::<Forward, 3>::max_encoded_len(symbols, self.max_len),
            HuffLayout::Streams6 => Streams::<Forward, 6>::max_encoded_len(symbols, self.max_len),
            HuffLayout::Rans => rans::max_encoded_len(symbols, self.max_len),
        }
    }

    #[inline]
    fn encoded_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
        let codebook = Codebook::<256, 2>(&self.codebook);
        match self.layout {
            _ if !self.can_encode => Err(EncodeError::NoCode),
            HuffLayout::Huff0x1 => Streams::<Backward, 1>::encoded_len(codebook, src),
            HuffLayout::Huff0x4 => Streams::<Backward, 4>::encoded_len(codebook, src),
            HuffLayout::Streams3 => Streams::<Forward, 3>::encoded_len(codebook, src),
            HuffLayout::Streams6 => Streams::<Forward, 6>::encoded_len(codebook, src),
            HuffLayout::Rans => rans::encoded_len(codebook, src),
        }
    }

    encode_through_output!();

    #[inline]
    fn __encode<'a>(&self, src: &[u8], dst: Output<'a, u8>) -> Result<&'a mut [u8], EncodeError> {
        match codebook::group_size(self.mean_len) {
            _ if !self.can_encode => Err(EncodeError::NoCode),
            8 => self.encode_in_groups::<8>(src, dst),
            _ => self.encode_in_groups::<6>(src, dst),
        }
    }
}

impl Codewords for HuffTable {
    #[inline]
    fn codeword(&self, symbol: u8) -> Option<Codeword> {
        codebook::codeword(&self.codebook, self.layout.order(), symbol.into())
            .filter(|_| self.can_encode)
    }

    #[inline]
    fn code_len(&self, symbol: u8) -> Option<u8> {
        Some(self.lengths[usize::from(symbol)]).filter(|&len| len != 0)
    }
}

impl WriteHeader for HuffTable {
    #[inline]
    fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        self.write_header(dst)
    }
}

impl fmt::Debug for HuffTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("HuffTable")
            .field("layout", &self.layout)
            .field("lengths", &self.lengths)
            .finish_non_exhaustive()
    }
}
