//! A `single` table in a standalone file.

use super::order::{value_reader, with_order};
use super::shared::Handles;
use super::template::{Values, array};
use super::{Written, unit_struct};
use crate::image::{BitOrder, Image, Padding, Part, Summary, Tagged};

pub(super) fn write(image: &Image, tagged: &Tagged, values: Values, handles: Handles) -> Written {
    let Tagged { summary, root_bits, entries, pairs, codewords, listed_codewords } = tagged;
    let Summary { order, padding, min_len, max_len, max_value_len } = *summary;
    let parts = &image.parts;
    let name = values.get("NAME").to_owned();
    let has_values = !image.values.list.is_empty();
    let has_items = !image.items.is_empty();
    let is_padded = padding == Padding::Ones;
    let handle_values = if has_values { "values: Self::VALUES," } else { "values: &[]," };
    let values = with_order(values, order);
    let extra = value_reader(image.values.sign);
    let read_field = format!("read: {}::{extra},", values.get("ORDER"));
    let mut values = values
        .with("EXTRA", extra)
        .with("READFIELD", if handles.have_signs { &read_field } else { "" })
        .with("ROOTBITS", root_bits)
        .with("NARROWED", if image.symbol_bytes == 1 { "symbol as u8" } else { "symbol" })
        .with("MAXLEN", max_len)
        .with("MINLEN", min_len)
        .with("MAXVALUELEN", max_value_len)
        .with(
            "CODEWORDS",
            array(codewords.iter().map(|(bits, len)| format!("({bits:#x}, {len})")), 1),
        )
        .with("PADDING", if is_padded { "ones" } else { "zeros" })
        .with("FILLER", if is_padded { "u64::MAX" } else { "0" })
        .with("VALUESFIELD", if handles.have_values { handle_values } else { "" })
        .with(
            "CODEWORDSFIELD",
            if handles.have_codewords() { "codewords: Self::CODEWORDS," } else { "" },
        );
    if let Some(entries) = entries {
        values = values
            .with("ENTRY", format_args!("u{}", 8 * entries.entry_bytes))
            .with("ENTRIES", columns(&entries.entries));
    }
    if let Some((pairs, index_bits)) = pairs {
        values = values
            .with("PAIRBITS", index_bits)
            .with("PAIRS", array(pairs.entries.iter().map(|pair| format!("{pair:#x}")), 1));
    }
    let (step, temperature) =
        if pairs.is_some() { ("by pairs", "#[cold]") } else { ("by one", "#[inline(always)]") };
    let step = values.fill(step);
    let values = values.with("STEP", step).with("TEMPERATURE", temperature);

    let checks = values.clone().with("PADDED", u8::from(is_padded)).fill_all([
        ("check find", entries.is_some()),
        ("check codeword", parts.has(Part::Codewords)),
        ("check encode", parts.has(Part::Encoder)),
        ("check decode_padded", parts.has(Part::Padded)),
    ]);
    let index_window = match order {
        BitOrder::Msb => format!("index << (u64::BITS - {name}::PAIR_BITS)"),
        BitOrder::Lsb => "index".into(),
    };
    let has_codewords = parts.has_any(&[Part::Codewords, Part::Encoder]);
    // A reviewer should have only one list to compare with the standard.
    let expected = if has_codewords && order == BitOrder::Msb {
        format!("{name}::CODEWORDS")
    } else {
        format!("&{}", array(listed_codewords.iter().map(|word| format!("{word:?}")), 2))
    };
    let test = values
        .clone()
        .with("INDEXWINDOW", index_window)
        .with("EXPECTED", expected)
        .with("CHECKS", checks);
    let members = [
        ("entries", entries.is_some()),
        ("pairs", pairs.is_some()),
        ("codewords", has_codewords),
        ("values", has_values),
        ("items", has_items),
        ("TABLE", parts.has(Part::Handle)),
        ("lookup", parts.has_any(&[Part::Lookup, Part::Values, Part::Items, Part::Padded])),
        ("lookup_value", parts.has(Part::Values)),
        ("lookup_signed", parts.has(Part::Values) && image.values.is_signed),
        ("lookup_item", parts.has(Part::Items) && has_items),
        ("codeword", parts.has(Part::Codewords)),
        ("decode_padded", parts.has(Part::Padded)),
        ("read_pairs", pairs.is_some()),
        ("encode", parts.has(Part::Encoder)),
    ];
    unit_struct(
        values,
        &members,
        test.fill_all([("test single", true), ("test pairs", pairs.is_some())]),
    )
}

/// An array of numbers that line up.
fn columns(numbers: &[u64]) -> String {
    let width = numbers.iter().max().map_or(0, |largest| largest.to_string().len());
    array(numbers.iter().map(|number| format!("{number:width$}")), 1)
}
