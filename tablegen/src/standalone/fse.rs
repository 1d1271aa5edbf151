//! An FSE table in a standalone file.

use super::template::{Values, array};
use super::{Written, unit_struct};
use crate::image::{Cell, Fse, Image, Part};

pub(super) fn write(image: &Image, fse: &Fse, values: Values) -> Written {
    let cell = |Cell { symbol, bits, base }: &Cell| format!("({symbol}, {bits}, {base})");
    let values = values
        .with("ACCURACYLOG", fse.accuracy_log)
        .with("CELLS", array(fse.cells.entries.iter().map(cell), 1))
        .with("WEIGHTS", array(&fse.weights, 2));
    let has_cells = image.parts.has(Part::Cells);
    let members = [
        ("cells", has_cells),
        ("values", !image.values.list.is_empty()),
        ("items", !image.items.is_empty()),
        ("accuracy_log", true),
        ("cell", has_cells),
        ("weights", image.parts.has(Part::Weights)),
    ];
    let test = values.fill(if has_cells { "test cells" } else { "test weights" });
    unit_struct(values, &members, test)
}
