//! The example decoders, on whole files. Every side keeps its state between calls.

use crate::inputs::{self, Kind};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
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
                let (mut ours, mut ruzstd, mut libzstd) = (
                    examples::unzstd(),
                    ruzstd::decoding::FrameDecoder::new(),
                    zstd::bulk::Decompressor::new().unwrap(),
                );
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

    for peer in ["miniz_oxide", "libdeflate"] {
        report.compare(&format!("gunzip, raw DEFLATE level 6 / {peer}"), files(), |data| {
            let mut packed = vec![0; 2 * data.len()];
            let len = Compressor::new(CompressionLvl::new(6).unwrap())
                .deflate_compress(data, &mut packed)
                .unwrap();
            let packed = &packed[..len];
            let (mut ours, mut miniz, mut libdeflate) =
                (examples::inflater(), Box::new(DecompressorOxide::new()), Decompressor::new());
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
