//! The recommendation: a table that is already frozen, and how to use it.

use super::input::Input;
use super::{Arguments, Trial};
use crate::{Result, paths};
use hufftab_gen::__private::{Code, Syntax, Table, Word, shown};
use hufftab_gen::{Layout, Phrases};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

/// The most size that the recommendation gives up for speed.
const SIZE_TOLERANCE: f64 = 1.05;

/// Data that stays larger than this share of itself is better left as it is.
const WORTHWHILE_RATIO: f64 = 0.98;

/// From this length on, a message is better stored in a frame.
const FRAMED_LEN: usize = 16 << 10;

pub(super) fn recommend(trials: &[Trial], input: &Input, arguments: &Arguments) -> Result<String> {
    let measured = || {
        trials.iter().filter_map(|trial| Some((&trial.candidate, trial.measured.as_ref().ok()?)))
    };
    let smallest = measured().map(|(_, measured)| measured.ratio).fold(f64::INFINITY, f64::min);
    let small_enough = || {
        measured().filter(|(_, measured)| {
            measured.ratio <= (smallest * SIZE_TOLERANCE).min(WORTHWHILE_RATIO)
        })
    };
    // A table in each block has to win on size, since it is slower to write.
    let best = small_enough().max_by(|(a, a_measured), (b, b_measured)| {
        a.table
            .is_some()
            .cmp(&b.table.is_some())
            .then(a_measured.decode.total_cmp(&b_measured.decode))
    });
    let unsaved = arguments.output.as_ref().map_or(String::new(), |path| {
        format!("There is no table, so {} was not written.\n", shown(path))
    });
    let Some((best, _)) = best else {
        return Ok(format!(
            "Recommendation: store this data as it is. No layout saves even 2%.\n{unsaved}"
        ));
    };
    let Some(table) = &best.table else {
        return Ok(format!(
            "Recommendation: a table for each block, since the data changes along the way.\n{unsaved}{}",
            framing("hufftab::frame::PerBlock")
        ));
    };

    let mut text = format!(
        "Recommendation: {}, the fastest decoder within 5% of the smallest size.\n",
        best.name
    );
    text += &deliver(table, arguments)?;
    if best.options.contains("reject") {
        text += "\nIt refuses bytes that the sample lacks. A frame stores a block with such a byte as it is.\n";
    }
    if input.excerpt.mean_len() >= FRAMED_LEN {
        text += &framing("&MyTable");
    }
    Ok(text)
}

/// Saves the table where the user asked, or spells it out, and returns what to tell them.
fn deliver(table: &Table, arguments: &Arguments) -> Result<String> {
    let mut text = String::new();
    let output = arguments.output.as_deref();
    let syntax = if output.and_then(Path::extension).is_some_and(|extension| extension == "toml") {
        Syntax::Toml
    } else {
        Syntax::Rust
    };
    let mut keys = keys(table, syntax);
    if let Code::Phrases(phrases) = &table.code {
        let (path, steps) = phrase_file(phrases, arguments, syntax)?;
        keys.insert(0, ("phrases", path));
        text += &steps;
    } else {
        text += "The table is frozen: it no longer depends on the sample.\n";
    }
    let source = spell(table, &keys, syntax, output);
    match output {
        Some(path) => {
            create(path, &source)?;
            let next = if syntax == Syntax::Toml {
                format!("run `hufftab gen {}`", shown(paths::portable(path)))
            } else {
                "declare it with `mod`".into()
            };
            text += &format!("\nwrote {}: commit it, and {next}.\n", shown(path));
        }
        None => text += &format!("\n{source}"),
    }
    Ok(text)
}

fn framing(table: &str) -> String {
    format!(
        "\nTo store the data with lengths and checksums, turn on hufftab's feature `frame`:\n\n\
         let mut writer = hufftab::frame::Writer::new({table}, file);\n\
         writer.write_all(data)?;\n\
         writer.finish()?;\n"
    )
}

/// All that gives the table's code, but for a phrase file.
fn keys(table: &Table, syntax: Syntax) -> Vec<(&'static str, String)> {
    let layout = |layout: Layout| ("layout", syntax.word(layout.word()));
    let mut keys = match &table.code {
        Code::Prefix(code) => vec![layout(code.layout)],
        Code::Pivot(code) => vec![layout(code.layout)],
        Code::Fse(code) => vec![("states", code.states.to_string())],
        Code::Phrases(_) => Vec::new(),
    };
    keys.extend(
        table.frozen_keys(syntax).into_iter().filter_map(|(key, value)| Some((key, value?))),
    );
    keys
}

fn spell(table: &Table, keys: &[(&str, String)], syntax: Syntax, output: Option<&Path>) -> String {
    let family = table.family().word();
    let name = table.spec.name();
    if syntax == Syntax::Toml {
        let rust = output.map(|path| path.with_extension("rs")).unwrap_or_default();
        let keys: String = keys.iter().map(|(key, value)| format!("{key} = {value}\n")).collect();
        return format!(
            "output = {}\n\n[{family}.{name}]\n{keys}",
            string(Path::new(rust.file_name().unwrap_or_default()), syntax)
        );
    }
    let keys: String = keys
        .iter()
        .map(|(key, value)| format!("        {key}: {},\n", value.replace('\n', "\n        ")))
        .collect();
    format!("hufftab::{family}_table! {{\n    pub struct {name} {{\n{keys}    }}\n}}\n")
}

/// Saves the phrases beside the output, or says how to. Returns the value of the key, and what to tell the user.
fn phrase_file(
    phrases: &Phrases,
    arguments: &Arguments,
    syntax: Syntax,
) -> Result<(String, String)> {
    const QUOTES: &str = "The phrases quote the sample. Read them before you share the file or a program that has it.";

    let Some(output) = &arguments.output else {
        let samples: Vec<_> =
            arguments.sample.iter().map(|path| for_shell(&shown(paths::portable(path)))).collect();
        let command = format!("hufftab train {} --lines -o my_table.phrases", samples.join(" "));
        let steps = format!(
            "Its code is a file. Write that beside your Cargo.toml, and commit it:\n\n{command}\n\n{QUOTES}\n"
        );
        return Ok(("\"my_table.phrases\"".into(), steps));
    };
    let path = output.with_extension("phrases");
    create(&path, &phrases.to_string())?;
    let (named, check) = match syntax {
        Syntax::Toml => (Path::new(path.file_name().unwrap_or_default()), ""),
        Syntax::Rust => (&*path, " A macro looks for it from your Cargo.toml."),
    };
    Ok((
        string(named, syntax),
        format!("\nwrote {}, which is its code: commit it.{check}\n{QUOTES}\n", shown(&path)),
    ))
}

fn string(path: &Path, syntax: Syntax) -> String {
    match syntax {
        Syntax::Toml => toml_edit::Value::from(paths::portable(path)).to_string(),
        Syntax::Rust => format!("{:?}", paths::portable(path)),
    }
}

fn for_shell(word: &str) -> String {
    let is_plain = word.chars().all(|c| c.is_alphanumeric() || "-_./:".contains(c));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

fn create(path: &Path, text: &str) -> Result<()> {
    let write = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        File::create_new(path)?.write_all(text.as_bytes())
    };
    Ok(write().map_err(|error| format!("{}: cannot write it: {error}", shown(path)))?)
}
