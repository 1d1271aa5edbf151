//! The same tables twice: in a standalone file, and for the runtime.

use fastrand::Rng;
use hufftab_gen::__private::{Code, presets};
use hufftab_gen::{
    Assign, BitOrder, Incomplete, Layout, Lookup, Padding, Sign, Source, Spec, StringsSpec,
    TableSpec,
};
use std::error::Error;
use std::path::Path;

const RANDOM_CODES: usize = 16;

pub(crate) fn build() -> Result<(), Box<dyn Error>> {
    let spec = specs()?.into_iter().fold(Spec::new(), Spec::table);
    let sentences = (0..40).map(|number| format!("capteur n°{} is not connected", number % 37));
    let spec = spec
        .strings(StringsSpec::list("Sentences", sentences))
        .strings(StringsSpec::named("Words", [("YES", "yes"), ("no", "")]));
    spec.build("with_runtime.rs")?;
    spec.clone().standalone(true).build("standalone.rs")?;

    let mut checks = String::new();
    for table in spec.compile(&|_, _| {})? {
        let name = table.spec.name();
        let mut add = |check: &str, applies: bool| {
            checks.extend(applies.then(|| format!("{check}!({name});\n")))
        };
        match &table.code {
            Code::Prefix(code) => {
                add("same_codes", true);
                add("same_values", !table.image.values.list.is_empty());
                add("same_items", !table.image.items.is_empty());
                add("same_strings", code.is_self_terminating());
            }
            _ => add("same_cells", true),
        }
    }
    Ok(std::fs::write(
        Path::new(&std::env::var("OUT_DIR")?).join("same_results.rs"),
        format!("{{\n{checks}}}"),
    )?)
}

fn specs() -> Result<Vec<TableSpec>, hufftab_gen::Error> {
    let lengths = |name, lengths: &[u8]| TableSpec::huff(name, Source::Lengths(lengths.into()));
    let repeating = Source::Dht {
        counts: [0, 3, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0],
        symbols: vec![5, 4, 3, 6, 6],
    };
    let mut specs = vec![
        lengths("Empty", &[0]).incomplete(Incomplete::Allow).padding(Padding::Ones),
        lengths("Silent", &[0, 1]).incomplete(Incomplete::Brotli),
        lengths("Brimful", &[1, 2, 3, 4, 5, 6, 7, 8, 8]).padding(Padding::Ones),
        lengths("FLAT", &[1, 2, 3, 3])
            .lookup(Lookup::Flat)
            .items("(u8, i8)", ["(0, 0)", "(1, -1)", "(2, 0) /* a comment */", "(u8::MAX, 1)"]),
        TableSpec::huff("Repeating", repeating).incomplete(Incomplete::Allow),
        lengths("Jpeg", &[1, 2, 3, 3])
            .signed_base([0, -7, 0, 9])
            .extra_bits([0, 1, 30, 5])
            .sign(Sign::Jpeg),
        lengths("Negative", &[1, 2, 2]).signed_base([-1, i32::MIN, 5]).extra_bits([2, 31, 0]),
        lengths("SignBit", &[2, 2, 2, 2])
            .base([0, 0, 1, 9])
            .extra_bits([0, 1, 0, 20])
            .sign(Sign::After)
            .bit_order(BitOrder::Lsb),
        TableSpec::fse("Lone", Source::Counts(vec![0, 5])),
        TableSpec::fse("WideFse", Source::Counts((0..300).collect())).accuracy_log(9),
    ];
    for preset in presets()
        .iter()
        .map(TableSpec::name)
        .filter(|name| !name.starts_with("HpackS") && !name.contains("Chroma"))
    {
        specs.push(TableSpec::preset(preset, preset)?);
    }
    let mut rng = Rng::with_seed(11);
    specs.extend((0..RANDOM_CODES).map(|number| random_code(&mut rng, number)));
    Ok(specs)
}

/// The bits of `number` choose the options, so that each meets the others.
fn random_code(rng: &mut Rng, number: usize) -> TableSpec {
    let alphabet = [rng.usize(2..20), rng.usize(100..=256), 256, rng.usize(257..3000)][number / 4];
    let steepness = rng.u32(1..40);
    let mut counts: Vec<u64> =
        (0..alphabet).map(|_| u64::from(rng.u8(..8) != 0) << rng.u32(..=steepness)).collect();
    counts[..2].fill(1);
    let mut table = TableSpec::huff(format!("Random{number}"), Source::Counts(counts))
        .layout(Layout::Single)
        .max_len(rng.u32(13..=32))
        .bit_order([BitOrder::Msb, BitOrder::Lsb][number % 2])
        .padding([Padding::Ones, Padding::Zeros][number / 2 % 2]);
    if number % 3 == 0 {
        let extra_bits: Vec<u8> = (0..alphabet).map(|_| rng.u8(..=32)).collect();
        table = table
            .base(Vec::from_iter(
                extra_bits.iter().map(|&bits| rng.u32(..9) * u32::from(bits < 32)),
            ))
            .extra_bits(extra_bits);
    }
    if number % 5 == 2 { table.assign(Assign::LongestFirst) } else { table }
}
