//! A `single` table in a standalone file.

use super::shared::{Needs, with_order};
use super::template::{Values, array};
use super::{Written, unit_struct};
use crate::code::PrefixCode;
use crate::plan::{Finder, MultiTable, TAG_BITS, Tables};
use crate::spec::{Part, Parts};
use crate::table::Table;
use hufftab_core::canonical::Codeword;
use hufftab_core::levels::{Entry, max_value_len};
use hufftab_core::multi::Entries;
use hufftab_core::{BitOrder, Padding};

// These are as the section `find` of the templates has them.
const LINK: u32 = 16;
const NO_CODE: u32 = 31;

/// The length that a symbol with no code is listed with.
const ABSENT: u8 = u8::MAX;

pub(super) fn finds_codes(parts: &Parts) -> bool {
    parts.has_any(&[Part::Lookup, Part::Values, Part::Items, Part::Padded, Part::Handle])
}

pub(super) fn entry_bytes(table: &Table) -> usize {
    planned(table).1
}

/// The bits of the root, the bytes of an entry, and the table of pairs.
fn planned(table: &Table) -> (u32, usize, Option<MultiTable>) {
    match table.plan.tables {
        Tables::Single { finder: Finder::Levels { root_bits, entry_bytes, .. }, multi, .. } => {
            (root_bits, entry_bytes, multi)
        }
        _ => unreachable!("a standalone table is planned with levels"),
    }
}

pub(super) fn write(table: &Table, code: &PrefixCode, values: Values, needs: &Needs) -> Written {
    let parts = &table.parts;
    let (root_bits, own_entry_bytes, pairs) = planned(table);
    let handles = needs.handles;
    let entry_bytes = if parts.has(Part::Handle) { handles.entry_bytes } else { own_entry_bytes };
    let has_values = !table.values.is_empty();
    let has_items = !table.items.is_empty();
    let (padding, filler) =
        if code.padding == Padding::Ones { ("ones", "u64::MAX") } else { ("zeros", "0") };
    let handle_values = if has_values { "values: Self::VALUES," } else { "values: &[]," };
    let values = with_order(values, code.order)
        .with("ENTRY", format_args!("u{}", 8 * entry_bytes))
        .with("ENTRIES", columns(&entries(code, root_bits)))
        .with("ROOTBITS", root_bits)
        .with("NARROWED", if table.code.symbol_bytes() == 1 { "symbol as u8" } else { "symbol" })
        .with("MAXLEN", code.census.max_len())
        .with("MINLEN", code.words.iter().map(|word| word.len).min().unwrap_or(1))
        .with("MAXVALUELEN", max_value_len(&code.words, &table.values))
        .with(
            "CODEWORDS",
            array(codewords(code, code.order).map(|(bits, len)| format!("({bits:#x}, {len})")), 1),
        )
        .with("PADDING", padding)
        .with("FILLER", filler)
        .with("VALUESFIELD", if handles.have_values { handle_values } else { "" })
        .with(
            "CODEWORDSFIELD",
            if handles.have_codewords() { "codewords: Self::CODEWORDS," } else { "" },
        )
        .with("PAIRBITS", pairs.map_or(0, |pairs| pairs.index_bits))
        .with(
            "PAIRS",
            array(
                pairs
                    .iter()
                    .flat_map(|&pairs| pair_entries(code, pairs))
                    .map(|entry| format!("{entry:#x}")),
                1,
            ),
        );
    let (step, temperature) =
        if pairs.is_some() { ("by pairs", "#[cold]") } else { ("by one", "#[inline(always)]") };
    let step = values.fill(step);
    let values = values.with("STEP", step).with("TEMPERATURE", temperature);

    let checks = values.clone().with("PADDED", u8::from(code.padding == Padding::Ones)).fill_all([
        ("check find", finds_codes(parts)),
        ("check codeword", parts.has(Part::Codewords)),
        ("check encode", parts.has(Part::Encoder)),
        ("check decode_padded", parts.has(Part::Padded)),
    ]);
    let index_window = match code.order {
        BitOrder::Msb => format!("index << (u64::BITS - {}::PAIR_BITS)", table.spec.name()),
        BitOrder::Lsb => "index".into(),
    };
    let has_codewords = parts.has_any(&[Part::Codewords, Part::Encoder]);
    // A reviewer should have only one list to compare with the standard.
    let expected = if has_codewords && code.order == BitOrder::Msb {
        format!("{}::CODEWORDS", table.spec.name())
    } else {
        format!("&{}", array(codewords(code, BitOrder::Msb).map(|word| format!("{word:?}")), 2))
    };
    let test = values
        .clone()
        .with("INDEXWINDOW", index_window)
        .with("EXPECTED", expected)
        .with("CHECKS", checks);
    let members = [
        ("entries", finds_codes(parts)),
        ("pairs", pairs.is_some()),
        ("codewords", has_codewords),
        ("values", has_values),
        ("items", has_items),
        ("TABLE", parts.has(Part::Handle)),
        ("lookup", parts.has_any(&[Part::Lookup, Part::Values, Part::Items, Part::Padded])),
        ("lookup_value", parts.has(Part::Values)),
        ("lookup_item", parts.has(Part::Items) && has_items),
        ("codeword", parts.has(Part::Codewords)),
        ("decode_padded", parts.has(Part::Padded)),
        ("read_pairs", pairs.is_some()),
        ("encode", parts.has(Part::Encoder)),
    ];
    Written {
        test: test.fill_all([("test single", true), ("test pairs", pairs.is_some())]),
        source: unit_struct(values, members),
    }
}

/// The builder's entries, packed more tightly: a length counts only the bits within its own level.
fn entries(code: &PrefixCode, root_bits: u32) -> Vec<u32> {
    let wide = code.levels(&[], root_bits);
    let mut narrow = vec![NO_CODE; wide.len()];
    let mut levels = vec![(0, root_bits, 0)];
    while let Some((start, bits, depth)) = levels.pop() {
        for index in start..start + (1 << bits) {
            let entry = Entry(wide[index]);
            if let Some((offset, next_bits)) = entry.link() {
                levels.push((offset, next_bits, depth + bits));
                narrow[index] = (offset as u32) << TAG_BITS | (LINK + next_bits);
            } else if entry != Entry::INVALID {
                narrow[index] = u32::from(entry.symbol()) << TAG_BITS | (entry.code_len() - depth);
            }
        }
    }
    narrow
}

/// An array of numbers that line up.
fn columns(numbers: &[u32]) -> String {
    let width = numbers.iter().max().map_or(0, |largest| largest.to_string().len());
    array(numbers.iter().map(|number| format!("{number:width$}")), 1)
}

fn pair_entries(code: &PrefixCode, pairs: MultiTable) -> Vec<u32> {
    let root = code.levels(&[], pairs.index_bits);
    let size = 1 << pairs.index_bits;
    let mut lens = vec![0; size];
    let mut counts = vec![0; size];
    let mut symbols = vec![0u16; size];
    Entries { lens: &mut lens, counts: &mut counts, symbols: &mut symbols }
        .fill(code.order, |index| {
            (Entry(root[index]).code_len(), Entry(root[index]).symbol() as u8)
        });
    let entry = |index: usize| {
        let [first, second] = symbols[index].to_le_bytes();
        u32::from_le_bytes([lens[index], counts[index], first, second])
    };
    (0..size).map(entry).collect()
}

/// By symbol, each codeword as it is written in `order`, and its length. Of a symbol's several, the first counts.
fn codewords(code: &PrefixCode, order: BitOrder) -> impl Iterator<Item = (u32, u8)> {
    let mut list = vec![(0, ABSENT); code.alphabet];
    for &Codeword { symbol, bits, len, .. } in code.words.iter().rev() {
        let reversed = bits.reverse_bits().checked_shr(u32::BITS - u32::from(len)).unwrap_or(0);
        list[usize::from(symbol)] = (if order == BitOrder::Msb { bits } else { reversed }, len);
    }
    list.into_iter()
}
