//! Frames against the bare table, from memory to memory. The bare side works in blocks of the same size.

use crate::bulk::encoder;
use crate::inputs::{self, Coder, Kind};
use crate::messages::{decoder, BLOCK};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use hufftab::frame::{PerBlock, Reader, Writer};
use std::io::{Read, Write};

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
                        [reader(table, &data, piece), decoder(bare, &data, BLOCK)]
                    } else {
                        [writer(table, &data, piece), bare_writer(bare, &data)]
                    };
                    Outcome::of(Some(LEN), ours, [peer])
                },
            );
        }
    }
}

pub fn write<W: Write>(table: &Coder, data: &[u8], piece: usize, sink: W) -> W {
    let mut writer = Writer::new(table, sink);
    data.chunks(piece).for_each(|piece| writer.write_all(piece).unwrap());
    writer.finish().unwrap()
}

pub fn reader<'a>(table: &'a Coder, data: &'a [u8], piece: usize) -> Runner<'a> {
    let file = write(table, data, piece, Vec::new());
    let size = file.len();
    let read = move |out: &mut [u8]| {
        let mut reader = Reader::new(table, &file[..]);
        out.chunks_mut(piece).for_each(|piece| reader.read_exact(piece).unwrap());
        assert_eq!(reader.read(&mut [0]).unwrap(), 0);
    };
    Runner::new(data, read).sized(size)
}

pub fn writer<'a>(table: &'a Coder, data: &'a [u8], piece: usize) -> Runner<'a> {
    let file = write(table, data, piece, Vec::new());
    Runner::new(&file, move |out| _ = write(table, data, piece, out)).sized(file.len())
}

fn bare_writer<'a>(bare: &'a Coder, data: &'a [u8]) -> Runner<'a> {
    encoder(data, |src, dst| {
        src.chunks(BLOCK).fold(0, |end, block| end + bare.encode(block, &mut dst[end..]).unwrap())
    })
}
