//! The example decoders, on whole files. Every side keeps its state between calls.

use crate::inputs::{self, Kind};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use hufftab::zstd::{Dictionary, Error, LiteralsDecoder, Sequence, SequencesDecoder};
use hufftab_peers::examples;
use libdeflater::{CompressionLvl, Compressor, Decompressor};
use miniz_oxide::inflate::core::{decompress, inflate_flags, DecompressorOxide};
use std::path::Path;

pub fn run(report: &mut Report, corpus: &Path) {
    let read = |(name, _)| (name, std::fs::read(corpus.join("bulk").join(name)).unwrap());
    let files: Vec<_> = inputs::of(Kind::Bulk).into_iter().map(read).collect();
    let files = || files.iter().map(|(name, data)| (*name, &data[..]));

    for (setting, level, frame) in
        [("level 3", 3, usize::MAX), ("level 19", 19, usize::MAX), ("1 KiB frames", 3, 1024)]
    {
        for peer in ["ruzstd", "libzstd"] {
            report.compare(&format!("unzstd, {setting} / {peer}"), files(), |data| {
                let packed: Vec<u8> = data
                    .chunks(frame)
                    .flat_map(|piece| zstd::bulk::compress(piece, level).unwrap())
                    .collect();
                let mut ours = examples::unzstd();
                let mut ruzstd = ruzstd::decoding::FrameDecoder::new();
                let mut libzstd = zstd::bulk::Decompressor::new().unwrap();
                let peer = match peer {
                    "ruzstd" => {
                        Runner::new(data, |out| _ = ruzstd.decode_all(&packed, out).unwrap())
                    }
                    _ => Runner::new(data, |out| {
                        _ = libzstd.decompress_to_buffer(&packed, out).unwrap()
                    }),
                };
                Outcome::of(
                    Some(data.len()),
                    Runner::new(data, |mut out| ours(&packed, &mut out).unwrap()),
                    [peer],
                )
            });
        }
    }

    report.compare("unzstd, 1 KiB frames with a dictionary / libzstd", files(), with_dictionary);
    report.compare("sequences alone, level 3 / libzstd's whole frame", files(), sequences_alone);

    for peer in ["miniz_oxide", "libdeflate"] {
        report.compare(&format!("gunzip, raw DEFLATE level 6 / {peer}"), files(), |data| {
            let mut packed = vec![0; 2 * data.len()];
            let len = Compressor::new(CompressionLvl::new(6).unwrap())
                .deflate_compress(data, &mut packed)
                .unwrap();
            let packed = &packed[..len];
            let mut ours = examples::inflater();
            let mut miniz = Box::new(DecompressorOxide::new());
            let mut libdeflate = Decompressor::new();
            let peer = match peer {
                "miniz_oxide" => Runner::new(data, |out| {
                    miniz.init();
                    assert_eq!(
                        decompress(
                            &mut miniz,
                            packed,
                            out,
                            0,
                            inflate_flags::TINFL_FLAG_USING_NON_WRAPPING_OUTPUT_BUF
                        )
                        .2,
                        data.len()
                    );
                }),
                _ => {
                    Runner::new(data, |out| _ = libdeflate.deflate_decompress(packed, out).unwrap())
                }
            };
            Outcome::of(
                Some(data.len()),
                Runner::new(data, |mut out| _ = ours(packed, &mut out).unwrap()),
                [peer],
            )
        });
    }
}

/// The dictionary is trained on every other KiB, and the frames hold the rest.
fn with_dictionary(data: &[u8]) -> Outcome {
    let [training, pieces] =
        [0, 1].map(|first| data.chunks(1024).skip(first).step_by(2).collect::<Vec<_>>());
    let bytes = zstd::dict::from_samples(&training, 16 << 10).unwrap();
    let mut compressor = zstd::bulk::Compressor::with_dictionary(3, &bytes).unwrap();
    let packed: Vec<u8> =
        pieces.iter().flat_map(|piece| compressor.compress(piece).unwrap()).collect();
    let data = pieces.concat();
    let dictionary = Dictionary::parse(&bytes).unwrap();
    let mut ours = examples::unzstd_with(Some(&dictionary));
    let mut libzstd = zstd::bulk::Decompressor::with_dictionary(&bytes).unwrap();
    let peer = Runner::new(&data, |out| _ = libzstd.decompress_to_buffer(&packed, out).unwrap());
    Outcome::of(
        Some(data.len()),
        Runner::new(&data, |mut out| ours(&packed, &mut out).unwrap()),
        [peer],
    )
}

/// Every sequences section of a frame, tables included, with a callback that only adds up. Times are for a
/// thousand sequences, so microseconds read as nanoseconds for each.
fn sequences_alone(data: &[u8]) -> Outcome {
    let packed = zstd::bulk::compress(data, 3).unwrap();
    let flags = usize::from(packed[4]);
    let header = 5 + [1, 2, 4, 8][flags >> 6] + usize::from(flags & 0x20 == 0);
    let mut rest = &packed[header..];
    let mut sections = Vec::new();
    let mut literals = LiteralsDecoder::new();
    while let [low, middle, high, after @ ..] = rest {
        let block = u32::from_le_bytes([*low, *middle, *high, 0]) as usize;
        let body;
        let kind = block >> 1 & 3;
        (body, rest) = after.split_at(if kind == 1 { 1 } else { block >> 3 });
        if kind == 2 {
            sections.push(&body[literals.decode(body, &mut vec![0; 128 << 10]).unwrap().read..]);
        }
    }
    let mut decoder = SequencesDecoder::new();
    let thousands = f64::from(add_up(&mut decoder, &sections, |_| 1)) / 1000.0;
    let fields = |sequence: Sequence| sequence.literal_len + sequence.match_len + sequence.offset;
    let expected = add_up(&mut decoder, &sections, fields).to_le_bytes();
    let ours = Runner::new(&expected, |out| {
        out.copy_from_slice(&add_up(&mut decoder, &sections, fields).to_le_bytes())
    });
    let mut libzstd = zstd::bulk::Decompressor::new().unwrap();
    let peer = Runner::new(data, |out| _ = libzstd.decompress_to_buffer(&packed, out).unwrap());
    let outcome = Outcome::of(None, ours, [peer]);
    Outcome { seconds: outcome.seconds.map(|seconds| seconds / thousands), ..outcome }
}

fn add_up(decoder: &mut SequencesDecoder, sections: &[&[u8]], of: impl Fn(Sequence) -> u32) -> u32 {
    let mut sum = 0u32;
    decoder.reset();
    for section in sections {
        let add = |sequence| {
            sum = sum.wrapping_add(of(sequence));
            Ok::<(), Error>(())
        };
        decoder.decode(section, add).unwrap();
    }
    sum
}
