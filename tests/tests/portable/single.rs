//! `layout: single`: every look-up kind and every way of calling it gives the reference's result,
//! errors included.

use fastrand::Rng;
use hufftab::bits::{BitReader, BitWriter, Lsb, Msb, Padding};
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::{DecodeError, Resumable, Symbol};
use hufftab_core::compat::take;
use hufftab_tests::data::{self, convert, damage, message};
use hufftab_tests::reference::{Format, Single, canonical};
use hufftab_tests::{Case, Visitor, decode, spread};

/// Feeds `src` in pieces of up to `most` bytes, into outputs of up to `most` symbols.
pub(crate) fn resume<T: DecodeSymbol>(
    mut decoder: Resumable<'_, T>,
    mut src: &[u8],
    rng: &mut Rng,
    most: usize,
) -> Result<Vec<u16>, DecodeError> {
    let mut symbols = Vec::new();
    loop {
        let mut piece = {
            let len = rng.usize(..=most.min(src.len()));
            take(&mut src, len).unwrap()
        };
        loop {
            let mut out = vec![T::Symbol::from(0); rng.usize(..=most)];
            let progress = decoder.feed(piece, &mut out)?;
            symbols.extend(convert::<_, u16>(&out[..progress.written]));
            piece = &piece[progress.read..];
            if !progress.output_full {
                break;
            }
        }
        assert_eq!(piece, []);
        if src.is_empty() {
            return decoder.finish().map(|()| symbols);
        }
    }
}

/// Valid and damaged encodings, with the number of symbols that they had.
fn inputs<T: Encode>(table: &T, format: &Single, rng: &mut Rng) -> Vec<(Vec<u8>, usize)> {
    let alphabet = Format::Single(format.clone()).alphabet();
    let encode = |len| {
        let bytes = table.encode_to_vec(&message(rng, &alphabet, len)).unwrap();
        [(damage(rng, &bytes), len), (damage(rng, &bytes), len), (bytes, len)]
    };
    (0..50).chain([130, 400]).flat_map(encode).collect()
}

fn check_counted<T: Encode + EncodeSymbol>(table: &T, format: &Single, name: &str) {
    let mut rng = Rng::with_seed(1);
    for (bytes, len) in inputs(table, format, &mut rng) {
        let expected = format.decode(&bytes, len);
        assert_eq!(
            decode(table, &bytes, len).map(|symbols| convert(&symbols)),
            expected,
            "{name}: {bytes:02x?}"
        );
        for most in [1, 3, 40] {
            assert_eq!(
                resume(table.resumable(len), &bytes, &mut rng, most),
                expected,
                "{name}: {bytes:02x?}"
            );
        }
    }

    // Codes between raw bits, with and without refills.
    let symbols: Vec<T::Symbol> =
        message(&mut rng, &Format::Single(format.clone()).alphabet(), 200);
    let fields: Vec<_> =
        symbols.into_iter().map(|symbol| (symbol, rng.u32(..), rng.u32(..=32))).collect();
    let mut bytes = vec![0; 1600];
    let mut writer = BitWriter::new(&mut bytes);
    for &(symbol, value, bits) in &fields {
        table.encode_symbol(symbol, &mut writer).unwrap();
        writer.write_bits(value, bits).unwrap();
    }
    let len = writer.finish(Padding::Zeros).unwrap();
    let mut reader = BitReader::new(&bytes[..len]);
    for (symbol, value, bits) in fields {
        if rng.bool() {
            reader.refill();
        }
        assert_eq!(table.decode_symbol(&mut reader), Ok(symbol), "{name}");
        assert_eq!(reader.read_bits(bits), Ok(value & !(u64::MAX << bits) as u32), "{name}");
    }
    assert!(reader.bits_left() < 8);
}

pub(crate) fn check_padded<T: Encode + DecodePadded>(table: &T, format: &Single, name: &str) {
    let mut rng = Rng::with_seed(2);
    for (bytes, len) in inputs(table, format, &mut rng) {
        let most = table.max_decoded_len(bytes.len());
        for room in [most, len, rng.usize(..=len)] {
            let mut out = vec![T::Symbol::from(0); room];
            let found = table.decode_padded(&bytes, &mut out).map(|len| convert(&out[..len]));
            assert_eq!(
                found,
                format.decode_padded(&bytes, room),
                "{name}: {bytes:02x?} into {room}"
            );
        }
        let expected = format.decode_padded(&bytes, most);
        assert_ne!(expected, Err(DecodeError::OutputTooSmall));
        for most in [1, 3, 40] {
            assert_eq!(
                resume(table.resumable_padded(), &bytes, &mut rng, most),
                expected,
                "{name}: {bytes:02x?}"
            );
        }
    }
}

#[test]
fn compiled_tables() {
    struct Check(Vec<(&'static str, Single)>);

    impl Visitor for Check {
        fn block<S: Symbol>(&mut self, _: &(dyn Encode<Symbol = S> + Sync), _: &Case) {}

        fn single<T: Encode + EncodeSymbol>(&mut self, table: &T, case: &Case) {
            let Format::Single(format) = &case.format else { panic!("{case:?}") };
            check_counted(table, format, case.name);
            self.0.push((case.name, format.clone()));
        }
    }
    let mut check = Check(Vec::new());
    spread::visit(&mut check);

    macro_rules! padded {
        ($($table:ident),*) => {$(
            let (name, format) = check.0.iter().find(|(name, _)| *name == stringify!($table)).unwrap();
            check_padded(&spread::$table, format, name);
        )*};
    }
    padded!(
        DeepFlat,
        DeepTwoLevel,
        DeepMulti,
        DeepCompare,
        DeepStateMachine,
        PaddedComplete,
        PaddedText
    );
}

#[test]
fn dynamic_tables() {
    fn check<O: hufftab::bits::Order, S: Symbol, L: Lookup<S>>(lsb: bool) {
        let mut rng = Rng::with_seed(3);
        for max_len in [8, 15, 32] {
            let mut table = Box::new(SingleTable::<O, S, 200, L>::new(Incomplete::Allow));
            table.set_padding(Padding::Ones);
            table.rebuild_from_counts(&data::counts(&mut rng, 200), max_len).unwrap();
            let lengths: Vec<u8> =
                (0..200).map(|symbol| table.code_len(S::from(symbol)).unwrap_or(0)).collect();
            let format = Single { words: canonical(&lengths), lsb, ones: true };
            check_counted(&*table, &format, std::any::type_name::<L>());
            check_padded(&*table, &format, std::any::type_name::<L>());
        }
    }
    check::<Msb, u8, TwoLevel>(false);
    check::<Lsb, u16, TwoLevel<2, 2000>>(true);
    check::<Lsb, u8, Multi>(true);
    check::<Msb, u16, Multi<u16, Compare<u16>>>(false);
    check::<Lsb, u8, Compare>(true);
    check::<Lsb, u16, ForValues<64, 2000>>(true);
}

#[test]
fn padding_that_reads_as_a_symbol_is_refused() {
    let mut table = SingleTable::<Msb>::new(Incomplete::Reject);
    table.rebuild_from_lengths(&[1, 2, 2]).unwrap();
    assert_eq!(table.decode_padded(&[0b0111_1111], &mut [0; 8]), Err(DecodeError::BadPadding));
    assert_eq!(
        table.resumable_padded().feed(&[0b0111_1111], &mut [0; 8]),
        Err(DecodeError::BadPadding)
    );
}

#[test]
fn values_of_every_width() {
    static VALUES: [Value; 3] = [
        Value { base: 7, extra_bits: 0 },
        Value { base: 0, extra_bits: 32 },
        Value { base: 1 << 31, extra_bits: 31 },
    ];
    hufftab::huff_table! {
        struct ByTable { lengths: [1, 32, 32], incomplete: allow, base: [7, 0, 0x8000_0000], extra_bits: [0, 32, 31] }
        struct ByCompare { lengths: [1, 32, 32], incomplete: allow, base: [7, 0, 0x8000_0000], extra_bits: [0, 32, 31], lookup: compare }
    }
    fn check(table: &(impl DecodeValue<Symbol = u8, Order = Msb> + EncodeSymbol)) {
        let mut bytes = [0; 16];
        let mut writer = BitWriter::new(&mut bytes);
        for (symbol, value) in (0..).zip(VALUES) {
            table.encode_symbol(symbol, &mut writer).unwrap();
            writer.write_bits(u32::MAX, value.extra_bits.into()).unwrap();
        }
        assert_eq!(writer.finish(Padding::Zeros), Ok(16));
        let mut reader = BitReader::new(&bytes);
        assert_eq!(
            [(); 4].map(|()| table.decode_value(&mut reader)),
            [Ok((0, 7)), Ok((1, u32::MAX)), Ok((2, u32::MAX)), Err(DecodeError::Truncated)]
        );
    }
    let mut dynamic = SingleTable::<Msb>::new(Incomplete::Allow);
    assert_eq!(
        dynamic.set_values(&[Value { base: 1, extra_bits: 32 }]),
        Err(hufftab::BuildError::ValueTooLarge { symbol: 0 })
    );
    dynamic.set_values(&VALUES).unwrap();
    dynamic.rebuild_from_lengths(&[1, 32, 32]).unwrap();
    assert_eq!(ByTable::VALUES, VALUES);
    check(&dynamic);
    let mut quick = SingleTable::<Msb, u8, 3, ForValues>::new(Incomplete::Allow);
    quick.set_values(&VALUES).unwrap();
    quick.rebuild_from_lengths(&[1, 32, 32]).unwrap();
    check(&quick);
    check(&ByTable);
    check(&ByCompare);
}
