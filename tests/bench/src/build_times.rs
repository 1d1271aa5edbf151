//! Building dynamic tables.  From a header, both sides build for decoding only; from counts, for
//! encoding too.

use crate::inputs::{self, Kind};
use crate::report::{Outcome, Report};
use crate::timing::Runner;
use hufftab::dynamic::{
    count_bytes, FseStates, FseTable, HuffLayout, HuffLookup, HuffTable, PivotFseTable, PivotTable,
    Unseen,
};
use hufftab_peers::libzstd::{Counts, Fse, HuffDecoder, HuffEncoder};
use std::hint::black_box;

fn job<'a>(mut work: impl FnMut() + 'a) -> Runner<'a> {
    Runner::new(&[], move |_| work())
}

pub fn run(report: &mut Report) {
    let corpus = inputs::of(Kind::Bulk);
    for (work, layout, lookup, peer) in [
        ("build flat huff0 table from header / X1", HuffLayout::Huff0x4, HuffLookup::Flat, 0),
        ("build multi huff0 table from header / X2", HuffLayout::Huff0x4, HuffLookup::Multi, 1),
        ("build flat streams6 table from header / X1", HuffLayout::Streams6, HuffLookup::Flat, 0),
        ("build multi streams6 table from header / X2", HuffLayout::Streams6, HuffLookup::Multi, 1),
    ] {
        report.compare(work, corpus.clone(), |input| {
            let header = HuffEncoder::new(&Counts::of(input.data)).header().unwrap();
            let mut table = HuffTable::new(layout);
            let mut decoders = HuffDecoder::both();
            table.set_lookup(lookup);
            table.set_decode_only(true);
            let ours = job(|| {
                assert_eq!(black_box(&mut table).rebuild_from_header(&header), Ok(header.len()))
            });
            Outcome::of(
                None,
                ours,
                [job(|| assert_eq!(decoders[peer].read_header(&header), Some(header.len())))],
            )
        });
    }

    // libzstd can reach a decode table only by way of the header.
    report.compare("build huff0 tables and header from counts / Huff0", corpus.clone(), |input| {
        let counts = count_bytes(input.data);
        let peer_counts = Counts::of(input.data);
        let mut table = HuffTable::new(HuffLayout::Huff0x4);
        let mut encoder = HuffEncoder::new(&peer_counts);
        let [mut decoder, _] = HuffDecoder::both();
        table.set_lookup(HuffLookup::Flat);
        let ours = job(|| {
            black_box(&mut table).rebuild_from_counts(&counts, 11).unwrap();
            table.write_header(black_box(&mut [0; 256])).unwrap();
        });
        let peer = job(|| {
            let mut header = [0; 256];
            encoder.rebuild(&peer_counts);
            let len = encoder.write_header(&mut header).unwrap();
            decoder.read_header(&header[..len]).unwrap();
        });
        Outcome::of(None, ours, [peer])
    });

    report.compare("build pivot table from counts / Huff0", corpus.clone(), |input| {
        let counts = count_bytes(input.data);
        let peer_counts = Counts::of(input.data);
        let mut table = PivotTable::new();
        let mut encoder = HuffEncoder::new(&peer_counts);
        let ours =
            job(|| black_box(&mut table).rebuild_from_counts(&counts, Unseen::Reject).unwrap());
        Outcome::of(None, ours, [job(|| encoder.rebuild(&peer_counts))])
    });

    report.compare("build pivot table quickly / Huff0", corpus.clone(), |input| {
        let counts = count_bytes(input.data);
        let peer_counts = Counts::of(input.data);
        let mut table = PivotTable::new();
        let mut encoder = HuffEncoder::new(&peer_counts);
        let ours = job(|| black_box(&mut table).rebuild_quickly(&counts, Unseen::Reject).unwrap());
        Outcome::of(None, ours, [job(|| encoder.rebuild(&peer_counts))])
    });

    for (work, inputs, mut ours) in [
        ("FSE tables from counts / FSE", corpus.clone(), None),
        (
            "pivot_fse table from counts / FSE, skewed",
            inputs::of(Kind::Skewed),
            Some(PivotFseTable::new()),
        ),
    ] {
        report.compare(&format!("build {work}"), inputs, |input| {
            let counts = count_bytes(input.data);
            let peer_counts = Counts::of(input.data);
            let mut table = <FseTable>::new(FseStates::Two);
            let mut peer = Fse::default();
            let ours = job(|| match black_box(&mut ours) {
                Some(coded) => coded.rebuild_from_counts(&counts, Unseen::Reject).unwrap(),
                None => black_box(&mut table).rebuild_from_counts(&counts, 11).unwrap(),
            });
            let peer = job(|| {
                peer.normalize(&peer_counts, 11);
                peer.build_encoder();
                peer.build_decoder();
            });
            Outcome::of(None, ours, [peer])
        });
    }

    report.compare("build FSE table from header / FSE", corpus.clone(), |input| {
        let mut peer = Fse::new(&Counts::of(input.data), 11);
        let header = peer.header();
        let mut table = <FseTable>::new(FseStates::Two);
        table.set_decode_only(true);
        let ours = job(|| {
            assert_eq!(black_box(&mut table).rebuild_from_header(&header), Ok(header.len()))
        });
        let peer = job(|| {
            peer.read_header(&header).unwrap();
            peer.build_decoder();
        });
        Outcome::of(None, ours, [peer])
    });
}
