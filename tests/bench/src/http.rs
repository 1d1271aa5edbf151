//! HPACK strings, one call for each. In every row, both sides handle the buffer as the peer does.

use crate::hpack::huffman as h2;
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use bytes::BytesMut;
use httlib_huffman::DecoderSpeed;
use hufftab::prelude::*;
use hufftab::presets::{Hpack, HpackCompare, HpackStateMachine};
use hufftab_peers::nghttp2;
use std::hint::black_box;
use std::ops::RangeInclusive;
use std::path::Path;

/// Longer than any string, encoded or not.
const ROOM: usize = 1 << 16;

const CLASSES: [(&str, RangeInclusive<usize>); 4] = [
    ("", 0..=ROOM),
    (", up to 16 B", 0..=16),
    (", 17 to 64 B", 17..=64),
    (", over 64 B", 65..=ROOM),
];

/// A string, and its encoding by h2.
type Pair = (Vec<u8>, Vec<u8>);

/// The bytes are compared on the first run only.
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

fn race<'a>(
    pairs: &[Pair],
    ours: Runner<'a>,
    peers: impl IntoIterator<Item = Runner<'a>>,
) -> Outcome {
    Outcome::of(Some(pairs.iter().map(|(text, _)| text.len()).sum()), ours, peers)
}

/// h2 grows a `BytesMut` to the worst case, decodes, truncates it and splits the string off.
fn decode_against_h2(pairs: &[Pair]) -> Outcome {
    fn ours(src: &[u8], buffer: &mut BytesMut) -> Option<BytesMut> {
        let start = buffer.len();
        buffer.resize(start + src.len() * 8 / 5 + 1, 0);
        let len = Hpack.decode_padded(src, &mut buffer[start..]).ok()?;
        buffer.truncate(start + len);
        Some(buffer.split())
    }
    fn runner<'a>(
        pairs: &'a [Pair],
        decode: impl Fn(&[u8], &mut BytesMut) -> Option<BytesMut> + 'a,
    ) -> Runner<'a> {
        let mut buffer = BytesMut::with_capacity(ROOM);
        each(pairs, move |(text, packed), is_first| {
            check(is_first, &decode(packed, &mut buffer).unwrap(), text)
        })
    }
    race(pairs, runner(pairs, ours), [runner(pairs, |src, buffer| h2::decode(src, buffer).ok())])
}

/// h2 appends to a `BytesMut`. To do that in safe code, we grow it first and truncate it after.
fn encode_against_h2(pairs: &[Pair]) -> Outcome {
    fn ours(src: &[u8], buffer: &mut BytesMut) {
        let start = buffer.len();
        buffer.resize(start + Hpack.max_encoded_len(src.len()), 0);
        let len = Hpack.encode(src, &mut buffer[start..]).unwrap();
        buffer.truncate(start + len);
    }
    fn runner<'a>(pairs: &'a [Pair], encode: impl Fn(&[u8], &mut BytesMut) + 'a) -> Runner<'a> {
        let mut buffer = BytesMut::with_capacity(ROOM);
        each(pairs, move |(text, packed), is_first| {
            buffer.clear();
            encode(text, &mut buffer);
            check(is_first, &buffer, packed);
        })
    }
    race(pairs, runner(pairs, ours), [runner(pairs, h2::encode)])
}

/// nghttp2 writes to a plain buffer of the least size that is sure to be enough.
fn decode_against_nghttp2(pairs: &[Pair], table: impl DecodePadded<Symbol = u8>) -> Outcome {
    fn runner<'a>(
        pairs: &'a [Pair],
        decode: impl Fn(&[u8], &mut [u8]) -> Option<usize> + 'a,
    ) -> Runner<'a> {
        let mut out = vec![0; ROOM];
        each(pairs, move |(text, packed), is_first| {
            let len = decode(packed, &mut out[..packed.len() * 8 / 5]).unwrap();
            check(is_first, &out[..len], text);
        })
    }
    let ours = runner(pairs, |src, dst| table.decode_padded(src, dst).ok());
    race(pairs, ours, [runner(pairs, nghttp2::decode)])
}

/// httlib-huffman appends to a `Vec`.
fn decode_against_httlib(pairs: &[Pair]) -> Outcome {
    fn runner<'a>(pairs: &'a [Pair], decode: impl Fn(&[u8], &mut Vec<u8>) + 'a) -> Runner<'a> {
        let mut out = Vec::with_capacity(ROOM);
        each(pairs, move |(text, packed), is_first| {
            out.clear();
            decode(packed, &mut out);
            check(is_first, &out, text);
        })
    }
    let ours = runner(pairs, |src, out| {
        out.resize(HpackCompare.max_decoded_len(src.len()), 0);
        let len = HpackCompare.decode_padded(src, out).unwrap();
        out.truncate(len);
    });
    let peers = DecoderSpeed::known().into_iter().map(|speed| {
        runner(pairs, move |src, out| httlib_huffman::decode(src, out, speed).unwrap())
    });
    race(pairs, ours, peers)
}

pub fn run(report: &mut Report, corpus: &Path) {
    const INPUT: &str = "header-values.txt";

    let Ok(lines) = std::fs::read(corpus.join("http").join(INPUT)) else { return };
    let mut compare =
        |work: &str, lens: &RangeInclusive<usize>, measure: fn(&[Pair]) -> Outcome| {
            report.compare(work, [(INPUT, ())], |()| measure(&pairs(&lines, lens)))
        };
    for (class, lens) in &CLASSES {
        compare(&format!("HPACK decode{class} / h2"), lens, decode_against_h2);
        compare(&format!("HPACK encode{class} / h2"), lens, encode_against_h2);
    }
    let all = &CLASSES[0].1;
    compare("HPACK decode / nghttp2", all, |pairs| decode_against_nghttp2(pairs, Hpack));
    compare("HPACK state_machine decode / nghttp2", all, |pairs| {
        decode_against_nghttp2(pairs, HpackStateMachine)
    });
    compare("HPACK compare decode / httlib-huffman", all, decode_against_httlib);
}

fn pairs(lines: &[u8], lens: &RangeInclusive<usize>) -> Vec<Pair> {
    let pair = |text: &[u8]| {
        let mut packed = BytesMut::new();
        h2::encode(text, &mut packed);
        (text.to_vec(), packed.to_vec())
    };
    lines.split(|&byte| byte == b'\n').filter(|line| lens.contains(&line.len())).map(pair).collect()
}
