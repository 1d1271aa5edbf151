//! `pivot` against ZXC's PivCo-Huffman, which uses the same instructions, and against our own AVX2 path.

use crate::bulk::encoder;
use crate::inputs::{self, Coder, Kind};
use crate::messages::{decoder, whole, BLOCK};
use crate::report::{Outcome, Report};
use crate::timing::{race, Runner};
use hufftab::__private::on_every_path;
use hufftab::CpuPath;
use hufftab_zxc::{counts, Zxc, SLACK};

/// It is given each of these, and the fastest counts.
const BLOCKS: [usize; 3] = [16 << 10, 32 << 10, 128 << 10];

pub fn run(report: &mut Report) {
    let corpus = inputs::of(Kind::Bulk);
    on_every_path(|path| {
        // ZXC has no other vector paths.
        if !matches!(path, CpuPath::Avx2 | CpuPath::Avx512 | CpuPath::Neon) {
            return;
        }
        report.compare(&format!("pivot decode / ZXC, {path:?}"), corpus.clone(), |input| {
            let ours = decoder(input.coder("pivot"), input.data, BLOCK);
            Outcome::of(Some(input.data.len()), ours, zxc_decoders(input.data))
        });
    });
    if CpuPath::current() != CpuPath::Avx512 {
        return;
    }
    for (work, len) in [("decode", BLOCK), ("decode, 1 KiB", 1 << 10), ("encode", BLOCK)] {
        report.compare(&format!("pivot {work}, Avx512 / Avx2"), corpus.clone(), |input| {
            against_avx2(input.coder("pivot"), whole(input.data, len), work == "encode", len)
        });
    }
}

fn zxc_decoders(data: &[u8]) -> [Runner<'static>; BLOCKS.len()] {
    let counts = counts(data);
    BLOCKS.map(|block| {
        let mut zxc = Zxc::new(&counts);
        let packed: Vec<_> =
            data.chunks(block).map(|src| (zxc.encode_to_vec(src), src.len())).collect();
        let size = packed.iter().map(|(bytes, _)| bytes.len()).sum();
        let decode = move |out: &mut [u8]| {
            for (number, (bytes, len)) in packed.iter().enumerate() {
                zxc.decode(bytes, *len, &mut out[number * block..]);
            }
        };
        Runner::new(data, decode).sized(size).with_room(data.len() + SLACK)
    })
}

/// The path belongs to the process, so here the two sides cannot take turns.
fn against_avx2(coder: &Coder, data: &[u8], encodes: bool, message: usize) -> Outcome {
    let mut seconds = [0.0; 2];
    on_every_path(|path| {
        let Some(side) = [CpuPath::Avx512, CpuPath::Avx2].iter().position(|&side| side == path)
        else {
            return;
        };
        let runner = if encodes {
            encoder(data, |src, dst| coder.encode(src, dst).unwrap())
        } else {
            decoder(coder, data, message)
        };
        seconds[side] = race(&mut [runner])[0];
    });
    Outcome { bytes: Some(data.len()), seconds, size: None }
}
