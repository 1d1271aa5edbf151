//! Zstandard's sequences against guard pages, and the values of dynamic FSE tables.

use crate::guard_pages::guarded;
use fastrand::Rng;
use hufftab::bits::BackwardReader;
use hufftab::dynamic::{FseStates, FseTable, Value};
use hufftab::fse::ValueState;
use hufftab::prelude::*;
use hufftab::presets::ZstdMatchLength;
use hufftab::zstd::{Dictionary, Error, SequencesDecoder};
use hufftab::{DecodeError, Symbol};
use hufftab_tests::data::damage;
use hufftab_tests::on_every_path;
use hufftab_tests::sequences::{Fields, Mode, Tables};

fn decode(dictionary: &Dictionary<'_>, section: &[u8]) -> Result<Vec<Fields>, Error> {
    let mut found = Vec::new();
    SequencesDecoder::new().decode_with(dictionary, section, |sequence| {
        found.push([sequence.literal_len, sequence.offset, sequence.match_len]);
        Ok::<(), Error>(())
    })?;
    Ok(found)
}

#[test]
fn sections_of_every_mode() {
    let mut rng = Rng::with_seed(1);
    on_every_path(|| {
        for count in (1..60).cycle().take(300).chain([3000]) {
            let tables = Tables::new(&mut rng);
            let bytes = tables.dictionary();
            let dictionary = Dictionary::parse(&bytes).unwrap();
            let any = [(); 3]
                .map(|()| [Mode::Predefined, Mode::Described, Mode::Repeated][rng.usize(..3)]);
            for modes in [any, [Mode::Predefined; 3]] {
                let (section, fields) = tables.section(&mut rng, modes, count);
                guarded::<u8, u8>(&section, 0, |src, _| {
                    assert_eq!(decode(&dictionary, src).as_ref(), Ok(&fields))
                });
                if modes.contains(&Mode::Repeated) {
                    assert_eq!(
                        decode(&Dictionary::raw(&[]), &section),
                        Err(Error::NoTableToRepeat)
                    );
                }

                let mut too_many = section.clone();
                too_many[0] += 1;
                guarded::<u8, u8>(&too_many, 0, |src, _| {
                    assert!(decode(&dictionary, src).is_err())
                });
                guarded::<u8, u8>(&damage(&mut rng, &section), 0, |src, _| {
                    _ = decode(&dictionary, src)
                });
            }
            guarded::<u8, u8>(&damage(&mut rng, &bytes), 0, |src, _| _ = Dictionary::parse(src));
        }
    });
}

/// Values until the bits run out.
fn values(table: &impl FseValues, src: &[u8]) -> Result<Vec<u32>, DecodeError> {
    let mut reader = BackwardReader::new(src)?;
    let mut state = ValueState::new(table, &mut reader)?;
    let mut values = Vec::new();
    while let (Ok(value), Ok(())) = (state.read_value(&mut reader), state.advance(&mut reader)) {
        values.push(value);
    }
    Ok(values)
}

#[test]
fn dynamic_tables_give_the_values_of_compiled_ones() {
    fn check<S: Symbol>() {
        let mut rng = Rng::with_seed(2);
        let src: Vec<u8> = (0..999).map(|_| rng.u8(1..)).collect();
        let mut table = FseTable::<S, 64, 64>::new(FseStates::One);
        assert_eq!(values(&table, &src), Err(DecodeError::NoCode));
        table.rebuild_from_weights(ZstdMatchLength.weights()).unwrap();
        assert_eq!(values(&table, &src).unwrap().iter().max(), Some(&0));

        table.set_values(ZstdMatchLength::VALUES).unwrap();
        assert!(table.set_values(&[Value { base: 1, extra_bits: 32 }]).is_err());
        assert_eq!(values(&table, &src).unwrap(), values(&ZstdMatchLength, &src).unwrap());
    }
    check::<u8>();
    check::<u16>();
}
