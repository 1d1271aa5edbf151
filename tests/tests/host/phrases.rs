//! Phrase files, and the trainer.

use fastrand::Rng;
use hufftab::dynamic::PhraseTable;
use hufftab::prelude::*;
use hufftab_gen::{Phrases, Spec, Trained, train_phrases};
use hufftab_tests::{data, shared};

fn load(phrases: &Phrases) -> Box<PhraseTable> {
    let mut table = Box::<PhraseTable>::default();
    table.rebuild_from_header(&phrases.to_header()).unwrap();
    table
}

#[test]
fn any_bytes_survive_the_file_and_its_line_ends() {
    let mut rng = Rng::with_seed(1);
    let awkward = [
        "\u{feff}", "\u{fffd}", "\u{85}", "\u{2028}", "\u{202e}", "e\u{301}", " # ", "\r\n",
        "escape",
    ];
    let mut list: Vec<Vec<u8>> = awkward.map(Vec::from).into();
    list.extend((0..=255).map(|byte| vec![byte]));
    list.extend((0..700).map(|_| (0..rng.usize(4..=16)).map(|_| rng.u8(..)).collect()));
    let in_hex =
        |phrase: &Vec<u8>| phrase.iter().map(|byte| format!("\\x{byte:02X}")).collect::<String>();
    let lines: String = list.iter().map(|phrase| format!("10 \"{}\"\n", in_hex(phrase))).collect();
    let code: Phrases = format!("{lines}8 escape").parse().unwrap();
    list.sort();
    assert!(code.iter().map(|(phrase, _)| phrase).eq(&list));

    let file = code.to_string();
    assert!(
        !file.contains(|c: char| c != '\n'
            && (c.is_control() || "\u{feff}\u{2028}\u{202e}\u{301}".contains(c)))
    );
    for line_end in ["\n", "\r\n", "\r", " \t\n\n"] {
        assert_eq!(file.replace('\n', line_end).parse().as_ref(), Ok(&code));
    }
}

#[test]
fn a_bad_file_is_an_error_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let error_of = |file: &[u8]| {
        std::fs::write(folder.path().join("bad.phrases"), file).unwrap();
        let spec = Spec::from_toml(
            "[huff.A]\nphrases = 'bad.phrases'".into(),
            &folder.path().join("a.toml"),
        );
        spec.unwrap().to_source().unwrap_err().to_string()
    };
    for (line, cause) in [
        (&b"http://example.org/"[..], "hufftab train"),
        (b"3 unquoted", "expected bits and a phrase"),
        (b"3 \"open", "no closing quote"),
        (b"3 \"a\"b\"", "follows the phrase"),
        (b"3 \"\"", "empty"),
        (b"3 \"\\q\"", "backslash"),
        (b"3 \"\\x4\"", "backslash"),
        (b"3 \"caf\xe9\"", "not UTF-8"),
        (b"3 \"seventeen bytes !\"", "at most 16"),
        (b"0 \"b\"", "1 to 14 bits"),
        (b"15 \"b\"", "1 to 14 bits"),
        (b"3 \"\\x61\"", "already on line 3"),
        (b"3 escape", "already on line 2"),
        (b"1 \"b\"", "run out"),
    ] {
        let error = error_of(&[b"# title\r\n2 escape\r\n1 \"a\"\r\n", line].concat());
        assert!(error.contains("bad.phrases:4:1: ") && error.contains(cause), "{error}");
    }
    assert!(error_of(b"1 \"a\"").contains("`8 escape`"));
    let large: String = (0..5000).map(|number| format!("14 \"{number:016}\"\n")).collect();
    assert!(error_of(format!("8 escape\n{large}").as_bytes()).contains("room for 65536"));

    for (keys, cause) in [
        ("phrases = { a = 1 }\nlayout = 'pivot'", "`layout: phrases`"),
        ("sample = 'x'\nlayout = 'phrases'", "hufftab train"),
        ("phrases = { a = 1 }\nunseen = 'keep'", "does not work with phrases"),
        ("phrases = { a = 1, b = 1 }\nmax_len = 1", "raise `max_len`"),
        ("phrases = { a = 0 }", "no phrase is used"),
        ("phrases = { a = 1 }\nmax_table_bytes = 9", "the minimum is 24"),
        ("phrases = ['a']", "a map from phrases"),
    ] {
        let spec = Spec::from_toml(format!("[huff.A]\n{keys}"), "a.toml".as_ref());
        let error = spec.and_then(|spec| spec.to_source()).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn training_holds_its_budget_and_its_bound_on_any_sample() {
    let mut rng = Rng::with_seed(2);
    let noise: Vec<u8> = (0..20_000).map(|_| rng.u8(..)).collect();
    let samples = [data::prose(&mut rng, 30_000), noise.clone(), vec![0; 9000], vec![7]];
    for (sample, budget) in
        samples.iter().flat_map(|sample| [512, 2048, 32_768].map(|budget| (sample, budget)))
    {
        let trained = train_phrases(sample.chunks(50), budget).unwrap();
        assert_eq!(trained.phrases, train_phrases(sample.chunks(50), budget).unwrap().phrases);
        assert!(trained.phrases.table_bytes() <= budget);
        let table = load(&trained.phrases);
        for text in [sample, &noise] {
            let packed = table.encode_to_vec(text).unwrap();
            assert!(
                packed.len() <= 2 * text.len()
                    && table.decode_padded_to_vec(&packed).unwrap() == *text
            );
        }
    }
    // Noise that repeats is learned, so only messages that were held out can show that it is noise.
    let repeated = noise[..3000].chunks(15).map(|part| part.repeat(3));
    assert!(train_phrases(repeated, 32_768).unwrap().ratio.unwrap() < 1.0);
    assert!(train_phrases(["a"], 511).is_err());
}

#[test]
fn a_large_input_is_sampled_from_end_to_end() {
    let messages = (0..40_000).map(|at| if at < 20_000 { [b'a'; 1000] } else { [b'z'; 1000] });
    let trained = train_phrases(messages, 512).unwrap();
    assert!(trained.trained_on < 2100 && trained.ratio.unwrap() > 30.0, "{trained:?}");
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn real_strings_shrink_as_reported() {
    for (set, least) in [("urls", 2.8), ("street", 2.7), ("japanese", 3.6)] {
        let [train, test] =
            ["train", "test"].map(|part| shared::read(&format!("corpus/strings/{set}.{part}")));
        let trained =
            train_phrases(train.split(|&byte| byte == b'\n'), Trained::DEFAULT_TABLE_BYTES)
                .unwrap();
        let table = load(&trained.phrases);
        let mut sizes = [0.0; 2];
        for line in test.split(|&byte| byte == b'\n') {
            let packed = table.encode_to_vec(line).unwrap();
            assert_eq!(table.decode_padded_to_vec(&packed).unwrap(), line);
            sizes = [sizes[0] + line.len() as f64, sizes[1] + packed.len() as f64];
        }
        let ratio = sizes[0] / sizes[1];
        assert!(
            ratio > least && (trained.ratio.unwrap() / ratio - 1.0).abs() < 0.1,
            "{set}: {ratio}"
        );
    }
}

#[test]
fn training_on_nothing_gives_a_code_with_only_the_escape() {
    for messages in [&["", ""][..], &[]] {
        let trained = train_phrases(messages, 4096).unwrap();
        assert_eq!((trained.phrases.iter().len(), trained.ratio), (0, None));
        assert_eq!(trained.phrases.to_string().parse().as_ref(), Ok(&trained.phrases));
        let mut table = Box::<PhraseTable>::default();
        table.rebuild_from_header(&trained.phrases.to_header()).unwrap();
        for text in [&b""[..], b"any"] {
            assert_eq!(
                table.decode_padded_to_vec(&table.encode_to_vec(text).unwrap()).unwrap(),
                text
            );
        }
    }
}

#[test]
fn a_code_whose_trie_is_too_large_is_compiled_with_a_list() {
    mod scattered {
        #![allow(unreachable_pub)]
        include!(concat!(env!("OUT_DIR"), "/scattered.rs"));
    }
    use scattered::Scattered;

    assert!(include_str!(concat!(env!("OUT_DIR"), "/scattered.rs")).contains("PhraseList"));
    let mut header = vec![0; PhraseTable::<16384, 65536>::MAX_HEADER_LEN];
    Scattered.write_header(&mut header).unwrap();
    let header = hufftab_core::phrases::header::Header::read(&header).unwrap();
    let mut text = vec![0; header.text_len];
    let mut phrases = vec![hufftab_core::phrases::Phrase::NONE; header.phrases];
    for (phrase, bits) in header.unpack(&mut text, &mut phrases).list() {
        let packed = Scattered.encode_to_vec(phrase).unwrap();
        assert_eq!(packed.len(), usize::from(bits).div_ceil(8), "{phrase:?}");
        assert_eq!(Scattered.decode_padded_to_vec(&packed).unwrap(), phrase);
    }
}
