//! An FSE table in a standalone file.

use super::template::{Values, array};
use super::{Written, unit_struct};
use crate::code::FseCode;
use crate::emit::FseArrays;
use crate::spec::Part;
use crate::table::Table;

pub(super) fn write(table: &Table, code: &FseCode, values: Values) -> Written {
    let FseArrays { symbols, bits, bases, .. } =
        FseArrays::new(&code.weights, code.accuracy_log, code.weights.len());
    let cells = (0..symbols.len())
        .map(|state| format!("({}, {}, {})", symbols[state], bits[state], bases[state]));
    let values = values
        .with("ACCURACYLOG", code.accuracy_log)
        .with("CELLS", array(cells, 1))
        .with("WEIGHTS", array(&code.weights, 2));
    let has_cells = table.parts.has(Part::Cells);
    let members = [
        ("cells", has_cells),
        ("values", !table.values.is_empty()),
        ("items", !table.items.is_empty()),
        ("accuracy_log", true),
        ("cell", has_cells),
        ("weights", table.parts.has(Part::Weights)),
    ];
    Written {
        test: values.fill(if has_cells { "test cells" } else { "test weights" }),
        source: unit_struct(values, members),
    }
}
