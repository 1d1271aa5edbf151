//! Run-time tables.

use super::{PivotFseDecoder, PivotFseEncoder, PlaneEncoder, header};
use crate::layouts::fse::table::Table;
use crate::layouts::pivot::PivotScratch;
use crate::layouts::pivot::dynamic::{PivotTable, Unseen, implement_traits};
use crate::machine::cpu;
use crate::machine::output::Output;
use crate::{BuildError, DecodeError, EncodeError};
use core::fmt;
use hufftab_core::alphabet::within_alphabet;
use hufftab_core::fingerprint;
use hufftab_core::fse::Transform;
use hufftab_core::pivot::{
    CODED_SIZE_LOSS, CodedFork, Effort, MAX_CODED_FORKS, Odds, PLANE_ACCURACY_LOG, PLANE_CELLS,
    Tree, search_coded,
};

/// A table for `layout: pivot_fse`. It takes 57 KiB.
///
/// ```
/// use hufftab::dynamic::{PivotFseTable, Unseen, count_bytes};
/// use hufftab::prelude::*;
///
/// let flags: Vec<u8> = (0..8000).map(|place| u8::from(place % 23 == 0)).collect();
/// let mut sender = Box::new(PivotFseTable::new());
/// sender.rebuild_from_counts(&count_bytes(&flags), Unseen::Reject)?;
/// let packed = sender.encode_to_vec(&flags)?;
/// assert!(packed.len() < 300); // any Huffman code takes 1,000
/// let mut header = [0; PivotFseTable::MAX_HEADER_LEN];
/// let len = sender.write_header(&mut header)?;
///
/// let mut receiver = Box::new(PivotFseTable::new());
/// receiver.rebuild_from_header(&header[..len])?;
/// assert_eq!(receiver.decode_to_vec(&packed, 8000)?, flags);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct PivotFseTable {
    pivot: PivotTable,
    odds: Odds,
    /// The first `coded` are in use, each with the number of its tables.
    forks: [(CodedFork, usize); MAX_CODED_FORKS],
    coded: usize,
    decoders: [Table<u8, PLANE_CELLS>; MAX_CODED_FORKS],
    encoders: [PlaneEncoder; MAX_CODED_FORKS],
}

impl PivotFseTable {
    /// The most bytes that [`write_header`](Self::write_header) writes.
    pub const MAX_HEADER_LEN: usize = PivotTable::MAX_HEADER_LEN + header::MAX_LEN;

    /// An empty table.
    #[inline]
    #[must_use]
    pub const fn new() -> Self {
        const ENCODER: PlaneEncoder =
            PlaneEncoder { transforms: [Transform::new(0, 0); 256], next_states: [0; PLANE_CELLS] };
        const {
            Self {
                pivot: PivotTable::new(),
                odds: Odds::NONE,
                forks: [(CodedFork::new(0, 1), 0); MAX_CODED_FORKS],
                coded: 0,
                decoders: [Table::EMPTY; MAX_CODED_FORKS],
                encoders: [ENCODER; MAX_CODED_FORKS],
            }
        }
    }

    /// Searches for the fastest tree and coded forks within 2% of the entropy. The search is shorter than the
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
        let (tree, odds) =
            search_coded(within_alphabet(counts, 256)?, CODED_SIZE_LOSS, Effort::Quick)?;
        self.set(tree, odds, unseen);
        Ok(())
    }

    #[inline]
    pub(crate) fn set(&mut self, tree: Tree, odds: Odds, unseen: Unseen) {
        self.pivot.set(tree, unseen);
        self.set_odds(odds);
    }

    /// Builds the tree with these leaves, as [`PivotTable::rebuild_from_groups`] does. `odds` has each fork's
    /// chance of going right in 4096ths, the root first and left before right, or 0 if it is not coded.
    ///
    /// # Errors
    ///
    /// If they are no tree, or the odds are above 4095, outnumber its forks or code more than four.
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    pub fn rebuild_from_groups(
        &mut self,
        groups: &[(u8, &[u8])],
        odds: &[u16],
        unseen: Unseen,
    ) -> Result<(), BuildError> {
        let mut pivot = PivotTable::new();
        pivot.rebuild_from_groups(groups, unseen)?;
        let odds = Odds::new(&pivot.tree, odds)?;
        self.pivot = pivot;
        self.set_odds(odds);
        Ok(())
    }

    /// Builds the table that the header at the front of `src` gives, and returns the header's length.
    ///
    /// # Errors
    ///
    /// If it is cut short or invalid.
    #[cfg_attr(prebuilt, inline(never))]
    #[cfg_attr(not(prebuilt), inline)]
    pub fn rebuild_from_header(&mut self, src: &[u8]) -> Result<usize, BuildError> {
        let mut pivot = PivotTable::new();
        let len = pivot.rebuild_from_header(src)?;
        let (odds, odds_len) = header::read_odds(&src[len..], &pivot.tree)?;
        self.pivot = pivot;
        self.set_odds(odds);
        Ok(len + odds_len)
    }

    /// Writes a header that describes the table, and returns its length.
    ///
    /// # Errors
    ///
    /// If `dst` is too small.
    #[inline]
    pub fn write_header(&self, dst: &mut [u8]) -> Result<usize, EncodeError> {
        header::append_odds(self.pivot.write_header(dst)?, self.odds.list(), dst)
    }

    /// Builds the tables of the coded forks. Those with the same odds share theirs.
    #[inline]
    fn set_odds(&mut self, odds: Odds) {
        self.odds = odds;
        self.coded = 0;
        for (slot, fork) in odds.forks(&self.pivot.tree).enumerate() {
            let twin = self.forks[..slot].iter().find(|(earlier, _)| earlier.odds == fork.odds);
            let tables = twin.map_or(slot, |&(_, tables)| tables);
            self.forks[slot] = (fork, tables);
            self.coded = slot + 1;
            if tables == slot {
                let decoder = &mut self.decoders[slot];
                let PlaneEncoder { transforms, next_states } = &mut self.encoders[slot];
                cpu::dispatch(
                    #[inline(always)]
                    |_| {
                        decoder.rebuild(
                            &fork.weights(),
                            PLANE_ACCURACY_LOG,
                            (next_states, transforms),
                            true,
                        )
                    },
                );
            }
        }
    }

    /// Runs `work` with the encoder, or with `None` if no fork is coded.
    #[inline]
    fn with_encoder<R>(&self, work: impl FnOnce(Option<PivotFseEncoder<'_>>) -> R) -> R {
        let forks = self.forks.map(|(fork, tables)| (fork, &self.encoders[tables]));
        work(
            (self.coded != 0).then(|| PivotFseEncoder {
                pivot: self.pivot.encoder(),
                forks: &forks[..self.coded],
            }),
        )
    }

    #[inline]
    fn fingerprint(&self) -> u64 {
        fingerprint::pivot("pivot_fse", self.pivot.lists_rare, &self.pivot.tree, &self.odds)
    }

    #[inline]
    fn max_len(&self, symbols: usize) -> usize {
        self.with_encoder(|encoder| match encoder {
            Some(encoder) => encoder.max_encoded_len(symbols),
            None => self.pivot.max_len(symbols),
        })
    }

    #[inline]
    fn exact_len(&self, src: &[u8]) -> Result<usize, EncodeError> {
        self.with_encoder(|encoder| match encoder {
            Some(encoder) => encoder.encoded_len(src),
            None => self.pivot.exact_len(src),
        })
    }

    #[inline]
    fn decode_in<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], DecodeError> {
        match &self.forks.map(|(fork, tables)| (fork, &self.decoders[tables]))[..self.coded] {
            [] => self.pivot.decode_in(src, dst, scratch),
            forks => {
                PivotFseDecoder { pivot: self.pivot.decoder(), forks }.decode(src, dst, scratch)
            }
        }
    }

    #[inline]
    fn encode_in<'a>(
        &self,
        src: &[u8],
        dst: Output<'a, u8>,
        scratch: Option<&mut PivotScratch>,
    ) -> Result<&'a mut [u8], EncodeError> {
        self.with_encoder(|encoder| match encoder {
            Some(encoder) => encoder.encode(src, dst, scratch),
            None => self.pivot.encode_in(src, dst, scratch),
        })
    }
}

implement_traits!(PivotFseTable);

impl fmt::Debug for PivotFseTable {
    #[inline]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PivotFseTable")
            .field("pivot", &self.pivot)
            .field("odds", &self.odds.list())
            .finish_non_exhaustive()
    }
}
