//! What the user wrote.

/// Methods that each set the key of the same name.
macro_rules! setters {
    ($($(#[$doc:meta])* $key:ident: $type:ty,)*) => {$(
        $(#[$doc])*
        pub fn $key(mut self, $key: $type) -> Self {
            self.options.$key = Some($key.into());
            self
        }
    )*};
}

mod calls;
mod keys;
mod limits;
mod pasted;
mod presets;
mod read;
mod strings;
mod value;
mod words;

pub use calls::Target;
pub(crate) use calls::{Part, Parts};
pub(crate) use keys::{Key, Options};
pub use limits::Limits;
pub(crate) use limits::{Needs, check_doc, check_name};
pub use presets::presets;
pub use read::from_keys;
pub use strings::StringsSpec;
pub(crate) use strings::{StringCalls, Strings};
pub use value::Value;
pub use words::{Family, Incomplete, Layout, Lookup, Unseen, Word};

use crate::error::Error;
use crate::phrases::Phrases;
use hufftab_core::levels::Sign;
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

    pub(crate) fn key(&self) -> Key {
        match self {
            Self::Sample(_) => Key::Sample,
            Self::Counts(_) | Self::CountsFile(_) => Key::Counts,
            Self::Lengths(_) => Key::Lengths,
            Self::Weights(_) => Key::Weights,
            Self::Dht { .. } => Key::Dht,
            Self::Codes(_) | Self::Codewords { .. } => Key::Codes,
            Self::Groups(_) => Key::Groups,
            Self::Phrases(_) | Self::PhrasesFile(_) | Self::PhraseCounts(_) => Key::Phrases,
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
        /// The raw bits that follow each symbol.
        extra_bits: impl Into<Vec<u8>>,
        /// How a value gets its sign.
        sign: Sign,
        /// The `FINGERPRINT` that the table must have.
        fingerprint: u64,
        /// The struct's documentation.
        doc: impl Into<String>,
        /// The struct's visibility, such as `pub(crate)`, or empty for private. It is `pub` by default.
        visibility: impl Into<String>,
    }

    /// Each symbol's least value.
    pub fn base(mut self, base: impl Into<Vec<u32>>) -> Self {
        self.options.base = Some(base.into().into_iter().map(i64::from).collect());
        self
    }

    /// The key `base`, with numbers that may be negative.
    pub fn signed_base(mut self, base: impl Into<Vec<i32>>) -> Self {
        self.options.base = Some(base.into().into_iter().map(i64::from).collect());
        self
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
        let implied =
            if self.source.key() == Key::Phrases { Layout::Phrases } else { Layout::Single };
        self.options.layout.unwrap_or(implied)
    }
}
