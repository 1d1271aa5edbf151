//! HPACK strings, one call for each. In every row, both sides handle the buffer as the peer does.

use crate::hpack::huffman as h2;
use crate::inputs::{self, Kind};
use crate::messages;
use crate::report::{Outcome, Report};
use crate::standalone;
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
const ROOM: usize = 1 << 20;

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
    black_box(found.as_ptr());
    assert!(found.len() == expected.len() && (!is_first || found == expected));
}

fn race<'a>(
    pairs: &[Pair],
    ours: Runner<'a>,
    peers: impl IntoIterator<Item = Runner<'a>>,
) -> Outcome {
    Outcome::of(Some(pairs.iter().map(|(text, _)| text.len()).sum()), ours, peers)
}

/// h2 grows a `BytesMut` to the worst case, decodes, truncates it and splits the string off.
fn decode_against_h2(
    pairs: &[Pair],
    spare: usize,
    decode: impl Fn(&[u8], &mut [u8]) -> Option<usize>,
) -> Outcome {
    let ours = |src: &[u8], buffer: &mut BytesMut| {
        let start = buffer.len();
        buffer.resize(start + src.len() * 8 / 5 + spare, 0);
        let len = decode(src, &mut buffer[start..])?;
        buffer.truncate(start + len);
        Some(buffer.split())
    };
    fn runner<'a>(
        pairs: &'a [Pair],
        decode: impl Fn(&[u8], &mut BytesMut) -> Option<BytesMut> + 'a,
    ) -> Runner<'a> {
        let mut buffer = BytesMut::with_capacity(1 << 16);
        each(pairs, move |(text, packed), is_first| {
            check(is_first, &decode(packed, &mut buffer).unwrap(), text)
        })
    }
    race(pairs, runner(pairs, ours), [runner(pairs, |src, buffer| h2::decode(src, buffer).ok())])
}

/// In safe code, a `BytesMut` must be grown with zeros first and truncated after.
fn encode_over_zeros(src: &[u8], buffer: &mut BytesMut) {
    let start = buffer.len();
    buffer.resize(start + Hpack.max_encoded_len(src.len()), 0);
    let len = Hpack.encode(src, &mut buffer[start..]).unwrap();
    buffer.truncate(start + len);
}

/// As `encode_over_zeros`, but with room for the worst case only if a guess proves too small.
fn encode_standalone(src: &[u8], buffer: &mut BytesMut) {
    /// Most strings fit in this, and a fixed size is zeroed with no call.
    const PIECE: usize = 64;

    let start = buffer.len();
    let guess = src.len() + size_of::<u64>();
    if guess <= PIECE {
        buffer.extend_from_slice(&[0; PIECE]);
    } else {
        buffer.resize(start + guess, 0);
    }
    loop {
        match standalone::Hpack.encode(src, &mut buffer[start..]) {
            Ok(len) => return buffer.truncate(start + len),
            Err(_) => buffer.resize(start + standalone::Hpack.max_encoded_len(src.len()), 0),
        }
    }
}

/// What `BytesMut` does for h2, and `encode_append` for a `Vec`.
fn encode_into_spare_room(src: &[u8], buffer: &mut BytesMut) {
    buffer.reserve(Hpack.max_encoded_len(src.len()));
    let len = Hpack.encode_uninit(src, buffer.spare_capacity_mut()).unwrap().len();
    // SAFETY: that many bytes of the spare room were written.
    unsafe { buffer.set_len(buffer.len() + len) };
}

/// h2 appends to a `BytesMut`, without clearing the room first.
fn encode_against_h2(pairs: &[Pair], ours: impl Fn(&[u8], &mut BytesMut)) -> Outcome {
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

/// The peer is our own encoder, writing to a slice.
fn measure_against_encoding(pairs: &[Pair]) -> Outcome {
    let mut out = vec![0; ROOM];
    let measure =
        each(pairs, |(text, packed), _| assert_eq!(Hpack.encoded_len(text), Ok(packed.len())));
    let encode = each(pairs, move |(text, packed), is_first| {
        let len = Hpack.encode(text, &mut out).unwrap();
        check(is_first, &out[..len], packed);
    });
    race(pairs, measure, [encode])
}

type Job = fn(&[Pair]) -> Outcome;

const JOBS: [(&str, Job); 7] = [
    ("decode / h2", |pairs| {
        decode_against_h2(pairs, 1, |src, dst| Hpack.decode_padded(src, dst).ok())
    }),
    ("encode / h2", |pairs| encode_against_h2(pairs, encode_into_spare_room)),
    ("encode over zeros / h2", |pairs| encode_against_h2(pairs, encode_over_zeros)),
    ("decode / nghttp2", |pairs| decode_against_nghttp2(pairs, Hpack)),
    ("encoded_len / encode", measure_against_encoding),
    ("standalone decode / h2", |pairs| {
        decode_against_h2(pairs, 9, |src, dst| standalone::Hpack.decode_padded(src, dst).ok())
    }),
    ("standalone encode / h2", |pairs| encode_against_h2(pairs, encode_standalone)),
];

pub fn run(report: &mut Report, corpus: &Path) {
    const VALUES: &str = "header-values.txt";

    let read = |path: &str| std::fs::read(corpus.join(path)).unwrap_or_default();
    let values = read(&format!("http/{VALUES}"));
    let mut on_values = |work: &str, lens: &RangeInclusive<usize>, job: Job| {
        let strings = || lines(&values).filter(|line| lens.contains(&line.len()));
        report.compare(work, strings().next().map(|_| (VALUES, ())), |()| job(&pairs(strings())))
    };
    for (work, job) in JOBS {
        for (class, lens) in &CLASSES {
            on_values(&format!("HPACK {work}{class}"), lens, job);
        }
    }
    let all = &CLASSES[0].1;
    on_values("HPACK state_machine decode / nghttp2", all, |pairs| {
        decode_against_nghttp2(pairs, HpackStateMachine)
    });
    on_values("HPACK compare decode / httlib-huffman", all, decode_against_httlib);

    for (work, job) in JOBS {
        report.compare(&format!("HPACK {work}, strings"), inputs::of(Kind::Strings), |set| {
            job(&pairs(lines(&read(&format!("strings/{}.test", set.name)))))
        });
    }

    let text = inputs::of(Kind::Bulk)[0].1.data;
    let names = messages::lengths().map(|len| len.to_string());
    let names: Vec<_> = names.collect();
    report.compare("HPACK encoded_len / encode, 128 KiB", [("text", ())], |()| {
        measure_against_encoding(&pairs([text].into_iter()))
    });
    for (peer, job) in [("h2", JOBS[0].1), ("nghttp2", JOBS[3].1)] {
        let lengths = names.iter().map(String::as_str).zip(messages::lengths());
        report.compare(&format!("by length: HPACK / {peer}"), lengths, |len| {
            job(&pairs(messages::whole(text, len).chunks(len)))
        });
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty())
}

fn pairs<'a>(strings: impl Iterator<Item = &'a [u8]>) -> Vec<Pair> {
    let pair = |text: &[u8]| {
        let mut packed = BytesMut::new();
        h2::encode(text, &mut packed);
        (text.to_vec(), packed.to_vec())
    };
    strings.map(pair).collect()
}
