//! Huff0 and FSE, exchanged with libzstd in both directions.

use fastrand::Rng;
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab_peers::libzstd::{Counts, Fse, HuffDecoder, HuffEncoder, Streams};
use hufftab_tests::data::message;
use hufftab_tests::{decode, on_every_path};

fn samples() -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng::with_seed(1);
    (0..150).map(move |_| {
        let mut alphabet: Vec<u16> = (0..rng.u16(2..=256)).collect();
        rng.shuffle(&mut alphabet);
        alphabet.truncate(rng.usize(2..=alphabet.len()));
        let len = 12 + (rng.usize(..40_000) >> rng.u32(..10));
        [message(&mut rng, &alphabet, len), vec![alphabet[0] as u8, alphabet[1] as u8]].concat()
    })
}

pub(crate) fn exchange_huff0(data: &[u8]) {
    let mut peer = HuffEncoder::new(&Counts::of(data));
    for (layout, streams) in
        [(HuffLayout::Huff0x1, Streams::One), (HuffLayout::Huff0x4, Streams::Four)]
    {
        let mut table = HuffTable::new(layout);
        let theirs = peer.encode_to_vec(streams, data).unwrap();
        if let Some(header) = peer.header() {
            assert_eq!(table.rebuild_from_header(&header), Ok(header.len()));
            on_every_path(|| {
                assert!(decode(&table, &theirs, data.len()).unwrap() == data);
                assert!(table.encode_to_vec(data).unwrap() == theirs);
            });
        }

        table.rebuild_from_counts(&count_bytes(data), 11).unwrap();
        let ours = table.encode_to_vec(data).unwrap();
        let mut header = [0; HuffTable::MAX_HEADER_LEN];
        assert!(streams == Streams::Four || ours.len() <= theirs.len(), "our code is optimal");
        let Ok(len) = table.write_header(&mut header) else {
            assert_eq!(table.lengths(), &[8; 256]);
            continue;
        };
        for mut decoder in HuffDecoder::both() {
            let mut decoded = vec![0; data.len()];
            assert_eq!(decoder.read_header(&header[..len]), Some(len));
            assert!(decoder.decode(streams, &ours, &mut decoded).is_some() && decoded == data);
        }
    }
}

pub(crate) fn exchange_fse(data: &[u8], log: u32) {
    let mut peer = Fse::new(&Counts::of(data), log);
    let mut table = <FseTable>::new(FseStates::Two);
    let header = peer.header();
    let theirs = peer.encode_to_vec(data).unwrap();
    let mut block = vec![0; <FseTable>::MAX_HEADER_LEN];
    assert_eq!(
        (table.rebuild_from_header(&header), table.weights()),
        (Ok(header.len()), &peer.weights()[..])
    );
    assert_eq!(table.write_header(&mut block).map(|len| &block[..len]), Ok(&header[..]));
    on_every_path(|| {
        assert!(decode(&table, &theirs, data.len()).unwrap() == data);
        assert!(table.encode_to_vec(data).unwrap() == theirs);
    });

    table.rebuild_from_counts(&count_bytes(data), log).unwrap();
    let len = table.write_header(&mut block).unwrap();
    block.splice(len.., table.encode_to_vec(data).unwrap());
    let mut decoded = vec![0; data.len()];
    assert!(peer.decode_with_header(&block, &mut decoded) == Some(data.len()) && decoded == data);
}

#[test]
fn huff0() {
    samples().for_each(|data| exchange_huff0(&data));
}

#[test]
fn fse() {
    samples().zip((10..=12).cycle()).for_each(|(data, log)| exchange_fse(&data, log));
    exchange_fse(b"\0\x01\0\0\x02\0\0\x01", 5);
}

#[test]
fn compiled_tables() {
    hufftab::huff_table! { struct Huff { weights: [4, 3, 2, 0, 1, 1], layout: huff0_4 } }
    hufftab::fse_table! { struct Even { weights: [16, 16] } }

    let data: Vec<u8> = message(&mut Rng::with_seed(2), &[0, 1, 2, 4, 5], 5000);
    let [_, mut decoder] = HuffDecoder::both();
    let mut decoded = vec![0; data.len()];
    decoder.read_header(&[0x84, 0x43, 0x20, 0x10]).unwrap();
    assert!(
        decoder.decode(Streams::Four, &Huff.encode_to_vec(&data).unwrap(), &mut decoded).is_some()
            && decoded == data
    );

    let bits: Vec<u8> = data.iter().map(|symbol| symbol % 2).collect();
    assert_eq!(Even.encode_to_vec(&bits).ok(), Fse::default().encode_to_vec(&bits));
}
