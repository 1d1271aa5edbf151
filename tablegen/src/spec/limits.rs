//! What each layout can hold, and which keys it takes. Errors, the command and the table in
//! `docs/spec.md` all come from here.

use super::{Family, Layout, Lookup, TableSpec, Word};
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
    /// The streams that are decoded side by side, where that is how it works.
    pub(crate) streams: Option<usize>,
    /// The keys that it takes beyond [`Self::COMMON_KEYS`] and [`Self::SYMBOL_KEYS`].
    keys: &'static [&'static str],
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
        use Lookup::{Compare, Flat, Multi, StateMachine, TwoLevel};

        let layout = Some(self);
        let plain = |max_len, keys, lookups| Limits {
            layout,
            alphabet: MAX_SYMBOLS,
            max_len,
            streams: None,
            keys,
            lookups,
        };
        let streams = |streams, alphabet| Limits {
            alphabet,
            streams: Some(streams),
            ..plain(STREAM_MAX_LEN, &["max_len"], &[Flat, Multi])
        };
        match self {
            Self::Single => plain(
                MAX_CODE_LEN,
                &[
                    "dht",
                    "codes",
                    "assign",
                    "max_len",
                    "bit_order",
                    "padding",
                    "incomplete",
                    "base",
                    "extra_bits",
                ],
                &[Flat, Multi, TwoLevel, Compare, StateMachine],
            ),
            Self::Huff0x1 => streams(1, 256),
            Self::Huff0x4 => streams(4, 256),
            Self::Streams3 => streams(3, MAX_SYMBOLS),
            Self::Streams6 => streams(6, MAX_SYMBOLS),
            Self::Pivot => {
                Limits { alphabet: 256, ..plain(MAX_CODE_LEN, &["groups", "size_loss"], &[]) }
            }
            Self::PivotFse => Limits {
                alphabet: 256,
                ..plain(MAX_CODE_LEN, &["groups", "odds", "size_loss"], &[])
            },
            // Two codes make a step of at most 32 bits.
            Self::Rans => plain(16, &["max_len"], &[Flat]),
            Self::Alias => plain(alias::MAX_LEN, &["max_len"], &[]),
            Self::Phrases => {
                Limits { alphabet: 256, ..plain(phrases::MAX_BITS, &["phrases", "max_len"], &[]) }
            }
        }
    }
}

impl Limits {
    const FSE: Self = Self {
        layout: None,
        alphabet: MAX_SYMBOLS,
        max_len: MAX_ACCURACY_LOG,
        streams: None,
        keys: &["accuracy_log", "states", "base", "extra_bits"],
        lookups: &[],
    };

    /// The keys that every table takes.
    const COMMON_KEYS: [&str; 5] = ["calls", "max_table_bytes", "fingerprint", "doc", "visibility"];

    /// Those that every table but one of phrases takes.
    const SYMBOL_KEYS: [&str; 7] =
        ["sample", "counts", "lengths", "weights", "unseen", "items", "item_type"];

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

    pub(crate) fn takes(self, key: &str) -> bool {
        Self::COMMON_KEYS.contains(&key)
            || (Self::SYMBOL_KEYS.contains(&key) && self.layout != Some(Layout::Phrases))
            || self.keys.contains(&key)
            || (key == "layout" && self.layout.is_some())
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
                Some(layout) if limits.takes("max_len") => {
                    (quoted(layout.word()), format!("{} bits", limits.max_len))
                }
                Some(layout) => (quoted(layout.word()), String::new()),
                None => (limits.name().into(), format!("accuracy log {}", limits.max_len)),
            };
            let keys = list(&mut limits.keys.iter().copied());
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
