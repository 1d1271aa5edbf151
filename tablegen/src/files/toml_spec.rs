//! The TOML front door.

use super::Spec;
use super::entry::Uncompiled;
use crate::error::{Error, Result, quoted, shown, suggest};
use crate::input::{Flaw, position};
use crate::spec::{Family, StringsSpec, Target, Value, Word, check_name, from_keys};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

const TOP_LEVEL_KEYS: [&str; 6] = ["huff", "fse", "strings", "output", "crate", "standalone"];

/// Bounds the time that a spec can take.
const MAX_TABLES: usize = 1024;

/// Where each table and key stands in a spec.
#[derive(Clone, Debug)]
pub(super) struct Places {
    pub(super) path: PathBuf,
    text: String,
    offsets: HashMap<(Option<String>, Option<String>), usize>,
}

impl Places {
    /// The folder that the spec's paths start at.
    pub(super) fn root(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    /// Gives each problem that has no place the line of its key, or else of its table.
    pub(super) fn locate(&self, error: Error) -> Error {
        error.amend(|problem| {
            let find =
                |key: &Option<String>| self.offsets.get(&(problem.table.clone(), key.clone()));
            let offset = find(&problem.key).or_else(|| find(&None));
            let here = (self.path.clone(), offset.map(|&offset| position(&self.text, offset)));
            match problem.place.take() {
                Some((file, None)) => {
                    problem.message = format!("{}: {}", shown(file), problem.message);
                    problem.place = Some(here);
                }
                place => problem.place = place.or(Some(here)),
            }
        })
    }

    fn note(&mut self, table: Option<&str>, key: Option<&str>, at: &Spanned<DeString<'_>>) {
        self.offsets.insert((table.map(Into::into), key.map(Into::into)), at.span().start);
    }
}

pub(super) fn parse(text: String, is_lossy: bool, path: &Path) -> Result<Spec> {
    let document = read_document(&text, is_lossy, path)?;
    let mut places = Places { path: path.into(), text: text.clone(), offsets: HashMap::new() };
    let mut spec = Spec::new();
    let mut tables = Vec::new();

    let top_level = in_order(document.get_ref()).into_iter().map(|(key, value)| {
        let name = key.get_ref().as_ref();
        places.note(None, Some(name), key);
        read_top_level(name, value, &mut spec, &mut tables).map_err(|error| error.or_key(name))
    });
    let top_level = Error::gather(top_level).map(drop);

    tables.sort_by_key(|(_, name, _)| name.span().start);
    if tables.len() > MAX_TABLES {
        return Err(Error::in_file(
            path,
            None,
            format!("a spec may have at most {MAX_TABLES} tables: split it"),
        ));
    }
    if tables.is_empty() && top_level.is_ok() {
        return Err(Error::in_file(
            path,
            None,
            "the spec has no table: add a section such as `[huff.MyTable]`",
        ));
    }
    let read = tables.into_iter().map(|(family, name, keys)| {
        read_table(family, name, keys, &mut places).map(|table| spec.tables.push(table))
    });
    Error::gather([top_level].into_iter().chain(read)).map_err(|error| places.locate(error))?;
    Ok(Spec { places: Some(places), ..spec })
}

/// Parses the TOML. If `is_lossy`, some bytes of the file were not text, and were replaced.
fn read_document<'a>(text: &'a str, is_lossy: bool, path: &Path) -> Result<Spanned<DeTable<'a>>> {
    let refuse = |offset: Option<usize>, cause: &str| {
        Error::in_file(path, offset.map(|offset| position(text, offset)), cause)
    };
    let document = DeTable::parse(text).map_err(|error| {
        let offset = error.span().map(|span| span.start);
        let rest_of_line = offset.and_then(|offset| text.get(offset..)?.lines().next());
        if is_lossy && rest_of_line.is_some_and(is_replaced) {
            refuse(offset, &Flaw::CodePage.to_string())
        } else {
            refuse(offset, &format!("invalid TOML: {}", error.message()))
        }
    })?;
    // Such bytes do no harm in a comment, so only keys and strings are searched.
    match is_lossy.then(|| replaced_in_table(document.get_ref())).flatten() {
        Some(offset) => Err(refuse(Some(offset), &Flaw::CodePage.to_string())),
        None => Ok(document),
    }
}

/// A section such as `[huff.Name]`: its family, which for a string table is `None`, its name and its keys.
type Section<'t, 'i> = (Option<Family>, &'t Spanned<DeString<'i>>, &'t DeValue<'i>);

/// Reads a key outside the tables into `spec`, or adds the tables under it to `sections`.
fn read_top_level<'t, 'i>(
    name: &str,
    value: &'t DeValue<'i>,
    spec: &mut Spec,
    sections: &mut Vec<Section<'t, 'i>>,
) -> Result<()> {
    let family = Family::from_word(name);
    match (name, family.is_some() || name == "strings", value) {
        (_, true, DeValue::Table(tables)) => {
            sections.extend(in_order(tables).into_iter().map(|(name, keys)| (family, name, keys)));
        }
        (_, true, _) => {
            return Err(Error::new(format!("expected sections such as `[{name}.MyTable]`")));
        }
        ("output", ..) => spec.output = Some(convert(value)?.text()?.into()),
        ("standalone", _, DeValue::Boolean(flag)) => spec.target = Target::standalone_if(*flag),
        ("standalone", ..) => return Err(Error::new("expected `true` or `false`, without quotes")),
        ("crate", ..) => spec.runtime = Some(convert(value)?.text()?),
        _ => {
            let remedy = suggest(name, TOP_LEVEL_KEYS.into_iter());
            return Err(Error::new(format!("unknown key {}: {remedy}", quoted(name))));
        }
    }
    Ok(())
}

fn read_table(
    family: Option<Family>,
    at: &Spanned<DeString<'_>>,
    keys: &DeValue<'_>,
    places: &mut Places,
) -> Result<Uncompiled> {
    let name = at.get_ref().as_ref();
    check_name(name)?;
    places.note(Some(name), None, at);
    let DeValue::Table(keys) = keys else {
        return Err(Error::new(format!(
            "expected a table: put its keys under `[{}.MyTable]`",
            family.map_or("strings", Word::word)
        ))
        .in_table(name));
    };
    let keys = in_order(keys).into_iter().map(|(key, value)| {
        places.note(Some(name), Some(key.get_ref()), key);
        let value = if key.get_ref() == "standalone" {
            Err(Error::new("this key is for the whole file: put it above the first table"))
        } else {
            convert(value)
        };
        let value = value.map_err(|error| error.or_key(key.get_ref()).in_table(name))?;
        Ok((key.get_ref().to_string(), value))
    });
    let keys = Error::gather(keys)?;
    match family {
        Some(family) => from_keys(family, name, &keys, places.root())
            .map(|_| Uncompiled::Keys(family, name.into(), keys)),
        None => StringsSpec::from_keys(name, &keys).map(Uncompiled::strings),
    }
}

fn is_replaced(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER)
}

/// Where a key or a string has a replacement character.
fn replaced_in_table(table: &DeTable<'_>) -> Option<usize> {
    let in_key = |key: &Spanned<DeString<'_>>| is_replaced(key.get_ref()).then(|| key.span().start);
    table.iter().filter_map(|(key, value)| in_key(key).or_else(|| replaced_in(value))).min()
}

fn replaced_in(value: &Spanned<DeValue<'_>>) -> Option<usize> {
    match value.get_ref() {
        DeValue::String(text) => is_replaced(text).then(|| value.span().start),
        DeValue::Array(items) => items.iter().find_map(replaced_in),
        DeValue::Table(table) => replaced_in_table(table),
        _ => None,
    }
}

/// A table's entries as they were written.
fn in_order<'t, 'i>(table: &'t DeTable<'i>) -> Vec<(&'t Spanned<DeString<'i>>, &'t DeValue<'i>)> {
    let mut entries: Vec<_> = table.iter().map(|(key, value)| (key, value.get_ref())).collect();
    entries.sort_by_key(|(key, _)| key.span().start);
    entries
}

fn convert(value: &DeValue<'_>) -> Result<Value> {
    Ok(match value {
        DeValue::String(text) => Value::Text(text.to_string()),
        DeValue::Integer(number) => match i128::from_str_radix(number.as_str(), number.radix()) {
            Ok(number) => Value::Int(number),
            Err(_) => return Err(Error::new(format!("{} is too large", quoted(number.as_str())))),
        },
        DeValue::Float(number) => Value::Decimal(number.as_str().into()),
        DeValue::Array(items) => {
            Value::List(items.iter().map(|item| convert(item.get_ref())).collect::<Result<_>>()?)
        }
        DeValue::Table(entries) => {
            let entry = |(key, value): (&Spanned<DeString<'_>>, _)| {
                Ok((Value::Text(key.get_ref().to_string()), convert(value)?))
            };
            Value::Map(in_order(entries).into_iter().map(entry).collect::<Result<_>>()?)
        }
        _ => {
            return Err(Error::new(format!(
                "no key takes a {}: use a number, a string, a list or a map",
                value.type_str()
            )));
        }
    })
}
