//! What the user wrote for a string table.

use super::keys::Takers;
use super::read::read_keys;
use super::{Key, Options, Value};
use crate::error::{Error, Result, quoted, suggest};
use std::path::PathBuf;

const CALLS: [&str; 4] = ["bytes", "decode", "fmt", "eq"];

/// What a table's strings are used for, beside `bytes`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StringCalls {
    pub(crate) decode: bool,
    pub(crate) fmt: bool,
    pub(crate) eq: bool,
}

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
    pub(crate) options: Options,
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
    pub(crate) fn key(&self) -> Key {
        match self {
            Self::Given { .. } => Key::Strings,
            Self::Lines(_) => Key::Lines,
        }
    }
}

impl StringsSpec {
    fn new(name: impl Into<String>, source: Strings) -> Self {
        Self { name: name.into(), source, options: Options::default() }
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
    pub fn calls(mut self, calls: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.options.calls = Some(calls.into_iter().map(Into::into).collect());
        self
    }

    pub(crate) fn read_calls(&self) -> Result<StringCalls> {
        let calls = self.options.calls.as_ref();
        if let Some(call) = calls.into_iter().flatten().find(|call| !CALLS.contains(&call.as_str()))
        {
            let remedy = suggest(call, CALLS.into_iter());
            let message = format!("a string table has no call {}: {remedy}", quoted(call));
            return Err(Error::at_key("calls", message));
        }
        let [_, decode, fmt, eq] =
            CALLS.map(|call| calls.is_none_or(|calls| calls.contains(&call.into())));
        Ok(StringCalls { decode, fmt, eq })
    }

    setters! {
        /// Sets the struct's documentation.
        doc: impl Into<String>,
        /// Sets the struct's visibility, such as `pub(crate)`, or empty for private. It is `pub` by default.
        visibility: impl Into<String>,
    }

    /// The struct's name.
    #[must_use]
    pub fn name(&self) -> &str {
        &self.name
    }

    #[doc(hidden)]
    pub fn from_keys(name: &str, keys: &[(String, Value)]) -> Result<Self> {
        let is_for_strings = |takers| matches!(takers, Takers::All | Takers::StringTables);
        let given = read_keys(keys, is_for_strings, Options::default())
            .map_err(|error| error.in_table(name))?;
        Ok(Self {
            name: name.into(),
            source: given.strings.expect("it has a source"),
            options: given.options,
        })
    }
}

pub(super) fn read_strings(value: &Value) -> Result<Strings> {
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
