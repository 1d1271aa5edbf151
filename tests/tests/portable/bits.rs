//! The public readers and writers, FSE's states, and JPEG's stuffing.

use fastrand::Rng;
use hufftab::bits::{BackwardReader, BitReader, BitWriter, Lsb, Msb, Order, Padding};
use hufftab::fse::{DecoderState, EncoderState, ValueState};
use hufftab::prelude::*;
use hufftab::presets::*;
use hufftab::{DecodeError, EncodeError, jpeg};

fn fields(rng: &mut Rng, count: usize) -> Vec<(u32, u32)> {
    (0..count)
        .map(|_| rng.u32(..=32))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|bits| (rng.u32(..).checked_shr(32 - bits).unwrap_or(0), bits))
        .collect()
}

#[test]
fn fields_round_trip_in_buffers_of_exact_size() {
    fn check<O: Order>(fields: &[(u32, u32)]) {
        let total: u32 = fields.iter().map(|field| field.1).sum();
        let mut bytes = vec![0; total.div_ceil(8) as usize];
        let mut writer = BitWriter::<O>::new(&mut bytes);
        fields.iter().for_each(|&(value, bits)| writer.write_bits(value, bits).unwrap());
        assert_eq!(writer.write_bits(0, 16), Err(EncodeError::OutputTooSmall));
        assert_eq!(writer.finish(Padding::Zeros), Ok(total.div_ceil(8) as usize));

        let mut reader = BitReader::<O>::new(&bytes);
        for &(value, bits) in fields {
            assert_eq!((reader.peek_bits(bits), reader.read_bits(bits)), (value, Ok(value)));
        }
        assert_eq!((reader.read_bits(8), reader.peek_bits(32)), (Err(DecodeError::Truncated), 0));
        assert_eq!(reader.bits_left(), u64::from(total.wrapping_neg() % 8));
        assert_eq!(reader.align_to_byte(), []);
    }
    let mut rng = Rng::with_seed(1);
    for count in 0..100 {
        let fields = fields(&mut rng, count);
        check::<Msb>(&fields);
        check::<Lsb>(&fields);

        let mut bytes = vec![0; 4 * count + 1];
        let mut writer = BitWriter::new(&mut bytes);
        fields.iter().for_each(|&(value, bits)| writer.write_bits(value, bits).unwrap());
        let len = writer.finish_with_end_mark().unwrap();
        let mut reader = BackwardReader::new(&bytes[..len]).unwrap();
        for &(value, bits) in fields.iter().rev() {
            assert_eq!(reader.clone().finish().is_ok(), reader.bits_left() == 0);
            assert_eq!(reader.read_bits(bits), Ok(value));
        }
        assert_eq!((reader.read_bits(1), reader.finish()), (Err(DecodeError::Truncated), Ok(())));
    }
}

#[test]
fn states_by_hand_give_the_bytes_of_a_block() {
    hufftab::fse_table! { struct One { counts: [60, 30, 9, 1], accuracy_log: 6, states: 1 } }
    let symbols = [0, 3, 1, 1, 0, 2, 0, 0, 3];
    let mut bytes = [0; 8];
    let mut writer = BitWriter::new(&mut bytes);
    let mut state = EncoderState::new(&One, 3).unwrap();
    assert_eq!(state.encode(4, &mut writer), Err(EncodeError::UnknownSymbol(4)));
    symbols[..8].iter().rev().for_each(|&symbol| state.encode(symbol, &mut writer).unwrap());
    state.finish(&mut writer).unwrap();
    let len = writer.finish_with_end_mark().unwrap();
    assert_eq!(One.encode_to_vec(&symbols).unwrap(), bytes[..len]);

    let mut reader = BackwardReader::new(&bytes[..len]).unwrap();
    let mut state = DecoderState::new(&One, &mut reader).unwrap();
    for symbol in &symbols[..8] {
        assert_eq!(state.symbol(), *symbol);
        state.advance(&mut reader).unwrap();
    }
    assert_eq!((state.symbol(), state.advance(&mut reader)), (3, Err(DecodeError::Truncated)));
}

/// Baselines and extra bits from the tables of RFC 8878, section 3.1.1.3.2.1.1.
#[test]
fn zstd_values_known_answers() {
    fn value_of(table: &impl FseValues<Symbol = u8>, symbol: u8, extra: (u32, u32)) -> u32 {
        let mut bytes = [0; 8];
        let mut writer = BitWriter::new(&mut bytes);
        writer.write_bits(extra.0, extra.1).unwrap();
        let mut state = EncoderState::new(table, symbol).unwrap();
        state.encode(0, &mut writer).unwrap();
        state.finish(&mut writer).unwrap();
        let len = writer.finish_with_end_mark().unwrap();

        let mut reader = BackwardReader::new(&bytes[..len]).unwrap();
        let mut state = ValueState::new(table, &mut reader).unwrap();
        state.advance(&mut reader).unwrap();
        let value = state.read_value(&mut reader).unwrap();
        reader.finish().unwrap();
        value
    }
    assert_eq!(
        [(15, 0), (16, 1), (24, 4), (25, 6), (35, 16)].map(|(code, bits)| value_of(
            &ZstdLiteralLength,
            code,
            (0, bits)
        )),
        [15, 16, 48, 64, 65536]
    );
    assert_eq!(
        [(0, 0), (32, 1), (42, 5), (43, 7), (52, 16)].map(|(code, bits)| value_of(
            &ZstdMatchLength,
            code,
            (0, bits)
        )),
        [3, 35, 99, 131, 65539]
    );
    assert_eq!(value_of(&ZstdOffset, 28, (5, 28)), (1 << 28) + 5);
}

/// Codewords and values from RFC 1951, sections 3.2.5 and 3.2.6, and from T.81, tables K.3 to K.6.
#[test]
fn deflate_and_jpeg_known_answers() {
    fn bytes<O: Order>(bits: &str) -> Vec<u8> {
        let mut bytes = vec![0; 8];
        let mut writer = BitWriter::<O>::new(&mut bytes);
        bits.bytes()
            .filter(|&bit| bit != b' ')
            .for_each(|bit| writer.write_bits(bit.into(), 1).unwrap());
        writer.finish(Padding::Zeros).unwrap();
        bytes
    }
    for (bits, expected) in [
        ("00110000", (0, 0)),
        ("111111111", (255, 0)),
        ("0000000", (256, 0)),
        ("0001001 1", (265, 12)),
        ("11000100 01111", (284, 257)),
        ("11000101", (285, 258)),
    ] {
        assert_eq!(
            DeflateLiteralLength.decode_value(&mut BitReader::new(&bytes::<Lsb>(bits))),
            Ok(expected)
        );
    }
    for (bits, expected) in [
        ("00000", (0, 1)),
        ("00100 1", (4, 6)),
        ("11101 1111111111111", (29, 32768)),
        ("11110", (30, 0)),
    ] {
        assert_eq!(
            DeflateDistance.decode_value(&mut BitReader::new(&bytes::<Lsb>(bits))),
            Ok(expected)
        );
    }
    macro_rules! jpeg {
        ($($table:ident: $($bits:literal => $symbol:literal),*;)*) => {$($(
            assert_eq!($table.decode_symbol(&mut BitReader::new(&bytes::<Msb>($bits))), Ok($symbol));
        )*)*};
    }
    jpeg! {
        JpegLumaDc: "00" => 0, "110" => 5, "111111110" => 11;
        JpegChromaDc: "10" => 2, "11111111110" => 11;
        JpegLumaAc: "1010" => 0, "00" => 1, "11111111001" => 0xf0, "1111111111111110" => 0xfa;
        JpegChromaAc: "00" => 0, "1111111010" => 0xf0, "1111111111111110" => 0xfa;
    }
}

#[test]
fn stuffing_and_markers() {
    let mut rng = Rng::with_seed(2);
    for len in 0..200 {
        let data: Vec<u8> =
            (0..len).map(|_| [0xff, 0, rng.u8(..)][rng.usize(..len).min(2)]).collect();
        let expected: Vec<u8> = data
            .iter()
            .flat_map(|&byte| [byte, 0].into_iter().take(1 + usize::from(byte == 0xff)))
            .collect();
        let mut stuffed = vec![0; expected.len()];
        let mut out = vec![0; len];
        assert_eq!((jpeg::stuff(&data, &mut stuffed), &stuffed), (Ok(expected.len()), &expected));

        for (end, unread, marker) in [
            (&[][..], 0, None),
            (&[0xff], 1, None),
            (&[0xff, 0xd0, 7], 1, Some(0xd0)),
            (&[0xff, 0xff, 0xd9], 0, Some(0xd9)),
        ] {
            let scan = [&stuffed[..], end].concat();
            let segment = jpeg::unstuff(&scan, &mut out).unwrap();
            assert_eq!(
                (segment.read, segment.written, segment.marker, &out),
                (scan.len() - unread, len, marker, &data)
            );
        }
        if len > 0 {
            assert_eq!(jpeg::unstuff(&stuffed, &mut out[1..]), Err(DecodeError::OutputTooSmall));
            assert_eq!(jpeg::stuff(&data, &mut stuffed[1..]), Err(EncodeError::OutputTooSmall));
        }
    }
}
