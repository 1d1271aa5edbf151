//! HPACK strings, one call for each.

use crate::hpack::huffman as h2;
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use bytes::BytesMut;
use httlib_huffman::DecoderSpeed;
use hufftab::prelude::*;
use hufftab::presets::{Hpack, HpackCompare, HpackStateMachine};
use hufftab_peers::nghttp2;
use std::hint::black_box;
use std::path::Path;

const INPUT: &str = "header-values.txt";

/// Longer than any string, encoded or not.
const ROOM: usize = 1 << 16;

/// A string, and its encoding by h2.
type Pair = (Vec<u8>, Vec<u8>);

/// Each side writes to its own kind of buffer, and has its bytes compared on its first run only.
fn each<'a>(pairs: &'a [Pair], mut convert: impl FnMut(&Pair, bool) + 'a) -> Runner<'a> {
    let mut is_first = true;
    Runner::new(&[], move |_| {
        pairs.iter().for_each(|pair| convert(pair, is_first));
        is_first = false;
    })
}

#[inline(always)]
fn check(is_first: bool, found: &[u8], expected: &[u8]) {
    assert!(black_box(found).len() == expected.len() && (!is_first || found == expected));
}

/// The buffer is cut to the least size that is sure to be enough, unless it `is_roomy`.
fn ours(
    pairs: &[Pair],
    is_roomy: bool,
    table: impl DecodePadded<Symbol = u8> + 'static,
) -> Runner<'_> {
    let mut out = vec![0; ROOM];
    each(pairs, move |(text, packed), is_first| {
        let room = if is_roomy { ROOM } else { table.max_decoded_len(packed.len()) };
        let len = table.decode_padded(packed, &mut out[..room]).unwrap();
        check(is_first, &out[..len], text);
    })
}

fn by_nghttp2(pairs: &[Pair]) -> Runner<'_> {
    let mut out = vec![0; ROOM];
    each(pairs, move |(text, packed), is_first| {
        let len = nghttp2::decode(packed, &mut out).unwrap();
        check(is_first, &out[..len], text);
    })
}

pub fn run(report: &mut Report, corpus: &Path) {
    let Ok(lines) = std::fs::read(corpus.join("http").join(INPUT)) else { return };
    let pair = |text: &[u8]| {
        let mut packed = BytesMut::new();
        h2::encode(text, &mut packed);
        (text.to_vec(), packed.to_vec())
    };
    let pairs: &[Pair] = &lines.split(|&byte| byte == b'\n').map(pair).collect::<Vec<_>>();
    let bytes = Some(pairs.iter().map(|(text, _)| text.len()).sum());
    let mut compare = |work: &str, measure: &dyn Fn() -> Outcome| {
        report.compare(work, [(INPUT, ())], |()| measure())
    };

    for (buffer, is_roomy) in [("", false), (", roomy buffer", true)] {
        compare(&format!("HPACK decode{buffer} / h2"), &|| {
            let mut buffer = BytesMut::with_capacity(ROOM);
            let peer = each(pairs, move |(text, packed), is_first| {
                check(is_first, &h2::decode(packed, &mut buffer).unwrap(), text)
            });
            Outcome::of(bytes, ours(pairs, is_roomy, Hpack), [peer])
        });
        compare(&format!("HPACK decode{buffer} / nghttp2"), &|| {
            Outcome::of(bytes, ours(pairs, is_roomy, Hpack), [by_nghttp2(pairs)])
        });
    }
    compare("HPACK state_machine decode / nghttp2", &|| {
        Outcome::of(bytes, ours(pairs, false, HpackStateMachine), [by_nghttp2(pairs)])
    });
    compare("HPACK compare decode / httlib-huffman", &|| {
        let peers = DecoderSpeed::known().into_iter().map(|speed| {
            let mut out = Vec::with_capacity(ROOM);
            each(pairs, move |(text, packed), is_first| {
                out.clear();
                httlib_huffman::decode(packed, &mut out, speed).unwrap();
                check(is_first, &out, text);
            })
        });
        Outcome::of(bytes, ours(pairs, false, HpackCompare), peers)
    });
    compare("HPACK encode / h2", &|| {
        let (mut out, mut buffer) = (vec![0; ROOM], BytesMut::with_capacity(ROOM));
        let ours = each(pairs, move |(text, packed), is_first| {
            let len = Hpack.encode(text, &mut out[..Hpack.max_encoded_len(text.len())]).unwrap();
            check(is_first, &out[..len], packed);
        });
        let peer = each(pairs, move |(text, packed), is_first| {
            buffer.clear();
            h2::encode(text, &mut buffer);
            check(is_first, &buffer, packed);
        });
        Outcome::of(bytes, ours, [peer])
    });
}
