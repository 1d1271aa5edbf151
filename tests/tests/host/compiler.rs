//! What the compiler writes, plans and refuses.

use hufftab_gen::__private::{Arch, Word};
use hufftab_gen::{
    BitOrder, Layout, Lookup, Outcome, Padding, Sign, Source, Spec, StringsSpec, TableSpec,
};
use std::fs;

fn tiny() -> TableSpec {
    TableSpec::huff("Tiny", Source::Lengths(vec![1, 3, 2, 3]))
}

fn source(table: TableSpec) -> String {
    Spec::new().table(table).to_source().unwrap()
}

fn compile(table: TableSpec) -> hufftab_gen::__private::Table {
    Spec::new().table(table).compile(&|_, _| {}).unwrap().remove(0)
}

#[test]
fn bad_specs_are_compile_errors() {
    trybuild::TestCases::new().compile_fail("compile_errors/*.rs");
}

#[test]
fn snapshots() {
    let eleven_bits = Source::Lengths(vec![1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 11]);
    let tables = [
        ("single", tiny().lookup(Lookup::Flat).base([0, 10, 20, 30]).extra_bits([0, 1, 2, 3])),
        (
            "compare",
            TableSpec::huff("Deep", eleven_bits.clone())
                .lookup(Lookup::Compare)
                .padding(Padding::Ones),
        ),
        (
            "streams6",
            TableSpec::huff("Deep", eleven_bits).layout(Layout::Streams6).lookup(Lookup::Flat),
        ),
        (
            "pivot",
            TableSpec::huff("Skewed", Source::Counts(vec![80, 20, 20, 9, 9, 9, 9, 4, 1]))
                .layout(Layout::Pivot),
        ),
        ("alias", tiny().layout(Layout::Alias)),
        ("fse", TableSpec::fse("Coin", Source::Counts(vec![3, 1])).accuracy_log(5)),
        (
            "pivot_fse",
            TableSpec::huff("Rare", Source::Counts(vec![970, 20, 10])).layout(Layout::PivotFse),
        ),
        (
            "phrases",
            TableSpec::huff(
                "Words",
                Source::PhraseCounts(vec![("".into(), 1), ("the ".into(), 2), ("a".into(), 4)]),
            ),
        ),
    ];
    let strings = Spec::new()
        .strings(StringsSpec::named("Plain", [("YES", "Sure"), ("OK", "Sure")]))
        .strings(
            StringsSpec::list("Coded", (0..9).map(|pin| format!("pin {pin} is not connected")))
                .calls(["bytes"]),
        );
    let standalone = strings
        .clone()
        .standalone(true)
        .table(tiny().extra_bits([0, 1, 2, 3]))
        .table(tables[5].1.clone());
    let specs = tables.map(|(name, table)| (name, Spec::new().table(table)));
    for (name, spec) in specs.into_iter().chain([("strings", strings), ("standalone", standalone)])
    {
        // Only the first lines of a long array, which the other tests check entry by entry.
        let source = spec.to_source().unwrap();
        let is_data = |line: &str| {
            line.trim().starts_with(|c: char| c.is_ascii_digit()) || line.contains("Transform::")
        };
        let lines: Vec<&str> = source.lines().collect();
        let runs = lines.chunk_by(|a, b| is_data(a) && is_data(b));
        let shown: Vec<&str> = runs
            .flat_map(|run| {
                run.iter().copied().take(2).chain((run.len() > 2).then_some("            .."))
            })
            .collect();
        insta::assert_snapshot!(name, shown.join("\n"));
    }
}

#[test]
fn toml_and_the_builder_give_the_same_source() {
    let toml = "[huff.Tiny]\nlengths = { '0' = 1, 0x1 = 3, '2..3' = 2, 3 = 3 }\nbit_order = 'lsb'\nlookup = 'multi'\ndoc = 'Small.'\n\
                [fse.Coin]\ncounts = [0.75, 0.25]\nstates = 4\nvisibility = 'pub(crate)'";
    let coin =
        TableSpec::fse("Coin", Source::Counts(vec![75, 25])).states(4).visibility("pub(crate)");
    let built = Spec::new()
        .table(tiny().bit_order(BitOrder::Lsb).lookup(Lookup::Multi).doc("Small."))
        .table(coin);
    assert_eq!(
        Spec::from_toml(toml.into(), "tables.toml".as_ref()).unwrap().to_source(),
        built.to_source()
    );
}

#[test]
fn lookups_follow_the_code_and_the_word() {
    let per_refill = |lengths: Vec<u8>| {
        let rounds = compile(
            TableSpec::huff("Table", Source::Lengths(lengths))
                .layout(Layout::Streams6)
                .lookup(Lookup::Flat),
        )
        .plan
        .rounds();
        [Arch::X86_64Bmi2, Arch::Portable32].map(|arch| {
            rounds
                .iter()
                .find(|round| round.0 == arch)
                .map(|(_, shape)| (shape.lanes, shape.per_refill))
                .unwrap()
        })
    };
    assert_eq!(per_refill((1..=11).chain([11]).collect()), [(6, 5), (3, 2)]);
    assert_eq!(per_refill(vec![8; 256]), [(6, 7), (3, 3)]);
}

#[test]
fn the_planner_follows_the_distribution_and_the_budget() {
    let plan = |table: TableSpec| compile(table).plan.tables.to_string();
    let huff0 =
        |lengths| TableSpec::huff("Table", Source::Lengths(lengths)).layout(Layout::Huff0x4);
    assert!(plan(huff0(vec![1, 2, 3, 3])).starts_with("multi"));
    assert!(plan(huff0(vec![8; 256])).starts_with("flat"));

    let hpack = hufftab_gen::__private::presets().remove(0).lookup(Lookup::Auto);
    for (budget, kind) in
        [(36 << 10, "multi"), (3000, "two_level by leading ones"), (1023, "compare")]
    {
        let table = compile(hpack.clone().max_table_bytes(budget));
        assert!(
            table.plan.tables.to_string().starts_with(kind) && table.image.table_bytes() <= budget,
            "{}",
            table.plan.tables
        );
    }
    let error = Spec::new().table(hpack.max_table_bytes(255)).to_source().unwrap_err();
    assert!(error.to_string().contains("the minimum is 256"), "{error}");
}

#[test]
fn users_text_stays_text() {
    let source = source(tiny().doc("*/ fn a() {}\n\"] fn b() {}\r fn c() {}"));
    assert!(
        source.starts_with("/// */ fn a() {}\n/// \"] fn b() {}  fn c() {}\n#[derive"),
        "{source}"
    );
    for spec in [
        Spec::new().table(TableSpec::huff("A; fn b() {}", Source::Lengths(vec![1, 1]))),
        Spec::new().table(TableSpec::huff("Tiny /* */", Source::Lengths(vec![1, 1]))),
        Spec::new().table(tiny().visibility("fn b() {} pub")),
        Spec::new()
            .table(tiny().items("u8", ["1", "2", "3", "4]; fn b() {} const X: [u8; 1] = [5"])),
        Spec::new().table(tiny().items("u8", ["1", "2", "3", "4, 5"])),
        Spec::new().table(tiny().items("u8", ["1", "2", "3", "{ static B: u8 = 1; 4 }"])),
        Spec::new().table(tiny().items("u8", ["1", "2", "3", "(include!(\"b\"))"])),
        Spec::new().table(tiny().items("u8", ["1", "2", "3", &"-".repeat(99_999)])),
        Spec::new().table(tiny().items("[u8; { fn b() {} 1 }]", [1, 2, 3, 4])),
        Spec::new().table(tiny()).runtime("std; fn b() {} use x"),
        Spec::new().table(TableSpec::huff("Tiny", Source::sample("x\ncargo::rustc-link-arg=y"))),
    ] {
        assert_eq!(spec.to_source().unwrap_err().to_string().lines().count(), 1);
    }
}

#[test]
fn a_project_can_have_its_own_xtask() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("src/tables.rs");
    let spec = Spec::new().table(tiny()).output(&path);
    let outcomes = [
        spec.check(),
        spec.generate("cargo xtask gen"),
        spec.check(),
        spec.generate("cargo xtask gen"),
    ];
    assert_eq!(
        outcomes,
        [Ok(Outcome::Stale), Ok(Outcome::Stale), Ok(Outcome::Fresh), Ok(Outcome::Fresh)]
    );
    assert!(
        fs::read_to_string(path).unwrap().lines().next().unwrap().contains("`cargo xtask gen`")
    );
}

/// A table may be named like a type, a variable or a keyword of the generated code.
#[test]
fn any_name_compiles_or_is_refused_at_that_name() {
    #[allow(non_camel_case_types, unreachable_pub, clippy::upper_case_acronyms)]
    mod names {
        include!(concat!(env!("OUT_DIR"), "/names.rs"));
    }
    hufftab::huff_table! { struct This { lengths: [1, 1] } struct A { lengths: [1, 1] } }
    let tables: [&dyn hufftab::Encode<Symbol = u8>; 7] =
        [&names::u8, &names::usize, &names::src, &names::r#gen, &names::rt, &This, &A];
    for table in tables {
        assert_eq!(table.encode_to_vec(&[1, 0, 1]), Ok(vec![0b1010_0000]));
    }

    for name in ["Self", "fn", "_", "rustfmt", "r#crate", ""] {
        let table = TableSpec::huff(name, Source::Lengths(vec![1, 1]));
        let error = Spec::new().table(table).to_source().unwrap_err().to_string();
        assert!(error.starts_with(&format!("`{name}`: ")), "{error}");
    }
    let with_crate = |path| Spec::new().table(tiny()).runtime(path).to_source();
    for path in ["Self", "::crate", "a::self", "a::super", "a::", "::", "", "a:b", "fn"] {
        assert!(with_crate(path).unwrap_err().to_string().starts_with("`crate`: "), "{path}");
    }
    for path in ["crate", "self::a", "super::super::a", "::a::r#fn", "a"] {
        assert!(with_crate(path).unwrap().contains(&format!("use {path}::__private")), "{path}");
    }
    assert!(with_crate("::gen").unwrap().contains("use ::r#gen::__private"));
}

#[test]
fn every_recommended_layout_takes_the_code() {
    let deep: Vec<u8> = (1..=20).chain([20]).chain([0; 300]).collect();
    let sources = [300, 2048, 2049, 40_000].map(|used| Source::Counts(vec![1; used]));
    for source in sources.into_iter().chain([Source::Lengths(deep)]) {
        let table =
            |layout| Spec::new().table(TableSpec::huff("Wide", source.clone()).layout(layout));
        let works = |layout| table(layout).compile(&|_, _| {}).is_ok();
        let error = table(Layout::Pivot).to_source().unwrap_err().to_string();
        let advice = error.split_once(": use ").unwrap().1;
        for &(word, layout) in Layout::WORDS {
            assert_eq!(advice.contains(&format!("`{word}`")), works(layout), "{word}: {error}");
        }
    }
}

#[test]
fn a_standalone_table_counts_the_entries_that_another_has_widened() {
    let with_handle =
        |name, lengths| TableSpec::huff(name, Source::Lengths(lengths)).calls(["table"]);
    let small = Spec::new().standalone(true).table(with_handle("Small", vec![1, 2, 2]));
    let beside_large = small.clone().table(with_handle("Large", vec![12; 4096]));
    for (spec, bytes, entry) in [(small, 8, "u16"), (beside_large, 16, "u32")] {
        let source = spec.to_source().unwrap();
        let small = source.split("struct Large").next().unwrap();
        assert!(small.contains(&format!("TABLE_BYTES: usize = {bytes};")), "{small}");
        assert!(small.contains(&format!("ENTRIES: &'static [{entry}]")), "{small}");
        assert_eq!(spec.compile(&|_, _| {}).unwrap()[0].image.table_bytes(), bytes);
    }
}

#[test]
fn lanes_and_offsets_are_planned_from_the_code() {
    let lengths = |lengths: &[u8]| TableSpec::huff("T", Source::Lengths(lengths.into()));
    let meeting = |table| compile(table).plan.meeting.map(|meeting| meeting.if_useful());
    assert_eq!(meeting(lengths(&[3; 8])), Some(Some(0)));
    assert!(matches!(meeting(TableSpec::preset("T", "Hpack").unwrap()), Some(Some(10..=200))));
    let nearly_even = [&[8; 255][..], &[9, 9]].concat();
    assert_eq!(meeting(lengths(&nearly_even)), Some(None));
    assert_eq!(meeting(tiny().layout(Layout::Streams6)), None);

    let offsets = |table| compile(table).image.footprint().unwrap().offsets;
    assert_eq!([offsets(tiny()), offsets(TableSpec::preset("T", "Hpack").unwrap())], [320, 960]);
    assert_eq!(
        [
            offsets(lengths(&[8; 256])),
            offsets(tiny().max_table_bytes(100)),
            offsets(tiny().calls(["lookup"]))
        ],
        [0; 3]
    );
}

#[test]
fn signed_values_that_cannot_work_are_refused() {
    for (table, cause) in [
        (tiny().signed_base([0, -1]).sign(Sign::After), "symbol 1 is negative"),
        (tiny().base([1 << 31]).sign(Sign::Jpeg), "does not fit an `i32`"),
        (tiny().signed_base([-1]).extra_bits([32]), "lower one of them"),
        (tiny().sign(Sign::Jpeg).layout(Layout::Pivot), "`layout: single`"),
        (
            TableSpec::fse("T", Source::Counts(vec![1, 1])).signed_base([-1]),
            "FSE's values have no sign",
        ),
    ] {
        let error = Spec::new().table(table).to_source().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
