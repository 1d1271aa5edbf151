//! Sizes: of tables, of framing, and of `usize`.

use hufftab::bits::Lsb;
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::{EncodeError, PivotScratch, Symbol};
use hufftab_tests::reference::Format;
use hufftab_tests::{Case, decode, for_each_table, spread};

const _: () = {
    const fn is_shareable<T: Send + Sync>() {}
    is_shareable::<(
        HuffTable,
        FseTable,
        PivotTable,
        AliasTable,
        SingleTable<Lsb>,
        spread::TextPivot,
    )>();

    assert!(size_of::<HuffTable>() <= 15 << 10);
    assert!(size_of::<SingleTable<Lsb>>() <= 15 << 10);
    assert!(size_of::<FseTable>() <= 28 << 10);
    assert!(size_of::<PivotTable>() < 1 << 10);
    assert!(size_of::<PivotScratch>() <= 36 << 10);
    // 700 symbols of an alphabet of 1000.
    assert!(spread::WideAlias::TABLE_BYTES <= 16 * 1024);
    assert!(spread::Tight::TABLE_BYTES <= 300);
};

#[test]
fn bounds_saturate_instead_of_wrapping() {
    const SAMPLE: usize = 4096;
    const PADDING: usize = 32;

    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        // The rarest symbol shows how many bytes a bound must allow for.
        let dearest = S::truncate((*case.format.alphabet().last().unwrap()).into());
        let taken = table.encoded_len(&[dearest; SAMPLE]).unwrap();
        assert!(table.max_encoded_len(SAMPLE) >= taken, "{}", case.name);
        let per_sample = table.encoded_len(&[dearest; 2 * SAMPLE]).unwrap() - taken;

        let counts = [1 << 20, usize::MAX / 64, usize::MAX / 8, usize::MAX / 2, usize::MAX];
        let bounds = counts.map(|symbols| table.max_encoded_len(symbols));
        assert!(bounds.is_sorted(), "{}: {bounds:?}", case.name);
        for (symbols, bound) in counts.into_iter().zip(bounds) {
            // Some of what was measured may be padding, which longer messages do not repeat.
            let least = (symbols / SAMPLE).saturating_mul(per_sample.saturating_sub(PADDING));
            assert!(bound >= least, "{}: {bound} for {symbols}", case.name);
        }
    }
    for_each_table!(spread, check);
    assert_eq!(hufftab::presets::Hpack.max_encoded_len(usize::MAX / 3), usize::MAX);
    assert_eq!(hufftab::presets::Hpack.max_decoded_len(usize::MAX), usize::MAX);
}

#[test]
fn a_stream_too_long_for_huff0s_framing_is_an_error() {
    let mut table = HuffTable::new(HuffLayout::Huff0x4);
    table.rebuild_from_lengths(&[8; 256]).unwrap();
    // A stream's end mark takes a byte of its own here.
    let most = vec![7; 4 * 65_534];
    assert_eq!(decode(&table, &table.encode_to_vec(&most).unwrap(), most.len()), Ok(most));
    assert_eq!(table.encode_to_vec(&vec![7; 4 * 65_534 + 1]), Err(EncodeError::InputTooLarge));
}

#[test]
fn our_framing_widens_as_needed() {
    let lengths = [&[1, 2, 3][..], &[11; 250], &[10; 3]].concat();
    let mut table = HuffTable::new(HuffLayout::Streams3);
    table.rebuild_from_lengths(&lengths).unwrap();
    for len in [3 * 32_767, 3 * 32_767 + 1] {
        let bytes = table.encode_to_vec(&vec![9; len]).unwrap();
        assert_eq!(
            Format::from_lengths("streams3", &lengths).decode(&bytes, len),
            Some(vec![9; len])
        );
        assert_eq!(decode(&table, &bytes, len), Ok(vec![9; len]));
    }
}
