//! Tells `compat` which library functions this compiler has.

use std::{env, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let release = release().unwrap_or(0);
    for needed in [88, 95] {
        println!("cargo::rustc-check-cfg=cfg(rust_1_{needed})");
        if release >= needed {
            println!("cargo::rustc-cfg=rust_1_{needed}");
        }
    }
}

/// The last release all of whose features the compiler has.
fn release() -> Option<u32> {
    let output = Command::new(env::var_os("RUSTC")?).arg("--version").output().ok()?;
    let version = String::from_utf8(output.stdout).ok()?;
    let minor: u32 = version.split('.').nth(1)?.parse().ok()?;
    minor.checked_sub((version.contains("-nightly") || version.contains("-dev")).into())
}
