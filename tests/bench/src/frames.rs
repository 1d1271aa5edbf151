//! Frames against the bare table, from memory to memory. The bare side works in blocks of the same size.

use crate::inputs::{self, Coder, Kind};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use hufftab::frame::{PerBlock, Reader, Writer};
use std::io::{Read, Write};

const BLOCK: usize = 128 << 10;
const LEN: usize = 1 << 20;

pub fn run(report: &mut Report) {
    for (suffix, piece) in
        [("", usize::MAX), (", 8 KiB at a time", 8 << 10), (", a table per block", usize::MAX)]
    {
        for verb in ["read", "write"] {
            report.compare(
                &format!("frame {verb}{suffix} / bare pivot"),
                inputs::of(Kind::Bulk),
                |input| {
                    let (bare, data): (_, Vec<u8>) = (
                        input.coder("pivot"),
                        input.data.iter().copied().cycle().take(LEN).collect(),
                    );
                    let table = if suffix.contains("per block") { &PerBlock } else { bare };
                    let [ours, peer] = if verb == "read" {
                        readers(table, bare, &data, piece)
                    } else {
                        writers(table, bare, &data, piece)
                    };
                    Outcome::of(Some(LEN), ours, [peer])
                },
            );
        }
    }
}

fn write<W: Write>(table: &Coder, data: &[u8], piece: usize, sink: W) -> W {
    let mut writer = Writer::new(table, sink);
    data.chunks(piece).for_each(|piece| writer.write_all(piece).unwrap());
    writer.finish().unwrap()
}

fn readers<'a>(table: &'a Coder, bare: &'a Coder, data: &[u8], piece: usize) -> [Runner<'a>; 2] {
    let file = write(table, data, piece, Vec::new());
    let blocks: Vec<_> =
        data.chunks(BLOCK).map(|block| bare.encode_to_vec(block).unwrap()).collect();
    let sizes = [file.len(), blocks.iter().map(Vec::len).sum()];
    let ours = Runner::new(data, move |out| {
        let mut reader = Reader::new(table, &file[..]);
        out.chunks_mut(piece).for_each(|piece| reader.read_exact(piece).unwrap());
        assert_eq!(reader.read(&mut [0]).unwrap(), 0);
    });
    let peer = Runner::new(data, move |out| {
        blocks
            .iter()
            .zip(out.chunks_mut(BLOCK))
            .for_each(|(src, dst)| bare.decode(src, dst).unwrap())
    });
    [ours.sized(sizes[0]), peer.sized(sizes[1])]
}

fn writers<'a>(table: &'a Coder, bare: &'a Coder, data: &'a [u8], piece: usize) -> [Runner<'a>; 2] {
    let blocks: Vec<u8> =
        data.chunks(BLOCK).flat_map(|block| bare.encode_to_vec(block).unwrap()).collect();
    let ours = Runner::new(&write(table, data, piece, Vec::new()), move |out| {
        _ = write(table, data, piece, out)
    });
    let peer = Runner::new(&blocks, move |out| {
        _ = data
            .chunks(BLOCK)
            .fold(0, |end, block| end + bare.encode(block, &mut out[end..]).unwrap())
    });
    [ours, peer.with_room(2 * data.len())]
}
