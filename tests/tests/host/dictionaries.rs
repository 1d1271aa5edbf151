//! Zstandard's dictionaries, from libzstd and from Klaus Post's compress.

use fastrand::Rng;
use hufftab::BuildError;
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
                let dictionary = &dictionary;
                let expected = messages.concat();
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
    let used = train(&mut rng);
    let other = train(&mut rng);
    let frame = compress(&used, 3, b"text");
    let used = Dictionary::parse(&used).unwrap();
    let other = Dictionary::parse(&other).unwrap();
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
fn a_trained_one_with_no_id_is_not_called_raw() {
    let mut bytes = train(&mut Rng::with_seed(4));
    let needing_an_id = compress(&bytes, 3, b"text");
    bytes[4..8].fill(0);
    let dictionary = Dictionary::parse(&bytes).unwrap();
    assert!(dictionary.id() == 0 && !dictionary.is_raw());
    assert!(unzstd(&dictionary, &needing_an_id).unwrap_err().ends_with("the one given has no ID"));
    assert_eq!(unzstd(&dictionary, &compress(&bytes, 3, b"text")).unwrap(), b"text");
}

#[test]
fn the_magic_number_with_no_whole_id_is_raw_content() {
    for len in 4..8 {
        let bytes = &b"\x37\xa4\x30\xecabc"[..len];
        let dictionary = Dictionary::parse(bytes).unwrap();
        assert!(dictionary.is_raw() && dictionary.content() == bytes);
        assert!(libzstd_takes(bytes));
    }
}

#[test]
fn a_huffman_table_of_twelve_bits_is_refused_though_libzstd_takes_it() {
    let bytes = train(&mut Rng::with_seed(5));
    // The header of a table with coded weights starts with their length.
    let after_huffman = &bytes[9 + usize::from(bytes[8])..];
    let weights = [127 + 12, 0x11, 0x23, 0x45, 0x67, 0x89, 0xab];
    let bytes = [&bytes[..8], &weights, after_huffman].concat();
    assert!(libzstd_takes(&bytes));
    let error = Dictionary::parse(&bytes).unwrap_err();
    assert!(is_twelve_bits(error) && !error.to_string().contains("damaged"), "{error}");
}

fn libzstd_takes(dictionary: &[u8]) -> bool {
    Decompressor::with_dictionary(dictionary).is_ok()
}

fn is_twelve_bits(error: Error) -> bool {
    error == Error::Dictionary(BuildError::CodeTooLong { len: 12, limit: 11 })
}

#[test]
fn a_damaged_one_is_refused_or_reads_as_in_libzstd() {
    let mut rng = Rng::with_seed(3);
    let bytes = train(&mut rng);
    let tables = bytes.len() - Dictionary::parse(&bytes).unwrap().content().len();
    for len in 8..tables {
        let error = Dictionary::parse(&bytes[..len]).unwrap_err();
        assert!(error.to_string().starts_with("the dictionary is damaged: "), "{len}: {error}");
    }
    for offset in [0, 2001u32] {
        let mut bytes = bytes.clone();
        bytes[tables - 4..tables].copy_from_slice(&offset.to_le_bytes());
        assert_eq!(Dictionary::parse(&bytes).unwrap_err(), Error::DictionaryOffset);
    }

    let frame = compress(&bytes, 3, &prose(&mut rng, 200));
    let mut refused = 0;
    let mut compared = 0;
    for case in 0..3000 {
        let bytes = [&bytes[..8], &damage(&mut rng, &bytes[8..tables]), &bytes[tables..]].concat();
        match Dictionary::parse(&bytes) {
            Err(error) => {
                assert!(is_twelve_bits(error) || !libzstd_takes(&bytes), "{case}: {error}");
                refused += 1;
            }
            Ok(dictionary) => {
                let expected =
                    Decompressor::with_dictionary(&bytes).unwrap().decompress(&frame, 200);
                // Our example has no limit on its output.
                let found = unzstd(&dictionary, &frame).ok().filter(|data| data.len() <= 200);
                assert_eq!(found, expected.ok(), "{case}");
                compared += usize::from(found.is_some());
            }
        }
    }
    assert!(refused > 1000 && compared > 20, "{refused}, {compared}");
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
