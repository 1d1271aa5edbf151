//! A recommended table as source, which is printed or saved.

use super::Arguments;
use crate::sample::is_standard_input;
use crate::{Result, paths};
use hufftab_gen::__private::{Code, Syntax, Table, Word, shown};
use hufftab_gen::{Layout, Lookup, Phrases};
use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, absolute};

/// Saves the table where the user asked, or spells it out, and returns what to tell them.
pub(super) fn table(
    table: &Table,
    lookup: Option<Lookup>,
    arguments: &Arguments,
) -> Result<String> {
    let mut text = String::new();
    let output = arguments.output.as_deref();
    let syntax = syntax_of(output);
    let mut keys = keys(table, syntax);
    keys.extend(lookup.map(|lookup| ("lookup", syntax.word(lookup.word()))));
    if let Code::Phrases(phrases) = &table.code {
        let (path, steps) = phrase_file(phrases, arguments, syntax)?;
        keys.insert(0, ("phrases", path));
        text += &steps;
    } else {
        text += "The table is frozen: it spells out its code, so you may change or delete the sample.\n";
    }
    let source = spell(table.family().word(), table.spec.name(), &keys, output);
    Ok(text + &hand_over(&source, output)?)
}

/// The same for a string table of the sample's lines.
pub(super) fn strings(sample: &Path, output: Option<&Path>) -> Result<String> {
    let syntax = syntax_of(output);
    let sample = if is_standard_input(sample) { Path::new("messages.txt") } else { sample };
    // A spec's paths start at its own folder.
    let folder = output.filter(|_| syntax == Syntax::Toml).and_then(Path::parent);
    let path = match folder.filter(|folder| !folder.as_os_str().is_empty()) {
        Some(folder) => pathdiff::diff_paths(absolute(sample)?, absolute(folder)?),
        None => None,
    };
    let keys = [("lines", string(path.as_deref().unwrap_or(sample), syntax))];
    let family = if syntax == Syntax::Toml { "strings" } else { "string" };
    hand_over(&spell(family, "Messages", &keys, output), output)
}

/// The command that learns phrases from the sample's lines.
pub(super) fn training(arguments: &Arguments) -> String {
    let samples: Vec<_> =
        arguments.sample.iter().map(|path| for_shell(&shown(paths::portable(path)))).collect();
    format!("hufftab train {} --lines -o my_table.phrases", samples.join(" "))
}

fn syntax_of(output: Option<&Path>) -> Syntax {
    let is_spec = output.and_then(Path::extension).is_some_and(|extension| extension == "toml");
    if is_spec { Syntax::Toml } else { Syntax::Rust }
}

fn hand_over(source: &str, output: Option<&Path>) -> Result<String> {
    let Some(path) = output else { return Ok(format!("\n{source}")) };
    create(path, source)?;
    let next = match syntax_of(output) {
        Syntax::Toml => format!("run `hufftab gen {}`", shown(paths::portable(path))),
        Syntax::Rust => "declare it with `mod`".into(),
    };
    Ok(format!("\nwrote {}: commit it, and {next}.\n", shown(path)))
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

fn spell(family: &str, name: &str, keys: &[(&str, String)], output: Option<&Path>) -> String {
    let syntax = syntax_of(output);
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
        let command = training(arguments);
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
