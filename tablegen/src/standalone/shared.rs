//! What the tables of a standalone file share. Only what some table needs is written.

use super::single::{entry_bytes, finds_codes};
use super::strings;
use super::template::Values;
use crate::code::Code;
use crate::spec::{Part, Word};
use crate::strings::StringTable;
use crate::table::Table;
use hufftab_core::BitOrder;
use std::collections::BTreeSet;

/// What the tables of one bit order do.
#[derive(Clone, Copy, Default)]
struct OrderNeeds {
    has_table: bool,
    finds: bool,
    reads_values: bool,
    reads_strings: bool,
    writes: bool,
    has_handle: bool,
}

#[derive(Default)]
pub(super) struct Needs {
    pub(super) is_public: bool,
    msb: OrderNeeds,
    lsb: OrderNeeds,
    has_values: bool,
    has_codewords: bool,
    has_cells: bool,
    decodes_text: bool,
    /// The modules of `hufftab_core::strings`.
    string_modules: BTreeSet<&'static str>,
    pub(super) handles: Handles,
}

/// What the one type of handle holds. It has a method only if that is right for every table.
#[derive(Clone, Copy, Default)]
pub(super) struct Handles {
    pub(super) entry_bytes: usize,
    pub(super) have_values: bool,
    lack_codewords: bool,
    have_items: bool,
}

impl Handles {
    pub(super) fn have_codewords(self) -> bool {
        !self.lack_codewords
    }
}

impl Needs {
    pub(super) fn add_code(&mut self, table: &Table) {
        let parts = &table.parts;
        self.has_values |= !table.values.is_empty();
        let Code::Prefix(code) = &table.code else {
            self.has_cells |= parts.has(Part::Cells);
            return;
        };
        self.has_codewords |= parts.has(Part::Codewords);
        let order = if code.order == BitOrder::Msb { &mut self.msb } else { &mut self.lsb };
        order.has_table = true;
        order.finds |= finds_codes(parts);
        order.reads_values |= parts.has(Part::Values);
        order.reads_strings |= parts.has(Part::Padded);
        order.writes |= parts.has(Part::Encoder);
        if parts.has(Part::Handle) {
            order.has_handle = true;
            let handles = &mut self.handles;
            handles.entry_bytes = handles.entry_bytes.max(entry_bytes(table));
            handles.have_values |= parts.has(Part::Values);
            handles.lack_codewords |= !parts.has(Part::Codewords);
            handles.have_items |= parts.has(Part::Items) && !table.items.is_empty();
        }
    }

    pub(super) fn add_strings(&mut self, table: &StringTable) {
        self.decodes_text |= table.spec.has_call("decode");
        self.string_modules.extend(strings::modules(table));
    }

    fn orders(&self) -> [(BitOrder, OrderNeeds); 2] {
        [(BitOrder::Msb, self.msb), (BitOrder::Lsb, self.lsb)]
    }

    pub(super) fn write(&self) -> String {
        let any = |needs: fn(OrderNeeds) -> bool| needs(self.msb) || needs(self.lsb);
        let has_handles = any(|order| order.has_handle);
        let handles = self.handles;
        let values = Values::default()
            .with("PUB", if self.is_public { "pub " } else { "pub(crate) " })
            .with("ENTRY", format_args!("u{}", 8 * handles.entry_bytes))
            .with("VALUESFIELD", if handles.have_values { "values: &'static [Value]," } else { "" })
            .with(
                "CODEWORDSFIELD",
                if handles.have_codewords() { "codewords: &'static [(u32, u8)]," } else { "" },
            );
        let types = values.fill_all([
            ("DecodeError", self.decodes_text || any(|order| order.reads_strings)),
            ("EncodeError", any(|order| order.writes)),
            ("Value", self.has_values),
            ("Codeword", self.has_codewords),
            ("Cell", self.has_cells),
            ("TableRef", has_handles),
            ("WithItems", handles.have_items),
        ]);
        let orders =
            self.orders().map(|(order, needs)| self.write_order(order, needs, values.clone()));
        let mut parts = [&[types][..], &orders, &[strings::shared(&self.string_modules)]].concat();
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }

    fn write_order(&self, order: BitOrder, needs: OrderNeeds, values: Values) -> String {
        let word = order.word();
        let values = with_order(values, order);
        let handles = self.handles;
        let methods = values.fill_all([
            ("handle lookup", true),
            ("handle lookup_value", handles.have_values),
            ("handle codeword", handles.have_codewords()),
        ]);
        let [window, writer] = ["window", "writer"].map(|section| format!("{word} {section}"));
        let functions = values.fill_all([
            (window.as_str(), needs.finds),
            ("find", needs.finds),
            ("extra", needs.reads_values || (needs.has_handle && handles.have_values)),
            ("reader", needs.reads_strings),
            (&writer, needs.writes),
            ("write", needs.writes),
        ]);
        values.with("MEMBERS", methods).with("FUNCTIONS", &functions).fill_all([
            ("handle", needs.has_handle),
            ("handle lookup_item", needs.has_handle && handles.have_items),
            ("order", !functions.is_empty()),
        ])
    }

    pub(super) fn test_helpers(&self) -> String {
        let used = self.orders().into_iter().filter(|(_, needs)| needs.has_table);
        used.map(|(order, _)| with_order(Values::default(), order).fill("test windows") + "\n")
            .collect()
    }
}

/// Adds the words that differ between the two bit orders.
pub(super) fn with_order(values: Values, order: BitOrder) -> Values {
    let words: &[_] = match order {
        BitOrder::Msb => &[
            ("END", "highest"),
            ("ENDIAN", "be"),
            ("REVERSED", ""),
            ("FIRSTONTOP", "bits"),
            ("LATER", ">>"),
            ("PREPENDED", "(word >> 8) | (u64::from(byte) << 56)"),
        ],
        BitOrder::Lsb => &[
            ("END", "lowest"),
            ("ENDIAN", "le"),
            ("REVERSED", ".reverse_bits()"),
            ("FIRSTONTOP", "((u64::from(bits.reverse_bits()) << len) >> 32) as u32"),
            ("LATER", "<<"),
            ("PREPENDED", "(word << 8) | u64::from(byte)"),
        ],
    };
    let values = values.with("ORDER", order.word()).with("MARKER", format_args!("{order:?}"));
    words.iter().fold(values, |values, &(name, word)| values.with(name, word))
}
