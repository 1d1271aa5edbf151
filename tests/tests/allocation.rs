//! Nothing but a frame allocates, and memory does not grow with the input.

use fastrand::Rng;
use hufftab::Symbol;
use hufftab::bits::Lsb;
use hufftab::dynamic::*;
use hufftab::prelude::*;
use hufftab::zstd::{Dictionary, Error, SequencesDecoder};
use hufftab_tests::data::message;
use hufftab_tests::sequences::{Mode, Tables};
use hufftab_tests::{Case, for_each_table};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

thread_local!(static BYTES: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: it passes everything on.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        BYTES.set(BYTES.get() + layout.size());
        // SAFETY: the caller's promises.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller's promises.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| drop(std::hint::black_box(Box::new(1)))), 1);
}

#[test]
fn encoding_and_decoding_allocate_nothing() {
    fn check<S: Symbol>(table: &dyn Encode<Symbol = S>, case: &Case) {
        let symbols: Vec<S> = message(&mut Rng::with_seed(1), &case.format.alphabet(), 20_000);
        let mut bytes = vec![0; table.max_encoded_len(symbols.len())];
        let mut decoded = symbols.clone();
        let round_trip = || {
            let len = table.encode(&symbols, &mut bytes).unwrap();
            table.decode(&bytes[..len], &mut decoded).unwrap();
        };
        assert_eq!(allocations(round_trip), 0, "{}", case.name);
    }
    for_each_table!(spread, check);
}

#[test]
fn rebuilding_allocates_nothing() {
    let rebuild = || {
        let counts = count_bytes(include_bytes!("allocation.rs"));
        let mut header = [0; 600];
        let mut huff = HuffTable::new(HuffLayout::Huff0x4);
        let mut fse = <FseTable>::new(FseStates::Two);
        let mut pivot = PivotTable::new();
        macro_rules! through_header {
            ($($table:ident: $limit:expr),*) => {$(
                $table.rebuild_from_counts(&counts, $limit).unwrap();
                $table.write_header(&mut header).unwrap();
                $table.rebuild_from_header(&header).unwrap();
            )*};
        }
        let mut coded = PivotFseTable::new();
        through_header!(huff: 11, fse: 11, pivot: Unseen::Keep, coded: Unseen::Keep);
        pivot.rebuild_quickly(&counts, Unseen::Keep).unwrap();
        coded.rebuild_from_counts(&[99, 9, 1], Unseen::Keep).unwrap();
        let mut phrases = PhraseTable::<4096, 2048>::new();
        let mut description = [0; 2000];
        hufftab_tests::spread::UsualPhrases.write_header(&mut description).unwrap();
        phrases.rebuild_from_header(&description).unwrap();
        <AliasTable>::new().rebuild_from_counts(&counts, 24).unwrap();
        SingleTable::<Lsb, u8, 256, Multi>::new(Incomplete::Reject)
            .rebuild_from_counts(&counts, 15)
            .unwrap();
    };
    assert_eq!(allocations(rebuild), 0);
}

#[test]
fn dictionaries_and_sequences_allocate_nothing() {
    let mut rng = Rng::with_seed(2);
    let tables = Tables::new(&mut rng);
    let (section, _) =
        tables.section(&mut rng, [Mode::Predefined, Mode::Described, Mode::Repeated], 999);
    let bytes = tables.dictionary();
    let decode = || {
        let dictionary = Dictionary::parse(&bytes).unwrap();
        SequencesDecoder::new()
            .decode_with(&dictionary, &section, |_| Ok::<(), Error>(()))
            .unwrap();
    };
    assert_eq!(allocations(decode), 0);
}

#[test]
fn numbers_in_slices_allocate_nothing() {
    use hufftab::frame::Auto;

    let mut data = hufftab_tests::data::numbers(&mut Rng::with_seed(4), 4, true, 300_000);
    let mut bytes = data.clone();
    let round_trip = || {
        let len = Auto.encode(&data, &mut bytes).unwrap();
        Auto.decode(&bytes[..len], &mut data).unwrap();
    };
    assert_eq!(allocations(round_trip), 0);
}

#[test]
fn strings_allocate_nothing() {
    use std::io::Write;

    hufftab::string_table! { struct Source { lines: "tests/allocation.rs" } }
    let mut buffer = [0; 4 * Source::MAX_BYTES];
    let read_all = || {
        for line in (0..).map_while(Source::get) {
            write!(&mut buffer[..], "{line:^30}").unwrap();
            assert!(line == line.decode(&mut buffer).unwrap());
        }
    };
    assert_eq!(allocations(read_all), 0);
}

#[test]
fn frames_of_any_length_take_under_a_mebibyte_in_all() {
    use hufftab::frame::{Auto, PerBlock, Reader, Writer};
    use std::io::{Write, copy, sink};

    let piece = hufftab_tests::data::prose(&mut Rng::with_seed(3), 50_000);
    let mut file = Vec::with_capacity(16 << 20);
    for table in [&hufftab_tests::golden::Pivot as &dyn Encode<Symbol = u8>, &PerBlock, &Auto] {
        file.clear();
        let before = BYTES.get();
        let mut writer = Writer::new(table, &mut file);
        (0..336).for_each(|_| writer.write_all(&piece).unwrap());
        writer.finish().unwrap();
        assert_eq!(copy(&mut Reader::new(table, &file[..]), &mut sink()).unwrap(), 336 * 50_000);
        assert!(BYTES.get() - before < 1 << 20, "{}", BYTES.get() - before);
    }
}

#[test]
fn runs_of_values_allocate_nothing() {
    use hufftab::presets::{DeflateDistance, DeflateLiteralLength};

    let mut values = vec![0u16; 20_000];
    let mut reader = hufftab::bits::BitReader::new(&[0; 80_000]);
    let decode = || {
        DeflateDistance.decode_values(&mut reader, &mut values).unwrap();
        let tables = [DeflateDistance::TABLE, DeflateLiteralLength::TABLE];
        hufftab::TableRef::decode_in_turns(&tables, &mut reader, &mut values).unwrap();
    };
    assert_eq!(allocations(decode), 0);
    assert_eq!(reader.position(), 20_000 * (5 + 6));
}
