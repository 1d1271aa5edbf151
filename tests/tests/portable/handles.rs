//! `lookup` and `TableRef`, against each code's list of codewords.

use crate::guard_pages;
use fastrand::Rng;
use hufftab::bits::{BitReader, Lsb, Msb, Order};
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::presets::{DeflateDistance, DeflateLiteralLength};
use hufftab::{Symbol, TableRef};
use hufftab_tests::reference::{Format, Single, canonical};
use hufftab_tests::{Case, Visitor, data, spread};

/// Windows that start with each codeword, whole or with its last bit flipped, and go on at random.
fn check_lookups<S: Symbol>(
    code: &Single,
    lookup: &dyn Fn(u64) -> Option<(S, u32)>,
    codewords: &dyn Codewords<Symbol = S>,
) {
    let mut rng = Rng::with_seed(12);
    for &(symbol, bits, len) in &code.words {
        let word = codewords.codeword(S::truncate(symbol.into()));
        assert_eq!(word, Some(Codeword::new(symbol, bits, len)));
        for bits in [bits, bits ^ 1] {
            let window = u64::from(bits) << (64 - len) | rng.u64(..) >> len;
            let expected = code.words.iter().find(|word| window >> (64 - word.2) == word.1.into());
            let found = lookup(if code.lsb { window.reverse_bits() } else { window });
            assert_eq!(
                found.map(|(symbol, len)| (symbol.into(), len)),
                expected.map(|word| (word.0.into(), word.2.into()))
            );
        }
    }
}

fn check_handle<O: Order>(handle: TableRef<'_, O>, case: &Case) {
    let Format::Single(code) = &case.format else { unreachable!() };
    check_lookups(code, &|window| handle.lookup(window), &handle);
    assert_eq!(Some(handle.max_code_len() as u8), code.words.iter().map(|word| word.2).max());

    let mut rng = Rng::with_seed(case.fingerprint);
    for len in [0, 1, 7, 40, 300] {
        let symbols: Vec<u16> = data::message(&mut rng, &case.format.alphabet(), len);
        let bytes = handle.encode_to_vec(&symbols).unwrap();
        assert_eq!(handle.encoded_len(&symbols), Ok(bytes.len()));
        assert_eq!(code.decode(&bytes, len), Ok(symbols));
        for bytes in [data::damage(&mut rng, &bytes), bytes] {
            guard_pages::guarded(&bytes, len, |src, dst| {
                let found = handle.decode(src, dst).map(|()| dst.to_vec());
                assert_eq!(found, code.decode(src, len), "{}", case.name);
            });
        }
    }
}

#[test]
fn compiled_tables() {
    struct Each(usize);
    impl Visitor for Each {
        fn block<S: Symbol>(&mut self, _: &'static (dyn Encode<Symbol = S> + Sync), _: &Case) {}

        fn handle<T: StaticTable + Codewords>(&mut self, table: &'static T, case: &Case) {
            let Format::Single(code) = &case.format else { unreachable!() };
            check_lookups(code, &|window| table.lookup(window), table);
            check_handle(T::TABLE, case);
            self.0 += 1;
        }
    }
    let mut each = Each(0);
    spread::visit(&mut each);
    assert!(each.0 > 20);
}

#[test]
fn dynamic_tables() {
    fn check<O: Order, L: Lookup<u8>>(lsb: bool) {
        let mut table = SingleTable::<O, u8, 256, L>::new(Incomplete::Allow);
        assert_eq!(table.table().lookup(0), None);
        for seed in 0..8 {
            let mut lengths = data::lengths(&mut Rng::with_seed(seed), 40, 60, 6 + 3 * seed as u8);
            lengths[..seed as usize].fill(0);
            table.rebuild_from_lengths(&lengths).unwrap();
            let code = Single { words: canonical(&lengths), lsb, ones: false };
            check_lookups(&code, &|window| table.lookup(window), &table);
            let format = Format::Single(code);
            check_handle(table.table(), &Case { name: "dynamic", fingerprint: seed, format });
        }
    }
    check::<Msb, TwoLevel>(false);
    check::<Lsb, TwoLevel<4, 800>>(true);
    check::<Msb, Multi<u8, Compare>>(false);
    check::<Lsb, Compare>(true);
}

#[test]
fn values_are_those_that_a_reader_gets() {
    let mut dynamic = SingleTable::<Lsb, u8, 32, Compare>::new(Incomplete::Deflate);
    dynamic.set_values(DeflateDistance::VALUES).unwrap();
    dynamic.rebuild_from_lengths(&[5; 32]).unwrap();
    let handles = [DeflateDistance::TABLE, dynamic.table(), DeflateLiteralLength::TABLE];
    assert_eq!(handles.map(|table| table.max_value_len()), [18, 18, 13]);
    assert_eq!([DeflateDistance.max_value_len(), dynamic.max_value_len()], [18; 2]);

    let mut rng = Rng::with_seed(5);
    for bytes in (0..999).map(|_| rng.u64(..).to_le_bytes()) {
        let window = u64::from_le_bytes(bytes);
        let mut reader = BitReader::new(&bytes);
        let (symbol, value) = DeflateDistance.decode_value(&mut reader).unwrap();
        let len = reader.position() as u32;
        assert_eq!(DeflateDistance.lookup_value(window), Some((symbol, value, len)));
        for handle in &handles[..2] {
            assert_eq!(handle.lookup_value(window), Some((symbol.into(), value, len)));
        }
    }

    hufftab::huff_table! { struct Widest { lengths: [32], incomplete: allow, extra_bits: [32] } }
    assert_eq!(Widest.lookup_value(0xdead_beef), Some((0, 0xdead_beef, Widest.max_value_len())));
}
