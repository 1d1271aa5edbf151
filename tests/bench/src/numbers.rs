//! `frame::Auto` through frames, checksums included. The peer has neither.

use crate::frames::{reader, write, writer};
use crate::inputs::{self, Kind};
use crate::memory::{repeated, LEN};
use crate::messages::BLOCK;
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use crate::zipnn_method::ZipnnMethod;
use hufftab::frame::{Auto, PerBlock, Reader};
use std::fs;
use std::io::Read;
use std::path::Path;

pub fn run(report: &mut Report, corpus: &Path) {
    let mut files: Vec<_> = fs::read_dir(corpus.join("numbers"))
        .into_iter()
        .flatten()
        .map(|entry| entry.unwrap().path())
        .map(|path| {
            (path.file_name().unwrap().to_string_lossy().into_owned(), fs::read(&path).unwrap())
        })
        .collect();
    files.sort();
    let arrays = || files.iter().map(|(name, data)| (&name[..], &data[..]));

    for (place, len) in [("in the cache", BLOCK), ("from memory", LEN)] {
        for verb in ["read", "write"] {
            let work = format!("numbers: Auto {verb}, {place} / the method of ZipNN");
            report.compare(&work, arrays().filter(|(name, _)| name.ends_with(".bf16")), |data| {
                let data = if len == LEN { repeated(data) } else { data[..len].to_vec() };
                let file = write(&Auto, &data, LEN, Vec::new());
                let [ours, peer] = if verb == "read" {
                    [reused_reader(&file, &data), peer_decoder(&data)]
                } else {
                    [writer(&Auto, &data, LEN), peer_encoder(&data)]
                };
                Outcome::of(Some(len), ours, [peer])
            });
        }
    }

    let bytes =
        |kind| inputs::of(kind).into_iter().map(|(name, input)| (name, input.data)).collect();
    let sets: [(_, Vec<_>); 3] = [
        ("arrays", arrays().collect()),
        ("bulk", bytes(Kind::Bulk)),
        ("skewed", bytes(Kind::Skewed)),
    ];
    for (name, set) in sets {
        for verb in ["read", "write"] {
            report.compare(
                &format!("numbers: Auto {verb}, {name} / PerBlock"),
                set.clone(),
                |data| {
                    let job = if verb == "read" { reader } else { writer };
                    Outcome::of(
                        Some(data.len()),
                        job(&Auto, data, LEN),
                        [job(&PerBlock, data, LEN)],
                    )
                },
            );
        }
    }
}

/// It keeps its buffer from one run to the next, as the peer does.
fn reused_reader<'a>(file: &'a [u8], data: &[u8]) -> Runner<'a> {
    let mut reader = Reader::new(Auto, file);
    let read = move |out: &mut [u8]| {
        reader.reset(file);
        reader.read_exact(out).unwrap();
        assert_eq!(reader.read(&mut [0]).unwrap(), 0);
    };
    Runner::new(data, read).sized(file.len())
}

fn peer_encoder(data: &[u8]) -> Runner<'_> {
    let mut peer = ZipnnMethod::new();
    let packed = peer.encode_to_vec(data);
    Runner::new(&packed, move |out| _ = peer.encode(data, out))
        .with_room(ZipnnMethod::room(data.len()))
        .sized(packed.len())
}

fn peer_decoder<'a>(data: &[u8]) -> Runner<'a> {
    let mut peer = ZipnnMethod::new();
    let packed = peer.encode_to_vec(data);
    let size = packed.len();
    Runner::new(data, move |out| peer.decode(&packed, out)).sized(size)
}
