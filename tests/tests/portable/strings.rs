//! What the handles of `string_table!` do.

use fastrand::Rng;
use hufftab::__private::strings::{Class, Coded};
use hufftab::DecodeError;
use hufftab_tests::data::{damage, unhex};
use hufftab_tests::guard::{Flush, Guarded};
use hufftab_tests::reference::decode_string;

macro_rules! with_originals {
    ($table:ident, $originals:ident: $($name:ident: $text:literal,)*) => {
        hufftab::string_table! { struct $table { strings: { $($name: $text),* } } }
        const $originals: &[&str] = &[$($text),*];
    };
}

with_originals! { Few, FEW:
    EMPTY: "",
    ODD: "nul\0 \"it's\" é語🦀\r\n",
    lower: "twice",
    r#type: "twice",
}

with_originals! { Many, MANY:
    A: "the sensor is not connected", B: "the sensor is not calibrated", C: "the battery is not connected", D: "",
    E: "датчик не подключён", F: "датчик не откалиброван", G: "the sensor is not connected", H: "ok", I: "ok",
    J: "the battery is not calibrated\0", K: "the motor is not connected\n", L: "the motor is not calibrated",
    M: "the sensor is too hot 🔥", N: "the motor is too hot 🔥", O: "the battery is too hot 🔥", P: "the display is not connected",
    Q: "the display is too hot 🔥", R: "the display is not calibrated", S: "the motor is not connected\n", T: "the end",
}

hufftab::string_table! {
    struct Letters { strings: ["a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k", "l", "m", "n", "o", "p", "q", "r"] }
    struct Lines { lines: concat!("firmware/", "messages.txt") }
    #[cfg(any())]
    struct Removed { lines: "missing.txt" }
}

/// Each of these could be taken for something that the generated code names.
#[allow(non_camel_case_types, clippy::upper_case_acronyms, reason = "that is what is tested")]
mod awkward {
    hufftab::huff_table! { pub(super) struct index { lengths: [1, 1] } }
    hufftab::string_table! {
        pub(super) struct TABLE { strings: { TABLE: "a", Some: "b" } }
        pub(super) struct str { strings: ["c"] }
        pub(super) struct u16 { strings: ["d"] }
        pub(super) struct Option { strings: ["e"] }
    }
}

macro_rules! assert_is_like {
    ($table:ident, $originals:expr) => {
        let originals: &[&str] = $originals;
        assert_eq!(
            ($table::LEN, $table::get($table::LEN), $table::get(usize::MAX)),
            (originals.len(), None, None)
        );
        assert_eq!(Some($table::MAX_BYTES), originals.iter().map(|text| text.len()).max());
        for (index, &text) in originals.iter().enumerate() {
            let message = $table::get(index).unwrap();
            assert!(message.index() == index && message.bytes().eq(text.bytes()));
            assert_eq!(message.decode(&mut [0; $table::MAX_BYTES]), Ok(text));
            assert_eq!(message.decode(&mut vec![0; text.len()]), Ok(text));
            if let Some(short) = text.len().checked_sub(1) {
                assert_eq!(message.decode(&mut vec![0; short]), Err(DecodeError::OutputTooSmall));
            }
            for other in originals.iter().copied().chain([&*format!("{text}x")]) {
                assert_eq!(
                    [message == other, other == message, message == *other, *other == message],
                    [text == other; 4]
                );
            }
            macro_rules! formatted {
                ($value:ident) => {
                    format!(
                        "{0}|{0:9}|{0:>30}|{0:é^31}|{0:.3}|{0:*>7.2}|{0:2.14}|{0:.0}|{0:?}",
                        $value
                    )
                };
            }
            assert_eq!(formatted!(message), formatted!(text));
        }
    };
}

#[test]
fn a_handle_does_what_its_string_does() {
    assert_is_like!(Few, FEW);
    assert_is_like!(Many, MANY);
    assert_is_like!(Letters, &"a b c d e f g h i j k l m n o p q r".split(' ').collect::<Vec<_>>());
    assert_is_like!(
        Lines,
        &include_str!("../../firmware/messages.txt").lines().collect::<Vec<_>>()
    );
    assert!(Many::TABLE_BYTES < MANY.concat().len() * 2 / 3, "{}", Many::TABLE_BYTES);
    let others = (
        awkward::str::get(0).unwrap(),
        awkward::u16::get(0).unwrap(),
        awkward::Option::get(0).unwrap(),
    );
    assert_eq!(format!("{}{}{}{}", awkward::TABLE::Some, others.0, others.1, others.2), "bcde");
}

#[test]
fn a_handle_is_a_small_constant_and_a_pattern() {
    #[derive(Debug)]
    struct Failure(Few);
    const FIRST: Option<Few> = Few::get(0);

    assert_eq!((size_of::<Few>(), FIRST), (2, Some(Few::EMPTY)));
    let failure = Failure(Few::r#type);
    assert!(matches!(failure.0, Few::r#type) && !matches!(failure.0, Few::lower));
    assert_eq!(format!("{failure:?}"), r#"Failure("twice")"#);

    let mut bytes = Many::H.bytes();
    assert_eq!([(); 4].map(|()| bytes.next()), [Some(b'o'), Some(b'k'), None, None]);
}

/// The classes, the data and the width of the index, and then the strings.
fn golden() -> (Vec<Class>, Vec<u8>, u32, Vec<&'static str>) {
    let mut lines = include_str!("../../golden/strings.txt").lines();
    let mut line = || lines.next().unwrap();
    let class = |fields: &str| {
        let fields: Vec<u16> = fields.split(',').map(|field| field.parse().unwrap()).collect();
        Class { floor: fields[0], len: fields[1] as u8, ends: fields[2] == 1, start: fields[3] }
    };
    let classes = line().split(' ').map(class).collect();
    (classes, unhex(line()), line().parse().unwrap(), lines.collect())
}

fn table(classes: &[Class], data: &'static [u8], index_bits: u32) -> &'static Coded {
    let classes = classes.to_vec().leak();
    Box::leak(Box::new(Coded { classes, data, index_bits }))
}

/// If this fails, a generated file that someone has checked in no longer works.
#[test]
fn a_golden_table_against_guard_pages() {
    let (classes, data, index_bits, strings) = golden();
    for flush in [Flush::Start, Flush::End] {
        let guarded = Box::leak(Box::new(Guarded::new(data.len()))).copy(&data, flush);
        let table = table(&classes, guarded, index_bits);
        for (number, string) in strings.iter().enumerate() {
            assert!(table.bytes(number).eq(string.bytes()), "{string}");
            assert_eq!(
                decode_string(&classes, &data, index_bits as usize, number).unwrap(),
                string.as_bytes()
            );
        }
    }
}

#[test]
fn a_forged_table_ends() {
    let (classes, data, index_bits, strings) = golden();
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let mut classes = classes.clone();
        let victim = rng.usize(..classes.len());
        classes[victim].len = rng.choice([classes[victim].len, 0, 17, 255]).unwrap();
        let table = table(&classes, damage(&mut rng, &data).leak(), index_bits);
        assert!(table.bytes(rng.usize(..2 * strings.len())).take(1 << 20).count() < 1 << 20);
    }
}
