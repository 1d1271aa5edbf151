//! Makes each page a module's documentation, so that its Rust runs as doctests.

use std::error::Error;
use std::fmt::Write;
use std::path::absolute;

fn main() -> Result<(), Box<dyn Error>> {
    let mut pending =
        vec![absolute("../../README.md")?, absolute("../../codec/guide")?, absolute("../../docs")?];
    let mut source = String::new();
    while let Some(path) = pending.pop() {
        println!("cargo::rerun-if-changed={}", path.display());
        if path.is_dir() {
            for entry in path.read_dir()? {
                pending.push(entry?.path());
            }
        } else if path.extension().is_some_and(|extension| extension == "md") {
            let number = source.lines().count();
            writeln!(source, "#[doc = include_str!({path:?})] mod page{number} {{}}")?;
        }
    }
    Ok(std::fs::write(std::env::var("OUT_DIR")? + "/pages.rs", source)?)
}
