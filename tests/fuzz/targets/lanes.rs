//! Guessed lanes, the decoder of every offset and runs of values, on every CPU path, against the reference decoders.

#![no_main]

use hufftab::bits::{BitReader, Lsb, Msb, Order, Padding};
use hufftab::dynamic::{HuffLayout, HuffTable, Incomplete, Multi, Sign, SingleTable, Value};
use hufftab::{TableRef, prelude::*, presets::Hpack};
use hufftab_tests::data::convert;
use hufftab_tests::reference::{Format, Valued, decode_values};
use hufftab_tests::{decode, on_every_path, reference_of};

hufftab::huff_table! {
    struct Steep { lengths: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14], incomplete: allow, padding: ones, bit_order: lsb }
}

static VALUES: [Value; 16] = {
    let mut values = [Value::signed(0, 0); 16];
    let mut symbol = 0;
    while symbol < values.len() {
        values[symbol] = Value::signed(symbol as i32 / 3, (symbol * symbol / 8) as u8);
        symbol += 1;
    }
    values
};

fn check_single<T: DecodePadded<Symbol = u8> + Codewords>(table: &T, src: &[u8], missing: usize) {
    let reference = reference_of(table, 256, true);
    let len = reference
        .decode_padded(src, usize::MAX)
        .map_or(2 * src.len(), |symbols| symbols.len())
        .saturating_sub(missing);
    let string = reference.decode_padded(src, len).map(|symbols| convert(&symbols));
    let block = reference.decode(src, len).map(|symbols| convert(&symbols));
    on_every_path(|| {
        let mut out = vec![0; len];
        assert_eq!(table.decode_padded(src, &mut out).map(|len| out[..len].to_vec()), string);
        assert_eq!(decode(table, src, len), block);
    });
}

fn check_huff0(counts: &[u64], src: &[u8]) {
    let mut table = HuffTable::new(HuffLayout::Huff0x1);
    table.rebuild_from_counts(counts, 11).unwrap();
    let symbols: Vec<u8> = src.iter().map(|byte| byte % 16).collect();
    let format = Format::from_lengths("huff0_1", table.lengths());
    for src in [&table.encode_to_vec(&symbols).unwrap(), src] {
        let expected = format.decode(src, symbols.len()).map(|symbols| convert(&symbols));
        on_every_path(|| assert_eq!(decode(&table, src, symbols.len()).ok(), expected));
    }
}

fn check_values<O: Order>(counts: &[u64], setting: usize, src: &[u8]) {
    let sign = [Sign::None, Sign::Jpeg, Sign::After][setting % 3];
    let mut counts = counts.to_vec();
    let table = |_| {
        let mut table = SingleTable::<O>::new(Incomplete::Allow);
        table.set_padding([Padding::Zeros, Padding::Ones][setting / 3 % 2]);
        table.set_signed_values(&VALUES, sign).unwrap();
        table.rebuild_from_counts(&counts, 15).unwrap();
        counts.rotate_left(1);
        table
    };
    let tables: Vec<_> = (0..1 + setting / 6 % 3).map(table).collect();
    let handles: Vec<_> = tables.iter().map(SingleTable::table).collect();
    let values: Vec<_> = VALUES.iter().map(|value| (value.base.into(), value.extra_bits)).collect();
    let valued = |table| Valued {
        code: reference_of(table, VALUES.len(), false),
        values: values.clone(),
        sign,
    };
    let count = src.len() * (1 + setting / 18) / 8;
    let expected = decode_values(&Vec::from_iter(handles.iter().map(valued)), src, 0, count);
    on_every_path(|| {
        let mut reader = BitReader::new(src);
        let mut out = vec![0i32; count];
        let found = TableRef::decode_in_turns(&handles, &mut reader, &mut out);
        assert_eq!(
            found.map(|()| (out.into_iter().map(i64::from).collect(), reader.position() as usize)),
            expected
        );
    });
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&[kind, setting, repeats, ref weights @ ..], src)) = data.split_first_chunk::<19>()
    else {
        return;
    };
    let counts = weights.map(|weight| 1 << (weight % 16));
    // Short inputs would never reach the lanes.
    let src =
        &src.repeat([1, 1, 8, 60][usize::from(repeats % 4)].min(1 + 20_000 / (1 + src.len())));
    let missing = usize::from(setting.saturating_sub(200));
    match kind % 6 {
        0 => check_single(&Hpack, src, missing),
        1 => check_single(&Steep, src, missing),
        2 => {
            let mut table = SingleTable::<Msb, u8, 256, Multi>::new(Incomplete::Allow);
            table.set_padding(Padding::Ones);
            table.rebuild_from_counts(&counts, 15).unwrap();
            check_single(&table, src, missing);
        }
        3 => check_huff0(&counts, src),
        4 => check_values::<Msb>(&counts, setting.into(), src),
        _ => check_values::<Lsb>(&counts, setting.into(), src),
    }
});
