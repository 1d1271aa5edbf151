//! Both routes of the `build.rs` API.

use hufftab_gen::{Layout, Source, Spec, TableSpec};

fn main() -> Result<(), hufftab_gen::Error> {
    hufftab_gen::build("tables.toml")?;
    let text = TableSpec::huff("Text", Source::sample("data/sample.txt")).layout(Layout::Pivot);
    Spec::new().runtime("::entropy").table(text).build("built.rs")
}
