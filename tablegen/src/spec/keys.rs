//! From keys and values to a [`TableSpec`], for the macros and for TOML alike.

use super::pasted::{Unpaster, read_dht, read_pairs};
use super::{Family, Options, Source, TableSpec, Value, Word, presets};
use crate::error::{Error, Result, quoted, suggest};
use crate::input::{Decimal, PastedRows};
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::fse::MAX_ACCURACY_LOG;
use hufftab_core::pivot::Odds;
use std::path::{Path, PathBuf};

const SOURCES: [&str; 9] =
    ["sample", "counts", "lengths", "weights", "dht", "codes", "groups", "phrases", "preset"];

const OPTIONS: [&str; 21] = [
    "layout",
    "bit_order",
    "padding",
    "assign",
    "max_len",
    "unseen",
    "size_loss",
    "odds",
    "accuracy_log",
    "states",
    "incomplete",
    "lookup",
    "max_table_bytes",
    "base",
    "extra_bits",
    "items",
    "item_type",
    "calls",
    "fingerprint",
    "doc",
    "visibility",
];

/// Reads a table's keys, whose paths start at `root`.
///
/// # Errors
///
/// For each key that is unknown, repeated or of the wrong type, and unless there is one source.
pub fn from_keys(
    family: Family,
    name: &str,
    keys: &[(String, Value)],
    root: &Path,
) -> Result<TableSpec> {
    let mut unpaster = Unpaster { root, files: Vec::new() };
    let has_lengths = keys.iter().any(|(key, _)| key == "lengths");
    let unpaste = |(key, value): &(String, Value)| {
        let value = match key.as_str() {
            "codes" => unpaster.codes(value, has_lengths),
            "dht" => unpaster.numbers(value, PastedRows::Any),
            "lengths" | "weights" | "base" | "extra_bits" => {
                unpaster.numbers(value, PastedRows::Even)
            }
            _ => Ok(value.clone()),
        };
        Ok((key.clone(), value.map_err(|error| error.or_key(key))?))
    };
    let read = Error::gather(keys.iter().map(unpaste)).and_then(|keys| read_keys(family, &keys));
    let (source, options) = read.map_err(|error| error.in_table(name))?;
    Ok(TableSpec { family, name: name.into(), source, options, pasted_from: unpaster.files })
}

fn read_preset(family: Family, value: &Value) -> Result<TableSpec> {
    let preset = presets::starting_point(&value.text()?)?;
    if preset.family == family {
        return Ok(preset);
    }
    let right = preset.family.word();
    Err(Error::new(format!(
        "that is a table of another kind: put it in `{right}_table!`, or under `[{right}.MyTable]`"
    )))
}

fn read_keys(family: Family, keys: &[(String, Value)]) -> Result<(Source, Options)> {
    let given = |wanted| keys.iter().find(|(key, _)| key == wanted).map(|(_, value)| value);
    let preset = given("preset").map(|value| read_preset(family, value)).transpose();
    let preset = preset.map_err(|error| error.or_key("preset"))?;
    let mut options =
        preset.as_ref().map_or_else(Options::default, |preset| preset.options.clone());
    let mut source = None::<(&str, Source)>;
    let numbered_codes = given("codes").filter(|codes| codes.holds_numbers());
    let read = Error::gather(keys.iter().enumerate().map(|(index, (key, value))| {
        let read = if !SOURCES.contains(&key.as_str()) && !OPTIONS.contains(&key.as_str()) {
            let known = SOURCES.into_iter().chain(OPTIONS);
            Err(Error::new(format!("unknown key {}: {}", quoted(key), suggest(key, known))))
        } else if keys[..index].iter().any(|(earlier, _)| earlier == key) {
            Err(Error::new(format!("`{key}` is given twice: remove one")))
        } else if OPTIONS.contains(&key.as_str()) {
            read_option(&mut options, key, value)
        } else if key == "codes" && numbered_codes.is_some() && given("lengths").is_some() {
            Ok(())
        } else if let Some((first, _)) = &source {
            Err(Error::new(format!("a table has one source: remove `{first}` or `{key}`")))
        } else if let Some(preset) = preset.as_ref().filter(|_| key == "preset") {
            source = Some((key, preset.source.clone()));
            Ok(())
        } else {
            read_source(key, value).map(|read| source = Some((key, read)))
        };
        read.map_err(|error| error.or_key(key))
    }));
    let no_source = || {
        Error::new(format!(
            "the table has no source: add one of {}",
            SOURCES.map(quoted).join(", ")
        ))
    };
    let source = read.and_then(|_| match (source.ok_or_else(no_source)?.1, numbered_codes) {
        (Source::Lengths(lengths), Some(codes)) => {
            read_codewords(codes, lengths).map_err(|error| error.or_key("codes"))
        }
        (source, _) => Ok(source),
    });
    Ok((source?, options))
}

fn read_source(key: &str, value: &Value) -> Result<Source> {
    let path = |value: &Value| value.text().map(PathBuf::from);
    Ok(match (key, value) {
        ("sample", Value::List(_)) => Source::Sample(value.list(path)?),
        ("sample", _) => Source::sample(path(value)?),
        ("counts", Value::Text(_)) => Source::CountsFile(path(value)?),
        ("counts", _) => Source::Counts(Decimal::to_counts(&value.by_symbol(Value::decimal)?)),
        ("lengths", _) => Source::Lengths(value.by_symbol(|len| len.int(0..=MAX_CODE_LEN as u8))?),
        ("weights", _) => {
            Source::Weights(value.by_symbol(|weight| weight.int(-1..=1 << MAX_ACCURACY_LOG))?)
        }
        ("codes", Value::List(rows)) if matches!(rows[..], [Value::List(_), ..]) => {
            read_pairs(value)?
        }
        ("codes", _) => Source::Codes(value.by_symbol(|code| {
            code.text().map_err(|_| {
                code.unexpected(
                    "bits in quotes, such as \"0110\", or the key `lengths` beside numbers",
                )
            })
        })?),
        ("phrases", Value::Text(_)) => Source::PhrasesFile(path(value)?),
        ("phrases", _) => read_phrase_counts(value)?,
        ("dht", _) => read_dht(value)?,
        _ => Source::Groups(value.groups()?),
    })
}

fn read_phrase_counts(value: &Value) -> Result<Source> {
    let Value::Map(entries) = value else {
        return Err(value.unexpected("the path of a phrase file, or a map from phrases to counts"));
    };
    let entry = |(phrase, count): &(Value, Value)| {
        let phrase = match phrase {
            Value::Text(text) => text.clone().into_bytes(),
            Value::Int(_) => vec![phrase.int(0..=u8::MAX)?],
            Value::List(_) => phrase.list(|byte| byte.int(0..=u8::MAX))?,
            _ => return Err(phrase.unexpected("a phrase")),
        };
        Ok((phrase, count.int(0..=u64::MAX)?))
    };
    entries.iter().map(entry).collect::<Result<_>>().map(Source::PhraseCounts)
}

fn read_codewords(value: &Value, lengths: Vec<u8>) -> Result<Source> {
    let mut codes = value.by_symbol(|code| code.int(0..=u32::MAX))?;
    if matches!(value, Value::Map(_)) {
        codes.resize(codes.len().max(lengths.len()), 0);
    }
    Ok(Source::Codewords { codes, lengths })
}

fn read_option(options: &mut Options, key: &str, value: &Value) -> Result<()> {
    let number = || value.int(0..=u32::MAX).map_err(|_| value.unexpected("a whole number"));
    if matches!(value, Value::Map(_)) {
        options
            .mapped_values
            .extend(["base", "extra_bits"].into_iter().find(|mapped| *mapped == key));
    }
    match key {
        "layout" => options.layout = Some(value.word()?),
        "bit_order" => options.bit_order = Some(value.word()?),
        "padding" => options.padding = Some(value.word()?),
        "assign" => options.assign = Some(value.word()?),
        "unseen" => options.unseen = Some(value.word()?),
        "incomplete" => options.incomplete = Some(value.word()?),
        "lookup" => options.lookup = Some(value.word()?),
        "max_len" => options.max_len = Some(number()?),
        "accuracy_log" => options.accuracy_log = Some(number()?),
        "states" => options.states = Some(number()?),
        "max_table_bytes" => options.max_table_bytes = Some(number()? as usize),
        "size_loss" => options.size_loss = Some(value.decimal()?.to_f64()),
        "odds" => options.odds = Some(value.list(|odds| odds.int(0..=Odds::CERTAIN - 1))?),
        "base" => options.base = Some(value.by_symbol(|base| base.int(0..=u32::MAX))?),
        "extra_bits" => {
            options.extra_bits = Some(value.by_symbol(|bits| bits.int(0..=u32::BITS as u8))?)
        }
        "items" => options.items = Some(value.by_symbol(|item| item.source().map(Some))?),
        "item_type" => options.item_type = Some(value.text()?),
        "calls" => options.calls = Some(value.list(Value::text)?),
        "fingerprint" => options.fingerprint = Some(read_fingerprint(value)?),
        "doc" => options.doc = Some(value.text()?),
        _ => options.visibility = Some(value.text()?),
    }
    Ok(())
}

/// TOML's integers stop at 63 bits, so a string will do too.
fn read_fingerprint(value: &Value) -> Result<u64> {
    let Value::Text(text) = value else { return value.int(0..=u64::MAX) };
    let digits = text.strip_prefix("0x").unwrap_or(text).replace('_', "");
    u64::from_str_radix(&digits, 16).map_err(|_| value.unexpected("up to 16 hexadecimal digits"))
}
