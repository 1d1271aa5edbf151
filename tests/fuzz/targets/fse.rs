//! FSE descriptions and streams: libzstd must read the same from whatever we accept.

#![no_main]

use hufftab::dynamic::{FseStates, FseTable};
use hufftab_peers::libzstd::Fse;
use hufftab_tests::decode;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [len, data @ ..] = data else { return };
    let mut table = <FseTable>::new(FseStates::Two);
    let mut peer = Fse::default();
    let Ok(header) = table.rebuild_from_header(data) else { return };
    assert_eq!((peer.read_header(data), &peer.weights()[..]), (Some(header), table.weights()));
    // libzstd is not told the length: it goes on for as long as states need no bits.
    let mut expected = vec![0; 1 << 14];
    if let (Ok(symbols), Some(found)) = (
        decode(&table, &data[header..], 2 + usize::from(*len)),
        peer.decode_with_header(data, &mut expected),
    ) {
        assert!(expected[..found].starts_with(&symbols));
    }
});
