//! Trains a table of phrases for each set of strings and each budget.

use crate::{sorted, Result};
use hufftab_gen::{train_phrases, Source, Spec, TableSpec};
use std::fmt::Write;
use std::fs;
use std::path::Path;

/// In KiB.
const BUDGETS: [usize; 4] = [2, 8, 32, 128];

pub fn build(folder: &Path, out: &Path) -> Result<()> {
    let mut spec = Spec::new();
    let mut list = String::from("static SETS: &[Set] = &[\n");
    let mut paths = sorted(folder).unwrap_or_default();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "train"));
    for (number, train) in paths.iter().enumerate() {
        let name = train.file_stem().unwrap_or_default();
        let test = train.with_extension("test");
        let text = fs::read(train)?;
        let mut tables = String::new();
        for kib in BUDGETS {
            let phrases = train_phrases(text.split(|&byte| byte == b'\n'), kib << 10)?.phrases;
            let table = TableSpec::huff(format!("Set{number}In{kib}"), Source::Phrases(phrases));
            write!(tables, "({kib}, &{}),", table.name())?;
            spec = spec.table(table);
        }
        writeln!(
            list,
            "Set {{ name: {name:?}, train: include_bytes!({train:?}), test: include_bytes!({test:?}), tables: [{tables}] }},"
        )?;
    }
    Ok(fs::write(out.join("phrases.rs"), spec.to_source()? + &list + "];")?)
}
