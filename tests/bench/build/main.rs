//! Gathers the inputs, and compiles every layout's table for each.

mod pairs;
mod phrases;
mod strings;

use hufftab_gen::{Layout, Lookup, Source, Spec, TableSpec, Unseen};
use std::error::Error;
use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const INPUT_LEN: usize = 128 << 10;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let packages = cargo_metadata::MetadataCommand::new().exec()?.packages;
    let source_of = |name: &str| {
        let package =
            packages.iter().find(|package| *package.name == name).ok_or("a peer is missing")?;
        Result::Ok(package.manifest_path.with_file_name("src").into_std_path_buf())
    };
    let h2 = source_of("h2")?;
    // h2's HPACK coder is private, so it is compiled in from the downloaded crate.
    fs::write(
        out.join("h2.rs"),
        format!("#[path = {:?}] pub mod huffman;", h2.join("hpack/huffman/mod.rs")),
    )?;

    println!("cargo::rerun-if-env-changed=HUFFTAB_CORPUS");
    let mut inputs = Vec::new();
    let corpus = PathBuf::from(env::var_os("HUFFTAB_CORPUS").unwrap_or_default());
    for (folder, kind, ending) in
        [("bulk", "Bulk", ""), ("strings", "Strings", ".test"), ("skewed", "Skewed", "")]
    {
        for path in sorted(&corpus.join(folder)).unwrap_or_default() {
            if let Some(name) =
                path.file_name().unwrap_or_default().to_string_lossy().strip_suffix(ending)
            {
                inputs.push((name.to_owned(), kind, fs::read(&path)?));
            }
        }
    }
    inputs.extend(other_kinds(&h2)?.map(|(name, data)| (name.to_owned(), "Other", data)));

    let mut spec = Spec::new();
    let mut list = String::from("pub static INPUTS: &[Input] = &[\n");
    for (number, (name, kind, data)) in inputs.into_iter().enumerate() {
        let data = &data[..data.len().min(INPUT_LEN)];
        let path = out.join(format!("input{number}"));
        fs::write(&path, data)?;
        writeln!(list, "Input {{ name: {name:?}, kind: Kind::{kind}, data: include_bytes!({path:?}), tables: &[")?;
        let mut counts = vec![0; 256];
        data.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
        for (label, table) in tables(number, &counts) {
            let is_wanted = match kind {
                "Strings" => ["huff0_4", "streams6", "pivot"].contains(&label),
                "Skewed" => ["pivot_fse", "fse 8"].contains(&label),
                "Other" => !["pivot_fse", "single", "huff0_1"].contains(&label),
                _ => true,
            };
            if !is_wanted {
                continue;
            }
            writeln!(
                list,
                "Table {{ label: {label:?}, coder: &{0}, bytes: {0}::TABLE_BYTES }},",
                table.name()
            )?;
            spec = spec.table(table);
        }
        list += "] },\n";
    }
    fs::write(out.join("inputs.rs"), list + "];")?;
    phrases::build(&corpus.join("strings"), &out)?;
    strings::build(&corpus.join("messages"), &out)?;
    pairs::build(&source_of("symphonia-bundle-mp3")?, &out)?;
    Ok(spec.build("tables.rs")?)
}

fn tables(input: usize, counts: &[u64]) -> Vec<(&'static str, TableSpec)> {
    let next = std::cell::Cell::new(0);
    let name = || format!("Input{input}Table{}", next.replace(next.get() + 1));
    let huff = |layout| TableSpec::huff(name(), Source::Counts(counts.into())).layout(layout);
    let fse = |states| TableSpec::fse(name(), Source::Counts(counts.into())).states(states);
    let mut tables = vec![
        ("single", huff(Layout::Single)),
        ("huff0_1", huff(Layout::Huff0x1)),
        ("huff0_4", huff(Layout::Huff0x4)),
        ("streams3", huff(Layout::Streams3)),
        ("streams6", huff(Layout::Streams6)),
        ("pivot", huff(Layout::Pivot)),
        ("pivot, keep", huff(Layout::Pivot).unseen(Unseen::Keep)),
        ("pivot, size_loss 4", huff(Layout::Pivot).size_loss(4.0)),
        ("pivot_fse", huff(Layout::PivotFse)),
        ("rans", huff(Layout::Rans)),
        ("alias", huff(Layout::Alias)),
        ("fse 2", fse(2)),
        ("fse 4", fse(4)),
        ("fse 8", fse(8)),
    ];
    // The comparison of all kinds runs on the first input only.
    if input == 0 {
        let single = |lookup| huff(Layout::Single).lookup(lookup);
        tables.extend([
            ("fse 1", fse(1)),
            ("huff0_4, flat", huff(Layout::Huff0x4).lookup(Lookup::Flat)),
            ("streams6, flat", huff(Layout::Streams6).lookup(Lookup::Flat)),
            ("single, multi", single(Lookup::Multi)),
            ("single, flat", single(Lookup::Flat)),
            ("single, two_level", single(Lookup::TwoLevel)),
            ("single, state_machine", single(Lookup::StateMachine)),
            ("single, compare", single(Lookup::Compare)),
        ]);
    }
    tables
}

/// Data unlike the corpus: real where the build has some to hand, and seeded otherwise.
fn other_kinds(h2: &Path) -> Result<[(&'static str, Vec<u8>); 5]> {
    let source = sorted(&h2.join("proto/streams"))?
        .iter()
        .map(fs::read)
        .collect::<std::io::Result<Vec<_>>>()?
        .concat();
    let program = fs::read(env::var("CARGO")?)?;

    let mut rng = fastrand::Rng::with_seed(1);
    let mut csv = String::from("time,sensor,value,status\n");
    let mut time = 1_700_000_000;
    while csv.len() < INPUT_LEN {
        time += rng.u32(1..90);
        let status = ["ok", "ok", "ok", "low", "high"][rng.usize(..5)];
        writeln!(
            csv,
            "{time},pump-{:02},{:.2},{status}",
            rng.u8(..40),
            rng.f64() * rng.f64() * 500.0
        )?;
    }
    let mut geometric = |mean: f64| (-(1.0 - rng.f64()).ln() * mean) as u8;
    let residuals = (0..INPUT_LEN).map(|_| geometric(6.0).wrapping_sub(geometric(6.0))).collect();
    let skewed = (0..INPUT_LEN).map(|_| geometric(0.45) * (1 + geometric(2.0))).collect();
    let binary = program[program.len() / 2..].to_vec();
    Ok([
        ("source code", source),
        ("binary", binary),
        ("CSV", csv.into()),
        ("residuals", residuals),
        ("heavy skew", skewed),
    ])
}

fn sorted(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths =
        fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
