//! Tables from DHT segments, through the `jpeg` example and their handles.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // A frame and a scan's header stand around the input, or few inputs would reach the tables.
    let Some((&split, rest)) = data.split_first() else { return };
    let (tables, scan) = rest.split_at(rest.len().min(split.into()));
    let frame = [0xff, 0xd8, 0xff, 0xc0, 0, 14, 8, 0, 17, 0, 17, 2, 1, 0x21, 0, 2, 0x11, 0];
    let dht = [0xff, 0xc4, 0, tables.len().min(253) as u8 + 2];
    let header = [0xff, 0xda, 0, 10, 2, 1, 0x00, 2, 0x11, 0, 63, 0];
    let file = [&frame[..], &dht, tables, &header, scan, &[0xff, 0xd9]].concat();
    for file in [data, &file] {
        if let Ok(blocks) = hufftab_peers::examples::jpeg(file) {
            assert!(blocks.len() <= 4 * file.len(), "a block takes two bits or more");
        }
    }
});
