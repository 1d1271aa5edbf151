//! Each HPACK look-up kind, whole and in pieces, against nghttp2.

#![no_main]

use hufftab::prelude::*;
use hufftab::presets::{Hpack, HpackCompare, HpackStateMachine};

fn check(
    table: &impl DecodePadded<Symbol = u8>,
    src: &[u8],
    piece: usize,
    expected: Option<&[u8]>,
) {
    let mut out = vec![0; table.max_decoded_len(src.len())];
    let whole = table.decode_padded(src, &mut out);
    assert_eq!(whole.ok().map(|len| &out[..len]), expected);

    let mut decoder = table.resumable_padded();
    let fed = src
        .chunks(piece)
        .try_fold(0, |len, piece| Ok(len + decoder.feed(piece, &mut out[len..])?.written));
    assert_eq!(fed.and_then(|len| decoder.finish().map(|()| len)), whole);
    assert_eq!(whole.ok().map(|len| &out[..len]), expected);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [piece, src @ ..] = data else { return };
    let mut out = vec![0; 2 * src.len()];
    let piece = 1 + usize::from(*piece);
    let expected = hufftab_peers::nghttp2::decode(src, &mut out).map(|len| &out[..len]);
    check(&Hpack, src, piece, expected);
    check(&HpackCompare, src, piece, expected);
    check(&HpackStateMachine, src, piece, expected);
    if let Some(text) = expected {
        assert_eq!(Hpack.encode_to_vec(text).unwrap(), src);
    }
});
