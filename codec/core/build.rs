//! Tells `compat` which library functions this compiler has, and fills in the template of `strings`.

use std::{env, fs, path::PathBuf, process::Command};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let out_dir = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    let decoder = include_str!("src/strings.rs.in").replace("$PUB", "pub ");
    fs::write(out_dir.join("strings.rs"), decoder).expect("a build script may write there");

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
