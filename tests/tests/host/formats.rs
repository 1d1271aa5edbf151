//! The example decoders on other encoders' output, and HPACK against nghttp2.

use fastrand::Rng;
use hufftab::bits::{BitWriter, Lsb, Padding};
use hufftab::dynamic::{Incomplete, SingleTable};
use hufftab::prelude::*;
use hufftab::presets::{DeflateDistance, DeflateLiteralLength, Hpack};
use hufftab_peers::{examples, nghttp2};
use hufftab_tests::data::{damage, prose};
use libdeflater::{CompressionLvl, Compressor};
use miniz_oxide::deflate::core::{
    CompressorOxide, TDEFLFlush, compress, create_comp_flags_from_zip_params,
};
use zstd::zstd_safe::{CParameter, Strategy};

pub(crate) fn unzstd(src: &[u8]) -> Result<Vec<u8>, String> {
    let mut out = Vec::new();
    examples::unzstd()(src, &mut out).map(|()| out)
}

pub(crate) fn gunzip(src: &[u8]) -> Result<Vec<u8>, String> {
    let mut out = Vec::new();
    examples::gunzip(src, &mut out).map(|()| out)
}

fn inflate(src: &[u8]) -> Result<Vec<u8>, String> {
    let mut out = Vec::new();
    examples::inflater()(src, &mut out).map(|_| out)
}

pub(crate) fn zstd(data: &[u8], level: i32, parameters: &[CParameter]) -> Vec<u8> {
    let mut compressor = zstd::bulk::Compressor::new(level).unwrap();
    parameters
        .iter()
        .chain(&[CParameter::ChecksumFlag(true)])
        .for_each(|&parameter| compressor.set_parameter(parameter).unwrap());
    compressor.compress(data).unwrap()
}

pub(crate) fn gzip(data: &[u8], level: i32) -> Vec<u8> {
    let mut packed = vec![0; 2 * data.len() + 99];
    let len = Compressor::new(CompressionLvl::new(level).unwrap())
        .gzip_compress(data, &mut packed)
        .unwrap();
    packed[..len].to_vec()
}

fn inputs() -> Vec<Vec<u8>> {
    let mut rng = Rng::with_seed(1);
    let mut inputs: Vec<_> = [0, 1, 90, 3000, 400_000].map(|len| prose(&mut rng, len)).into();
    inputs.extend([vec![7; 300_000], (0..70_000).map(|_| rng.u8(..)).collect()]);
    inputs
}

#[test]
fn zstd_levels_and_strategies() {
    use Strategy::*;
    for data in inputs() {
        for level in [-5, 1, 3, 9, 19] {
            assert!(unzstd(&zstd(&data, level, &[])).unwrap() == data, "level {level}");
        }
        for strategy in [
            ZSTD_fast,
            ZSTD_dfast,
            ZSTD_greedy,
            ZSTD_lazy,
            ZSTD_lazy2,
            ZSTD_btlazy2,
            ZSTD_btopt,
            ZSTD_btultra,
            ZSTD_btultra2,
        ] {
            // A small window makes many blocks, which repeat tables, and makes the history slide.
            let parameters = [
                CParameter::Strategy(strategy),
                CParameter::WindowLog(10 + strategy as u32 % 5),
                CParameter::ContentSizeFlag(false),
            ];
            assert!(unzstd(&zstd(&data, 5, &parameters)).unwrap() == data, "{strategy:?}");
        }
    }
}

#[test]
fn deflate_levels_and_strategies() {
    for data in inputs() {
        for level in [0, 1, 6, 12] {
            assert!(gunzip(&gzip(&data, level)).unwrap() == data, "level {level}");
        }
        // zlib's strategies: default, filtered, Huffman only, runs and fixed codes.
        for strategy in 0..=4 {
            let mut compressor =
                CompressorOxide::new(create_comp_flags_from_zip_params(6, -15, strategy));
            let mut packed = vec![0; 2 * data.len() + 99];
            let (_, _, len) = compress(&mut compressor, &data, &mut packed, TDEFLFlush::Finish);
            assert!(inflate(&packed[..len]).unwrap() == data, "strategy {strategy}");
        }
    }
}

#[test]
fn several_frames_and_members() {
    let skippable = [0x5a, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, 9, 9];
    assert_eq!(
        unzstd(&[&zstd(b"one ", 3, &[])[..], &skippable, &zstd(b"two", 3, &[])].concat()),
        Ok(b"one two".into())
    );
    let mut named = gzip(b"two", 6);
    named[3] = 4 | 8 | 16;
    named.splice(10..10, *b"\x02\0xyname\0comment\0");
    assert_eq!(gunzip(&[gzip(b"one ", 6), named].concat()), Ok(b"one two".into()));
}

#[test]
fn refusals_name_their_cause() {
    let refuses = |result: Result<Vec<u8>, String>, cause: &str| {
        assert!(result.as_ref().is_err_and(|error| error.contains(cause)), "{cause}: {result:?}")
    };
    let flipped = |mut bytes: Vec<u8>, from_end: usize| {
        let at = bytes.len() - from_end;
        bytes[at] ^= 1;
        bytes
    };
    refuses(unzstd(&[0x28, 0xb5, 0x2f, 0xfd, 1, 0, 7, 1, 0, 0]), "dictionary 7");
    refuses(unzstd(&[0x28, 0xb5, 0x2f, 0xfd, 0, 0xf8, 1, 0, 0]), "window");
    refuses(unzstd(&flipped(zstd(b"text", 3, &[]), 1)), "checksum");
    refuses(unzstd(b""), "magic");
    refuses(gunzip(&flipped(gzip(b"text", 6), 5)), "checksum");
    refuses(gunzip(&flipped(gzip(b"text", 6), 1)), "length");
    refuses(gunzip(&[0x78, 0xbb, 0, 0, 0, 1]), "dictionary");
    refuses(gunzip(&[gzip(b"text", 6), b"more".into()].concat()), "trailing");
}

#[test]
fn damage_is_refused_or_harmless() {
    let mut rng = Rng::with_seed(2);
    let data = prose(&mut rng, 6000);
    let frame = zstd(&data, 19, &[]);
    let member = gzip(&data, 6);
    for _ in 0..1500 {
        assert!(unzstd(&damage(&mut rng, &frame)).ok().is_none_or(|found| found == data));
        assert!(gunzip(&damage(&mut rng, &member)).ok().is_none_or(|found| found == data));
    }
}

/// A final block of the given type.
fn block(kind: u32, write: impl FnOnce(&mut BitWriter<'_, Lsb>)) -> Vec<u8> {
    let mut bytes = vec![0; 200];
    let mut writer = BitWriter::new(&mut bytes);
    writer.write_bits(kind << 1 | 1, 3).unwrap();
    write(&mut writer);
    let len = writer.finish(Padding::Zeros).unwrap();
    bytes[..len].to_vec()
}

#[test]
fn a_run_crosses_into_the_distance_lengths() {
    // Lengths are coded with 2 bits each for a length of 1, a length of 2, a repeat and zeros.
    let mut code = SingleTable::<Lsb>::new(Incomplete::Reject);
    code.rebuild_from_lengths(&std::array::from_fn::<_, 19, _>(|symbol| {
        2 * u8::from([1, 2, 16, 18].contains(&symbol))
    }))
    .unwrap();
    let bytes = block(2, |writer| {
        let header = [(1, 5), (3, 5), (14, 4), (2, 3), (0, 3), (2, 3)]
            .into_iter()
            .chain([(0, 3); 12])
            .chain([(2, 3), (0, 3), (2, 3)]);
        header.for_each(|(value, bits)| writer.write_bits(value, bits).unwrap());
        // Literal 0 has one bit. The 2 of symbol 256 repeats over 257 and the four distances.
        for (symbol, extra, bits) in [(1, 0, 0), (18, 127, 7), (18, 106, 7), (2, 0, 0), (16, 2, 2)]
        {
            code.encode_symbol(symbol, writer).unwrap();
            writer.write_bits(extra, bits).unwrap();
        }
        // The literal, a match of three at distance 1, and the end.
        [0, 1, 1, 0, 0, 1, 0].into_iter().for_each(|bit| writer.write_bits(bit, 1).unwrap());
    });
    assert_eq!(miniz_oxide::inflate::decompress_to_vec(&bytes).unwrap(), [0; 4]);
    assert_eq!(inflate(&bytes), Ok(vec![0; 4]));
}

#[test]
fn reserved_symbols_have_codes_but_are_errors() {
    let with = |length, distance| {
        inflate(&block(1, |writer| {
            [97, length]
                .into_iter()
                .for_each(|symbol| DeflateLiteralLength.encode_symbol(symbol, writer).unwrap());
            DeflateDistance.encode_symbol(distance, writer).unwrap();
            DeflateLiteralLength.encode_symbol(256, writer).unwrap();
        }))
    };
    assert_eq!(with(257, 0), Ok(b"aaaa".into()));
    for (length, distance, cause) in
        [(286, 0, "286"), (287, 0, "287"), (257, 30, "30"), (257, 31, "31")]
    {
        assert!(with(length, distance).unwrap_err().contains(cause));
    }
}

#[test]
fn hpack_agrees_with_nghttp2() {
    let mut rng = Rng::with_seed(3);
    for len in (0..60).cycle().take(6000) {
        let text: Vec<u8> = (0..len)
            .map(|_| if rng.u8(..20) == 0 { rng.u8(..) } else { rng.u8(32..127) })
            .collect();
        let bytes = Hpack.encode_to_vec(&text).unwrap();
        let mut ours = [0; 500];
        let mut theirs = [0; 500];
        assert_eq!(nghttp2::decode(&bytes, &mut theirs).map(|len| &theirs[..len]), Some(&text[..]));
        let bytes = damage(&mut rng, &bytes);
        assert_eq!(
            Hpack.decode_padded(&bytes, &mut ours).ok().map(|len| &ours[..len]),
            nghttp2::decode(&bytes, &mut theirs).map(|len| &theirs[..len])
        );
    }
}

/// Found by fuzzing: the window limits a block's stored size as well as its content.
#[test]
fn a_zstd_block_larger_than_its_window_is_refused() {
    let frame = |flags| [0x28, 0xb5, 0x2f, 0xfd, flags, 0, 0x15, 0, 0, 0, 0];
    let window_of_1_kib = frame(0);
    let window_of_nothing = frame(0x20);
    assert_eq!(unzstd(&window_of_1_kib), Ok(Vec::new()));
    assert!(unzstd(&window_of_nothing).unwrap_err().contains("larger than its frame allows"));
}
