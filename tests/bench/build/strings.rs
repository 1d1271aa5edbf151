//! Compiles a string table for each file of messages.

use crate::{sorted, Result};
use hufftab_gen::{Spec, StringsSpec};
use std::fmt::Write;
use std::fs;
use std::path::Path;

pub fn build(folder: &Path, out: &Path) -> Result<()> {
    let mut spec = Spec::new();
    let mut list = String::from("static TABLES: &[Table] = &[\n");
    for (number, path) in sorted(folder).unwrap_or_default().iter().enumerate() {
        let name = path.file_stem().unwrap_or_default();
        let table = format!("Messages{number}");
        writeln!(
            list,
            "Table {{ name: {name:?}, lines: include_str!({path:?}), bytes: {table}::TABLE_BYTES, \
             decode: |index, out| _ = {table}::get(index).unwrap().decode(out).unwrap() }},"
        )?;
        spec = spec.strings(StringsSpec::lines(table, path));
    }
    Ok(fs::write(out.join("strings.rs"), spec.to_source()? + &list + "];")?)
}
