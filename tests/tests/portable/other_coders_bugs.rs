//! Inputs that broke other Huff0, FSE, DEFLATE and JPEG coders.

use hufftab::bits::{BackwardReader, BitReader, Lsb, Msb, Padding};
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::zstd::{self, LiteralsDecoder, SequencesDecoder};
use hufftab::{BuildError, DecodeError, EncodeError};
use hufftab_tests::decode;

/// The example code of RFC 8878, section 4.2.1.
fn example(layout: HuffLayout) -> HuffTable {
    let mut table = HuffTable::new(layout);
    table.rebuild_from_weights(&[4, 3, 2, 0, 1, 1]).unwrap();
    table
}

fn from_header(header: &[u8]) -> Result<Vec<u8>, BuildError> {
    let mut table = HuffTable::new(HuffLayout::Huff0x1);
    assert_eq!(table.rebuild_from_header(header)?, header.len());
    let used = table.lengths().iter().rposition(|&len| len != 0).unwrap();
    Ok(table.lengths()[..=used].to_vec())
}

#[test]
fn four_streams_need_six_symbols() {
    let table = example(HuffLayout::Huff0x4);
    for len in 1..=5 {
        assert_eq!(table.encode_to_vec(&vec![0; len]), Err(EncodeError::TooFewSymbols));
        assert_eq!(
            decode(&table, &[1, 0, 1, 0, 1, 0, 3, 3, 3, 3], len),
            Err(DecodeError::TooFewSymbols)
        );
    }
    for (len, stream) in [(6, 0b111), (9, 0b1111)] {
        let bytes = [1, 0, 1, 0, 1, 0, stream, stream, stream, 1];
        assert_eq!(table.encode_to_vec(&vec![0; len]), Ok(bytes.to_vec()));
        assert_eq!(decode(&table, &bytes, len), Ok(vec![0; len]));
    }
}

#[test]
fn streams_must_end_exactly() {
    let one = example(HuffLayout::Huff0x1);
    let four = example(HuffLayout::Huff0x4);
    assert_eq!(decode(&one, &[], 1), Err(DecodeError::MissingEndMark));
    assert_eq!(decode(&one, &[3, 0], 1), Err(DecodeError::MissingEndMark));
    assert_eq!(decode(&one, &[0b111], 1), Err(DecodeError::TrailingData));
    assert_eq!(decode(&one, &[0b111], 3), Err(DecodeError::Truncated));
    assert_eq!(decode(&four, &[1, 0, 0, 0, 1, 0, 7, 7, 1], 6), Err(DecodeError::MissingEndMark));
    assert_eq!(decode(&four, &[1, 0, 1, 0, 9, 0, 7, 7, 7, 1], 6), Err(DecodeError::BadFraming));
}

#[test]
fn literals_may_be_larger_than_their_output() {
    // Compressed, one stream, 1 literal in 5 bytes: a description of 4 and a stream of 1.
    let block = [0x12, 0x40, 0x01, 0x84, 0x43, 0x20, 0x10, 0b1_0001];
    let mut literal = [9];
    let section = LiteralsDecoder::new().decode(&block, &mut literal).unwrap();
    assert_eq!((section.read, section.written, literal), (8, 1, [5]));
}

#[test]
fn invalid_weights() {
    assert_eq!(from_header(&[128, 0x20]), Err(BuildError::NoWeightOne));
    assert_eq!(from_header(&[129, 0x00]), Err(BuildError::OneSymbol));
    assert_eq!(from_header(&[130, 0x31, 0x00]), Err(BuildError::IncompleteWeights));
    assert_eq!(from_header(&[129, 0xbb]), Err(BuildError::CodeTooLong { len: 12, limit: 11 }));

    let mut weights = FseTable::<u8, 12, 64>::new(FseStates::Two);
    weights.rebuild_from_counts(&[99, 1], 6).unwrap();
    let compressed = |count: usize| {
        let mut header = vec![0; 32];
        let len = weights.write_header(&mut header[1..]).unwrap();
        header.splice(
            1 + len..,
            weights.encode_to_vec(&[vec![0; count - 1], vec![1]].concat()).unwrap(),
        );
        header[0] = header.len() as u8 - 1;
        from_header(&header).map(|lengths| lengths.len())
    };
    assert_eq!(
        [255, 256].map(compressed),
        [Ok(256), Err(BuildError::AlphabetTooLarge { limit: 256 })]
    );
}

#[test]
fn the_implied_symbol_follows_the_last_weight() {
    assert_eq!(from_header(&[130, 0x10, 0x00]), Ok(vec![1, 0, 0, 1]));
    let lengths = from_header(&[&[255][..], &[0x11; 64]].concat());
    assert_eq!(lengths, Ok([&[8; 128][..], &[1]].concat()));
}

#[test]
fn weights_too_short_for_both_states() {
    // Two weights of 16 in 32, then 5 bits where the states need 10.
    assert_eq!(from_header(&[3, 0x10, 0x3f, 0x20]), Err(BuildError::CorruptHeader));
}

#[test]
fn no_header_for_256_codes_of_8_bits() {
    let mut table = HuffTable::new(HuffLayout::Huff0x4);
    table.rebuild_from_lengths(&[8; 256]).unwrap();
    assert_eq!(table.write_header(&mut [0; 256]), Err(EncodeError::NoHeader));
    let mut read = HuffTable::new(HuffLayout::Huff0x4);
    assert_eq!(read.rebuild_from_header(&[0x05, 0x00, 0x7e, 0x00, 0x62, 0x04]), Ok(6));
    assert!((0..=u8::MAX).all(|symbol| read.code_len(symbol) == Some(8)));

    // Equal weights are no obstacle as such.
    let lengths = [&[8; 192][..], &[2]].concat();
    let mut header = [0; 128];
    table.rebuild_from_lengths(&lengths).unwrap();
    let len = table.write_header(&mut header).unwrap();
    assert_eq!(from_header(&header[..len]), Ok(lengths));
}

#[test]
fn alphabets_and_accuracies_are_bounded() {
    let description = |symbols: usize, log: u32| {
        let mut table = <FseTable>::new(FseStates::Two);
        let mut header = [0; 99];
        table.rebuild_from_counts(&[vec![1], vec![0; symbols - 2], vec![1]].concat(), log).unwrap();
        let len = table.write_header(&mut header).unwrap();
        header[..len].to_vec()
    };
    for (modes, alphabet, limit) in [(0x80, 36, 9), (0x20, 32, 8), (0x08, 53, 9)] {
        let table_error = |symbols, log| {
            let section = [&[1, modes][..], &description(symbols, log), &[1]].concat();
            match SequencesDecoder::new().decode(&section, |_| Ok(())) {
                Err(zstd::Error::Table(error)) => Some(error),
                _ => None,
            }
        };
        assert_eq!(table_error(alphabet, limit), None);
        assert_eq!(
            table_error(alphabet + 1, limit),
            Some(BuildError::AlphabetTooLarge { limit: alphabet })
        );
        assert_eq!(
            table_error(alphabet, limit + 1),
            Some(BuildError::BadAccuracy { log: limit + 1, limit })
        );
    }
    let weights = [&[9][..], &description(2, 7), &[1; 9]].concat();
    assert_eq!(from_header(&weights), Err(BuildError::BadAccuracy { log: 7, limit: 6 }));
}

/// Each state's symbol, bit count and baseline, as a decoder finds them.
pub(crate) fn states(table: &impl Fse<Symbol = u8>) -> Vec<(u8, u32, usize)> {
    let cells = table.__decoder();
    (0..1 << table.accuracy_log())
        .map(|state| cells.cell(state))
        .map(|cell| (cell.symbol, cell.bits, cell.base))
        .collect()
}

/// The example of RFC 8878, section 4.1.1: a weight of 5 in 128.
#[test]
fn states_are_numbered_in_table_order() {
    let mut table = <FseTable>::new(FseStates::One);
    table.rebuild_from_weights(&[5, 123]).unwrap();
    let own: Vec<_> = states(&table)
        .into_iter()
        .filter(|state| state.0 == 0)
        .map(|state| (state.1, state.2))
        .collect();
    assert_eq!(own, [(5, 32), (5, 64), (5, 96), (4, 0), (4, 16)]);
}

#[test]
fn a_tiny_description_at_the_end_of_input() {
    let mut table = <FseTable>::new(FseStates::One);
    let block = [0x10, 0x3f, 0x20];
    assert_eq!(table.rebuild_from_header(&block), Ok(2));
    assert_eq!(decode(&table, &block[2..], 1), Ok(vec![0]));
    assert_eq!(BackwardReader::new(&block[2..]).unwrap().bits_left(), 5);
}

#[test]
fn the_errata_of_rfc_8878() {
    // Symbol 4 is 0000 and symbol 5 is 0001, whatever the example in section 4.2.2 says.
    assert_eq!(decode(&example(HuffLayout::Huff0x1), &[0b1_0000], 1), Ok(vec![4]));
    assert_eq!(decode(&example(HuffLayout::Huff0x1), &[0b1_0001], 1), Ok(vec![5]));
    // Appendix A's tables have no row before these.
    assert_eq!(states(&hufftab::presets::ZstdLiteralLength)[..2], [(0, 4, 0), (0, 4, 16)]);
    assert_eq!(states(&hufftab::presets::ZstdMatchLength)[..2], [(0, 6, 0), (1, 4, 0)]);
    assert_eq!(states(&hufftab::presets::ZstdOffset)[..2], [(0, 5, 0), (6, 4, 0)]);
}

#[test]
fn deflate_allows_two_incomplete_codes() {
    let mut table = SingleTable::<Lsb>::new(Incomplete::Deflate);
    table.rebuild_from_lengths(&[0, 1]).unwrap();
    let mut reader = BitReader::new(&[0b10]);
    assert_eq!(
        [(); 2].map(|()| table.decode_symbol(&mut reader)),
        [Ok(1), Err(DecodeError::InvalidCode)]
    );
    table.rebuild_from_lengths(&[0, 0]).unwrap();
    assert_eq!(table.decode_symbol(&mut BitReader::new(&[0])), Err(DecodeError::InvalidCode));
    for lengths in [&[0, 2][..], &[1, 2], &[2, 2, 2]] {
        assert!(matches!(
            table.rebuild_from_lengths(lengths),
            Err(BuildError::UnderSubscribed { .. })
        ));
    }
}

#[test]
fn jpeg_reads_all_ones_but_never_builds_it() {
    let mut table = SingleTable::<Msb>::new(Incomplete::Allow);
    table
        .rebuild_from_dht(&[1, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0], &[3, 200, 1])
        .unwrap();
    assert_eq!(decode(&table, &[0b1101_0000], 3), Ok(vec![1, 3, 200]));

    table.set_padding(Padding::Ones);
    table.rebuild_from_counts(&[1; 256], 16).unwrap();
    assert_eq!(table.decode_symbol(&mut BitReader::new(&[0xff; 2])), Err(DecodeError::InvalidCode));
    assert_eq!([0, 254, 255].map(|symbol| table.code_len(symbol)), [Some(8), Some(8), Some(9)]);
}

#[test]
fn repeating_needs_a_table_from_the_same_frame() {
    let first = [0x12, 0x40, 0x01, 0x84, 0x43, 0x20, 0x10, 0b11];
    let treeless = [0x13, 0x40, 0x00, 0b11];
    let mut literals = LiteralsDecoder::new();
    assert!(
        literals.decode(&first, &mut [0]).is_ok() && literals.decode(&treeless, &mut [0]).is_ok()
    );
    literals.reset();
    assert_eq!(literals.decode(&treeless, &mut [0]), Err(zstd::Error::NoTableToRepeat));
    assert_eq!(
        SequencesDecoder::new().decode(&[1, 0xfc, 1], |_| Ok(())),
        Err(zstd::Error::NoTableToRepeat)
    );
}

/// Found by fuzzing: such a one was counted, and let stale scratch space into the output.
#[test]
fn pivot_refuses_a_one_in_the_padding_of_a_fork() {
    hufftab::huff_table! {
        struct Fork { groups: ["a", "b"], layout: pivot }
    }
    for len in 1..=600usize {
        let bytes = Fork.encode_to_vec(&vec![b'a'; len]).unwrap();
        let mut out = vec![0; len];
        let mut refused = 0;
        for bit in 0..8 * bytes.len() {
            let mut damaged = bytes.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            match Fork.decode(&damaged, &mut out) {
                Ok(()) => assert_eq!(out.iter().filter(|&&byte| byte == b'b').count(), 1),
                Err(error) => {
                    assert_eq!(error, DecodeError::BadPadding);
                    refused += 1;
                }
            }
        }
        assert_eq!(refused, 8 * bytes.len() - len);
    }
}
