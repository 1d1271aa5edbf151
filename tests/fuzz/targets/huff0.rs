//! Huff0 headers and streams: libzstd must read the same from whatever we accept.

#![no_main]

use hufftab::dynamic::{HuffLayout, HuffTable};
use hufftab_peers::libzstd::{HuffDecoder, Streams};
use hufftab_tests::decode;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [kind, len, data @ ..] = data else { return };
    let (layout, streams) =
        [(HuffLayout::Huff0x1, Streams::One), (HuffLayout::Huff0x4, Streams::Four)]
            [usize::from(kind % 2)];
    let mut table = HuffTable::new(layout);
    let [mut peer, _] = HuffDecoder::both();
    let Ok(header) = table.rebuild_from_header(data) else { return };
    assert_eq!(peer.read_header(data), Some(header));
    if let Ok(symbols) =
        decode(&table, &data[header..], 1 + usize::from(*len) * usize::from(1 + kind / 64))
    {
        let mut expected = vec![0; symbols.len()];
        assert!(peer.decode(streams, &data[header..], &mut expected).is_some());
        assert_eq!(symbols, expected);
    }
});
