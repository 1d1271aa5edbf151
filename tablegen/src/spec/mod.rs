//! What the user wrote.

mod calls;
mod keys;
mod limits;
mod options;
mod pasted;
mod presets;
mod value;

pub(crate) use calls::{Part, Parts};
pub use keys::from_keys;
pub use limits::Limits;
pub(crate) use limits::{Needs, check_doc, check_name};
pub use options::{Family, Incomplete, Layout, Lookup, Unseen, Word};
pub use presets::presets;
pub use value::Value;

use crate::error::Error;
use crate::phrases::Phrases;
use hufftab_core::{Assign, BitOrder, Padding};
use std::path::PathBuf;

/// Where a table's code comes from. Lists are indexed by symbol.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// Files and folders whose bytes are counted.
    Sample(Vec<PathBuf>),
    /// Frequencies.
    Counts(Vec<u64>),
    /// A CSV or TSV file of frequencies.
    CountsFile(PathBuf),
    /// Canonical code lengths, with 0 for an unused symbol.
    Lengths(Vec<u8>),
    /// For Huffman, Zstandard weights with the last included. For FSE, normalised counts.
    Weights(Vec<i32>),
    /// A JPEG table.
    Dht {
        /// The number of codes of each length from 1 to 16.
        counts: [u8; 16],
        /// The symbols, in the order of their codes.
        symbols: Vec<u8>,
    },
    /// Bit strings such as `"0110"`, empty for an unused symbol.
    Codes(Vec<String>),
    /// A pivot tree.
    Groups(Groups),
    /// Codewords as two lists of numbers, as other programs hold them.
    Codewords {
        /// Each symbol's code, its first bit the most significant.
        codes: Vec<u32>,
        /// Its length, with 0 for an unused symbol.
        lengths: Vec<u8>,
    },
    /// A code of phrases.
    Phrases(Phrases),
    /// A file that holds one.
    PhrasesFile(PathBuf),
    /// Phrases and their frequencies. The empty phrase stands for every byte that matches none.
    PhraseCounts(Vec<(Vec<u8>, u64)>),
}

impl Source {
    /// A sample of one file or folder.
    pub fn sample(path: impl Into<PathBuf>) -> Self {
        Self::Sample(vec![path.into()])
    }

    pub(crate) fn key(&self) -> &'static str {
        match self {
            Self::Sample(_) => "sample",
            Self::Counts(_) | Self::CountsFile(_) => "counts",
            Self::Lengths(_) => "lengths",
            Self::Weights(_) => "weights",
            Self::Dht { .. } => "dht",
            Self::Codes(_) | Self::Codewords { .. } => "codes",
            Self::Groups(_) => "groups",
            Self::Phrases(_) | Self::PhrasesFile(_) | Self::PhraseCounts(_) => "phrases",
        }
    }

    /// Whether the code is derived from frequencies, rather than given.
    pub(crate) fn is_distribution(&self) -> bool {
        matches!(self, Self::Sample(_) | Self::Counts(_) | Self::CountsFile(_))
    }
}

/// A pivot tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Groups {
    /// A group of symbols, in any order.
    Leaf(Vec<u8>),
    /// A left and a right subtree.
    Fork(Box<Groups>, Box<Groups>),
}

/// One table's spec. Each method sets the key of the same name.
///
/// ```
/// use hufftab_gen::{Layout, Source, Spec, TableSpec};
///
/// let table = TableSpec::huff("Digits", Source::Counts(vec![50, 20, 20, 10])).layout(Layout::Streams6);
/// assert!(Spec::new().table(table).to_source()?.contains("pub struct Digits;"));
/// # Ok::<(), hufftab_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct TableSpec {
    pub(crate) family: Family,
    pub(crate) name: String,
    pub(crate) source: Source,
    pub(crate) options: Options,
    /// The files that its keys were pasted from.
    pub(crate) pasted_from: Vec<PathBuf>,
}

/// The keys beside the source. `None` means not given, which some layouts insist on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub(crate) layout: Option<Layout>,
    pub(crate) bit_order: Option<BitOrder>,
    pub(crate) padding: Option<Padding>,
    pub(crate) assign: Option<Assign>,
    pub(crate) max_len: Option<u32>,
    pub(crate) unseen: Option<Unseen>,
    pub(crate) size_loss: Option<f64>,
    pub(crate) odds: Option<Vec<u16>>,
    pub(crate) accuracy_log: Option<u32>,
    pub(crate) states: Option<u32>,
    pub(crate) incomplete: Option<Incomplete>,
    pub(crate) lookup: Option<Lookup>,
    pub(crate) max_table_bytes: Option<usize>,
    pub(crate) base: Option<Vec<u32>>,
    pub(crate) extra_bits: Option<Vec<u8>>,
    /// Rust source. A map may leave symbols out.
    pub(crate) items: Option<Vec<Option<String>>>,
    pub(crate) item_type: Option<String>,
    pub(crate) fingerprint: Option<u64>,
    pub(crate) doc: Option<String>,
    pub(crate) visibility: Option<String>,
    pub(crate) calls: Option<Vec<String>>,
    /// A preset's `lookup` and `max_table_bytes`, which hold unless the user or a standalone file wants others.
    pub(crate) preset_plan: Option<(Option<Lookup>, Option<usize>)>,
    /// Of `base` and `extra_bits`, those that were maps. A map says where it starts, and a list may be meant to start later.
    pub(crate) mapped_values: Vec<&'static str>,
    /// Of the symbols to which a preset gives a base, and extra bits, one past the last.
    pub(crate) preset_value_ends: [usize; 2],
    /// It is the file's key, and no table's.
    pub(crate) is_standalone: bool,
}

impl Options {
    /// The look-up kind and the budget to plan with.
    pub(crate) fn plan(&self) -> (Lookup, Option<usize>) {
        let is_overruled =
            self.lookup.is_some() || self.max_table_bytes.is_some() || self.is_standalone;
        let (lookup, budget) = self
            .preset_plan
            .filter(|_| !is_overruled)
            .unwrap_or((self.lookup, self.max_table_bytes));
        (lookup.unwrap_or(Lookup::Auto), budget)
    }

    /// The keys that are given, and that some table could refuse.
    pub(crate) fn restricted_keys(&self) -> impl Iterator<Item = &'static str> + use<> {
        let keys = [
            ("layout", self.layout.is_some()),
            ("bit_order", self.bit_order.is_some()),
            ("padding", self.padding.is_some()),
            ("assign", self.assign.is_some()),
            ("max_len", self.max_len.is_some()),
            ("unseen", self.unseen.is_some()),
            ("size_loss", self.size_loss.is_some()),
            ("odds", self.odds.is_some()),
            ("accuracy_log", self.accuracy_log.is_some()),
            ("states", self.states.is_some()),
            ("incomplete", self.incomplete.is_some_and(|given| given != Incomplete::Reject)),
            ("base", self.base.is_some()),
            ("extra_bits", self.extra_bits.is_some()),
            ("items", self.items.is_some()),
            ("item_type", self.item_type.is_some()),
        ];
        keys.into_iter().filter_map(|(key, is_given)| is_given.then_some(key))
    }
}

macro_rules! setters {
    ($($(#[$doc:meta])* $key:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        pub fn $key(mut self, $key: $type) -> Self {
            self.options.$key = Some($key.into());
            self
        }
    )*};
}

impl TableSpec {
    /// A Huffman table, as in `huff_table!`.
    pub fn huff(name: impl Into<String>, source: Source) -> Self {
        Self {
            family: Family::Huff,
            name: name.into(),
            source,
            options: Options::default(),
            pasted_from: Vec::new(),
        }
    }

    /// An FSE table, as in `fse_table!`.
    pub fn fse(name: impl Into<String>, source: Source) -> Self {
        Self { family: Family::Fse, ..Self::huff(name, source) }
    }

    /// A table that starts as the preset of that name, such as `Hpack`. Further keys add to its own, or replace them.
    ///
    /// # Errors
    ///
    /// If there is no such preset.
    pub fn preset(name: impl Into<String>, preset: &str) -> Result<Self, Error> {
        Ok(Self { name: name.into(), ..presets::starting_point(preset)? })
    }

    setters! {
        /// How the bits are arranged in bytes.
        layout: Layout,
        /// The order of bits in `single`.
        bit_order: BitOrder,
        /// What fills the last byte in `single`.
        padding: Padding,
        /// How lengths become codewords in `single`.
        assign: Assign,
        /// The longest code.
        max_len: u32,
        /// Whether symbols that were never counted can be encoded.
        unseen: Unseen,
        /// The percent of size that `pivot` or `pivot_fse` may trade for speed, to two decimals.
        size_loss: f64,
        /// Beside `groups` in `pivot_fse`, each fork's chance of going right in 4096ths, or 0 if it is not coded.
        odds: impl Into<Vec<u16>>,
        /// The log of an FSE table's cells.
        accuracy_log: u32,
        /// The FSE states to interleave: 1, 2, 4 or 8.
        states: u32,
        /// Whether a code may leave bit strings unassigned.
        incomplete: Incomplete,
        /// How the decoder finds a code.
        lookup: Lookup,
        /// A budget for the decoder's tables.
        max_table_bytes: usize,
        /// Each symbol's least value.
        base: impl Into<Vec<u32>>,
        /// The raw bits that follow each symbol.
        extra_bits: impl Into<Vec<u8>>,
        /// The `FINGERPRINT` that the table must have.
        fingerprint: u64,
        /// The struct's documentation.
        doc: impl Into<String>,
        /// The struct's visibility, such as `pub(crate)`, or empty for private. It is `pub` by default.
        visibility: impl Into<String>,
    }

    /// Gives each symbol a constant. The type and the items are Rust source, such as `"(u8, i8)"` and
    /// `"(0, -1)"`. These are the keys `item_type` and `items`.
    pub fn items(
        mut self,
        item_type: impl Into<String>,
        items: impl IntoIterator<Item = impl ToString>,
    ) -> Self {
        self.options.item_type = Some(item_type.into());
        self.options.items = Some(items.into_iter().map(|item| Some(item.to_string())).collect());
        self
    }

    /// Lists the methods that the table is used for, such as `lookup`, so that nothing else is written.
    pub fn calls(mut self, calls: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.calls = Some(calls.into_iter().map(Into::into).collect());
        self
    }

    /// The struct's name.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn layout_or_default(&self) -> Layout {
        let implied = if self.source.key() == "phrases" { Layout::Phrases } else { Layout::Single };
        self.options.layout.unwrap_or(implied)
    }
}
