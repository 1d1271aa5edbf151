//! What the tables of a standalone file share. Only what some table needs is written.

use super::order::{value_reader, with_order};
use super::template::Values;
use super::{Member, strings};
use crate::emit::Declaration;
use crate::format::Format;
use crate::image::{BitOrder, Decoder, Image, Part, Sign};
use std::collections::BTreeSet;

/// What the tables of one bit order do.
#[derive(Clone, Copy, Default)]
struct OrderNeeds {
    has_table: bool,
    finds: bool,
    reads_values: bool,
    reads_jpeg: bool,
    reads_sign_bits: bool,
    reads_strings: bool,
    writes: bool,
    has_handle: bool,
}

#[derive(Default)]
pub(super) struct Needs {
    is_public: bool,
    msb: OrderNeeds,
    lsb: OrderNeeds,
    has_values: bool,
    has_signed_values: bool,
    has_codewords: bool,
    has_cells: bool,
    decodes_text: bool,
    /// The sections of the string tables' decoder.
    string_sections: BTreeSet<&'static str>,
    pub(super) handles: Handles,
}

/// What the one type of handle holds. It has a method only if that is right for every table.
#[derive(Clone, Copy, Default)]
pub(super) struct Handles {
    entry_bytes: usize,
    pub(super) have_values: bool,
    /// If so, each has a pointer to the function that reads its values.
    pub(super) have_signs: bool,
    lack_codewords: bool,
    have_items: bool,
}

impl Handles {
    pub(super) fn have_codewords(self) -> bool {
        !self.lack_codewords
    }
}

impl Needs {
    pub(super) fn of(tables: &[(Declaration, Member)]) -> Self {
        let mut needs = Self::default();
        for (declaration, member) in tables {
            needs.is_public |= declaration.visibility.to_string() == "pub";
            match member {
                Member::Code(image) => needs.add_code(image),
                Member::Strings(image, _) => {
                    needs.decodes_text |= image.calls.decode;
                    needs.string_sections.extend(strings::sections(image));
                }
            }
        }
        needs
    }

    fn add_code(&mut self, image: &Image) {
        let parts = &image.parts;
        self.has_values |= !image.values.list.is_empty();
        self.has_signed_values |= image.values.is_signed;
        let Decoder::Tagged(tagged) = &image.decoder else {
            self.has_cells |= parts.has(Part::Cells);
            return;
        };
        self.has_codewords |= parts.has(Part::Codewords);
        let order =
            if tagged.summary.order == BitOrder::Msb { &mut self.msb } else { &mut self.lsb };
        order.has_table = true;
        order.finds |= tagged.entries.is_some();
        order.reads_values |= parts.has(Part::Values);
        let sign = parts.has_any(&[Part::Values, Part::Handle]).then_some(image.values.sign);
        order.reads_jpeg |= sign == Some(Sign::Jpeg);
        order.reads_sign_bits |= sign == Some(Sign::After);
        order.reads_strings |= parts.has(Part::Padded);
        order.writes |= parts.has(Part::Encoder);
        if let Some(entries) = tagged.entries.as_ref().filter(|_| parts.has(Part::Handle)) {
            order.has_handle = true;
            let handles = &mut self.handles;
            handles.entry_bytes = entries.entry_bytes;
            handles.have_values |= parts.has(Part::Values) || image.values.is_signed;
            handles.have_signs |= image.values.is_signed;
            handles.lack_codewords |= !parts.has(Part::Codewords);
            handles.have_items |= parts.has(Part::Items) && !image.items.is_empty();
        }
    }

    fn orders(&self) -> [(BitOrder, OrderNeeds); 2] {
        [(BitOrder::Msb, self.msb), (BitOrder::Lsb, self.lsb)]
    }

    /// Adds what it offers to `offers`.
    pub(super) fn write(&self, offers: &mut String) -> String {
        let any = |needs: fn(OrderNeeds) -> bool| needs(self.msb) || needs(self.lsb);
        let has_handles = any(|order| order.has_handle);
        let handles = self.handles;
        let values = Values::default()
            .with("PUB", if self.is_public { "pub " } else { "pub(crate) " })
            .with("ENTRY", format_args!("u{}", 8 * handles.entry_bytes))
            .with("VALUESFIELD", if handles.have_values { "values: &'static [Value]," } else { "" })
            .with(
                "READFIELD",
                if handles.have_signs { "read: fn(Value, u64, u32) -> (u32, u32)," } else { "" },
            )
            .with(
                "CODEWORDSFIELD",
                if handles.have_codewords() { "codewords: &'static [(u32, u8)]," } else { "" },
            );
        let types = [
            ("DecodeError", self.decodes_text || any(|order| order.reads_strings)),
            ("EncodeError", any(|order| order.writes)),
            ("Value", self.has_values),
            ("Value signed", self.has_signed_values),
            ("Codeword", self.has_codewords),
            ("Cell", self.has_cells),
            ("TableRef", has_handles),
            ("WithItems", handles.have_items),
        ];
        *offers += &values.offers(&types);
        let types = values.fill_all(types);
        let orders = self
            .orders()
            .map(|(order, needs)| self.write_order(order, needs, values.clone(), offers));
        let mut parts = [&[types][..], &orders, &[strings::shared(&self.string_sections)]].concat();
        parts.retain(|part| !part.is_empty());
        parts.join("\n")
    }

    fn write_order(
        &self,
        order: BitOrder,
        needs: OrderNeeds,
        values: Values,
        offers: &mut String,
    ) -> String {
        let values = Format::TAGGED
            .constants
            .iter()
            .fold(with_order(values, order), |values, &(name, value)| values.with(name, value));
        let handles = self.handles;
        let read = if handles.have_signs {
            "(self.read)".into()
        } else {
            format!("{}::extra", values.get("ORDER"))
        };
        let values = values.with("READ", read);
        let methods = [
            ("handle lookup", needs.has_handle),
            ("handle lookup_value", needs.has_handle && handles.have_values),
            ("handle lookup_signed", needs.has_handle && handles.have_signs),
            ("handle codeword", needs.has_handle && handles.have_codewords()),
        ];
        let [window, writer] =
            ["window", "writer"].map(|section| format!("{} {section}", values.get("ORDER")));
        let functions = values.fill_all([
            (window.as_str(), needs.finds),
            ("find", needs.finds),
            ("extra", needs.reads_values || (needs.has_handle && handles.have_values)),
            (value_reader(Sign::Jpeg), needs.reads_jpeg),
            (value_reader(Sign::After), needs.reads_sign_bits),
            ("reader", needs.reads_strings),
            (&writer, needs.writes),
            ("write", needs.writes),
        ]);
        let items = [
            ("handle", needs.has_handle),
            ("handle lookup_item", needs.has_handle && handles.have_items),
            ("order", !functions.is_empty()),
        ];
        *offers += &values.offers(&[&methods[..], &items].concat());
        let methods = values.fill_all(methods);
        values.with("MEMBERS", methods).with("FUNCTIONS", &functions).fill_all(items)
    }

    pub(super) fn test_helpers(&self) -> String {
        let used = self.orders().into_iter().filter(|(_, needs)| needs.has_table);
        used.map(|(order, _)| with_order(Values::default(), order).fill("test windows") + "\n")
            .collect()
    }
}
