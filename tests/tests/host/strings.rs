//! The compiler of string tables, against the runtime's decoder and the reference one.

use fastrand::Rng;
use hufftab::__private::strings::Coded;
use hufftab_gen::__private::StringTable;
use hufftab_gen::{Spec, StringsSpec};
use hufftab_tests::data::prose;
use hufftab_tests::reference::decode_string;
use hufftab_tests::shared;
use std::collections::HashSet;
use std::path::Path;

fn compile(spec: &StringsSpec) -> Result<StringTable, String> {
    StringTable::compile(spec, Path::new(""), usize::MAX, &|_, _| {})
        .map_err(|error| error.to_string())
}

/// Checks a table that must be coded, and returns its `TABLE_BYTES`.
fn check(spec: &StringsSpec) -> usize {
    let table = compile(spec).unwrap();
    let (classes, data, index_bits) = table.image.coded().expect("it is coded");
    let runtime =
        Coded { classes: classes.to_vec().leak(), data: data.to_vec().leak(), index_bits };
    let runtime = &*Box::leak(Box::new(runtime));
    let mut seen = HashSet::new();
    for (number, string) in table
        .image
        .strings
        .iter()
        .filter(|string| seen.insert(*string) || string.len() < 4)
        .enumerate()
    {
        assert!(runtime.bytes(number).eq(string.bytes()), "{string:?}");
        assert_eq!(
            decode_string(classes, data, index_bits as usize, number).unwrap(),
            string.as_bytes()
        );
    }
    table.image.bytes().total()
}

#[test]
fn random_strings_come_back() {
    let mut rng = Rng::with_seed(1);
    let pieces = ["a", "b", " ", "\0", "\r\n", "é", "я", "語", "🦀", "the ", "error: ", "\u{feff}"];
    for _ in 0..40 {
        let pieces = &pieces[..rng.usize(1..=pieces.len())];
        let longest = rng.usize(20..60);
        let count = rng.usize(20..70);
        let mut string = |_| {
            (0..rng.usize(..longest)).map(|_| pieces[rng.usize(..pieces.len())]).collect::<String>()
        };
        check(&StringsSpec::list("T", (0..count).map(&mut string)));
    }
}

#[test]
fn repetition_cannot_nest_phrases_too_deeply() {
    let (mut shorter, mut fibonacci) = (String::from("a"), String::from("ab"));
    while fibonacci.len() < 3000 {
        (shorter, fibonacci) = (fibonacci.clone(), fibonacci + &shorter);
    }
    let alphabet: String = ('!'..='~').collect();
    let prefixes = (1..alphabet.len())
        .flat_map(|len| ['1', '2', '3'].map(|end| format!("{}{end}", &alphabet[..len])));
    assert!(check(&StringsSpec::list("T", [fibonacci])) < 120);
    assert!(check(&StringsSpec::list("T", ["x".repeat(20_000)])) < 120);
    assert!(check(&StringsSpec::list("T", prefixes)) < 1200);
}

#[test]
fn a_duplicate_costs_four_bytes_and_plain_text_is_kept_where_it_is_smaller() {
    let size = |strings: &[&str]| {
        compile(&StringsSpec::list("T", strings.iter().copied())).unwrap().image.bytes()
    };
    let long = String::from_utf8(prose(&mut Rng::with_seed(2), 900)).unwrap();
    for string in ["Hello, world", &long] {
        assert_eq!(size(&[string, string]).total(), size(&[string]).total() + 4);
    }
    let tiny = size(&["Hello, world", "", "Bye"]);
    assert_eq!((tiny.total(), tiny.phrases), (12 + 3 + 2, None));
}

#[test]
fn a_file_may_be_saved_in_any_way() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("lines");
    let read = |bytes: &[u8]| {
        std::fs::write(&path, bytes).map(|()| compile(&StringsSpec::lines("T", &path))).unwrap()
    };
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_be_bytes));
    for bytes in [
        "é \n\n# b\n".into(),
        "\u{feff}é \r\n\r\n# b".into(),
        "é \r\r# b\r\x1a".into(),
        wide("\u{feff}é \r\n\r\n# b\r\n"),
    ] {
        assert_eq!(read(&bytes).unwrap().image.strings, ["é ", "", "# b"]);
    }
    let error = read(b"fine\ncaf\xe9\n").unwrap_err();
    assert!(error.contains("lines:2:4") && error.contains("legacy code page"), "{error}");
    assert!(read(b"").unwrap_err().contains("no string"));
}

#[test]
fn limits_and_bad_names_are_refused() {
    let refusal = |spec| Spec::new().strings(spec).to_source().unwrap_err().to_string();
    for (spec, cause) in [
        (StringsSpec::list("T", vec![""; 65_537]), "at most 65536 strings"),
        (StringsSpec::list("T", ["x".repeat((2 << 20) + 1)]), "at most 2 MiB"),
        (StringsSpec::named("T", [("A", "a"), ("A", "b")]), "`A` names two strings"),
        (StringsSpec::named("T", [("LEN", "a")]), "every table has"),
        (StringsSpec::named("T", [("A: u8 = 0; const B", "a")]), "cannot name a constant"),
    ] {
        assert!(refusal(spec).contains(cause), "{cause}");
    }
    let most = compile(&StringsSpec::list("T", vec!["same"; 65_536])).unwrap();
    assert_eq!(most.image.bytes().total(), 4 + 4 * 65_535);
}

#[test]
fn a_string_stays_text_in_its_documentation() {
    let source = Spec::new()
        .strings(StringsSpec::named("T", [("A", "*/ [x]\n```\npanic!()\u{202e}")]))
        .to_source()
        .unwrap();
    assert!(source.contains(r#"/// "\*\/ \[x\]\n\`\`\`\npanic!()\u{202e}""#), "{source}");
}

#[test]
#[ignore = "needs HUFFTAB_SHARED"]
fn firmware_messages_meet_their_sizes() {
    for (name, most) in [("en-small", 2550), ("en", 11_500), ("de", 14_000), ("ru", 14_000)] {
        let size =
            check(&StringsSpec::lines("T", shared::path(&format!("corpus/messages/{name}.txt"))));
        assert!(size <= most, "{name}: {size}");
    }
}
