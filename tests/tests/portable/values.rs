//! Signed values, one at a time and in runs, against the reference decoder.

use fastrand::Rng;
use hufftab::bits::{BitReader, BitWriter, Lsb, Msb, Order, Padding};
use hufftab::dynamic::{ForValues, Incomplete, Sign, SingleTable, Value};
use hufftab::{BuildError, DecodeError, EncodeError, TableRef, prelude::*};
use hufftab_tests::data::{self, damage};
use hufftab_tests::guard::{Flush, Guarded};
use hufftab_tests::reference::{Valued, decode_values};
use hufftab_tests::{on_every_path, reference_of};

hufftab::huff_table! {
    struct Difference { preset: JpegLumaDc, extra_bits: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], sign: jpeg }
    struct Step { lengths: [1, 2, 3, 3], base: [0, 0, 4, 100], extra_bits: [0, 2, 0, 9], sign: after, bit_order: lsb }
    struct Centred { lengths: [1, 2, 2], base: [-2, -70_000, 2], extra_bits: [2, 16, 30] }
}

const COUNTS: [usize; 5] = [9, 300, 1500, 5001, 60_000];

/// The reference decoder's view of a table whose values are signed.
fn valued<O: Order>(table: TableRef<'_, O>, values: &[Value], sign: Sign) -> Valued {
    let values: Vec<_> =
        values.iter().map(|value| ((value.base as i32).into(), value.extra_bits)).collect();
    Valued { code: reference_of(&table, values.len(), false), values, sign }
}

/// `count` values of the tables in turn, after `start` other bits.
fn stream<O: Order>(
    rng: &mut Rng,
    tables: &[TableRef<'_, O>],
    start: u32,
    count: usize,
) -> Vec<u8> {
    let mut bytes = vec![0; 8 * count + 16];
    let mut writer = BitWriter::new(&mut bytes);
    writer.write_bits(u32::MAX, start).unwrap();
    for table in tables.iter().cycle().take(count) {
        let (_, value, _) =
            std::iter::repeat_with(|| table.lookup_value(rng.u64(..))).flatten().next().unwrap();
        table.encode_value(value, &mut writer).unwrap();
    }
    let len = writer.finish(Padding::Ones).unwrap();
    bytes[..len].into()
}

/// Requires `decode` to agree with the reference on whole, damaged and cut streams of these `tables`.
fn check<O: Order>(
    rng: &mut Rng,
    tables: &[TableRef<'_, O>],
    references: &[Valued],
    decode: impl Fn(&mut BitReader<'_, O>, &mut [u16]) -> Result<(), DecodeError>,
) {
    let mut input = Guarded::new(1 << 19);
    let mut output = Guarded::new(1 << 19);
    for count in COUNTS {
        let start = rng.u32(..8);
        let bytes = stream(rng, tables, start, count);
        let damaged = [&[0], &damage(rng, &bytes)[..]].concat();
        for (src, count) in
            [(&bytes, count), (&bytes, count / 3), (&bytes, count + 20), (&damaged, count)]
        {
            let expected = decode_values(references, src, start as usize, count);
            let expected = expected.map(|(values, end)| {
                (Vec::from_iter(values.iter().map(|&value| value as u16)), end as u64)
            });
            on_every_path(|| {
                let mut reader = BitReader::at(input.copy(src, Flush::End), start.into()).unwrap();
                let values = output.slice(count, Flush::End);
                values.fill(0xa5a5);
                let found =
                    decode(&mut reader, values).map(|()| (values.to_vec(), reader.position()));
                assert!(found == expected, "{count} values: {:?}", found.err());
            });
        }
    }
}

/// Runs, single values and look-ups, for a table and for its handle.
fn check_one<T: DecodeValue>(
    rng: &mut Rng,
    table: &T,
    handle: TableRef<'_, T::Order>,
    values: &[Value],
    sign: Sign,
) {
    let references = [valued(handle, values, sign)];
    check(rng, &[handle], &references, |reader, values| table.decode_values(reader, values));

    let bytes = stream(rng, &[handle], 0, 700);
    let (expected, _) = decode_values(&references, &bytes, 0, 700).unwrap();
    let expected = Vec::from_iter(expected.iter().map(|&value| value as i32));
    let mut wide = [0i32; 700];
    handle.decode_values(&mut BitReader::new(&bytes), &mut wide).unwrap();
    assert_eq!(wide[..], expected);

    let mut reader = BitReader::new(&bytes);
    for &value in &expected {
        let mut ahead = reader.clone();
        let mut halves = [0; 2];
        for half in &mut halves {
            *half = u64::from(ahead.peek_bits(32));
            _ = ahead.skip_bits(32);
        }
        let window = if references[0].code.lsb {
            halves[1] << 32 | halves[0]
        } else {
            halves[0] << 32 | halves[1]
        };
        let before = reader.position();
        let (symbol, found) = table.decode_signed(&mut reader).unwrap();
        assert_eq!(found, value);
        assert!(
            table.lookup_signed(window)
                == Some((symbol, value, (reader.position() - before) as u32))
        );
    }
}

#[test]
fn compiled_tables() {
    let rng = &mut Rng::with_seed(1);
    check_one(rng, &Difference, Difference::TABLE, Difference::VALUES, Sign::Jpeg);
    check_one(rng, &Step, Step::TABLE, Step::VALUES, Sign::After);
    check_one(rng, &Centred, Centred::TABLE, Centred::VALUES, Sign::None);
}

fn random_table<O: Order>(
    rng: &mut Rng,
    sign: Sign,
) -> (SingleTable<O, u8, 256, ForValues>, &'static [Value]) {
    let least = if sign == Sign::After { 0 } else { -999 };
    let most_bits = rng.u8(2..30);
    let values =
        Vec::from_iter((0..24).map(|_| Value::signed(rng.i32(least..999), rng.u8(..most_bits))))
            .leak();
    let mut table = SingleTable::new(Incomplete::Allow);
    table.set_signed_values(values, sign).unwrap();
    let mut lengths = data::lengths(rng, 24, 24, 18);
    lengths[0] = 0;
    table.rebuild_from_lengths(&lengths).unwrap();
    (table, values)
}

#[test]
fn dynamic_tables() {
    let rng = &mut Rng::with_seed(2);
    for sign in [Sign::None, Sign::Jpeg, Sign::After] {
        let (table, values) = random_table::<Msb>(rng, sign);
        check_one(rng, &table, table.table(), values, sign);
        let (table, values) = random_table::<Lsb>(rng, sign);
        check_one(rng, &table, table.table(), values, sign);
    }
}

#[test]
fn tables_that_take_turns() {
    let rng = &mut Rng::with_seed(3);
    let signs = [Sign::Jpeg, Sign::Jpeg, Sign::Jpeg, Sign::After];
    let tables = signs.map(|sign| random_table::<Msb>(rng, sign));
    for turns in [&[0, 1][..], &[0, 1, 2], &[0, 1, 1, 0], &[1, 1, 1], &[2, 0, 2, 0], &[0, 3]] {
        let handles = Vec::from_iter(turns.iter().map(|&at| tables[at].0.table()));
        let references = Vec::from_iter(
            turns.iter().map(|&at| valued(tables[at].0.table(), tables[at].1, signs[at])),
        );
        check(rng, &handles, &references, |reader, values| {
            TableRef::decode_in_turns(&handles, reader, values)
        });
    }
    assert_eq!(
        TableRef::<Msb>::decode_in_turns(&[], &mut BitReader::new(&[0]), &mut [0]),
        Err(DecodeError::NoCode)
    );
}

/// The bits that `table` writes for `value`.
fn written<T: EncodeSymbol + DecodeValue<Order = Msb>>(
    table: T,
    value: impl hufftab::Integer,
) -> Result<String, EncodeError> {
    let mut bytes = [0; 8];
    let mut writer = BitWriter::new(&mut bytes);
    table.encode_value(value, &mut writer)?;
    let len = writer.position() as usize;
    writer.finish(Padding::Zeros)?;
    Ok(format!("{:064b}", u64::from_be_bytes(bytes))[..len].into())
}

#[test]
fn the_bits_are_those_of_t81() {
    // Table K.3 has the codewords, and section F.1.2.1.1 the bits after them.
    for (value, bits) in [
        (0, "00"),
        (1, "0101"),
        (-1, "0100"),
        (-3, "01100"),
        (5, "100101"),
        (-2047, "11111111000000000000"),
    ] {
        assert_eq!(written(Difference, value).as_deref(), Ok(bits));
        assert_eq!(written(Difference::TABLE, value as i16).as_deref(), Ok(bits));
    }
    assert_eq!(written(Difference, 2048), Err(EncodeError::UnknownValue));

    hufftab::huff_table! { struct Largest { lengths: [1, 1], base: [0, 32768], sign: jpeg } }
    assert_eq!(
        [written(Largest, i16::MIN), written(Largest, 32768)],
        [Ok("1".into()), Ok("1".into())]
    );
}

#[test]
fn values_that_do_not_fit_are_refused() {
    static TOO_HIGH: [Value; 1] = [Value::signed(i32::MAX, 1)];
    static TOO_LOW: [Value; 1] = [Value::signed(i32::MIN, 1)];

    let mut table = SingleTable::<Msb>::new(Incomplete::Allow);
    let too_large = Err(BuildError::ValueTooLarge { symbol: 0 });
    assert_eq!(table.set_signed_values(&TOO_HIGH, Sign::None), too_large);
    assert_eq!(table.set_signed_values(&TOO_LOW, Sign::Jpeg), too_large);
    assert_eq!(table.set_signed_values(&TOO_LOW, Sign::After), too_large);
    assert_eq!(table.set_signed_values(&TOO_LOW, Sign::None), Ok(()));
}
