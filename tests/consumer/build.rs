//! Both routes of the `build.rs` API.

use hufftab_gen::{Layout, Source, Spec, StringsSpec, TableSpec};

fn main() -> Result<(), hufftab_gen::Error> {
    hufftab_gen::build("tables.toml")?;
    let made = std::path::Path::new(&std::env::var("OUT_DIR").unwrap()).join("sample.txt");
    std::fs::copy("data/sample.txt", made).unwrap();
    let text = TableSpec::huff("Text", Source::sample("data/sample.txt")).layout(Layout::Pivot);
    // Nothing uses this one, which is no reason for a warning.
    let idle = TableSpec::huff("Idle", Source::Lengths(vec![1, 1])).base([3, 4]).visibility("");
    let unsaid = StringsSpec::named("Unsaid", [("NEVER", "never, ".repeat(30))]).visibility("");
    Spec::new().runtime("::entropy").table(text).table(idle).strings(unsaid).build("built.rs")
}
