//! TOML specs, all the way to formatted Rust.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    // These could name real files.
    if text.contains("sample") || text.contains(['/', '\\']) {
        return;
    }
    let spec = hufftab_gen::Spec::from_toml(text.into(), "no-such-folder/tables.toml".as_ref());
    match spec.and_then(|spec| spec.to_source()) {
        Ok(source) => assert!(source.contains("struct ")),
        Err(error) => {
            assert!(error.to_string().lines().all(|line| line.starts_with("no-such-folder/")))
        }
    }
});
