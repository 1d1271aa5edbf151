//! The formats of entries that pack several fields into one number. The planner sizes entries by these, the image packs
//! them, and templates take their constants from them.

use hufftab_core::levels::SUBTABLE_BITS;

#[derive(Debug)]
pub(crate) struct Format {
    /// The bits of each field, from the lowest up.
    fields: &'static [u32],
    /// The numbers that a reader of such entries must know, by their names in the templates.
    #[cfg_attr(not(feature = "files"), expect(dead_code, reason = "macros print no template"))]
    pub(crate) constants: &'static [(&'static str, u32)],
}

const TAG_BITS: u32 = 5;

/// A tag up to this is a length. One above it is a link, to a level that the excess bits index.
pub(crate) const LINK: u32 = 16;

/// The tag of bits that start no codeword.
pub(crate) const NO_CODE: u32 = (1 << TAG_BITS) - 1;

impl Format {
    /// The runtime's, which `hufftab_core::levels` fills: a length, a symbol, a number of extra bits and a base.
    pub(crate) const LEVELS: Self = Self { fields: &[8, 16, 8, 32], constants: &[] };

    /// A tag, and then a symbol or the offset of a further level.
    pub(crate) const TAGGED: Self = Self {
        fields: &[TAG_BITS, u32::BITS - TAG_BITS],
        constants: &[
            ("TAGBITS", TAG_BITS),
            ("TAGS", 1 << TAG_BITS),
            ("LINK", LINK),
            ("FIRSTLINK", LINK + 1),
            ("LASTLINK", LINK + SUBTABLE_BITS),
            ("NOCODE", NO_CODE),
        ],
    };

    /// Up to two codewords of bytes: the bits that they take, their number, and their symbols.
    pub(crate) const PAIR: Self = Self { fields: &[8, 8, 16], constants: &[] };

    /// The size of a whole entry.
    pub(crate) fn bytes(&self) -> usize {
        (self.fields.iter().sum::<u32>() / u8::BITS) as usize
    }

    /// The size of an entry that is cut off after its second field, when that holds a number below `end`.
    pub(crate) fn bytes_for(&self, end: usize) -> usize {
        if end <= 1 << (u16::BITS - self.fields[0]) { size_of::<u16>() } else { size_of::<u32>() }
    }

    /// The entry whose first fields have these `values`.
    pub(crate) fn pack(&self, values: &[u32]) -> u64 {
        let fields = self.fields.iter().zip(values).rev();
        fields.fold(0, |entry, (bits, &value)| entry << bits | u64::from(value))
    }
}
