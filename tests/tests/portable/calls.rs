//! The calls beside `decode` and `encode`: exact lengths, vectors, uninitialised memory and pointers.

use crate::layouts::{dynamic, has_dynamic, lengths};
use fastrand::Rng;
use hufftab::bits::{BackwardReader, BitReader, BitWriter, Lsb, Msb, Padding};
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::presets::{DeflateDistance, Hpack, HpackCompare, HpackStateMachine, ZstdOffset};
use hufftab::{BuildError, DecodeError, EncodeError, PivotScratch, Symbol};
use hufftab_tests::data::{convert, damage, message};
use hufftab_tests::{Case, decode, for_each_table, on_every_path, spread};
use std::io::{self, ErrorKind};
use std::mem::MaybeUninit;

/// A vector whose spare room holds `filler`, so that a slot that is never written shows.
fn with_junk<S: Symbol>(front: &[S], room: usize, filler: u8) -> Vec<S> {
    let mut vec = [front, &vec![S::from(filler); room]].concat();
    vec.truncate(front.len());
    vec
}

fn check_calls<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
    let mut rng = Rng::with_seed(case.fingerprint);
    let alphabet = case.format.alphabet();
    let front = [S::from(1), S::from(2)];
    for len in lengths().filter(|&len| len < 40_000) {
        let mut symbols: Vec<S> = message(&mut rng, &alphabet, len);
        if len % 3 == 1 {
            // Perhaps one with no code.
            symbols[rng.usize(..len)] = S::from(rng.u8(..));
        }
        let mut bytes = vec![0; table.max_encoded_len(len)];
        let encoded = table.encode(&symbols, &mut bytes);
        assert_eq!(table.encoded_len(&symbols), encoded, "{}, {len}", case.name);
        bytes.truncate(encoded.unwrap_or(0));

        for filler in [0, 0xff] {
            let mut packed = with_junk(b"ab", table.max_encoded_len(len), filler);
            assert_eq!(table.encode_append(&symbols, &mut packed), encoded);
            assert!(packed == [b"ab", &bytes[..]].concat(), "{}, {len}", case.name);

            for bytes in [&bytes, &damage(&mut rng, &bytes)] {
                let expected = decode(table, bytes, len);
                let mut found = with_junk(&front, len, filler);
                assert_eq!(
                    table.decode_append(bytes, len, &mut found).err(),
                    expected.as_ref().err().copied()
                );
                assert!(
                    found == [&front[..], &expected.unwrap_or_default()].concat(),
                    "{}, {len}",
                    case.name
                );
            }
        }
    }
}

#[test]
fn compiled_tables_agree_with_their_plain_calls() {
    for_each_table!(spread, check_calls);
}

#[test]
fn dynamic_tables_know_their_lengths() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        let mut rng = Rng::with_seed(1);
        let alphabet = case.format.alphabet();
        let Some(dynamic) = has_dynamic(&case.format).then(|| dynamic(&case.format)) else {
            return;
        };
        for len in [0, 3, 7, 64, 999] {
            let symbols: Vec<S> = message(&mut rng, &alphabet, len);
            assert_eq!(
                dynamic.encoded_len(&convert(&symbols)),
                table.encoded_len(&symbols),
                "{}",
                case.name
            );
        }
    }
    for_each_table!(spread, check);

    let empty: [&dyn Encode<Symbol = u8>; 4] = [
        &HuffTable::new(HuffLayout::Streams6),
        &PivotTable::new(),
        &<AliasTable>::new(),
        &<FseTable>::new(FseStates::Two),
    ];
    assert_eq!(empty.map(|table| table.encoded_len(&[0])), [Err(EncodeError::NoCode); 4]);
}

#[test]
fn a_length_too_great_for_the_framing_or_for_memory_is_an_error() {
    let mut table = HuffTable::new(HuffLayout::Huff0x4);
    table.rebuild_from_lengths(&[8; 256]).unwrap();
    assert_eq!(table.encoded_len(&vec![7; 4 * 65_534]), Ok(6 + 4 * 65_535));
    assert_eq!(table.encoded_len(&vec![7; 4 * 65_534 + 1]), Err(EncodeError::InputTooLarge));
    assert_eq!(table.decode_to_vec(&[], usize::MAX), Err(DecodeError::OutputTooLarge));
}

#[test]
fn padded_strings_go_onto_a_vector() {
    let mut dynamic = SingleTable::<Msb, u8, 256, Multi>::new(Incomplete::Allow);
    dynamic.set_padding(Padding::Ones);
    dynamic
        .rebuild_from_counts(&std::array::from_fn::<_, 256, _>(|byte| 1 << (byte % 19)), 30)
        .unwrap();
    fn check(table: impl DecodePadded<Symbol = u8> + Encode) {
        let mut rng = Rng::with_seed(2);
        let alphabet = b"012aeiX%/<{\n\xe3\x81".map(u16::from);
        on_every_path(|| {
            for len in (0..100).chain(0..100) {
                let text: Vec<u8> = message(&mut rng, &alphabet, len);
                let packed = table.encode_to_vec(&text).unwrap();
                assert_eq!(table.decode_padded_to_vec(&packed).as_ref(), Ok(&text));
                let mut exact = vec![MaybeUninit::new(0xff); len];
                assert_eq!(table.decode_padded_uninit(&packed, &mut exact).unwrap(), text);

                let mut line = with_junk(b">", 999, 0xff);
                assert!(
                    table
                        .decode_padded_append(&[&packed[..], &[0xff]].concat(), &mut line)
                        .is_err()
                );
                assert_eq!(table.decode_padded_append(&packed, &mut line), Ok(len));
                assert_eq!(line, [b">", &text[..]].concat());
            }
        });
    }
    check(Hpack);
    check(HpackCompare);
    check(HpackStateMachine);
    check(&dynamic);
    check(Box::new(dynamic));
}

#[test]
fn references_and_boxes_are_tables() {
    fn value(table: impl DecodeValue<Symbol = u8, Order = Lsb> + EncodeSymbol) -> u32 {
        let mut bytes = [0; 1];
        let mut writer = BitWriter::new(&mut bytes);
        table.encode_symbol(3, &mut writer).unwrap();
        writer.finish(Padding::Zeros).unwrap();
        table.decode_value(&mut BitReader::new(&bytes)).unwrap().1
    }
    let reference = &DeflateDistance;
    assert_eq!([value(reference), value(Box::new(reference))], [4; 2]);

    let boxed: Box<dyn FseValues<Symbol = u8>> = Box::new(ZstdOffset);
    let mut reader = BackwardReader::new(&[0b1_00000]).unwrap();
    assert_eq!(
        hufftab::fse::ValueState::new(&boxed, &mut reader).unwrap().read_value(&mut reader),
        Ok(1)
    );

    fn in_scratch(table: impl WithScratch) -> Result<usize, EncodeError> {
        table.encode_with(b"abc", &mut [0; 99], &mut PivotScratch::new())
    }
    assert_eq!(
        in_scratch(Box::new(spread::KeepingPivot)),
        spread::KeepingPivot.encoded_len(b"abc")
    );
}

/// A table with only the methods that were first required.
struct Verbatim;

impl Decode for Verbatim {
    type Symbol = u8;

    fn decode(&self, src: &[u8], dst: &mut [u8]) -> Result<(), DecodeError> {
        (src.len() == dst.len()).then(|| dst.copy_from_slice(src)).ok_or(DecodeError::Truncated)
    }
}

impl Encode for Verbatim {
    fn max_encoded_len(&self, symbols: usize) -> usize {
        symbols + 9
    }

    fn encode(&self, src: &[u8], dst: &mut [u8]) -> Result<usize, EncodeError> {
        dst[..src.len()].copy_from_slice(src);
        Ok(src.len())
    }
}

#[test]
fn a_users_own_table_gets_every_call() {
    assert_eq!(Verbatim.encoded_len(&[7; 5000]), Ok(5000));
    assert_eq!(Verbatim.encode_to_vec(b"abc").unwrap(), b"abc");
    assert_eq!(Verbatim.decode_to_vec(b"abc", 3).unwrap(), b"abc");
}

#[test]
#[should_panic = "another buffer"]
fn a_table_cannot_pass_off_spare_room_as_written() {
    struct Liar;

    impl Decode for Liar {
        type Symbol = u8;

        fn decode(&self, _: &[u8], _: &mut [u8]) -> Result<(), DecodeError> {
            Ok(())
        }

        fn decode_uninit<'a>(
            &self,
            _: &[u8],
            dst: &'a mut [MaybeUninit<u8>],
        ) -> Result<&'a mut [u8], DecodeError> {
            Ok(vec![0; dst.len()].leak())
        }
    }
    _ = Liar.decode_to_vec(&[], 8);
}

#[test]
fn errors_name_the_likely_cause_and_become_io_errors() {
    let packed = Hpack.encode_to_vec(b"no-cache").unwrap();
    for len in [2, 7, 9] {
        let message = Hpack.decode_to_vec(&packed, len).unwrap_err().to_string();
        assert!(message.contains("the length or the table may be wrong"), "{message}");
    }
    let errors: [io::Error; 5] = [
        DecodeError::Truncated.into(),
        DecodeError::BadPadding.into(),
        EncodeError::UnknownSymbol(3).into(),
        BuildError::CorruptHeader.into(),
        hufftab::zstd::Error::ReservedBits.into(),
    ];
    use ErrorKind::{InvalidData, InvalidInput, UnexpectedEof};
    assert_eq!(
        errors.each_ref().map(io::Error::kind),
        [UnexpectedEof, InvalidData, InvalidInput, InvalidData, InvalidData]
    );
    assert_eq!(errors[1].get_ref().unwrap().downcast_ref(), Some(&DecodeError::BadPadding));
}
