//! What each layout can hold, and which keys it takes. Errors, the command and the table in
//! `codec/guide/spec.md` all come from here.

use super::keys::Takers;
use super::{Family, Key, Layout, Lookup, TableSpec, Word};
use crate::error::{Error, Result, either, quoted};
use hufftab_core::canonical::STREAM_MAX_LEN;
use hufftab_core::fse::MAX_ACCURACY_LOG;
use hufftab_core::{MAX_CODE_LEN, MAX_SYMBOLS, alias, phrases};

/// The bytes of a table's name.
const MAX_NAME_LEN: usize = 1000;

/// The bytes of the key `doc`.
const MAX_DOC_LEN: usize = 256 << 10;

pub(crate) fn check_name(name: &str) -> Result<()> {
    if name.len() <= MAX_NAME_LEN {
        return Ok(());
    }
    Err(Error::new(format!("a name may have at most {MAX_NAME_LEN} bytes: shorten it"))
        .in_table(name))
}

pub(crate) fn check_doc(doc: Option<&str>) -> Result<()> {
    if doc.is_none_or(|doc| doc.len() <= MAX_DOC_LEN) {
        return Ok(());
    }
    Err(Error::at_key(
        "doc",
        format!("`doc` may have at most {} KiB: shorten it", MAX_DOC_LEN >> 10),
    ))
}

/// The limits of one layout, or of FSE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    /// `None` for FSE.
    pub layout: Option<Layout>,
    /// The most symbols, used or not.
    pub alphabet: usize,
    /// The longest code, or FSE's highest accuracy log.
    pub max_len: u32,
    /// Of the keys that only some layouts take, those that this one does.
    keys: &'static [Key],
    /// The look-up kinds beyond `auto`.
    lookups: &'static [Lookup],
}

/// What a code asks of a layout.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    pub(crate) alphabet: usize,
    pub(crate) used: usize,
    /// The longest length, if the lengths are given.
    pub(crate) max_len: u32,
}

impl Layout {
    pub(crate) fn limits(self) -> Limits {
        use super::Lookup::{Compare, Flat, Multi, StateMachine, TwoLevel};
        use Key::*;

        const BYTES: usize = 256;
        /// Two codes make a step of rANS, which takes at most 32 bits.
        const RANS_MAX_LEN: u32 = 16;

        let (alphabet, max_len, keys, lookups): (_, _, &[_], &[_]) = match self {
            Self::Single => (
                MAX_SYMBOLS,
                MAX_CODE_LEN,
                &[Dht, Codes, Assign, MaxLen, BitOrder, Padding, Incomplete, Base, ExtraBits, Sign],
                &[Flat, Multi, TwoLevel, Compare, StateMachine],
            ),
            Self::Huff0x1 | Self::Huff0x4 => (BYTES, STREAM_MAX_LEN, &[MaxLen], &[Flat, Multi]),
            Self::Streams3 | Self::Streams6 => {
                (MAX_SYMBOLS, STREAM_MAX_LEN, &[MaxLen], &[Flat, Multi])
            }
            Self::Pivot => (BYTES, MAX_CODE_LEN, &[Groups, SizeLoss], &[]),
            Self::PivotFse => (BYTES, MAX_CODE_LEN, &[Groups, Odds, SizeLoss], &[]),
            Self::Rans => (MAX_SYMBOLS, RANS_MAX_LEN, &[MaxLen], &[Flat]),
            Self::Alias => (MAX_SYMBOLS, alias::MAX_LEN, &[MaxLen], &[]),
            Self::Phrases => (BYTES, phrases::MAX_BITS, &[Phrases, MaxLen], &[]),
        };
        Limits { layout: Some(self), alphabet, max_len, keys, lookups }
    }
}

impl Limits {
    const FSE: Self = Self {
        layout: None,
        alphabet: MAX_SYMBOLS,
        max_len: MAX_ACCURACY_LOG,
        keys: &[Key::AccuracyLog, Key::States, Key::Base, Key::ExtraBits],
        lookups: &[],
    };

    /// Every layout, and then FSE.
    pub fn all() -> impl Iterator<Item = Self> {
        Layout::WORDS.iter().map(|(_, layout)| layout.limits()).chain([Self::FSE])
    }

    pub(crate) fn of(spec: &TableSpec) -> Self {
        match spec.family {
            Family::Huff => spec.layout_or_default().limits(),
            Family::Fse => Self::FSE,
        }
    }

    /// The layout's word, or "FSE".
    #[must_use]
    pub fn name(self) -> &'static str {
        self.layout.map_or("FSE", Word::word)
    }

    /// The most symbols that can have a code.
    #[must_use]
    pub fn used(self) -> usize {
        1 << self.max_len.min(self.alphabet.ilog2())
    }

    pub(crate) fn takes(self, key: Key) -> bool {
        match key.takers() {
            Takers::All | Takers::Codes => true,
            Takers::StringTables => false,
            Takers::Symbols => self.layout != Some(Layout::Phrases),
            Takers::Huffman => self.layout.is_some(),
            Takers::Listed => self.keys.contains(&key),
        }
    }

    pub(crate) fn lookups(self) -> impl Iterator<Item = Lookup> {
        [Lookup::Auto].into_iter().chain(self.lookups.iter().copied())
    }

    /// The Huffman layouts that can hold such a code, as prose.
    pub(crate) fn layouts_for(needs: Needs) -> String {
        let holds = |limits: &Self| {
            needs.alphabet <= limits.alphabet
                && needs.used <= limits.used()
                && needs.max_len <= limits.max_len
        };
        either(
            Self::all()
                .filter(holds)
                .filter_map(|limits| limits.layout)
                .map(|layout| quoted(layout.word())),
        )
    }

    /// All the limits, as a Markdown table.
    #[must_use]
    pub fn markdown() -> String {
        let list = |words: &mut dyn Iterator<Item = &str>| {
            words.map(quoted).collect::<Vec<_>>().join(", ")
        };
        let row = |limits: Self| {
            let (name, longest) = match limits.layout {
                Some(layout) if limits.takes(Key::MaxLen) => {
                    (quoted(layout.word()), format!("{} bits", limits.max_len))
                }
                Some(layout) => (quoted(layout.word()), String::new()),
                None => (limits.name().into(), format!("accuracy log {}", limits.max_len)),
            };
            let keys = list(&mut limits.keys.iter().map(|key| key.word()));
            let lookups = list(&mut limits.lookups.iter().map(|lookup| lookup.word()));
            let used = match limits.layout {
                Some(Layout::Phrases) => format!("{} phrases", (1 << limits.max_len) - 1),
                _ => limits.used().to_string(),
            };
            format!("| {name} | {} | {used} | {longest} | {keys} | {lookups} |\n", limits.alphabet)
        };
        "| Layout | Alphabet | Used symbols | Longest code | Further keys | Look-up kinds |\n|---|---:|---:|---|---|---|\n"
            .to_owned()
            + &Self::all().map(row).collect::<String>()
    }
}
