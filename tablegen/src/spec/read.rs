//! From keys and values to a spec.

use super::keys::{Given, Key, Options, Takers};
use super::pasted::{Unpaster, read_pairs};
use super::{Family, Source, TableSpec, Value, Word, presets};
use crate::error::{Error, Result, quoted, suggest};
use crate::input::Decimal;
use hufftab_core::MAX_CODE_LEN;
use hufftab_core::fse::MAX_ACCURACY_LOG;
use std::path::Path;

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
    let read = unpaster.keys(keys).and_then(|keys| read_code(family, keys));
    let (source, options) = read.map_err(|error| error.in_table(name))?;
    Ok(TableSpec { family, name: name.into(), source, options, pasted_from: unpaster.files })
}

fn read_code(family: Family, mut keys: Vec<(String, Value)>) -> Result<(Source, Options)> {
    let find = |wanted: Key| keys.iter().position(|(key, _)| key == wanted.word());
    let preset = find(Key::Preset).map(|at| preset_options(family, &keys[at].1)).transpose();
    let options = preset.map_err(|error| error.or_key("preset"))?.unwrap_or_default();
    // Beside `lengths`, numbers in `codes` are no source of their own.
    let numbered =
        find(Key::Lengths).and(find(Key::Codes)).filter(|&at| keys[at].1.holds_numbers());
    let numbered = numbered.map(|at| keys.remove(at).1);
    let given = read_keys(&keys, |takers| takers != Takers::StringTables, options)?;
    let source = match (given.code.expect("it has a source"), numbered) {
        (Source::Lengths(lengths), Some(codes)) => {
            codewords(&codes, lengths).map_err(|error| error.or_key("codes"))?
        }
        (source, _) => source,
    };
    Ok((source, given.options))
}

fn preset_options(family: Family, value: &Value) -> Result<Options> {
    let preset = presets::starting_point(&value.text()?)?;
    if preset.family == family {
        return Ok(preset.options);
    }
    let right = preset.family.word();
    Err(Error::new(format!(
        "that is a table of another kind: put it in `{right}_table!`, or under `[{right}.MyTable]`"
    )))
}

/// Reads `keys` over `options`. One of them must be a source, and each must have takers that `is_for_this` kind of table.
pub(super) fn read_keys(
    keys: &[(String, Value)],
    is_for_this: fn(Takers) -> bool,
    options: Options,
) -> Result<Given> {
    let known = Key::WORDS.iter().filter(|(_, key)| is_for_this(key.takers()));
    let mut given = Given { options, ..Given::default() };
    let mut seen = Vec::<Key>::new();
    let mut read = |word: &str, value: &Value| {
        let Some(&(_, key)) = known.clone().find(|(known, _)| *known == word) else {
            let remedy = suggest(word, known.clone().map(|&(word, _)| word));
            return Err(Error::new(format!("unknown key {}: {remedy}", quoted(word))));
        };
        if seen.contains(&key) {
            return Err(Error::new(format!("`{word}` is given twice: remove one")));
        }
        let source = seen.iter().find(|earlier| earlier.is_source()).map(|first| first.word());
        seen.push(key);
        if let Some(first) = source.filter(|_| key.is_source()) {
            return Err(Error::new(format!(
                "a table has one source: remove `{first}` or `{word}`"
            )));
        }
        given.options.maps.extend(matches!(value, Value::Map(_)).then_some(key));
        given.read(key, value)
    };
    Error::gather(
        keys.iter().map(|(key, value)| read(key, value).map_err(|error| error.or_key(key))),
    )?;
    if seen.iter().any(|key| key.is_source()) {
        return Ok(given);
    }
    let sources: Vec<_> =
        known.filter(|(_, key)| key.is_source()).map(|(word, _)| quoted(word)).collect();
    Err(Error::new(format!("the table has no source: add one of {}", sources.join(", "))))
}

pub(super) fn sample(value: &Value) -> Result<Source> {
    match value {
        Value::List(_) => value.list(Value::path).map(Source::Sample),
        _ => value.path().map(Source::sample),
    }
}

pub(super) fn counts(value: &Value) -> Result<Source> {
    match value {
        Value::Text(_) => value.path().map(Source::CountsFile),
        _ => Ok(Source::Counts(Decimal::to_counts(&value.by_symbol(Value::decimal)?))),
    }
}

pub(super) fn lengths(value: &Value) -> Result<Source> {
    value.by_symbol(|len| len.int(0..=MAX_CODE_LEN as u8)).map(Source::Lengths)
}

pub(super) fn weights(value: &Value) -> Result<Source> {
    value.by_symbol(|weight| weight.int(-1..=1 << MAX_ACCURACY_LOG)).map(Source::Weights)
}

pub(super) fn codes(value: &Value) -> Result<Source> {
    if matches!(value, Value::List(rows) if matches!(rows[..], [Value::List(_), ..])) {
        return read_pairs(value);
    }
    let expected = "bits in quotes, such as \"0110\", or the key `lengths` beside numbers";
    value.by_symbol(|code| code.text().map_err(|_| code.unexpected(expected))).map(Source::Codes)
}

pub(super) fn phrases(value: &Value) -> Result<Source> {
    let Value::Map(entries) = value else {
        let expected = "the path of a phrase file, or a map from phrases to counts";
        return value.path().map(Source::PhrasesFile).map_err(|_| value.unexpected(expected));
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

fn codewords(value: &Value, lengths: Vec<u8>) -> Result<Source> {
    let mut codes = value.by_symbol(|code| code.int(0..=u32::MAX))?;
    if matches!(value, Value::Map(_)) {
        codes.resize(codes.len().max(lengths.len()), 0);
    }
    Ok(Source::Codewords { codes, lengths })
}

/// TOML's integers stop at 63 bits, so a string will do too.
pub(super) fn fingerprint(value: &Value) -> Result<u64> {
    let Value::Text(text) = value else { return value.int(0..=u64::MAX) };
    let digits = text.strip_prefix("0x").unwrap_or(text).replace('_', "");
    u64::from_str_radix(&digits, 16).map_err(|_| value.unexpected("up to 16 hexadecimal digits"))
}
