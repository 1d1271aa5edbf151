//! Phrases, beyond what the suites for every layout cover.

use crate::guard_pages::guarded;
use fastrand::Rng;
use hufftab::dynamic::PhraseTable;
use hufftab::prelude::*;
use hufftab::{BuildError, DecodeError, EncodeError, Symbol};
use hufftab_tests::data::{damage, hex, unhex};
use hufftab_tests::reference::{Format, Phrases};
use hufftab_tests::spread::{DeepPhrases, SparsePhrases, UsualPhrases};
use hufftab_tests::{Case, Visitor, on_every_path, spread};

hufftab::huff_table! {
    struct Words { phrases: "golden/words.phrases" }
    struct Counted { phrases: { "https://": 40, "www.": 20, b"\xff\0": 1, '/': 30, ".org": 9, "unused": 0 } }
    struct WithEscape { phrases: { "": 90, "a": 1, "b": 1, "c": 2, "d": 4 }, max_len: 3 }
}

fn header(table: &impl WriteHeader) -> Vec<u8> {
    let mut header = vec![0; <PhraseTable>::MAX_HEADER_LEN];
    let len = table.write_header(&mut header).unwrap();
    assert_eq!(table.write_header(&mut header[..len - 1]), Err(EncodeError::OutputTooSmall));
    header[..len].into()
}

/// If this fails, stored data no longer decodes, or no longer equals what is encoded today.
#[test]
fn golden_messages_and_headers() {
    trait Table: DecodePhrases + Encode {}
    impl<T: DecodePhrases + Encode> Table for T {}

    let tables: [(&str, u64, &dyn Table, _); 3] = [
        ("Words", Words::FINGERPRINT, &Words, header(&Words)),
        ("Counted", Counted::FINGERPRINT, &Counted, header(&Counted)),
        ("WithEscape", WithEscape::FINGERPRINT, &WithEscape, header(&WithEscape)),
    ];
    let rows = |file: &'static str, name| {
        file.lines().map(|line| Vec::from_iter(line.split('\t'))).filter(move |row| row[0] == name)
    };
    for (name, fingerprint, table, header) in tables {
        let row = rows(include_str!("../../golden/phrases.tsv"), name).next().unwrap();
        assert_eq!(row[1..3], [format!("{fingerprint:#018x}"), hex(&header)]);
        // The smaller has no room for a trie.
        let mut small = PhraseTable::<128, 256>::new();
        let mut large = PhraseTable::<128, 1024>::new();
        small.rebuild_from_header(&header).and(large.rebuild_from_header(&header)).unwrap();
        let parses: Vec<_> = rows(include_str!("../../golden/parses.tsv"), name).collect();
        assert!(parses.len() >= 8, "{name} has no vectors");
        for table in [table, &small, &large] {
            assert_eq!(table.decode_padded_to_vec(&unhex(row[4])), Ok(unhex(row[3])), "{name}");
            for parse in &parses {
                assert_eq!(
                    hex(&table.encode_to_vec(&unhex(parse[1])).unwrap()),
                    parse[2],
                    "{name}"
                );
            }
        }
    }
}

fn code_of(name: &'static str) -> Phrases {
    struct Find(&'static str, Option<Phrases>);
    impl Visitor for Find {
        fn block<S: Symbol>(&mut self, _: &'static (dyn Encode<Symbol = S> + Sync), case: &Case) {
            if let (Format::Phrases(code), true) = (&case.format, case.name == self.0) {
                self.1 = Some(code.clone());
            }
        }
    }
    let mut find = Find(name, None);
    spread::visit(&mut find);
    find.1.unwrap()
}

/// The bits of the parse that always takes the longest phrase.
fn greedy_bits(code: &Phrases, mut text: &[u8]) -> usize {
    let mut total = 0;
    while !text.is_empty() {
        let longest = code.list.iter().rfind(|(phrase, _)| text.starts_with(phrase));
        let (len, bits) =
            longest.map_or((1, code.escape_bits + 8), |(phrase, bits)| (phrase.len(), *bits));
        text = &text[len..];
        total += usize::from(bits);
    }
    total
}

fn check(table: &(impl DecodePhrases + Encode), code: &Phrases) {
    let mut rng = Rng::with_seed(13);
    on_every_path(|| {
        for phrases in (0..60).chain([200, 900]) {
            let foreign = [0, 0, 5, 200][phrases % 4];
            let mut text = Vec::new();
            for _ in 0..phrases {
                match rng.u8(..) < foreign {
                    true => text.push(rng.u8(..)),
                    false => text.extend(&code.list[rng.usize(..code.list.len())].0),
                }
            }
            let bytes = table.encode_to_vec(&text).unwrap();
            assert_eq!(bytes.len(), greedy_bits(code, &text).div_ceil(8));
            assert!(text.len() <= table.max_decoded_len(bytes.len()));
            for bytes in [damage(&mut rng, &bytes), damage(&mut rng, &bytes), bytes] {
                let expected = code.decode(&bytes);
                assert_eq!(table.decode_padded_to_vec(&bytes).ok(), expected);
                let len = expected.as_ref().map_or(text.len(), Vec::len);
                for room in
                    [len, len + rng.usize(..70), len + 64, rng.usize(..=len), len.saturating_sub(1)]
                {
                    guarded(&bytes, room, |src, dst: &mut [u8]| {
                        if let Some(expected) = &expected {
                            let prefix = table.decode_prefix(src, dst).unwrap();
                            assert_eq!(*prefix, expected[..len.min(room)]);
                        }
                        let found = table.decode_padded(src, dst).map(|len| dst[..len].to_vec());
                        match &expected {
                            Some(_) if room < len => {
                                assert_eq!(found, Err(DecodeError::OutputTooSmall))
                            }
                            expected => assert_eq!(found.ok(), *expected),
                        }
                    });
                }
            }
        }
    });
}

#[test]
fn compiled_and_dynamic_tables_agree_with_the_reference() {
    fn both(table: impl DecodePhrases + Encode + WriteHeader, name: &'static str) {
        let code = code_of(name);
        let mut dynamic = Box::<PhraseTable<16384, 4096>>::default();
        let bytes = header(&table);
        assert_eq!(dynamic.rebuild_from_header(&[&bytes[..], b"more"].concat()), Ok(bytes.len()));
        assert!(header(&dynamic) == bytes && code.header() == bytes);
        check(&table, &code);
        check(&dynamic, &code);
    }
    both(UsualPhrases, "UsualPhrases");
    both(DeepPhrases, "DeepPhrases");
    both(SparsePhrases, "SparsePhrases");
}

#[test]
fn a_table_with_no_room_for_its_trie_still_takes_the_longest_phrase() {
    let mut table = Box::<PhraseTable<4096, 1024>>::default();
    let mut rng = Rng::with_seed(14);
    // Branches that lie far apart leave gaps in the trie.
    let pairs = (0..12).flat_map(|first| (0..=u8::MAX).map(move |second| vec![first, second]));
    let mut list: Vec<_> = pairs.filter(|_| rng.u8(..7) == 0).map(|pair| (pair, 10)).collect();
    list.extend([(vec![3], 4), (vec![99; 16], 5), (vec![99; 5], 6)]);
    list.sort();
    let code = Phrases { escape_bits: 3, list };
    table.rebuild_from_header(&code.header()).unwrap();
    check(&table, &code);
}

#[test]
fn bad_messages_name_their_fault() {
    let decode = |bytes: &[u8]| SparsePhrases.decode_padded(bytes, &mut [0; 999]);
    assert_eq!(decode(&[]), Ok(0));
    assert_eq!(decode(&[0]), Err(DecodeError::BadPadding));
    assert_eq!(decode(&[0b1000_0001, 0]), Err(DecodeError::InvalidCode));
    let mut kept = b"kept".to_vec();
    assert!(SparsePhrases.decode_padded_append(&[0xff, 0], &mut kept).is_err() && kept == b"kept");
    assert_eq!(SparsePhrases.decode_padded_append(&[0xff; 99], &mut kept), Ok(99 * 8 * 16));
}

#[test]
fn a_bad_header_leaves_the_table_as_it_was() {
    let mut table = PhraseTable::<128, 256>::new();
    assert_eq!(table.decode_padded(&[1], &mut [0]), Err(DecodeError::NoCode));
    assert_eq!(table.encoded_len(b"a"), Err(EncodeError::NoCode));
    let good = header(&Words);
    table.rebuild_from_header(&good).unwrap();
    for len in 0..good.len() {
        assert_eq!(table.rebuild_from_header(&good[..len]), Err(BuildError::TruncatedHeader));
    }
    let long: Vec<u8> = (0..20).flat_map(|first| [15].into_iter().chain([first; 16])).collect();
    for (header, error) in [
        (&[0, 0, 0][..], BuildError::BadPhrases),
        (&[15, 0, 0], BuildError::CodeTooLong { len: 15, limit: 14 }),
        (&[2, 2, 0, 0x22, 0, b'b', 0, b'a'], BuildError::BadPhrases),
        (&[2, 2, 0, 0x22, 0, b'a', 0, b'a'], BuildError::BadPhrases),
        (&[2, 1, 0, 0x02, 0x10, b'a'], BuildError::BadPhrases),
        (&[1, 2, 0, 0x21, 0, b'a', 0, b'b'], BuildError::OverSubscribed { by: 4096, len: 14 }),
        (&[1, 1, 0, 0x08, 0, b'a'], BuildError::TableTooSmall { needed: 256 }),
        (
            &[&[1, 20, 0][..], &[0x77; 10], &long].concat(),
            BuildError::TextTooLong { len: 320, limit: 256 },
        ),
    ] {
        assert_eq!(table.rebuild_from_header(header), Err(error));
    }
    assert_eq!(header(&table), good);

    assert_eq!(table.encode_to_vec(b"the tea"), Words.encode_to_vec(b"the tea"));
    table.set_decode_only(true);
    table.rebuild_from_header(&good).unwrap();
    assert_eq!(table.encode_to_vec(b"a"), Err(EncodeError::NoCode));
}
