//! Decoding many short messages in turn, against libzstd's Huff0.

use crate::inputs::{self, Coder, Kind};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use hufftab::prelude::*;
use hufftab_peers::libzstd::{Counts, HuffDecoder, HuffEncoder, Streams};

/// The most that Huff0 takes at once.
pub const BLOCK: usize = 128 << 10;

/// The lengths in the chart.
pub fn lengths() -> impl Iterator<Item = usize> {
    (3..=17).map(|log| 1 << log)
}

pub fn run(report: &mut Report) {
    let bulk = inputs::of(Kind::Bulk);
    let strings = inputs::of(Kind::Strings);
    for label in ["huff0_4", "streams6", "pivot"] {
        for (size, len) in [("256 B", 256), ("512 B", 512), ("1 KiB", 1 << 10), ("4 KiB", 4 << 10)]
        {
            for (suffix, inputs) in [("", &bulk), (", strings", &strings)] {
                report.compare(
                    &format!("{label} decode, {size} / Huff0{suffix}"),
                    inputs.clone(),
                    |input| against_huff0(input.coder(label), input.data, len, Streams::Four),
                );
            }
        }
    }

    let names: Vec<_> = lengths().map(|len| len.to_string()).collect();
    let lengths = || names.iter().map(String::as_str).zip(lengths());
    let input = bulk[0].1;
    for label in ["single, multi", "huff0_4", "streams6", "pivot"] {
        report.compare(&format!("by length: {label} / Huff0"), lengths(), |len| {
            let data = whole(input.data, len);
            // libzstd does not write four streams for under 12 bytes.
            let forms =
                [Streams::One, Streams::Four].into_iter().take(if len < 12 { 1 } else { 2 });
            let peers = forms.flat_map(|streams| huff0_decoders(data, len, streams));
            Outcome::of(Some(data.len()), decoder(input.coder(label), data, len), peers)
        });
    }
}

pub fn whole(data: &[u8], message: usize) -> &[u8] {
    &data[..if message < data.len() { data.len() - data.len() % message } else { data.len() }]
}

/// Decodes `data` as separate messages. They all differ, so that no branch history can be learned.
fn messages<'a>(
    data: &[u8],
    message: usize,
    encode: impl Fn(&[u8]) -> Vec<u8>,
    decode: impl Fn(&[u8], &mut [u8]) + 'a,
) -> Runner<'a> {
    let packed: Vec<_> = data.chunks(message).map(encode).collect();
    let size = packed.iter().map(Vec::len).sum();
    Runner::new(data, move |out| {
        packed.iter().zip(out.chunks_mut(message)).for_each(|(src, dst)| decode(src, dst))
    })
    .sized(size)
}

pub fn decoder<'a>(
    coder: &'a (dyn Encode<Symbol = u8> + 'a),
    data: &[u8],
    message: usize,
) -> Runner<'a> {
    messages(
        data,
        message,
        |src| coder.encode_to_vec(src).unwrap(),
        |src, dst| coder.decode(src, dst).unwrap(),
    )
}

pub fn huff0_decoders(data: &[u8], message: usize, streams: Streams) -> [Runner<'static>; 2] {
    let mut encoder = HuffEncoder::new(&Counts::of(&data[..data.len().min(BLOCK)]));
    let header = encoder.header().unwrap();
    HuffDecoder::both().map(|mut decoder| {
        decoder.read_header(&header).unwrap();
        let decode =
            move |src: &[u8], dst: &mut [u8]| _ = decoder.decode(streams, src, dst).unwrap();
        messages(data, message, |src| encoder.encode_to_vec(streams, src).unwrap(), decode)
    })
}

pub fn against_huff0(coder: &Coder, data: &[u8], message: usize, streams: Streams) -> Outcome {
    let data = whole(data, message);
    Outcome::of(
        Some(data.len()),
        decoder(coder, data, message),
        huff0_decoders(data, message, streams),
    )
}
