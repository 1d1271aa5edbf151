//! The TOML front door.

use super::Spec;
use crate::error::{Error, Result, quoted, suggest};
use crate::input::position;
use crate::spec::{Family, TableSpec, Value, Word, from_keys};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

const TOP_LEVEL_KEYS: [&str; 4] = ["huff", "fse", "output", "crate"];

/// Bounds the time that a spec can take.
const MAX_TABLES: usize = 1024;

/// Problems past this many are not worth finding the line of.
const MAX_LOCATED: usize = 100;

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
        let mut located = 0;
        error.amend(|problem| {
            let find =
                |key: &Option<String>| self.offsets.get(&(problem.table.clone(), key.clone()));
            located += 1;
            let offset =
                find(&problem.key).or_else(|| find(&None)).filter(|_| located <= MAX_LOCATED);
            let here = (self.path.clone(), offset.map(|&offset| position(&self.text, offset)));
            match problem.place.take() {
                Some((file, None)) => {
                    problem.message = format!("{}: {}", file.display(), problem.message);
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

pub(super) fn parse(text: String, path: &Path) -> Result<Spec> {
    let document = DeTable::parse(&text).map_err(|error| {
        Error::in_file(
            path,
            error.span().map(|span| position(&text, span.start)),
            format!("invalid TOML: {}", error.message()),
        )
    })?;
    let mut places = Places { path: path.into(), text: text.clone(), offsets: HashMap::new() };
    let (mut spec, mut tables) = (Spec::new(), Vec::new());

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
    let mut results: Vec<Result<()>> = top_level.collect();

    tables.sort_by_key(|(_, name, _)| name.span().start);
    if tables.len() > MAX_TABLES {
        return Err(Error::in_file(
            path,
            None,
            format!("a spec may have at most {MAX_TABLES} tables: split it"),
        ));
    }
    if tables.is_empty() && results.iter().all(Result::is_ok) {
        results
            .push(Err(Error::new("the spec has no table: add a section such as `[huff.MyTable]`")));
    }
    for (family, name, keys) in tables {
        results
            .push(read_table(family, name, keys, &mut places).map(|table| spec.tables.push(table)));
    }
    Error::gather(results).map_err(|error| places.locate(error))?;
    Ok(Spec { places: Some(places), ..spec })
}

fn read_table(
    family: Family,
    at: &Spanned<DeString<'_>>,
    keys: &DeValue<'_>,
    places: &mut Places,
) -> Result<TableSpec> {
    let name = at.get_ref().as_ref();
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
    from_keys(family, name, &Error::gather(keys)?)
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
