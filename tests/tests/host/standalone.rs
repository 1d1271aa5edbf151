//! Standalone files against the runtime, and the keys `calls` and `preset`. `.ci/standalone` tries other compilers.

use fastrand::Rng;
use hufftab::prelude::*;
use hufftab_gen::{Layout, Lookup, Source, Spec, StringsSpec, TableSpec};
use hufftab_tests::data::damage;

#[forbid(unsafe_code)]
#[allow(unreachable_pub, reason = "the tables have the default visibility")]
mod alone {
    include!(concat!(env!("OUT_DIR"), "/standalone.rs"));
}

#[allow(unreachable_pub, reason = "the tables have the default visibility")]
#[allow(clippy::upper_case_acronyms, reason = "one table tests such a name")]
mod usual {
    include!(concat!(env!("OUT_DIR"), "/with_runtime.rs"));
}

/// Evaluates an expression with `$table` as each of the two, and compares what they print.
macro_rules! assert_same {
    ($name:ident, |$table:ident| $result:expr) => {{
        let [alone, usual] = [
            {
                let $table = alone::$name;
                format!("{:?}", $result)
            },
            {
                let $table = usual::$name;
                format!("{:?}", $result)
            },
        ];
        assert_eq!(alone, usual, "{}: {}", stringify!($name), stringify!($result));
    }};
}

/// Random bits, and runs of ones and zeros before them, at either end.
fn windows() -> impl Iterator<Item = u64> {
    let mut rng = Rng::with_seed(1);
    (0..6000).map(move |_| {
        let window = rng.u64(..) >> rng.u32(..34) ^ [0, u64::MAX][rng.usize(..2)];
        if rng.bool() { window } else { window.reverse_bits() }
    })
}

/// Messages of the symbols that have codes.
fn messages<T: Codewords>(table: &T) -> Vec<Vec<T::Symbol>> {
    use hufftab::Symbol;

    let mut rng = Rng::with_seed(2);
    let mut used: Vec<_> = (0..3000)
        .map(T::Symbol::truncate)
        .filter(|&symbol| table.code_len(symbol).is_some())
        .collect();
    used.sort_by_key(|&symbol| table.code_len(symbol));
    let mut message = |len| {
        let choice = &used[..used.len().min(1 << rng.u32(..13))];
        (0..len).filter_map(|_| rng.choice(choice).copied()).collect()
    };
    (0..200).map(|number| message(number % 50)).collect()
}

macro_rules! same_codes {
    ($name:ident) => {
        assert_eq!(alone::$name::FINGERPRINT, usual::$name::FINGERPRINT);
        assert_same!($name, |table| table.max_code_len());
        for window in windows() {
            assert_eq!(alone::$name.lookup(window), usual::$name.lookup(window));
            assert_eq!(
                alone::$name::TABLE.lookup_value(window),
                usual::$name::TABLE.lookup_value(window)
            );
        }
        for symbol in 0..3000u16 {
            assert_same!($name, |table| table.codeword(symbol as _).map(|word| (
                word.symbol,
                word.bits,
                word.len
            )));
            assert_same!($name, |table| table.encoded_len(&[symbol as _; 5]));
            assert_same!($name, |table| table.encode(&[symbol as _; 5], &mut [0; 30]));
            assert_eq!(alone::$name::TABLE.code_len(symbol), usual::$name::TABLE.code_len(symbol));
        }
        for message in messages(&usual::$name) {
            let len = usual::$name.encoded_len(&message).unwrap();
            assert_same!($name, |table| table.max_encoded_len(message.len()));
            for room in [len.saturating_sub(1), len, len + 3, len + 8] {
                let mut dst = vec![0; room];
                assert_same!($name, |table| table
                    .encode(&message, &mut dst)
                    .map(|len| dst[..len].to_vec()));
            }
        }
    };
}

macro_rules! same_values {
    ($name:ident) => {
        assert_same!($name, |table| table.max_value_len());
        for window in windows() {
            assert_eq!(alone::$name.lookup_value(window), usual::$name.lookup_value(window));
        }
    };
}

macro_rules! same_items {
    ($name:ident) => {
        let handle = alone::WithItems::new(alone::$name::TABLE, alone::$name::ITEMS);
        for window in windows() {
            assert_eq!(
                [alone::$name.lookup_item(window), handle.lookup_item(window)],
                [usual::$name.lookup_item(window); 2]
            );
        }
    };
}

macro_rules! same_strings {
    ($name:ident) => {
        let mut rng = Rng::with_seed(3);
        for message in messages(&usual::$name) {
            let bytes = usual::$name.encode_to_vec(&message).unwrap();
            assert_same!($name, |table| table.max_decoded_len(bytes.len()));
            let cut = bytes[..rng.usize(..=bytes.len())].to_vec();
            let overlong = [&bytes[..], &[0xff; 5][..rng.usize(1..=5)]].concat();
            for src in [damage(&mut rng, &bytes), damage(&mut rng, &bytes), cut, overlong, bytes] {
                for room in [message.len().saturating_sub(1), message.len(), 8 * src.len() + 8] {
                    let mut dst = vec![0; room];
                    assert_same!($name, |table| table
                        .decode_padded(&src, &mut dst)
                        .map(|len| dst[..len].to_vec()));
                }
            }
        }
    };
}

macro_rules! same_cells {
    ($name:ident) => {
        assert_same!($name, |table| (table.accuracy_log(), table.weights()));
        for state in 0..=1 << usual::$name.accuracy_log() {
            assert_same!($name, |table| table.cell(state).map(|cell| (cell, cell.next_state(1))));
        }
    };
}

#[test]
fn every_call_gives_what_the_runtime_gives() {
    include!(concat!(env!("OUT_DIR"), "/same_results.rs"));
    assert_eq!(
        format!("{:?}", alone::ZstdOffset::VALUES),
        format!("{:?}", usual::ZstdOffset::VALUES)
    );
    assert_eq!(usual::Hpack::FINGERPRINT, hufftab::presets::Hpack::FINGERPRINT);
    for index in 0..=usual::Sentences::LEN {
        assert_eq!(
            format!("{:?}", alone::Sentences::get(index)),
            format!("{:?}", usual::Sentences::get(index))
        );
    }
    assert!(alone::Words::YES == "yes" && alone::Words::no.decode(&mut []) == Ok(""));
}

fn tiny() -> TableSpec {
    TableSpec::huff("Tiny", Source::Lengths(vec![1, 2, 2]))
}

#[test]
fn what_a_standalone_file_cannot_hold_is_refused_with_the_reason() {
    let refusal = |spec: Spec| spec.standalone(true).to_source().unwrap_err().to_string();
    let named = |name| TableSpec::huff(name, Source::Lengths(vec![1, 1]));
    for (table, cause) in [
        (
            tiny().layout(Layout::Pivot),
            "`pivot` needs the runtime, since its speed comes from vector instructions",
        ),
        (tiny().layout(Layout::Streams6), "`streams6` needs the runtime"),
        (tiny().lookup(Lookup::Compare), "`compare` needs the runtime"),
        (tiny().calls(["decode_symbol"]), "`decode_symbol` needs the runtime"),
        (tiny().calls(["decode_padded"]), "is not something that this table can do"),
        (tiny().calls(["lokup"]), "did you mean `lookup`?"),
        (named("Codeword"), "its own use for `Codeword`"),
        (named("window"), "named as a struct usually is"),
    ] {
        let found = refusal(Spec::new().table(table));
        assert!(found.contains(cause), "{found}");
    }
    assert!(refusal(Spec::new().runtime("::other").table(tiny())).contains("remove `crate`"));
    assert!(
        TableSpec::preset("T", "Hpak").unwrap_err().to_string().contains("did you mean `Hpack`?")
    );
}

#[test]
fn calls_leave_everything_else_out() {
    for is_standalone in [false, true] {
        let source = |spec: Spec| spec.standalone(is_standalone).to_source().unwrap();
        let all = source(Spec::new().table(tiny()));
        let few = source(Spec::new().table(tiny().calls(["lookup"])));
        for word in ["fn encode(", "TableRef", "fn codeword("] {
            assert!(all.contains(word) && !few.contains(word), "{word}");
        }
        let strings = source(Spec::new().strings(StringsSpec::list("T", ["a"]).calls(["bytes"])));
        assert!(
            strings.contains("fn bytes(")
                && !strings.contains("Display")
                && !strings.contains("fn decode(")
        );
    }
}

#[test]
fn a_table_does_what_its_calls_name() {
    hufftab::huff_table! {
        struct Found { preset: Hpack, calls: [lookup] }
        struct Strings { preset: hpack, lookup: compare, calls: [decode_padded] }
        struct Pasted { codes: "0x1, 0b001, /* two */ 1u8, 0,", lengths: "{ 1, 3, 2, 3 }", calls: [table, code_len] }
        struct Six { lengths: [1, 2, 2], layout: streams6, calls: [decode] }
        struct Header { lengths: [1, 2, 2], layout: huff0_1, calls: [write_header] }
        struct Coded { counts: [99, 1], layout: pivot_fse, calls: [decode] }
        struct Alias { lengths: [1, 2, 2], layout: alias, calls: [decode] }
        struct Phrases { phrases: { "ab": 1 }, calls: [decode_padded] }
    }
    hufftab::fse_table! { struct Offsets { preset: ZstdOffset, calls: [cell] } }

    assert_eq!(Found.lookup(0b00011 << 59), Some((b'a', 5)));
    assert_eq!(Strings.decode_padded_to_vec(&[0x64, 0x02]).unwrap(), b"302");
    assert_eq!((Pasted::TABLE.lookup(0b01 << 62), Pasted.code_len(1)), (Some((2, 2)), Some(3)));
    assert_eq!(Offsets.cell(1), hufftab::presets::ZstdOffset.cell(1));
    assert!(
        Header.write_header(&mut [0; 9]).is_ok()
            && Phrases.decode_padded_to_vec(&[]) == Ok(Vec::new())
    );
    for table in [&Six as &dyn Decode<Symbol = u8>, &Coded, &Alias] {
        assert!(table.decode(&[], &mut [0; 9]).is_err());
    }
}
