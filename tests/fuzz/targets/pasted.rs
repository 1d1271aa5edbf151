//! Arrays pasted from other programs, all the way to a standalone file.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if text.contains("'''") {
        return;
    }
    // The line end keeps the text from being taken for the name of a file.
    let table = format!("[huff.Pasted]\nincomplete = 'allow'\nlengths = ''' {text}\n'''");
    let toml = format!("standalone = true\n{table}");
    let spec = hufftab_gen::Spec::from_toml(toml, "tables.toml".as_ref());
    match spec.and_then(|spec| spec.to_source()) {
        Ok(source) => assert!(source.contains("struct Pasted;") && !source.contains("hufftab::")),
        Err(error) => assert!(error.to_string().starts_with("tables.toml:")),
    }
});
