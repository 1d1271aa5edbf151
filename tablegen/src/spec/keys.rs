//! The one table of keys, for the macros and for TOML alike: what each holds, how it is read, and which tables take it.

use super::pasted::read_dht;
use super::strings::{Strings, read_strings};
use super::{Incomplete, Layout, Lookup, Source, Unseen, Value, Word, presets, read};
use crate::error::Result;
use hufftab_core::levels::Sign;
use hufftab_core::pivot::Odds;
use hufftab_core::{Assign, BitOrder, Padding};

/// The tables that take a key.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Takers {
    /// Tables of every kind.
    All,
    StringTables,
    /// Huffman and FSE tables.
    Codes,
    /// The same, but for those of phrases.
    Symbols,
    Huffman,
    /// Those whose [`Limits`](super::Limits) list it.
    Listed,
}

macro_rules! keys {
    (
        sources { $($source:ident = $word:literal in $slot:ident, $source_takers:ident, $read_source:expr;)* }
        options { $($option:ident = $field:ident: $type:ty, $takers:ident, $read:expr;)* }
    ) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Key { $($source,)* $($option,)* }

        impl Word for Key {
            const WORDS: &'static [(&'static str, Self)] =
                &[$(($word, Self::$source),)* $((stringify!($field), Self::$option),)*];
        }

        impl Key {
            pub(super) fn takers(self) -> Takers {
                match self { $(Self::$source => Takers::$source_takers,)* $(Self::$option => Takers::$takers,)* }
            }

            pub(super) fn is_source(self) -> bool {
                matches!(self, $(Self::$source)|*)
            }
        }

        /// The keys beside the source. `None` means not given, which some layouts insist on.
        #[derive(Clone, Debug, Default)]
        pub(crate) struct Options {
            $(pub(crate) $field: Option<$type>,)*
            /// The keys whose values were maps. A map says where it starts, and a list may be meant to start later.
            pub(crate) maps: Vec<Key>,
            /// The options of the preset that the table started as.
            pub(crate) preset: Option<Box<Options>>,
        }

        impl Options {
            pub(crate) fn given(&self) -> impl Iterator<Item = Key> + use<> {
                [$(self.$field.is_some().then_some(Key::$option)),*].into_iter().flatten()
            }
        }

        impl Given {
            pub(super) fn read(&mut self, key: Key, value: &Value) -> Result<()> {
                match key {
                    $(Key::$source => self.$slot = Some(apply($read_source, value)?),)*
                    $(Key::$option => self.options.$field = Some(apply($read, value)?),)*
                }
                Ok(())
            }
        }
    };
}

/// Gives a closure of the table its type.
fn apply<T>(read: fn(&Value) -> Result<T>, value: &Value) -> Result<T> {
    read(value)
}

/// What the keys of one table have said so far.
#[derive(Default)]
pub(super) struct Given {
    pub(super) code: Option<Source>,
    pub(super) strings: Option<Strings>,
    pub(super) options: Options,
}

keys! {
    sources {
        Sample = "sample" in code, Symbols, read::sample;
        Counts = "counts" in code, Symbols, read::counts;
        Lengths = "lengths" in code, Symbols, read::lengths;
        Weights = "weights" in code, Symbols, read::weights;
        Dht = "dht" in code, Listed, read_dht;
        Codes = "codes" in code, Listed, read::codes;
        Groups = "groups" in code, Listed, |tree| tree.groups().map(Source::Groups);
        Phrases = "phrases" in code, Listed, read::phrases;
        Preset = "preset" in code, Codes, |name| Ok(presets::starting_point(&name.text()?)?.source);
        Strings = "strings" in strings, StringTables, read_strings;
        Lines = "lines" in strings, StringTables, |path| path.path().map(Strings::Lines);
    }
    options {
        Layout = layout: Layout, Huffman, Value::word;
        BitOrder = bit_order: BitOrder, Listed, Value::word;
        Padding = padding: Padding, Listed, Value::word;
        Assign = assign: Assign, Listed, Value::word;
        MaxLen = max_len: u32, Listed, Value::number;
        Unseen = unseen: Unseen, Symbols, Value::word;
        SizeLoss = size_loss: f64, Listed, |percent| Ok(percent.decimal()?.to_f64());
        Odds = odds: Vec<u16>, Listed, |list| list.list(|odds| odds.int(0..=Odds::CERTAIN - 1));
        AccuracyLog = accuracy_log: u32, Listed, Value::number;
        States = states: u32, Listed, Value::number;
        Incomplete = incomplete: Incomplete, Listed, Value::word;
        Lookup = lookup: Lookup, Codes, Value::word;
        MaxTableBytes = max_table_bytes: usize, Codes, |bytes| Ok(bytes.number()? as usize);
        Base = base: Vec<i64>, Listed, |list| list.by_symbol(|base| base.int(i32::MIN.into()..=u32::MAX.into()));
        ExtraBits = extra_bits: Vec<u8>, Listed, |list| list.by_symbol(|bits| bits.int(0..=u32::BITS as u8));
        Sign = sign: Sign, Listed, Value::word;
        // Items are Rust source, and a map may leave symbols out.
        Items = items: Vec<Option<String>>, Symbols, |list| list.by_symbol(|item| item.source().map(Some));
        ItemType = item_type: String, Symbols, Value::text;
        Calls = calls: Vec<String>, All, |list| list.list(Value::text);
        Fingerprint = fingerprint: u64, Codes, read::fingerprint;
        Doc = doc: String, All, Value::text;
        Visibility = visibility: String, All, Value::text;
    }
}
