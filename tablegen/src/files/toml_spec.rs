//! The TOML front door.

use super::{Entry, Spec};
use crate::error::{Error, Result, quoted, shown, suggest};
use crate::input::position;
use crate::spec::{Family, Value, Word, check_name};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

const TOP_LEVEL_KEYS: [&str; 4] = ["huff", "fse", "output", "crate"];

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
    let refuse = |offset: Option<usize>, cause| {
        Error::in_file(path, offset.map(|offset| position(&text, offset)), cause)
    };
    let not_unicode = |offset| {
        refuse(offset, "this is not UTF-8, but perhaps a legacy code page such as Windows-1252: save the file with the encoding UTF-8".to_owned())
    };
    let document =
        DeTable::parse(&text).map_err(|error| match error.span().map(|span| span.start) {
            Some(at)
                if is_lossy
                    && text
                        .get(at..)
                        .and_then(|rest| rest.lines().next())
                        .is_some_and(is_replaced) =>
            {
                not_unicode(Some(at))
            }
            at => refuse(at, format!("invalid TOML: {}", error.message())),
        })?;
    // In a comment such bytes do no harm.
    if let Some(offset) = is_lossy.then(|| replaced_in_table(document.get_ref())).flatten() {
        return Err(not_unicode(Some(offset)));
    }
    let mut places = Places { path: path.into(), text: text.clone(), offsets: HashMap::new() };
    let mut spec = Spec::new();
    let mut tables = Vec::new();

    let top_level = in_order(document.get_ref()).into_iter().map(|(key, value)| {
        let name = key.get_ref().as_ref();
        places.note(None, Some(name), key);
        let family =
            Family::WORDS.iter().find(|(word, _)| *word == name).map(|(_, family)| *family);
        let read = match (name, family, value) {
            (_, Some(family), DeValue::Table(section)) => {
                tables
                    .extend(in_order(section).into_iter().map(|(name, keys)| (family, name, keys)));
                Ok(())
            }
            (_, Some(_), _) => {
                Err(Error::new(format!("expected sections such as `[{name}.MyTable]`")))
            }
            ("output", ..) => convert(value)
                .and_then(|value| value.text())
                .map(|path| spec.output = Some(path.into())),
            ("crate", ..) => {
                convert(value).and_then(|value| value.text()).map(|path| spec.runtime = Some(path))
            }
            _ => Err(Error::new(format!(
                "unknown key {}: {}",
                quoted(name),
                suggest(name, TOP_LEVEL_KEYS.into_iter())
            ))),
        };
        read.map_err(|error| error.or_key(name))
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
        return Err(refuse(
            None,
            "the spec has no table: add a section such as `[huff.MyTable]`".into(),
        ));
    }
    let read = tables.into_iter().map(|(family, name, keys)| {
        read_table(family, name, keys, &mut places).map(|table| spec.tables.push(table))
    });
    Error::gather([top_level].into_iter().chain(read)).map_err(|error| places.locate(error))?;
    Ok(Spec { places: Some(places), ..spec })
}

fn read_table(
    family: Family,
    at: &Spanned<DeString<'_>>,
    keys: &DeValue<'_>,
    places: &mut Places,
) -> Result<Entry> {
    let name = at.get_ref().as_ref();
    check_name(name)?;
    places.note(Some(name), None, at);
    let DeValue::Table(keys) = keys else {
        return Err(Error::new(format!(
            "expected a table: put its keys under `[{}.MyTable]`",
            family.word()
        ))
        .in_table(name));
    };
    let keys = in_order(keys).into_iter().map(|(key, value)| {
        places.note(Some(name), Some(key.get_ref()), key);
        let value = convert(value).map_err(|error| error.or_key(key.get_ref()).in_table(name))?;
        Ok((key.get_ref().to_string(), value))
    });
    let entry = Entry::Keys(family, name.into(), Error::gather(keys)?);
    entry.spec().map(drop).map(|()| entry)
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
