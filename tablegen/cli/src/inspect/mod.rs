//! `hufftab inspect`.

mod frames;
mod json;
mod strings;
mod text;

use crate::sample::Warnings;
use crate::summary::Summary;
use crate::train::is_phrase_file;
use crate::{Progress, Result, spec, svg};
use hufftab_gen::__private::{Compiled, gather, presets, read_text, replace_text, shown};
use hufftab_gen::{Source, Spec, TableSpec};
use std::fs;
use std::io::Read;
use std::path::Path;

/// The bytes of a file in which its first element is looked for.
const SVG_HEAD: u64 = 64 << 10;

pub(crate) fn run(
    target: &Path,
    only: Option<&str>,
    as_json: bool,
    svg: Option<&Path>,
    progress: &Progress,
) -> Result<String> {
    if frames::is_frame_file(target) {
        if only.is_some() || svg.is_some() {
            return Err(format!(
                "{}: this is compressed data, and has no table to pick or to draw",
                shown(target)
            )
            .into());
        }
        return frames::describe(target, as_json, progress);
    }
    let spec = find_spec(target)?;
    let warnings = Warnings::default();
    let mut names = Vec::new();
    let mut texts = Vec::new();
    let mut drawn = Vec::new();
    gather(spec.tables(&|work, done, total| progress.compiling(work, done, total)).map(|table| {
        let table = table?;
        warnings.check_table(&table);
        names.push(table.name().to_owned());
        if only.is_some_and(|only| only != table.name()) {
            return Ok(());
        }
        let nested = |json: serde_json::Value| format!("    {json:#}").replace('\n', "\n    ");
        texts.push(match (&table, as_json) {
            (Compiled::Code(table), true) => nested(json::to_json(&Summary::new(table))),
            (Compiled::Code(table), false) => Summary::new(table).to_string(),
            (Compiled::Strings(table), true) => nested(strings::to_json(table)),
            (Compiled::Strings(table), false) => strings::to_text(table),
        });
        if let (Compiled::Code(table), Some(_)) = (table, svg) {
            drawn.push(*table);
        }
        Ok(())
    }))?;
    if let (Some(only), []) = (only, &texts[..]) {
        return Err(shown(format!(
            "there is no table {only:?}: the tables are {}",
            names.join(", ")
        ))
        .into());
    }
    if let Some(path) = svg {
        if drawn.is_empty() {
            return Err("a string table has no picture: leave out --svg".into());
        }
        write_svg(path, &svg::draw(&drawn.iter().map(Summary::new).collect::<Vec<_>>()))?;
    }
    Ok(if as_json {
        format!("{{\n  \"tables\": [\n{}\n  ]\n}}\n", texts.join(",\n"))
    } else {
        texts.join("\n")
    })
}

/// A preset's name may be in any case, with any dashes or underscores.
fn find_spec(target: &Path) -> Result<Spec> {
    let text = target.to_string_lossy();
    let has_phrases = target.extension().is_some_and(|extension| extension == "phrases")
        || (target.is_file() && read_text(target).is_ok_and(|text| is_phrase_file(&text.lines())));
    if has_phrases {
        return Ok(
            Spec::new().table(TableSpec::huff("Phrases", Source::PhrasesFile(target.into())))
        );
    }
    if target.is_file() || text.contains(['.', '/', '\\']) {
        return Ok(spec::open(target)?.0);
    }
    let presets = presets();
    let wanted = text.replace(['-', '_'], "");
    match presets.iter().find(|preset| preset.name().eq_ignore_ascii_case(&wanted)) {
        Some(preset) => Ok(Spec::new().table(preset.clone())),
        None if target.is_dir() => Ok(spec::open(target)?.0),
        None => {
            let names = presets.iter().map(TableSpec::name).collect::<Vec<_>>().join(", ");
            Err(format!("{text:?} is neither a file nor a preset: the presets are {names}").into())
        }
    }
}

fn write_svg(path: &Path, svg: &str) -> Result<()> {
    let failed = |error| format!("{}: cannot write it: {error}", shown(path));
    if !path.is_file() {
        return Ok(fs::write(path, svg).map_err(failed)?);
    }
    let mut start = Vec::new();
    fs::File::open(path)
        .and_then(|file| file.take(SVG_HEAD).read_to_end(&mut start))
        .map_err(failed)?;
    if !start.is_empty() && !is_svg(&String::from_utf8_lossy(&start)) {
        return Err(format!(
            "{}: this is not an SVG file, and will not be overwritten",
            shown(path)
        )
        .into());
    }
    Ok(replace_text(path, svg)?)
}

/// Whether the first element of an XML text is `svg`.
fn is_svg(text: &str) -> bool {
    let mut rest = text.trim_start_matches('\u{feff}').trim_start();
    let skipped = |rest: &str, (open, close): (&str, &str)| {
        Some(rest.strip_prefix(open)?.split_once(close)?.1.trim_start().len())
    };
    while let Some(left) = [("<?", "?>"), ("<!--", "-->"), ("<!", ">"), ("]", ">")]
        .into_iter()
        .find_map(|marks| skipped(rest, marks))
    {
        rest = &rest[rest.len() - left..];
    }
    rest.strip_prefix("<svg").is_some_and(|rest| {
        rest.starts_with(|next: char| next.is_whitespace() || "/>".contains(next))
    })
}
