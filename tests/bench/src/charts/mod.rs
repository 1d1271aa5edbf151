//! The charts in the manual.

mod by_file;
mod by_length;

use crate::report::Row;
use std::path::Path;
use std::{fs, io};

/// Writes each chart whose rows were all measured.
pub fn write(folder: &Path, rows: &[Row]) -> io::Result<()> {
    let charts = [("speed.svg", by_file::draw(rows)), ("lengths.svg", by_length::draw(rows))];
    charts
        .into_iter()
        .try_for_each(|(name, svg)| svg.map_or(Ok(()), |svg| fs::write(folder.join(name), svg)))
}
