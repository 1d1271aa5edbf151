//! The stream layouts, `rans` and `alias`, and the arrays that `single` shares with them.

pub(crate) use hufftab_core::alias::{Bucket, Pieces};

use super::array::{Array, bytes_of};
use crate::code::PrefixCode;
use crate::plan::{MultiTable, Tables};
use hufftab_core::canonical::Sorted;
use hufftab_core::multi::{Entries, Pack};
use hufftab_core::{BitOrder, Symbol, alias, codebook, flat};

/// An array by symbol has at least this many entries, so that a byte indexes it with no check.
pub(super) const BYTE_VALUES: usize = 256;

/// The codeword that starts an index.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FlatEntry {
    pub(crate) len: u8,
    pub(crate) symbol: u16,
}

/// The whole codewords that start an index.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MultiEntry {
    pub(crate) len: u8,
    pub(crate) count: u8,
    /// The first is lowest.
    pub(crate) symbols: u64,
}

impl Array<MultiEntry> {
    /// `first` gives the length and the symbol of the codeword that starts an index.
    pub(super) fn multi(
        multi: MultiTable,
        order: BitOrder,
        symbol_bytes: usize,
        first: &dyn Fn(usize) -> (u32, u16),
    ) -> Self {
        let fill = match (symbol_bytes, multi.pack_bytes) {
            (1, 2) => fill_multi::<u8, u16>,
            (1, 4) => fill_multi::<u8, u32>,
            (1, _) => fill_multi::<u8, u64>,
            (_, 4) => fill_multi::<u16, u32>,
            (_, _) => fill_multi::<u16, u64>,
        };
        Self::new("MULTI", fill(order, 1 << multi.index_bits, first))
            .of_width(MultiTable::HEAD_BYTES + multi.pack_bytes)
    }

    /// The size of an entry's symbols.
    pub(crate) fn pack_bytes(&self) -> usize {
        self.entry_bytes - MultiTable::HEAD_BYTES
    }
}

fn fill_multi<S: Symbol, P: Pack>(
    order: BitOrder,
    size: usize,
    first: &dyn Fn(usize) -> (u32, u16),
) -> Vec<MultiEntry> {
    let mut lens = vec![0; size];
    let mut counts = vec![0; size];
    let mut symbols = vec![P::ZERO; size];
    Entries { lens: &mut lens, counts: &mut counts, symbols: &mut symbols }.fill(order, |index| {
        let (len, symbol) = first(index);
        (len, S::truncate(symbol.into()))
    });
    (0..size)
        .map(|at| MultiEntry { len: lens[at], count: counts[at], symbols: symbols[at].into() })
        .collect()
}

/// What encodes blocks.
#[derive(Clone, Debug)]
pub(crate) struct Codebook {
    pub(crate) entries: Array<u64>,
    /// The symbols that are joined before they are written.
    pub(crate) group: usize,
}

impl Codebook {
    pub(super) fn new(code: &PrefixCode) -> Self {
        let mut entries = vec![0; code.alphabet.max(BYTE_VALUES)];
        codebook::fill(&code.words, code.order, &mut entries);
        Self {
            entries: Array::new("CODEBOOK", entries),
            group: codebook::group_size(code.census.mean_len()),
        }
    }
}

/// The arrays of a stream layout, or of `rans`. It has at least one of `flat` and `multi`.
#[derive(Clone, Debug)]
pub(crate) struct Streams {
    pub(crate) order: BitOrder,
    pub(crate) max_len: u32,
    pub(crate) flat: Option<Array<FlatEntry>>,
    /// With each symbol's length, by which a stream's last entry is cut short.
    pub(crate) multi: Option<(Array<MultiEntry>, Array<u8>)>,
    pub(crate) codebook: Codebook,
}

impl Streams {
    pub(super) fn new(code: &PrefixCode, tables: Tables, symbol_bytes: usize) -> Self {
        let max_len = code.census.max_len();
        let (multi, has_flat) = if let Tables::Multi { multi, with_flat } = tables {
            (Some(multi), with_flat)
        } else {
            (None, true)
        };
        let multi = multi.map(|multi| {
            let flat = flat_entries(code, multi.index_bits);
            let first = |index: usize| (flat[index].len.into(), flat[index].symbol);
            (
                Array::multi(multi, code.order, symbol_bytes, &first),
                Array::new("LENGTHS", code.lengths()),
            )
        });
        let flat = has_flat.then(|| {
            Array::new("FLAT", flat_entries(code, max_len)).of_width(size_of::<u8>() + symbol_bytes)
        });
        Self { order: code.order, max_len, flat, multi, codebook: Codebook::new(code) }
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.flat)
            + self.multi.as_ref().map_or(0, |(multi, lengths)| multi.bytes() + lengths.bytes())
    }
}

fn flat_entries(code: &PrefixCode, index_bits: u32) -> Vec<FlatEntry> {
    let mut lens = vec![0; 1 << index_bits];
    let mut symbols = vec![0; 1 << index_bits];
    flat::fill(Sorted { words: &code.words, census: &code.census }, &mut lens, &mut symbols);
    if code.order == BitOrder::Lsb {
        flat::reverse(&mut lens);
        flat::reverse(&mut symbols);
    }
    lens.into_iter().zip(symbols).map(|(len, symbol)| FlatEntry { len, symbol }).collect()
}

#[derive(Clone, Debug)]
pub(crate) struct Alias {
    pub(crate) max_len: u32,
    pub(crate) buckets: Array<Bucket>,
    pub(crate) pieces: Array<Pieces>,
}

impl Alias {
    pub(super) fn new(code: &PrefixCode) -> Self {
        let mut buckets = vec![Bucket::EMPTY; alias::bucket_count(code.words.len())];
        let mut pieces = vec![Pieces::ABSENT; code.alphabet];
        let max_len = alias::fill(&code.words, &mut buckets, &mut pieces);
        Self {
            max_len,
            buckets: Array::new("BUCKETS", buckets),
            pieces: Array::new("PIECES", pieces),
        }
    }
}
