//! The user's own types.

use hufftab::bits::{BitReader, BitWriter, Msb, Padding};
use hufftab::dynamic::{FseStates, FseTable, Incomplete, SingleTable};
use hufftab::prelude::*;
use hufftab::{DecodeError, EncodeError, WithItems};

#[test]
fn signed_values_and_pairs() {
    hufftab::huff_table! {
        struct Signed { codes: ["1", "010", "011"], incomplete: allow, items: i8 = [0, 1, -1] }
        struct Pairs { items: (u8, i16) = [(0, 1), (1, -300), (1 << 4, 2)], lengths: [1, 2, 2], }
    }
    let mut reader = BitReader::new(&[0b0111_0100, 0]);
    let items = [(); 4].map(|()| Signed.decode_item(&mut reader));
    assert_eq!(items, [Ok(-1), Ok(0), Ok(1), Err(DecodeError::InvalidCode)]);
    assert_eq!(Pairs.lookup_item(0b10 << 62), Some(((1, -300), 2)));

    let mut bytes = [0; 1];
    let mut writer = BitWriter::new(&mut bytes);
    Signed.encode_item(-1, &mut writer).unwrap();
    Pairs.encode_item((16, 2), &mut writer).unwrap();
    assert_eq!(Signed.encode_item(2, &mut writer), Err(EncodeError::UnknownItem));
    assert_eq!((writer.finish(Padding::Zeros), bytes), (Ok(1), [0b0111_1000]));
}

#[test]
fn items_are_any_constant_expression() {
    #[derive(Clone, Copy, Debug, PartialEq)]
    struct Pair<A, B>(A, B);
    // Names that the generated code also has.
    const LEVELS: [&str; 2] = ["low", "high"];
    const fn code(of: u8) -> u8 {
        of + 1
    }
    macro_rules! wrapped {
        ($type:ty, $($item:expr),*) => {
            hufftab::huff_table! { struct Wrapped { lengths: [1, 1], items: $type = [$($item * 2),*] } }
        };
    }
    wrapped!(u8, 1 + 1, code(2));
    hufftab::huff_table! {
        struct Named { items: &'static str = LEVELS, lengths: [1, 1] }
        struct Functions { lengths: [1, 1], items: fn(u8, u8) -> u8 = [|a, b| a + b, u8::max] }
        struct Mapped {
            lengths: { 1: 1, 'a'..='b': 2 },
            items: Pair<u8, i8> = { 'a'..='b': Pair::<u8, i8>(1, -1), 1: Pair(code(1), 0) },
        }
    }
    assert_eq!(Wrapped::ITEMS, [4, 6]);
    assert_eq!(Named.decode_items_to_vec(&[0b1000_0000], 2), Ok(vec!["high", "low"]));
    assert_eq!(Functions.item(0).map(|add| add(2, 3)), Ok(5));
    assert_eq!([1, b'b'].map(|symbol| Mapped.item(symbol)), [Ok(Pair(2, 0)), Ok(Pair(1, -1))]);
    // Symbol 0 has no code, whatever stands in its place.
    assert_eq!(Mapped.symbol_of(Pair(2, 0)), Ok(1));
}

#[test]
fn blocks_of_items_in_any_layout() {
    fn check(table: &(impl Items<Item = i32> + Encode)) {
        let items = [0, 0, -7, 0, 70_000, 0, 0, -7];
        let bytes = table.encode_items_to_vec(&items).unwrap();
        assert_eq!(table.decode_items_to_vec(&bytes, items.len()), Ok(items.into()));
        assert_eq!(table.encode_items_to_vec(&[5; 8]), Err(EncodeError::UnknownItem));
    }
    hufftab::fse_table! { struct Skewed { counts: [90, 0, 9, 1], items: i32 = [0, 5, -7, 70_000] } }
    hufftab::huff_table! {
        struct Four { counts: [90, 0, 9, 1], layout: huff0_4, items: i32 = Skewed::ITEMS }
        struct Pivot { counts: [90, 0, 9, 1], layout: pivot, items: i32 = Skewed::ITEMS }
    }
    check(&Skewed);
    check(&Four);
    check(&&Pivot);

    let mut fse = WithItems::new(<FseTable>::new(FseStates::Two), Skewed::ITEMS);
    fse.table.rebuild_from_weights(Skewed.weights()).unwrap();
    check(&fse);
    let mut single = SingleTable::<Msb>::new(Incomplete::Reject);
    single.rebuild_from_lengths(&[1, 0, 2, 3, 3]).unwrap();
    check(&WithItems::new(single.table(), Skewed::ITEMS));
    let too_few = WithItems::new(&single, Skewed::ITEMS);
    assert_eq!(too_few.decode_item(&mut BitReader::new(&[0xff])), Err(DecodeError::InvalidCode));
}
