//! Zstandard's dictionaries, from libzstd and from Klaus Post's compress.

use fastrand::Rng;
use hufftab::zstd::{Dictionary, Error};
use hufftab_peers::examples;
use hufftab_tests::data::{damage, hex, prose};
use hufftab_tests::shared;
use sha2::{Digest, Sha256};
use zstd::bulk::{Compressor, Decompressor};
use zstd::zstd_safe::CParameter;

fn unzstd(dictionary: &Dictionary<'_>, src: &[u8]) -> Result<Vec<u8>, String> {
    let mut out = Vec::new();
    examples::unzstd_with(Some(dictionary))(src, &mut out).map(|()| out)
}

fn train(rng: &mut Rng) -> Vec<u8> {
    let samples: Vec<_> = (0..200).map(|_| prose(rng, 500)).collect();
    zstd::dict::from_samples(&samples, 2000).unwrap()
}

fn compress(dictionary: &[u8], level: i32, data: &[u8]) -> Vec<u8> {
    let mut compressor = Compressor::with_dictionary(level, dictionary).unwrap();
    // Long data then has many blocks, and outgrows the dictionary.
    compressor.set_parameter(CParameter::WindowLog(12)).unwrap();
    compressor.compress(data).unwrap()
}

#[test]
fn trained_and_raw_ones_are_shared_between_frames_and_threads() {
    let mut rng = Rng::with_seed(1);
    for bytes in [train(&mut rng), prose(&mut rng, 3000)] {
        let dictionary = Dictionary::parse(&bytes).unwrap();
        let messages = [0, 1, 40, 300, 40, 5000, 60_000, 300].map(|len| prose(&mut rng, len));
        std::thread::scope(|scope| {
            for level in [1, 3, 19] {
                let frames = messages.each_ref().map(|data| compress(&bytes, level, data));
                assert!(
                    crate::formats::unzstd(&frames.concat()).is_err(),
                    "it needs the dictionary"
                );
                let (dictionary, expected) = (&dictionary, messages.concat());
                scope.spawn(move || {
                    assert!(unzstd(dictionary, &frames.concat()).unwrap() == expected)
                });
            }
        });
    }
}

#[test]
fn a_mismatched_id_is_named() {
    let mut rng = Rng::with_seed(2);
    let (used, other) = (train(&mut rng), train(&mut rng));
    let frame = compress(&used, 3, b"text");
    let (used, other) = (Dictionary::parse(&used).unwrap(), Dictionary::parse(&other).unwrap());
    assert_eq!(
        unzstd(&other, &frame),
        Err(format!(
            "the frame needs dictionary {}, but the one given is {}",
            used.id(),
            other.id()
        ))
    );
    assert!(unzstd(&Dictionary::raw(used.content()), &frame).unwrap_err().contains("raw content"));
}

#[test]
fn a_damaged_one_is_refused_or_reads_as_in_libzstd() {
    let mut rng = Rng::with_seed(3);
    let bytes = train(&mut rng);
    let tables = bytes.len() - Dictionary::parse(&bytes).unwrap().content().len();
    for len in 4..tables {
        let error = Dictionary::parse(&bytes[..len]).unwrap_err();
        assert!(error.to_string().starts_with("the dictionary is damaged: "), "{len}: {error}");
    }
    for offset in [0, 2001u32] {
        let mut bytes = bytes.clone();
        bytes[tables - 4..tables].copy_from_slice(&offset.to_le_bytes());
        assert_eq!(Dictionary::parse(&bytes).unwrap_err(), Error::DictionaryOffset);
    }

    let (frame, mut compared) = (compress(&bytes, 3, &prose(&mut rng, 200)), 0);
    for _ in 0..3000 {
        let bytes = [&bytes[..8], &damage(&mut rng, &bytes[8..tables]), &bytes[tables..]].concat();
        let Ok(dictionary) = Dictionary::parse(&bytes) else { continue };
        let mut libzstd = Decompressor::with_dictionary(&bytes).unwrap();
        if let Ok(data) = unzstd(&dictionary, &frame) {
            assert_eq!(libzstd.decompress(&frame, 200).unwrap(), data);
            compared += 1;
        }
    }
    assert!(compared > 20, "{compared}");
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn frames_of_another_encoder() {
    let read = |name: &str| shared::read(&format!("vectors/zstd/dict/{name}"));
    let rows = shared::rows("vectors/zstd/dict/expected.tsv");
    assert_eq!(rows.len(), 30);
    for row in rows {
        let data = unzstd(&Dictionary::parse(&read(&row[1])).unwrap(), &read(&row[0])).unwrap();
        assert_eq!([data.len().to_string(), hex(&Sha256::digest(data))], row[2..], "{}", row[0]);
    }
}
