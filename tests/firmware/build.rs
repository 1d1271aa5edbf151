//! Picks the messages, which `HUFFTAB_MESSAGES` may name, and lays them out as a program without hufftab would.

use std::error::Error;
use std::{env, fs, path};

fn main() -> Result<(), Box<dyn Error>> {
    let messages = path::absolute(env::var("HUFFTAB_MESSAGES").unwrap_or("messages.txt".into()))?;
    println!("cargo::rerun-if-env-changed=HUFFTAB_MESSAGES");
    println!("cargo::rerun-if-changed={}", messages.display());
    println!("cargo::rustc-env=MESSAGES={}", messages.display());
    if env::var("CARGO_CFG_TARGET_OS")? == "none" {
        println!("cargo::rerun-if-changed=board.x");
        println!("cargo::rustc-link-arg-bins=-T{}", path::absolute("board.x")?.display());
    }

    let mut blob = String::new();
    let mut offsets = vec![0];
    for line in fs::read_to_string(messages)?.lines() {
        blob += line;
        offsets.push(u16::try_from(blob.len())?);
    }
    let source = format!("static BLOB: &str = {blob:?}; static OFFSETS: &[u16] = &{offsets:?};");
    Ok(fs::write(env::var("OUT_DIR")? + "/plain.rs", source)?)
}
