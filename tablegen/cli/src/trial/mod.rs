//! `hufftab try`.

mod excerpt;
mod measure;

use crate::summary::Summary;
use crate::{Progress, Result};
use excerpt::Excerpt;
use hufftab_gen::__private::{Context, Limits, MAX_MACRO_SAMPLE_BYTES, Table, sample_files};
use hufftab_gen::{Layout, Source, TableSpec, Unseen};
use measure::Measurement;
use std::fmt::Write;
use std::path::Path;

/// The most size that the recommendation gives up for speed.
const SIZE_TOLERANCE: f64 = 1.05;

/// A layout, and how it did.
struct Trial {
    name: String,
    macro_name: &'static str,
    /// The key that selects it.
    key: String,
    table_bytes: usize,
    measured: std::result::Result<Measurement, String>,
}

pub(crate) fn run(path: &Path, message_size: usize, progress: &Progress) -> Result<String> {
    let counted = |done, total| progress.counted(done, total);
    let context = Context { progress: &counted, ..Context::new(Path::new("")) };
    let counts = context.count_sample(&[path.into()])?.0;
    let total: u64 = counts.iter().sum();
    let excerpt = Excerpt::read(&sample_files(path)?, message_size)?;

    // The same codes as `sample` gives, without counting again.
    let source = || Source::Counts(counts.clone());
    let kinds_of = |limits: Limits| match limits.layout {
        Some(Layout::Phrases) => Vec::new(),
        Some(layout) => {
            let (name, spec) = (limits.name(), TableSpec::huff("MyTable", source()).layout(layout));
            vec![(name.to_owned(), "huff_table", format!("layout: {name}"), spec)]
        }
        None => Vec::from([2, 4, 8].map(|states| {
            let spec = TableSpec::fse("MyTable", source()).states(states);
            (format!("fse, {states} states"), "fse_table", format!("states: {states}"), spec)
        })),
    };
    let kinds: Vec<_> = Limits::all().flat_map(kinds_of).collect();
    let (mut trials, mut entropy) = (Vec::new(), 0.0);
    for (index, (name, macro_name, key, spec)) in kinds.iter().cloned().enumerate() {
        progress.step(&format!("timing {name}"), index as u64, kinds.len() as u64);
        let table = Table::compile(&spec.unseen(Unseen::Keep), context)?;
        entropy = Summary::new(&table).entropy();
        let measured = measure::measure(&table.code, &excerpt).map_err(|error| error.to_string());
        trials.push(Trial { name, macro_name, key, table_bytes: table.plan.table_bytes, measured });
    }

    let mut text = String::new();
    let distinct = counts.iter().filter(|&&count| count != 0).count();
    writeln!(text, "sample         {total} bytes, {distinct} distinct")?;
    writeln!(
        text,
        "entropy bound  {:.0} bytes ({:.1}%, {entropy:.3} bits a byte)",
        total as f64 * entropy / 8.0,
        12.5 * entropy
    )?;
    let part = if excerpt.bytes.len() as u64 == total {
        String::new()
    } else {
        ", spread over the sample; sizes are scaled up".into()
    };
    writeln!(
        text,
        "measured on    {} bytes in {} message(s){part}",
        excerpt.bytes.len(),
        excerpt.messages.len()
    )?;
    writeln!(text, "CPU path       {}\n", hufftab::CpuPath::current())?;

    writeln!(
        text,
        "layout                size   of input   encode MB/s   decode MB/s   table bytes"
    )?;
    for Trial { name, table_bytes, measured, .. } in &trials {
        match measured {
            Ok(Measurement { ratio, encode, decode }) => {
                writeln!(
                    text,
                    "{name:14}{:12.0}{:10.1}%{encode:14.0}{decode:14.0}{table_bytes:14}",
                    ratio * total as f64,
                    100.0 * ratio
                )?;
            }
            Err(cause) => writeln!(text, "{name:14}  cannot hold these messages ({cause})")?,
        }
    }
    writeln!(
        text,
        "\nThese figures come from dynamic tables. Compiled ones give the same sizes and are usually\nfaster; the table bytes are theirs.\n"
    )?;
    Ok(text + &recommend(&trials, path, total))
}

fn recommend(trials: &[Trial], path: &Path, total: u64) -> String {
    let measured =
        || trials.iter().filter_map(|trial| Some((trial, trial.measured.as_ref().ok()?)));
    let smallest = measured().map(|(_, measured)| measured.ratio).fold(f64::INFINITY, f64::min);
    let small_enough =
        measured().filter(|(_, measured)| measured.ratio <= smallest * SIZE_TOLERANCE);
    let Some((best, _)) = small_enough
        .max_by(|(_, a), (_, b)| a.decode.total_cmp(&b.decode))
        .filter(|_| smallest < 0.98)
    else {
        return "Recommendation: store this data as it is. No layout saves even 2%.\n".into();
    };
    let Trial { name, macro_name, key, .. } = best;
    let advice = if total > MAX_MACRO_SAMPLE_BYTES {
        "This sample is too large for a macro to count on every build. Put these keys in a TOML spec and\nrun `hufftab freeze` on it."
    } else {
        "Make the path relative to your Cargo.toml. Editing the sample changes the code, so run\n`hufftab freeze` or set `fingerprint` before you store any data."
    };
    format!(
        "Recommendation: {name}, the fastest decoder within 5% of the smallest size.\n\n\
         hufftab::{macro_name}! {{\n    pub struct MyTable {{ sample: {:?}, {key} }}\n}}\n\n{advice}\n",
        path.to_string_lossy(),
    )
}
