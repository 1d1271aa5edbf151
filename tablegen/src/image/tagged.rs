//! `single`, for a file that stands alone.

use super::array::{Array, bytes_of};
use super::single::{self, Summary};
use super::{Decoder, Image, Offer, Part};
use crate::code::PrefixCode;
use crate::format::{Format, LINK, NO_CODE};
use crate::plan::{Finder, Tables};
use hufftab_core::BitOrder;
use hufftab_core::canonical::Codeword;
use hufftab_core::levels::Entry;

/// The length that a symbol with no code is listed with.
const ABSENT: u8 = u8::MAX;

#[derive(Clone, Debug)]
pub(crate) struct Tagged {
    pub(crate) summary: Summary,
    pub(crate) root_bits: u32,
    /// In [`Format::TAGGED`], unless no call finds a code.
    pub(crate) entries: Option<Array<u64>>,
    /// In [`Format::PAIR`], with the bits that index them.
    pub(crate) pairs: Option<(Array<u64>, u32)>,
    /// By symbol, the bits in the order in which they are written, and their number.
    pub(crate) codewords: Vec<(u32, u8)>,
    /// The same with the first bit highest, as standards list them.
    pub(crate) listed_codewords: Vec<(u32, u8)>,
}

impl Tagged {
    pub(super) fn new(code: &PrefixCode, tables: Tables, offer: &Offer) -> Self {
        let Tables::Single { finder: Finder::Levels { root_bits, entry_bytes, .. }, multi, .. } =
            tables
        else {
            unreachable!("a standalone table is planned with levels")
        };
        let finds_codes = offer.parts.has_any(&[
            Part::Lookup,
            Part::Values,
            Part::Items,
            Part::Padded,
            Part::Handle,
        ]);
        let pairs = multi.map(|multi| {
            let entries = single::multi_entries(code, multi, size_of::<u8>()).entries.into_iter();
            let pairs = entries.map(|pair| {
                Format::PAIR.pack(&[pair.len.into(), pair.count.into(), pair.symbols as u32])
            });
            (Array::new("PAIRS", pairs).of_width(Format::PAIR.bytes()), multi.index_bits)
        });
        Self {
            summary: Summary::new(code, &offer.values),
            root_bits,
            entries: finds_codes
                .then(|| Array::new("ENTRIES", entries(code, root_bits)).of_width(entry_bytes)),
            pairs,
            codewords: codewords(code, code.order),
            listed_codewords: codewords(code, BitOrder::Msb),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.entries) + self.pairs.as_ref().map_or(0, |(pairs, _)| pairs.bytes())
    }
}

impl Image {
    /// A standalone file has one type of handle, so all tables that have one get the widest entries that any needs.
    pub(crate) fn widen_handles<'a>(images: impl Iterator<Item = &'a mut Self>) {
        let entries = |image: &'a mut Self| {
            let Decoder::Tagged(tagged) = &mut image.decoder else { return None };
            tagged.entries.as_mut().filter(|_| image.parts.has(Part::Handle))
        };
        let arrays: Vec<_> = images.filter_map(entries).collect();
        let widest = arrays.iter().map(|array| array.entry_bytes).max().unwrap_or(0);
        arrays.into_iter().for_each(|array| array.entry_bytes = widest);
    }
}

/// The runtime's entries, packed more tightly: a length counts only the bits within its own level.
fn entries(code: &PrefixCode, root_bits: u32) -> Vec<u64> {
    let wide = single::fill(code, &[], root_bits);
    let mut narrow = vec![Format::TAGGED.pack(&[NO_CODE]); wide.len()];
    let mut levels = vec![(0, root_bits, 0)];
    while let Some((start, bits, depth)) = levels.pop() {
        for index in start..start + (1 << bits) {
            let entry = Entry(wide[index]);
            if let Some((offset, next_bits)) = entry.link() {
                levels.push((offset, next_bits, depth + bits));
                narrow[index] = Format::TAGGED.pack(&[LINK + next_bits, offset as u32]);
            } else if entry != Entry::INVALID {
                narrow[index] =
                    Format::TAGGED.pack(&[entry.code_len() - depth, entry.symbol().into()]);
            }
        }
    }
    narrow
}

/// Of a symbol's several codewords, the first counts.
fn codewords(code: &PrefixCode, order: BitOrder) -> Vec<(u32, u8)> {
    let mut list = vec![(0, ABSENT); code.alphabet];
    for &Codeword { symbol, bits, len, .. } in code.words.iter().rev() {
        let reversed = bits.reverse_bits().checked_shr(u32::BITS - u32::from(len)).unwrap_or(0);
        list[usize::from(symbol)] = (if order == BitOrder::Msb { bits } else { reversed }, len);
    }
    list
}
