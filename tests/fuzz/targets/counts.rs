//! Count files, in any encoding, and their splitter against the `csv` crate.

#![no_main]

use hufftab_gen::{Source, Spec, TableSpec};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for delimiter in *b",\t" {
        hufftab_peers::csv::compare(&String::from_utf8_lossy(data), delimiter);
    }
    let path = std::env::temp_dir().join(format!("hufftab-fuzz-{}.csv", std::process::id()));
    std::fs::write(&path, data).unwrap();
    match Spec::new()
        .table(TableSpec::fse("Counted", Source::CountsFile(path.clone())))
        .compile(&|_, _| {})
    {
        Ok(tables) => assert!(tables[0].counts.iter().flatten().any(|&count| count != 0)),
        Err(error) => assert_eq!(error.to_string().lines().count(), 1),
    }
    std::fs::remove_file(path).unwrap();
});
