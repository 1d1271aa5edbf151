//! Other formats' codes, compiled and dynamic.

use fastrand::Rng;
use hufftab::bits::{BackwardReader, BitReader, BitWriter, Lsb, Msb, Padding};
use hufftab::dynamic::*;
use hufftab::fse::{DecoderState, EncoderState};
use hufftab::jpeg::Dht;
use hufftab::prelude::*;
use hufftab::{BuildError, DecodeError, EncodeError, TableRef};
use hufftab_tests::{HUFF_LAYOUTS, data, decode};

fn built(incomplete: Incomplete, assign: Assign, lengths: &[u8]) -> SingleTable<Msb> {
    let mut table = SingleTable::new(incomplete);
    table.set_assign(assign);
    table.rebuild_from_lengths(lengths).unwrap();
    table
}

/// The first symbols' codewords, each of which must also decode.
fn spelled(table: TableRef<'_, Msb>, symbols: u16) -> Vec<String> {
    let spell = |word: Codeword| {
        let window = u64::from(word.bits) << (64 - word.len);
        assert_eq!(table.lookup(window), Some((word.symbol, word.len.into())));
        format!("{:01$b}", word.bits, word.len.into())
    };
    (0..symbols).map(|symbol| table.codeword(symbol).map_or(String::new(), spell)).collect()
}

#[test]
fn codes_can_be_pasted_as_numbers() {
    hufftab::huff_table! {
        struct Pasted { codes: [0x1, 0x1, 0x1, 0x0], lengths: [1, 3, 2, 3] }
        struct Slices { lengths: &[1u8, 3, 0, 2, 3,], codes: &[1u32, 0b001, 99, 1, 0] }
        struct Maps { codes: { 0..=2: 1 }, lengths: { 0: 1, 1: 3, 2: 2, 3: 3 } }
        struct Strings { codes: ["1", "001", "01", "000"] }
    }
    assert_eq!(spelled(Slices::TABLE, 5), ["1", "001", "", "01", "000"]);
    assert_eq!([Pasted::FINGERPRINT, Maps::FINGERPRINT], [Strings::FINGERPRINT; 2]);
}

#[test]
fn vorbis_takes_the_lowest_free_codeword() {
    hufftab::huff_table! {
        struct Book { lengths: [2, 3, 3, 1], assign: in_order }
        // The example in section 3.2.1 of the Vorbis I specification.
        struct Example { lengths: [2, 4, 4, 4, 4, 2, 3, 3], assign: in_order }
    }
    for table in [Book::TABLE, built(Incomplete::Reject, Assign::InOrder, &[2, 3, 3, 1]).table()] {
        assert_eq!(spelled(table, 4), ["00", "010", "011", "1"]);
    }
    assert_eq!(
        spelled(Example::TABLE, 8),
        ["00", "0100", "0101", "0110", "0111", "10", "110", "111"]
    );

    let mut rng = Rng::with_seed(29);
    for _ in 0..200 {
        let mut lengths = data::lengths(&mut rng, 20, 30, 9);
        lengths[rng.usize(..30)] = 0;
        let mut expected: Vec<String> = Vec::new();
        for &len in &lengths {
            let is_free = |code: &String| {
                let clashes = |old: &String| old.starts_with(code) || code.starts_with(old);
                !expected.iter().filter(|old| !old.is_empty()).any(clashes)
            };
            let mut codes = (0..1 << len).map(|bits| format!("{:b}", bits | 1 << len)[1..].into());
            expected.push(codes.find(is_free).unwrap_or_default());
        }
        let table = built(Incomplete::Allow, Assign::InOrder, &lengths);
        assert_eq!(spelled(table.table(), 30), expected);
    }
}

#[test]
fn implode_starts_from_the_longest() {
    hufftab::huff_table! { struct Implode { lengths: [1, 2, 3, 3], assign: longest_first } }
    let longest_first = |lengths| built(Incomplete::Allow, Assign::LongestFirst, lengths);
    for table in [Implode::TABLE, longest_first(&[1, 2, 3, 3]).table()] {
        assert_eq!(spelled(table, 4), ["1", "01", "001", "000"]);
    }
    assert_eq!(spelled(longest_first(&[1, 4, 2]).table(), 3), ["1", "0000", "01"]);
}

#[test]
fn a_lone_vorbis_entry_takes_either_bit() {
    hufftab::huff_table! { struct Lone { lengths: [0, 1], assign: in_order } }
    let dynamic = built(Incomplete::Reject, Assign::InOrder, &[0, 1]);
    for table in [&Lone as &dyn Encode<Symbol = u8>, &dynamic] {
        assert_eq!(decode(table, &[0b0110_1001], 8), Ok(vec![1; 8]));
        assert_eq!(table.encode_to_vec(&[1; 8]), Ok(vec![0]));
    }
}

fn check_empty(table: &(impl DecodeSymbol<Symbol = u8, Order = Msb> + Encode)) {
    for byte in [0, 0x55, 0xff] {
        assert_eq!(table.lookup(u64::from_ne_bytes([byte; 8])), None);
        assert_eq!(
            table.decode_symbol(&mut BitReader::new(&[byte])),
            Err(DecodeError::InvalidCode)
        );
        assert_eq!(decode(table, &[byte; 20], 30), Err(DecodeError::InvalidCode));
    }
    assert_eq!(decode(table, &[], 0), Ok(vec![]));
    assert_eq!(table.encode(&[0], &mut [0; 9]), Err(EncodeError::UnknownSymbol(0)));
}

#[test]
fn rows_32_and_34_codes_with_no_symbol() {
    hufftab::huff_table! {
        struct NoLengths { lengths: [0, 0], incomplete: allow, lookup: compare }
        struct NoCounts { counts: [0, 0], incomplete: deflate, lookup: multi }
        struct NoCodes { dht: { counts: [0; 16], symbols: [] }, incomplete: allow, padding: ones }
    }
    check_empty(&NoLengths);
    check_empty(&NoCounts);
    check_empty(&NoCodes);
    assert_eq!(NoCodes::TABLE.lookup(0), None);

    let mut table = built(Incomplete::Deflate, Assign::ShortestFirst, &[1, 1]);
    table.rebuild_from_counts(&[0, 0], 15).unwrap();
    check_empty(&table);
    table = built(Incomplete::Allow, Assign::ShortestFirst, &[1, 1]);
    table.rebuild_from_dht(&[0; 16], &[]).unwrap();
    check_empty(&table);
    table = SingleTable::new(Incomplete::Reject);
    assert_eq!(table.rebuild_from_counts(&[0], 9), Err(BuildError::NoSymbols));
}

#[test]
fn brotlis_lone_symbol_takes_no_bits() {
    hufftab::huff_table! {
        struct Lone { lengths: [0, 0, 4], incomplete: brotli }
        struct Counted { counts: [0, 0, 9], incomplete: brotli, lookup: multi }
        struct OneBit { lengths: [0, 0, 1], incomplete: deflate }
    }
    let dynamic = built(Incomplete::Brotli, Assign::ShortestFirst, &[0, 0, 4]);
    for table in [&Lone as &dyn Encode<Symbol = u8>, &Counted, &dynamic] {
        assert_eq!(decode(table, &[], 99), Ok(vec![2; 99]));
        assert_eq!(table.encode_to_vec(&[2; 99]), Ok(vec![]));
    }
    for table in [Lone::TABLE, dynamic.table()] {
        assert_eq!((table.lookup(u64::MAX), table.code_len(2)), (Some((2, 0)), Some(0)));
    }
    assert_ne!(Lone::FINGERPRINT, OneBit::FINGERPRINT);
}

#[test]
fn a_dht_may_repeat_a_symbol() {
    hufftab::huff_table! {
        struct Nikon { dht: [0, 3, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5, 4, 3, 6, 6], incomplete: allow }
    }
    let dht = Dht::of(&Nikon).unwrap();
    assert_eq!((&dht.counts()[..4], dht.symbols()), (&[0, 3, 2, 0][..], &[5, 4, 3, 6, 6][..]));
    let mut dynamic = SingleTable::<Msb>::new(Incomplete::Allow);
    dynamic.rebuild_from_dht(dht.counts(), dht.symbols()).unwrap();
    for table in [&Nikon as &dyn Encode<Symbol = u8>, &dynamic] {
        assert_eq!(decode(table, &[0b1101_1100], 3), Ok(vec![6, 6, 5]));
        assert_eq!(table.encode_to_vec(&[6]), Ok(vec![0b1100_0000]));
    }
    assert_eq!(
        SingleTable::<Msb>::new(Incomplete::Reject).rebuild_from_dht(dht.counts(), dht.symbols()),
        Err(BuildError::DuplicateSymbol { symbol: 6 })
    );
}

#[test]
fn a_dht_describes_only_what_it_can() {
    hufftab::huff_table! {
        struct Gap { codes: ["00", "10"], incomplete: allow }
        struct Falling { codes: ["00", "01", "1"] }
        struct Deep { lengths: [1, 17], incomplete: allow }
        struct Wide { lengths: { 0: 1, 256: 1 } }
        struct Full { lengths: [8; 256] }
    }
    assert_eq!(
        [Gap::TABLE, Falling::TABLE, Deep::TABLE, Wide::TABLE, Full::TABLE]
            .map(|table| Dht::of(&table).unwrap_err()),
        [
            BuildError::NotCanonical,
            BuildError::NotCanonical,
            BuildError::CodeTooLong { len: 17, limit: 16 },
            BuildError::AlphabetTooLarge { limit: 256 },
            BuildError::AlphabetTooLarge { limit: 255 },
        ]
    );
}

#[test]
fn lzx_reads_words_from_their_top() {
    hufftab::huff_table! { struct Lzx { lengths: [1, 2, 3, 3] } }
    let mut window = u64::from(u16::from_le_bytes([0x00, 0x5b])) << 48;
    let symbols = [(); 4].map(|()| {
        let (symbol, len) = Lzx.lookup(window).unwrap();
        window <<= len;
        symbol
    });
    assert_eq!(symbols, [0, 1, 2, 2]);
}

#[test]
fn a_const_fn_sizes_the_table() {
    type Webp = TwoLevel<1024, { TwoLevel::<1024>::entries_for(2328, 15) }>;
    let mut table = SingleTable::<Lsb, u16, 2328, Webp>::new(Incomplete::Brotli);
    table.rebuild_from_lengths(&[11; 2048]).unwrap();
    assert_eq!(table.lookup(u64::MAX), Some((2047, 11)));

    fn check<const MAX_LEN: u8, const CANONICAL: usize, const ANY: usize>() {
        let mut rng = Rng::with_seed(MAX_LEN.into());
        let mut canonical =
            SingleTable::<Msb, u8, 100, TwoLevel<16, CANONICAL>>::new(Incomplete::Allow);
        let mut any = SingleTable::<Msb, u8, 100, TwoLevel<16, ANY>>::new(Incomplete::Allow);
        for round in 0..300 {
            let mut lengths = data::lengths(&mut rng, 100, 100, MAX_LEN);
            for len in lengths.iter_mut().take(round % 3 * 50) {
                *len = rng.u8(*len..=MAX_LEN);
            }
            canonical.rebuild_from_lengths(&lengths).unwrap();
            any.set_assign([Assign::InOrder, Assign::LongestFirst][round % 2]);
            any.rebuild_from_lengths(&lengths).unwrap();
        }
    }
    macro_rules! check {
        ($($len:literal)*) => {$(check::<
            $len,
            { TwoLevel::<16>::entries_for(100, $len) },
            { TwoLevel::<16>::entries_for_any(100, $len) },
        >();)*};
    }
    check!(7 10 11 32);
}

#[test]
fn an_unbuilt_fse_table_has_no_code() {
    let mut table = <FseTable>::new(FseStates::One);
    let state = DecoderState::new(&table, &mut BackwardReader::new(&[0xff]).unwrap());
    assert_eq!(state.err(), Some(DecodeError::NoCode));
    assert_eq!(EncoderState::new(&table, 0).err(), Some(EncodeError::NoCode));
    table.set_decode_only(true);
    table.rebuild_from_counts(&[1, 1], 5).unwrap();
    assert_eq!(EncoderState::new(&table, 0).err(), Some(EncodeError::NoCode));
}

#[test]
fn a_huff_table_changes_its_layout() {
    let mut rng = Rng::with_seed(3);
    let lengths = data::lengths(&mut rng, 30, 30, 11);
    let symbols: Vec<u8> = (0..2000).map(|_| rng.u8(..30)).collect();
    for ((from, _), (to, _)) in HUFF_LAYOUTS.into_iter().flat_map(|a| HUFF_LAYOUTS.map(|b| (a, b)))
    {
        let [mut switched, mut fresh] = [from, to].map(HuffTable::new);
        switched.rebuild_from_lengths(&lengths).unwrap();
        fresh.rebuild_from_lengths(&lengths).unwrap();
        switched.set_layout(to).unwrap();
        let bytes = fresh.encode_to_vec(&symbols).unwrap();
        assert_eq!(switched.encode_to_vec(&symbols).as_ref(), Ok(&bytes));
        assert_eq!(decode(&switched, &bytes, symbols.len()).as_ref(), Ok(&symbols));
    }
    let mut lone = HuffTable::new(HuffLayout::Streams3);
    lone.rebuild_from_lengths(&[1]).unwrap();
    assert_eq!(lone.set_layout(HuffLayout::Huff0x1), Err(BuildError::OneSymbol));
    assert_eq!(lone.layout(), HuffLayout::Streams3);
}

#[test]
fn compiled_tables_tell_what_dynamic_ones_do() {
    hufftab::huff_table! {
        struct Four { weights: [4, 3, 2, 0, 1, 1], layout: huff0_4 }
        struct Six { weights: [4, 3, 2, 0, 1, 1], layout: streams6 }
        struct Pivot { groups: ["a", ["bc", "def"]], layout: pivot, unseen: keep }
    }
    hufftab::fse_table! { struct Skewed { counts: [90, 9, 0, 1], accuracy_log: 6 } }
    let header = |table: &dyn WriteHeader| {
        let mut header = [0; 256];
        let len = table.write_header(&mut header).unwrap();
        header[..len].to_vec()
    };
    // The example of RFC 8878, section 4.2.1.
    assert_eq!(header(&Four), [0x84, 0x43, 0x20, 0x10]);
    assert_eq!(Four.codeword(5), Some(Codeword::new(5, 0b0001, 4)));
    assert_eq!(Six.codeword(4), Some(Codeword::new(4, 0b1110, 4)));
    for (layout, compiled) in
        [(HuffLayout::Huff0x4, &Four as &dyn Codewords<Symbol = u8>), (HuffLayout::Streams6, &Six)]
    {
        let mut huff = HuffTable::new(layout);
        huff.rebuild_from_header(&header(&Six)).unwrap();
        for symbol in 0..=255 {
            assert_eq!(huff.codeword(symbol), compiled.codeword(symbol));
            assert_eq!(huff.code_len(symbol), compiled.code_len(symbol));
        }
    }

    let mut pivot = PivotTable::new();
    let mut fse = <FseTable>::new(FseStates::Two);
    pivot.rebuild_from_header(&header(&Pivot)).unwrap();
    assert_eq!(pivot.encode_to_vec(b"a faded cab"), Pivot.encode_to_vec(b"a faded cab"));
    fse.rebuild_from_header(&header(&Skewed)).unwrap();
    assert_eq!([fse.weights(), Skewed.weights()], [[57, 6, 0, -1]; 2]);
}

#[test]
fn readers_and_writers_know_their_place() {
    let mut rng = Rng::with_seed(4);
    let mut bytes = [0; 200];
    let mut fields = Vec::new();
    let mut writer = BitWriter::<Lsb>::new(&mut bytes);
    for _ in 0..48 {
        let len = rng.u32(..=32);
        let value = rng.u64(..1 << len) as u32;
        fields.push((writer.position(), value, len));
        writer.write_bits(value, len).unwrap();
    }
    let end = writer.position();
    assert_eq!(end, fields.iter().map(|field| u64::from(field.2)).sum());
    let len = writer.finish(Padding::Zeros).unwrap();
    let bytes = &bytes[..len];
    let bits = 8 * len as u64;

    for (index, &(from, ..)) in fields.iter().enumerate() {
        for &(start, value, len) in &fields[index..] {
            let mut forward = BitReader::<Lsb>::at(bytes, from).unwrap();
            forward.skip_bits(start - from).unwrap();
            assert_eq!((forward.position(), forward.read_bits(len)), (start, Ok(value)));
            for too_far in [forward.bits_left() + 1, u64::MAX] {
                assert_eq!(forward.skip_bits(too_far), Err(DecodeError::Truncated));
            }
            assert_eq!(forward.position(), start + u64::from(len));

            let mut backward = BackwardReader::at(bytes, end).unwrap();
            backward.skip_bits(end - start - u64::from(len)).unwrap();
            assert_eq!((backward.read_bits(len), backward.position()), (Ok(value), start));
            assert_eq!(backward.skip_bits(start + 1), Err(DecodeError::Truncated));
        }
    }
    assert_eq!([bits, bits + 1].map(|at| BitReader::<Msb>::at(bytes, at).is_ok()), [true, false]);
    assert_eq!([bits, bits + 1].map(|at| BackwardReader::at(bytes, at).is_ok()), [true, false]);
}

#[test]
fn small_codes_have_small_tables() {
    hufftab::huff_table! { struct Four { lengths: [1, 2, 3, 3] } }
    const { assert!(Four::TABLE_BYTES <= 1024) };
}
