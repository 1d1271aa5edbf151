//! Whole blocks, against libzstd's Huff0 and FSE and against htscodecs.

use crate::inputs::{self, Coder, Input, Kind};
use crate::messages::{against_huff0, decoder, BLOCK};
use crate::rans::Htscodecs;
use crate::report::{Outcome, Report};
use crate::timing::{race, Runner};
use hufftab::dynamic::{count_bytes, HuffLayout, HuffTable, PivotTable, Unseen};
use hufftab::prelude::*;
use hufftab_peers::libzstd::{Counts, Fse, HuffDecoder, HuffEncoder, Streams};

const FSE_LOG: u32 = 11;

pub fn run(report: &mut Report) {
    let corpus = inputs::of(Kind::Bulk);
    let others = inputs::of(Kind::Other);
    for (suffix, inputs) in [("", &corpus), (", other data", &others)] {
        let mut compare = |work: &str, measure: &dyn Fn(&'static Input) -> Outcome| {
            report.compare(&format!("{work}{suffix}"), inputs.iter().copied(), measure);
        };
        for label in
            ["huff0_4", "streams3", "streams6", "pivot", "pivot, keep", "pivot, size_loss 4"]
        {
            compare(&format!("{label} decode / Huff0"), &|input| {
                against_huff0(input.coder(label), input.data, BLOCK, Streams::Four)
            });
        }
        for label in ["huff0_4", "streams6", "pivot"] {
            compare(&format!("{label} encode / Huff0"), &|input| {
                encode_against_huff0(input.coder(label), input.data)
            });
        }
        compare("dynamic huff0_4, header and 32 KiB / Huff0", &|input| {
            dynamic_huff0(&input.data[..32 << 10])
        });
        compare("dynamic pivot, header and 128 KiB / Huff0", &|input| dynamic_pivot(input.data));
        for label in ["fse 2", "fse 4", "fse 8"] {
            compare(&format!("{label} decode / FSE"), &|input| {
                against_fse(input.coder(label), input.data)
            });
        }
        compare("fse 2 encode / FSE", &|input| {
            encode_against_fse(input.coder("fse 2"), input.data)
        });
    }

    for (peer, name) in [(Some(Htscodecs::scalar()), "scalar"), (Htscodecs::vector(), "AVX2")] {
        let Some(peer) = peer else { continue };
        for label in ["fse 8", "rans", "alias"] {
            report.compare(
                &format!("{label} decode / htscodecs {name}"),
                corpus.clone(),
                |input| peer.race(decoder(input.coder(label), input.data, BLOCK), input.data),
            );
        }
        report.compare(
            &format!("pivot_fse decode / htscodecs {name}, skewed"),
            inputs::of(Kind::Skewed),
            |input| peer.race(decoder(input.coder("pivot_fse"), input.data, BLOCK), input.data),
        );
    }
    coded_forks(report);
    compiled_and_dynamic(report, &corpus);
    all_kinds(report, corpus[0].1);
    scaling(report, corpus[0].1);
}

/// `pivot_fse` against the two layouts that it is made of.
fn coded_forks(report: &mut Report) {
    let skewed = inputs::of(Kind::Skewed);
    for (peer, inputs, suffix) in
        [("fse 8", &skewed, ", skewed"), ("pivot", &inputs::of(Kind::Bulk), "")]
    {
        report.compare(&format!("pivot_fse decode / {peer}{suffix}"), inputs.clone(), |input| {
            let [ours, peer] =
                ["pivot_fse", peer].map(|label| decoder(input.coder(label), input.data, BLOCK));
            Outcome::of(Some(input.data.len()), ours, [peer])
        });
    }
    report.compare("pivot_fse encode / fse 8, skewed", skewed.clone(), |input| {
        let [ours, peer] = ["pivot_fse", "fse 8"]
            .map(|label| input.coder(label))
            .map(|coder| encoder(input.data, |src, dst| coder.encode(src, dst).unwrap()));
        Outcome::of(Some(input.data.len()), ours, [peer])
    });
    report.compare("pivot_fse decode / FSE, skewed", skewed, |input| {
        against_fse(input.coder("pivot_fse"), input.data)
    });
}

/// What compiling a table gains.
fn compiled_and_dynamic(report: &mut Report, corpus: &[(&'static str, &'static Input)]) {
    let against_dynamic = |input: &Input, label, table: &Coder| {
        Outcome::of(
            Some(input.data.len()),
            decoder(input.coder(label), input.data, BLOCK),
            [decoder(table, input.data, BLOCK)],
        )
    };
    report.compare("compiled pivot decode / dynamic", corpus.to_vec(), |input| {
        against_dynamic(input, "pivot", &pivot_table(input.data))
    });
    report.compare("quickly built pivot decode / Huff0", corpus.to_vec(), |input| {
        let mut table = PivotTable::new();
        table.rebuild_quickly(&count_bytes(input.data), Unseen::Reject).unwrap();
        against_huff0(&table, input.data, BLOCK, Streams::Four)
    });
    for (label, layout) in [("huff0_4", HuffLayout::Huff0x4), ("streams6", HuffLayout::Streams6)] {
        report.compare(&format!("compiled {label} decode / dynamic"), corpus.to_vec(), |input| {
            let mut table = HuffTable::new(layout);
            table.rebuild_from_counts(&count_bytes(input.data), 11).unwrap();
            against_dynamic(input, label, &table)
        });
    }
}

/// The figures of `docs/choosing.md`.
fn all_kinds(report: &mut Report, input: &'static Input) {
    for table in input.tables {
        let work =
            |verb| format!("kinds: {} {verb}, {} table bytes / Huff0", table.label, table.bytes);
        report.compare(&work("decode"), [(input.name, ())], |()| {
            against_huff0(table.coder, input.data, BLOCK, Streams::Four)
        });
        report.compare(&work("encode"), [(input.name, ())], |()| {
            encode_against_huff0(table.coder, input.data)
        });
    }
}

/// A ratio of 1 means that time grows linearly.
fn scaling(report: &mut Report, input: &'static Input) {
    let labels = [
        "single, multi",
        "huff0_1",
        "huff0_4",
        "streams3",
        "streams6",
        "pivot",
        "pivot_fse",
        "rans",
        "alias",
        "fse 2",
        "fse 8",
    ];
    for verb in ["decode", "encode"] {
        report.compare(
            &format!("scaling: {verb} 160 MiB / ten times 16 MiB"),
            labels.map(|label| (label, label)),
            |label| {
                let coder = input.coder(label);
                let data = input.data.iter().copied().cycle().take(160 << 20).collect::<Vec<u8>>();
                let runner = |data, len: usize| {
                    let len = if label == "huff0_4" { BLOCK } else { len };
                    match verb {
                        "decode" => decoder(coder, data, len),
                        _ => encoder(data, move |src, dst| {
                            src.chunks(len).fold(0, |end, block| {
                                end + coder.encode(block, &mut dst[end..]).unwrap()
                            })
                        }),
                    }
                };
                let seconds =
                    race(&mut [runner(&data, data.len()), runner(&data[..16 << 20], 16 << 20)]);
                Outcome {
                    bytes: Some(data.len()),
                    seconds: [seconds[0], 10.0 * seconds[1]],
                    size: None,
                }
            },
        );
    }
}

/// Both sides get room for the worst case, which is what selects libzstd's fastest loop.
pub fn encoder<'a>(
    data: &'a [u8],
    mut encode: impl FnMut(&[u8], &mut [u8]) -> usize + 'a,
) -> Runner<'a> {
    let mut packed = vec![0; 2 * data.len()];
    let len = encode(data, &mut packed);
    Runner::new(&packed[..len], move |out| assert_eq!(encode(data, out), len))
        .sized(len)
        .with_room(packed.len())
}

fn encode_against_huff0(coder: &Coder, data: &[u8]) -> Outcome {
    let peer = HuffEncoder::new(&Counts::of(data));
    let peer = encoder(data, move |src, dst| peer.encode(Streams::Four, src, dst).unwrap());
    Outcome::of(Some(data.len()), encoder(data, |src, dst| coder.encode(src, dst).unwrap()), [peer])
}

fn encode_against_fse(coder: &Coder, data: &[u8]) -> Outcome {
    let peer = Fse::new(&Counts::of(data), FSE_LOG);
    let peer = encoder(data, move |src, dst| peer.encode(src, dst).unwrap());
    Outcome::of(Some(data.len()), encoder(data, |src, dst| coder.encode(src, dst).unwrap()), [peer])
}

/// libzstd's decoder always reads a header and builds a table, so that time is taken off.
fn against_fse(coder: &Coder, data: &[u8]) -> Outcome {
    let mut peer = Fse::new(&Counts::of(data), FSE_LOG);
    let mut builder = Fse::default();
    let header = peer.header();
    let stream = peer.encode_to_vec(data).unwrap();
    let block = [&header[..], &stream].concat();
    let mut runners = [
        decoder(coder, data, BLOCK),
        Runner::new(data, |out| _ = peer.decode_with_header(&block, out).unwrap()),
        Runner::new(&[], |_| {
            builder.read_header(&header).unwrap();
            builder.build_decoder();
        }),
    ];
    let seconds = race(&mut runners);
    let size = runners[0].size.map(|size| size as f64 / stream.len() as f64);
    Outcome { bytes: Some(data.len()), seconds: [seconds[0], seconds[1] - seconds[2]], size }
}

/// libzstd's header and block, and its two ways of decoding them.
fn huff0_with_header(data: &[u8]) -> (Vec<u8>, [Runner<'static>; 2]) {
    let mut encoder = HuffEncoder::new(&Counts::of(data));
    let block =
        [encoder.header().unwrap(), encoder.encode_to_vec(Streams::Four, data).unwrap()].concat();
    let runners = HuffDecoder::both().map(|mut decoder| {
        let (block, size) = (block.clone(), block.len());
        let decode = move |out: &mut [u8]| {
            let len = decoder.read_header(&block).unwrap();
            decoder.decode(Streams::Four, &block[len..], out).unwrap();
        };
        Runner::new(data, decode).sized(size)
    });
    (block, runners)
}

fn dynamic_huff0(data: &[u8]) -> Outcome {
    let (block, peers) = huff0_with_header(data);
    let mut table = HuffTable::new(HuffLayout::Huff0x4);
    table.set_decode_only(true);
    let ours = Runner::new(data, |out| {
        let len = table.rebuild_from_header(&block).unwrap();
        table.decode(&block[len..], out).unwrap();
    });
    Outcome::of(Some(data.len()), ours, peers)
}

fn pivot_table(data: &[u8]) -> PivotTable {
    let mut table = PivotTable::new();
    table.rebuild_from_counts(&count_bytes(data), Unseen::Reject).unwrap();
    table
}

fn dynamic_pivot(data: &[u8]) -> Outcome {
    let mut table = pivot_table(data);
    let mut header = [0; PivotTable::MAX_HEADER_LEN];
    let len = table.write_header(&mut header).unwrap();
    let block = [&header[..len], &table.encode_to_vec(data).unwrap()].concat();
    let ours = Runner::new(data, |out| {
        let len = table.rebuild_from_header(&block).unwrap();
        table.decode(&block[len..], out).unwrap();
    });
    Outcome::of(Some(data.len()), ours.sized(block.len()), huff0_with_header(data).1)
}
