//! What the user wrote for a string table.

use crate::error::{Error, Result, quoted, suggest};
use crate::spec::Value;
use std::path::PathBuf;

const SOURCES: [&str; 2] = ["strings", "lines"];
const OPTIONS: [&str; 3] = ["calls", "doc", "visibility"];
const CALLS: [&str; 4] = ["bytes", "decode", "fmt", "eq"];

/// One string table's spec, as in `string_table!`.
///
/// ```
/// use hufftab_gen::{Spec, StringsSpec};
///
/// let text = StringsSpec::named("Text", [("GREETING", "Hello, world"), ("LOW_BATTERY", "The battery is low")]);
/// assert!(Spec::new().strings(text).to_source()?.contains("pub const GREETING: Self"));
/// # Ok::<(), hufftab_gen::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct StringsSpec {
    pub(crate) name: String,
    pub(crate) source: Strings,
    pub(crate) calls: Option<Vec<String>>,
    pub(crate) doc: Option<String>,
    #[cfg_attr(
        not(feature = "files"),
        allow(dead_code, reason = "a macro has it before `struct`")
    )]
    pub(crate) visibility: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Strings {
    /// The `names` are as many as the `strings`, or none.
    Given {
        names: Vec<String>,
        strings: Vec<String>,
    },
    Lines(PathBuf),
}

impl Strings {
    pub(super) fn key(&self) -> &'static str {
        match self {
            Self::Given { .. } => "strings",
            Self::Lines(_) => "lines",
        }
    }
}

impl StringsSpec {
    fn new(name: impl Into<String>, source: Strings) -> Self {
        Self { name: name.into(), source, calls: None, doc: None, visibility: None }
    }

    /// A table of strings that each have a name, which becomes a constant.
    pub fn named(
        name: impl Into<String>,
        strings: impl IntoIterator<Item = (impl Into<String>, impl Into<String>)>,
    ) -> Self {
        let (names, strings) =
            strings.into_iter().map(|(name, string)| (name.into(), string.into())).unzip();
        Self::new(name, Strings::Given { names, strings })
    }

    /// A table of strings that are known by their places.
    pub fn list(
        name: impl Into<String>,
        strings: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        let strings = strings.into_iter().map(Into::into).collect();
        Self::new(name, Strings::Given { names: Vec::new(), strings })
    }

    /// A table of the lines of a text file.
    pub fn lines(name: impl Into<String>, path: impl Into<PathBuf>) -> Self {
        Self::new(name, Strings::Lines(path.into()))
    }

    /// Lists what the strings are used for, so that nothing else is written: `bytes`, `decode`, `fmt` or `eq`.
    pub fn calls(self, calls: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { calls: Some(calls.into_iter().map(Into::into).collect()), ..self }
    }

    pub(crate) fn has_call(&self, call: &str) -> bool {
        self.calls.as_ref().is_none_or(|calls| calls.iter().any(|listed| listed == call))
    }

    pub(super) fn check_calls(&self) -> Result<()> {
        match self.calls.iter().flatten().find(|call| !CALLS.contains(&call.as_str())) {
            Some(call) => Err(Error::at_key(
                "calls",
                format!(
                    "a string table has no call {}: {}",
                    quoted(call),
                    suggest(call, CALLS.into_iter())
                ),
            )),
            None => Ok(()),
        }
    }

    /// Sets the struct's documentation.
    pub fn doc(self, doc: impl Into<String>) -> Self {
        Self { doc: Some(doc.into()), ..self }
    }

    /// Sets the struct's visibility, such as `pub(crate)`, or empty for private. It is `pub` by default.
    pub fn visibility(self, visibility: impl Into<String>) -> Self {
        Self { visibility: Some(visibility.into()), ..self }
    }

    /// The struct's name.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    #[doc(hidden)]
    pub fn from_keys(name: &str, keys: &[(String, Value)]) -> Result<Self> {
        let mut source = None::<Strings>;
        let mut calls = None;
        let mut doc = None;
        let mut visibility = None;
        let read = keys.iter().enumerate().map(|(index, (key, value))| {
            let read = match (key.as_str(), &source) {
                _ if keys[..index].iter().any(|(earlier, _)| earlier == key) => {
                    Err(Error::new(format!("`{key}` is given twice: remove one")))
                }
                ("strings" | "lines", Some(_)) => {
                    Err(Error::new("a table has one source: remove `strings` or `lines`"))
                }
                ("strings", None) => read_strings(value).map(|read| source = Some(read)),
                ("lines", None) => {
                    value.text().map(|path| source = Some(Strings::Lines(path.into())))
                }
                ("calls", _) => value.list(Value::text).map(|list| calls = Some(list)),
                ("doc", _) => value.text().map(|text| doc = Some(text)),
                ("visibility", _) => value.text().map(|text| visibility = Some(text)),
                _ => {
                    let remedy = suggest(key, SOURCES.into_iter().chain(OPTIONS));
                    Err(Error::new(format!("unknown key {}: {remedy}", quoted(key))))
                }
            };
            read.map_err(|error| error.or_key(key))
        });
        let no_source = || Error::new("the table has no source: add `strings` or `lines`");
        let source = Error::gather(read).and_then(|_| source.ok_or_else(no_source));
        Ok(Self {
            name: name.into(),
            source: source.map_err(|error| error.in_table(name))?,
            calls,
            doc,
            visibility,
        })
    }
}

fn read_strings(value: &Value) -> Result<Strings> {
    let (names, strings) = match value {
        Value::List(_) => (Vec::new(), value.list(read_string)?),
        Value::Map(entries) => {
            let entry = |(name, string): &(Value, Value)| Ok((name.text()?, read_string(string)?));
            entries.iter().map(entry).collect::<Result<_>>()?
        }
        _ => {
            return Err(value.unexpected(
                "a list of strings or a map from names to strings (for a file, use `lines`)",
            ));
        }
    };
    Ok(Strings::Given { names, strings })
}

fn read_string(value: &Value) -> Result<String> {
    match value {
        // A macro reads `b".."` as a list of numbers.
        Value::List(bytes) if bytes.iter().all(|byte| matches!(byte, Value::Int(_))) => {
            Err(Error::new(
                "a string table holds UTF-8 text, and these are bytes: write a string with no `b`, or compress bytes with `huff_table!`",
            ))
        }
        _ => value.text(),
    }
}
