//! The keys whose values are words.

use hufftab_core::levels::Sign;
use hufftab_core::{Assign, BitOrder, Padding};

/// An enum that specs spell as words.
pub trait Word: Copy + PartialEq + 'static {
    /// Every value and its word.
    const WORDS: &'static [(&'static str, Self)];

    /// The value that has this word.
    fn from_word(word: &str) -> Option<Self> {
        Self::WORDS.iter().find(|(own, _)| *own == word).map(|&(_, value)| value)
    }

    /// This value's word.
    fn word(self) -> &'static str {
        Self::WORDS.iter().find(|(_, value)| *value == self).map_or("", |(word, _)| word)
    }
}

macro_rules! words {
    ($($(#[$doc:meta])* enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident = $word:literal,)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum $name {
            $($(#[$variant_doc])* $variant,)*
        }

        impl Word for $name {
            const WORDS: &'static [(&'static str, Self)] = &[$(($word, Self::$variant)),*];
        }
    )*};
}

words! {
    /// Which macro, or which section of a TOML spec.
    enum Family {
        /// Prefix codes.
        Huff = "huff",
        /// Tabled ANS.
        Fse = "fse",
    }

    /// How a Huffman code's bits are arranged in bytes.
    #[non_exhaustive]
    enum Layout {
        /// One forward stream, as in DEFLATE, JPEG and HPACK.
        Single = "single",
        /// `huff0_1`: Zstandard's single stream.
        Huff0x1 = "huff0_1",
        /// `huff0_4`: Zstandard's four streams.
        Huff0x4 = "huff0_4",
        /// Three forward streams.
        Streams3 = "streams3",
        /// Six forward streams.
        Streams6 = "streams6",
        /// By tree node, for SIMD.
        Pivot = "pivot",
        /// As rANS with four states.
        Rans = "rans",
        /// As rANS through an alias table.
        Alias = "alias",
        /// One forward stream of phrases. A source of phrases implies it.
        Phrases = "phrases",
        /// `pivot_fse`: `pivot`, with its lopsided forks coded by FSE.
        PivotFse = "pivot_fse",
    }

    /// How the decoder finds a code. It never changes the bytes.
    #[non_exhaustive]
    enum Lookup {
        /// The fastest within the budget.
        Auto = "auto",
        /// One table, indexed by as many bits as the longest code.
        Flat = "flat",
        /// A root, and subtables for long codes.
        TwoLevel = "two_level",
        /// Several symbols in an entry.
        Multi = "multi",
        /// Comparisons, and only the list of symbols.
        Compare = "compare",
        /// One word of state and a small table.
        StateMachine = "state_machine",
    }

    /// What becomes of symbols that were never counted.
    enum Unseen {
        /// They can be encoded.
        Keep = "keep",
        /// Encoding one is an error.
        Reject = "reject",
    }

    /// Whether a code may leave bit strings unassigned.
    #[non_exhaustive]
    enum Incomplete {
        /// It may not.
        Reject = "reject",
        /// It may, and decoding one is an error.
        Allow = "allow",
        /// Only with no symbol at all, or a lone symbol of one bit.
        Deflate = "deflate",
        /// Only with a lone symbol, which then takes no bits.
        Brotli = "brotli",
    }
}

impl Word for BitOrder {
    const WORDS: &'static [(&'static str, Self)] = &[("msb", Self::Msb), ("lsb", Self::Lsb)];
}

impl Word for Assign {
    const WORDS: &'static [(&'static str, Self)] = &[
        ("shortest_first", Self::ShortestFirst),
        ("longest_first", Self::LongestFirst),
        ("in_order", Self::InOrder),
    ];
}

impl Word for Padding {
    const WORDS: &'static [(&'static str, Self)] = &[("zeros", Self::Zeros), ("ones", Self::Ones)];
}

impl Word for Sign {
    const WORDS: &'static [(&'static str, Self)] =
        &[("none", Self::None), ("jpeg", Self::Jpeg), ("after", Self::After)];
}
