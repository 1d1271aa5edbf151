//! Tables for codes of any length: a root, and subtables for the codes that overflow it.
//!
//! ```text
//!           63      32 31   24 23     8 7          0
//! symbol   |   base   | extra | symbol |   length   |
//! link     |          |     offset     | 0x80 | bits |
//! invalid  |                           |    0xff    |
//! ```
//!
//! Links and invalid entries look longer than any bit buffer, so the test for "are there enough
//! bits?" also catches them. Fields rise in order of how often tables need them, so that a table
//! can store just the low 16 or 32 bits.

use crate::canonical::{Codeword, left_aligned, reversed};
use crate::{BitOrder, BuildError};

/// The most index bits of a subtable. Longer codes nest further, so that a few 30-bit codes cost
/// a few hundred entries and not millions.
pub const SUBTABLE_BITS: u32 = 6;

/// Where the fields of an entry start. A link's offset is in the place of the symbol and the extra bits.
const SYMBOL_SHIFT: u32 = 8;
const EXTRA_SHIFT: u32 = 24;
const BASE_SHIFT: u32 = 32;

/// What a look-up finds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub u64);

/// What a symbol stands for in formats that code lengths and offsets: a base, to which a number of
/// raw bits from the stream is added.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// The least value.
    pub base: u32,
    /// How many bits follow the symbol.
    pub extra_bits: u8,
}

impl Value {
    /// A value whose base may be negative. It is kept in two's complement.
    #[must_use]
    pub const fn signed(base: i32, extra_bits: u8) -> Self {
        Self { base: base as u32, extra_bits }
    }
}

/// How a value gets its sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Sign {
    /// From its base alone. The extra bits are added as they are.
    #[default]
    None,
    /// As in JPEG: extra bits that start with a zero stand for a negative number. For n bits, that is their own number
    /// less 2^n - 1.
    Jpeg,
    /// A value that is not zero is followed by one more bit, which is 1 for minus.
    After,
}

/// Refuses values that can overflow an `i32`, and a negative base where a bit gives the sign.
pub fn check_signed_values(values: &[Value], sign: Sign) -> Result<(), BuildError> {
    let fits = |&Value { base, extra_bits }: &Value| {
        let base = i64::from(base as i32);
        let most_extra = (1 << extra_bits.min(32)) - 1;
        let least = if sign == Sign::Jpeg { base - most_extra } else { base };
        let floor = if sign == Sign::After { 0 } else { i32::MIN.into() };
        extra_bits < 32 && least >= floor && base + most_extra <= i32::MAX.into()
    };
    match values.iter().position(|value| !fits(value)) {
        Some(symbol) => Err(BuildError::ValueTooLarge { symbol: symbol as u16 }),
        None => Ok(()),
    }
}

/// Refuses values that can overflow a `u32`.
pub fn check_values(values: &[Value]) -> Result<(), BuildError> {
    let fits = |value: &Value| {
        value.extra_bits <= 32 && u64::from(value.base) + (1 << value.extra_bits) <= 1 << 32
    };
    match values.iter().position(|value| !fits(value)) {
        Some(symbol) => Err(BuildError::ValueTooLarge { symbol: symbol as u16 }),
        None => Ok(()),
    }
}

/// The most bits that a code of `words`, its extra bits and its sign take.
#[inline]
pub fn max_value_len(words: &[Codeword], values: &[Value], sign: Sign) -> u32 {
    let after = |value: &Value| {
        value.extra_bits + u8::from(sign == Sign::After && *value != Value::default())
    };
    words
        .iter()
        .map(|word| word.len + values.get(usize::from(word.symbol)).map_or(0, after))
        .fold(0, u8::max)
        .into()
}

impl Entry {
    /// No codeword starts this way.
    pub const INVALID: Self = Self(0xff);
    const LINK: u32 = 0x80;

    /// The entry of a codeword.
    #[inline(always)]
    pub const fn new(len: u32, symbol: u16, value: Value) -> Self {
        let fields =
            (value.extra_bits as u32) << EXTRA_SHIFT | (symbol as u32) << SYMBOL_SHIFT | len;
        Self((value.base as u64) << BASE_SHIFT | fields as u64)
    }

    /// The codeword's length, or at least 128 if this is no codeword's entry.
    #[inline(always)]
    pub const fn code_len(self) -> u32 {
        self.0 as u8 as u32
    }

    /// The length of the codeword and its extra bits together.
    #[inline(always)]
    pub const fn value_len(self) -> u32 {
        self.code_len() + self.value().extra_bits as u32
    }

    /// The symbol.
    #[inline(always)]
    pub const fn symbol(self) -> u16 {
        (self.0 >> SYMBOL_SHIFT) as u16
    }

    /// The symbol's value.
    #[inline(always)]
    pub const fn value(self) -> Value {
        Value { base: (self.0 >> BASE_SHIFT) as u32, extra_bits: (self.0 >> EXTRA_SHIFT) as u8 }
    }

    /// The offset and index bits of the subtable, if this is a link.
    #[inline(always)]
    pub const fn link(self) -> Option<(usize, u32)> {
        match self.code_len().wrapping_sub(Self::LINK) {
            bits @ 1..=SUBTABLE_BITS => Some(((self.0 as u32 >> SYMBOL_SHIFT) as usize, bits)),
            _ => None,
        }
    }
}

/// A code to be laid out in levels.
#[derive(Clone, Copy, Debug)]
pub struct Levels<'a> {
    /// The codewords, in ascending order.
    pub words: &'a [Codeword],
    /// Values by symbol; symbols beyond its end have none.
    pub values: &'a [Value],
    /// The order in which indices are read.
    pub order: BitOrder,
    /// The root's index bits.
    pub root_bits: u32,
}

impl Levels<'_> {
    /// Writes the table into the front of `entries` and returns its length.
    #[inline]
    pub fn fill(&self, entries: &mut [u64]) -> Result<usize, BuildError> {
        let needed = self.entries();
        if needed > entries.len() {
            return Err(BuildError::TableTooSmall { needed });
        }
        Ok(self.fill_level(self.words, 0, self.root_bits, entries, 0))
    }

    /// The number of entries in all levels.
    pub fn entries(&self) -> usize {
        fn count(words: &[Codeword], depth: u32, bits: u32) -> usize {
            let below = subtables(words, depth + bits);
            (1 << bits) + below.map(|(words, next)| count(words, depth + bits, next)).sum::<usize>()
        }
        count(self.words, 0, self.root_bits)
    }

    /// Fills the table at `offset` for `words`, which share their first `depth` bits, and the
    /// subtables after it. Returns where those end.
    fn fill_level(
        &self,
        words: &[Codeword],
        depth: u32,
        bits: u32,
        entries: &mut [u64],
        offset: usize,
    ) -> usize {
        let mut end = offset + (1 << bits);
        let short = words.iter().filter(|word| u32::from(word.len) <= depth + bits).map(|&word| {
            let value = self.values.get(usize::from(word.symbol)).copied().unwrap_or_default();
            let entry = Entry::new(word.len.into(), word.symbol, value).0;
            Placed {
                index: self.index(word, depth, bits),
                known: u32::from(word.len) - depth,
                entry,
            }
        });
        match self.order {
            BitOrder::Msb => fill_runs(&mut entries[offset..end], short),
            BitOrder::Lsb => fill_by_doubling(&mut entries[offset..end], short),
        }
        for (words, next) in subtables(words, depth + bits) {
            let link = (end as u64) << SYMBOL_SHIFT | u64::from(Entry::LINK | next);
            entries[offset + self.index(words[0], depth, bits)] = link;
            end = self.fill_level(words, depth + bits, next, entries, end);
        }
        end
    }

    /// The `bits` bits of a codeword that follow its first `depth`, as the decoder reads them.
    #[inline]
    fn index(&self, word: Codeword, depth: u32, bits: u32) -> usize {
        match self.order {
            BitOrder::Msb => (u64::from(left_aligned(word) << depth) >> (32 - bits)) as usize,
            BitOrder::Lsb => {
                let code = u64::from(reversed(word.bits)) >> (32 - word.len);
                (code >> depth) as usize & ((1 << bits) - 1)
            }
        }
    }
}

/// A code's place in a table.
struct Placed {
    /// Its first index.
    index: usize,
    /// The bits of an index that it fixes.
    known: u32,
    entry: u64,
}

/// MSB-first, each code owns a run of entries, and they come in order.
#[inline(always)]
fn fill_runs(table: &mut [u64], codes: impl Iterator<Item = Placed>) {
    let mut end = 0;
    for Placed { index: first, known, entry } in codes {
        table[end..first].fill(Entry::INVALID.0);
        end = first + (table.len() >> known);
        table[first..end].fill(entry);
    }
    table[end..].fill(Entry::INVALID.0);
}

/// LSB-first, a code owns every 2^n-th entry. So the table is kept only as large as the longest code
/// so far needs, and a canonical code takes one store. The idea is libdeflate's.
#[inline(always)]
fn fill_by_doubling(table: &mut [u64], codes: impl Iterator<Item = Placed>) {
    let mut size = 1;
    let mut grow = |table: &mut [u64], wanted| {
        while size < wanted {
            table.copy_within(..size, size);
            size *= 2;
        }
        size
    };
    table[0] = Entry::INVALID.0;
    for Placed { mut index, known, entry } in codes {
        let size = grow(table, 1 << known);
        while index < size {
            table[index] = entry;
            index += 1 << known;
        }
    }
    grow(table, table.len());
}

/// The codewords longer than `depth`, grouped by their first `depth` bits, with the index bits of
/// each group's subtable.
fn subtables(words: &[Codeword], depth: u32) -> impl Iterator<Item = (&[Codeword], u32)> {
    let prefix =
        move |word: &Codeword| u64::from(left_aligned(*word)) >> 32u32.saturating_sub(depth);
    let short = words.iter().take_while(|word| u32::from(word.len) <= depth).count();
    words[short..]
        .chunk_by(move |a, b| prefix(a) == prefix(b))
        .filter(move |group| u32::from(group[0].len) > depth)
        .map(move |group| {
            let longest = group.iter().map(|word| u32::from(word.len)).fold(0, u32::max);
            (group, (longest - depth).min(SUBTABLE_BITS))
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canonical::example;

    #[test]
    fn long_codes_lie_behind_a_link() {
        // The codes are 0, 10, 110 and 111.
        let (words, _) = example::<4>(&[1, 2, 3, 3]);
        let value = Value { base: 9, extra_bits: 2 };
        let levels = Levels { words: &words, values: &[value], order: BitOrder::Msb, root_bits: 2 };
        assert_eq!(levels.fill(&mut [0; 5]), Err(BuildError::TableTooSmall { needed: 6 }));
        let mut entries = [0; 6];
        levels.fill(&mut entries).unwrap();
        let entries = entries.map(Entry);
        assert_eq!([0, 1, 2, 4, 5].map(|index| entries[index].symbol()), [0, 0, 1, 2, 3]);
        assert_eq!(entries[3].link(), Some((4, 1)));
        assert_eq!((entries[0].value(), entries[0].value_len()), (value, 3));
    }
}
