//! `cargo xtask check`: what a contributor runs after each edit. It needs nothing but Rust.

use crate::{Result, cargo, run};
use std::path::Path;

/// The packages that need no C compiler. Taken together they have one set of features, so that all steps share
/// what they build.
const PACKAGES: [&str; 7] = [
    "hufftab",
    "hufftab-core",
    "hufftab-gen",
    "hufftab-macros",
    "hufftab-cli",
    "hufftab-tests",
    "xtask",
];

/// These leave out only the comparisons with other people's libraries.
const FEATURES: [&str; 3] =
    ["--no-default-features", "--features", "hufftab/default,hufftab-gen/default"];

pub(crate) fn run_all(root: &Path) -> Result<()> {
    let packages: Vec<_> =
        PACKAGES.into_iter().flat_map(|name| ["--package", name]).chain(FEATURES).collect();
    let step = |name: &str, command: &str, arguments: &[&str]| {
        println!("== {name}");
        run(cargo(root)
            .env("HUFFTAB_QUICK", "1")
            .args([command, "--quiet"])
            .args(&packages)
            .args(arguments))
    };
    println!("== format");
    run(cargo(root).args(["fmt", "--all", "--check"]))?;
    println!("== generated code");
    crate::generate::check(root)?;
    step("lints", "clippy", &["--all-targets", "--", "-D", "warnings"])?;
    step(
        "tests",
        "test",
        &["--profile", "quick", "--lib", "--test", "portable", "--test", "allocation"],
    )
}
