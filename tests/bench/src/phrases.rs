//! Sets of short strings, one call for each, with tables that were trained on other strings of the set.
//!
//! Every coder reads its strings from one packed array, and appends its results to another that has room
//! to spare, as the peers need.

use crate::report::{Outcome, Report};
use crate::timing::Runner;
use hufftab::prelude::*;
use onpair::{Column, Parser, DEFAULT_CONFIG};
use std::mem::MaybeUninit;
use std::ops::Range;

include!(concat!(env!("OUT_DIR"), "/phrases.rs"));

const SPARE: usize = 4096;
const DEFAULT_KIB: usize = 32;

/// The magic number, the header and the block's header, which a store of strings would leave out.
const ZSTD_FRAMING: usize = 9;

struct Set {
    name: &'static str,
    train: &'static [u8],
    test: &'static [u8],
    /// By their budget in KiB.
    tables: [(usize, &'static (dyn Table + Sync)); 4],
}

/// The loops are compiled for each table, as a user's are.
trait Table {
    fn decoder<'a>(&'a self, strings: &Strings, is_exact: bool) -> Runner<'a>;
    fn encoder<'a>(&'a self, strings: &'a Strings) -> Runner<'a>;
}

impl<T: DecodePhrases + Encode> Table for T {
    fn decoder<'a>(&'a self, strings: &Strings, is_exact: bool) -> Runner<'a> {
        let packed = strings.map(|text| self.encode_to_vec(text).unwrap());
        let size = packed.bytes.len();
        if !is_exact {
            return each(packed, strings, |src, dst| self.decode_padded(src, dst).unwrap())
                .sized(size);
        }
        let places = strings.places.clone();
        let decode = move |out: &mut [u8]| {
            for (src, place) in packed.iter().zip(&places) {
                self.decode_padded(src, &mut out[place.clone()]).unwrap();
            }
        };
        Runner::new(&strings.bytes, decode).sized(size)
    }

    fn encoder<'a>(&'a self, strings: &'a Strings) -> Runner<'a> {
        let packed = strings.map(|text| self.encode_to_vec(text).unwrap());
        each(strings.clone(), &packed, |src, dst| self.encode(src, dst).unwrap())
    }
}

#[derive(Clone, Default)]
struct Strings {
    bytes: Vec<u8>,
    places: Vec<Range<usize>>,
}

impl Strings {
    fn new(strings: impl Iterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut all = Self::default();
        for string in strings {
            all.places.push(all.bytes.len()..all.bytes.len() + string.as_ref().len());
            all.bytes.extend(string.as_ref());
        }
        all
    }

    fn lines(text: &[u8]) -> Self {
        Self::new(text.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()))
    }

    fn iter(&self) -> impl Iterator<Item = &[u8]> {
        self.places.iter().map(|place| &self.bytes[place.clone()])
    }

    fn map(&self, convert: impl FnMut(&[u8]) -> Vec<u8>) -> Self {
        Self::new(self.iter().map(convert))
    }

    fn offsets(&self) -> Vec<u32> {
        [0].into_iter().chain(self.places.iter().map(|place| place.end as u32)).collect()
    }
}

fn each<'a>(
    from: Strings,
    to: &Strings,
    mut convert: impl FnMut(&[u8], &mut [u8]) -> usize + 'a,
) -> Runner<'a> {
    let work = move |out: &mut [u8]| {
        _ = from.iter().fold(0, |end, src| end + convert(src, &mut out[end..]))
    };
    Runner::new(&to.bytes, work).with_room(to.bytes.len() + SPARE)
}

fn uninit(bytes: &mut [u8]) -> &mut [MaybeUninit<u8>] {
    // SAFETY: the layouts agree, and the peers store only values.
    unsafe { &mut *(bytes as *mut [u8] as *mut [MaybeUninit<u8>]) }
}

/// A peer's decoder and encoder.
type Peer = fn(&Strings, &Strings) -> [Runner<'static>; 2];

fn fsst(train: &Strings, test: &Strings) -> [Runner<'static>; 2] {
    let coder = &*Box::leak(Box::new(fsst::Compressor::train(&train.iter().collect())));
    let packed = test.map(|text| coder.compress(text));
    let decoder = coder.decompressor();
    // SAFETY: the spare room is over twice the longest string.
    let encode = |src: &[u8], dst: &mut [u8]| unsafe { coder.compress_into(src, uninit(dst)) };
    let size = packed.bytes.len();
    let encoder = each(test.clone(), &packed, encode);
    [
        each(packed, test, move |src, dst| decoder.decompress_into(src, uninit(dst))).sized(size),
        encoder,
    ]
}

/// Its codes are counted as 12 bits each, though it reads and writes them as 16. It encodes all strings in one
/// call, since it works on several at once, and is several times slower on one.
fn onpair(train: &Strings, test: &Strings) -> [Runner<'static>; 2] {
    let parser = Parser::train(&train.bytes, &train.offsets(), DEFAULT_CONFIG).unwrap();
    let column: Column<u32> = parser.parse(&test.bytes, &test.offsets()).unwrap();
    let codes = column.codes.len();
    let size = column.codes.len() * 12 / 8;
    let room = test.bytes.len() + SPARE;
    let decoder = Runner::new(&test.bytes, move |out| {
        let view = column.view();
        // SAFETY: the column is as it was made, and there is room for its padding.
        (0..view.num_rows()).fold(0, |end, row| {
            end + unsafe { view.decompress_row_into(row, uninit(&mut out[end..])) }
        });
    });
    let rows = test.iter().map(Vec::from).collect::<Vec<_>>();
    let mut own = Vec::new();
    let mut offsets = Vec::<u32>::new();
    let encoder = Runner::new(&[], move |_| {
        parser.parse_rows_into(&rows[..], &mut own, &mut offsets);
        assert_eq!(own.len(), codes);
    });
    [decoder.with_room(room).sized(size), encoder]
}

fn zstd(train: &Strings, test: &Strings) -> [Runner<'static>; 2] {
    let sizes: Vec<_> = train.places.iter().map(Range::len).collect();
    let dictionary = zstd::dict::from_continuous(&train.bytes, &sizes, DEFAULT_KIB << 10).unwrap();
    let mut encoder = zstd::bulk::Compressor::with_dictionary(3, &dictionary).unwrap();
    encoder.set_parameter(zstd::zstd_safe::CParameter::DictIdFlag(false)).unwrap();
    let mut decoder = zstd::bulk::Decompressor::with_dictionary(&dictionary).unwrap();
    let packed = test.map(|text| encoder.compress(text).unwrap());
    let size = packed.bytes.len() - ZSTD_FRAMING * packed.places.len();
    let encoder =
        each(test.clone(), &packed, move |src, dst| encoder.compress_to_buffer(src, dst).unwrap());
    [
        each(packed, test, move |src, dst| decoder.decompress_to_buffer(src, dst).unwrap())
            .sized(size),
        encoder,
    ]
}

/// What sizes are ratios of.
fn copying(_: &Strings, test: &Strings) -> [Runner<'static>; 2] {
    let copy = |src: &[u8], dst: &mut [u8]| {
        dst[..src.len()].copy_from_slice(src);
        src.len()
    };
    [(); 2].map(|()| each(test.clone(), test, copy).sized(test.bytes.len()))
}

pub fn run(report: &mut Report) {
    let mut compare = |verb: &str, kib: usize, (name, peer): (&str, Peer)| {
        let sets = SETS.iter().map(|set| (set.name, set));
        report.compare(&format!("phrases {verb}, {kib} KiB / {name}"), sets, |set| {
            let table = set.tables.iter().find(|table| table.0 == kib).expect("it was built").1;
            let test = Strings::lines(set.test);
            let [decoder, encoder] = peer(&Strings::lines(set.train), &test);
            match verb {
                "encode" => Outcome::of(Some(test.bytes.len()), table.encoder(&test), [encoder]),
                _ => Outcome::of(
                    Some(test.bytes.len()),
                    table.decoder(&test, verb != "decode"),
                    [decoder],
                ),
            }
        });
    };
    let peers: [(_, Peer); 3] = [("FSST", fsst), ("OnPair", onpair), ("zstd", zstd)];
    for verb in ["decode", "encode"] {
        peers.into_iter().for_each(|peer| compare(verb, DEFAULT_KIB, peer));
        [2, 8, 128].into_iter().for_each(|kib| compare(verb, kib, peers[0]));
    }
    compare("decode", DEFAULT_KIB, ("copying", copying));
    compare("decode exactly", DEFAULT_KIB, peers[0]);
}
