//! The reader of text: what it takes as UTF-8 is unchanged, and UTF-16 is either refused or read as it was written.

#![no_main]

use hufftab_gen::__private::read_lines;

fn read(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut text = Vec::new();
    let read = read_lines(bytes, |line| {
        text.extend([line.bytes, line.end.as_bytes()].concat());
        Ok(())
    });
    read.ok().map(|()| text)
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    _ = read(data);
    let text = format!("[{}]", String::from_utf8_lossy(data));
    let marked = format!("\u{feff}{text}");
    let wide = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    for bytes in [marked.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        assert!(read(&bytes).is_none_or(|found| found == text.as_bytes()));
    }
});
