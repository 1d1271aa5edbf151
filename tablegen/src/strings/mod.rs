//! String tables: a program's fixed messages, in the fewest bytes. None of this is part of the format.

mod grammar;
mod pack;
mod repeats;
mod search;
mod spec;
mod speller;

pub(crate) use spec::Strings;
pub use spec::StringsSpec;

use crate::error::{Error, Result, quoted};
use crate::input::read_exact_lines;
use crate::spec::{check_doc, check_name};
use hufftab_core::strings::coded::Class;
use hufftab_core::strings::duplicates::Duplicate;
use hufftab_core::strings::{END, GROUP};
use pack::Packed;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// A handle has 16 bits.
const MAX_STRINGS: usize = 1 << u16::BITS;

/// The most text in a table, which bounds the search's time and memory.
pub(crate) const MAX_STRING_BYTES: usize = 2 << 20;

/// A macro runs unoptimised and on every build, so it takes no more than this.
pub const MAX_MACRO_STRING_BYTES: usize = 256 << 10;

/// What every table has, and so no string can be called.
const RESERVED_NAMES: [&str; 7] =
    ["LEN", "MAX_BYTES", "TABLE_BYTES", "get", "index", "bytes", "decode"];

/// A compiled string table.
#[derive(Clone, Debug)]
pub struct StringTable {
    /// What was asked for.
    pub spec: StringsSpec,
    /// By place.
    pub strings: Vec<String>,
    /// The place of each string that is not stored, and the number of the stored one that it equals.
    pub(crate) duplicates: Vec<(u16, u16)>,
    pub(crate) form: Form,
    /// The files that were read.
    pub inputs: Vec<PathBuf>,
}

#[derive(Clone, Debug)]
pub(crate) enum Form {
    Plain { data: Vec<u8>, index: Vec<u32> },
    Coded(Packed),
}

/// What a string table's bytes are spent on.
#[derive(Clone, Copy, Debug)]
pub struct Parts {
    /// The strings themselves.
    pub text: usize,
    /// The code: its bytes and its phrases, and what leads to them.
    pub code: usize,
    /// What leads to a string.
    pub index: usize,
    /// `None` if the strings are plain.
    pub phrases: Option<usize>,
}

impl Parts {
    /// `TABLE_BYTES`.
    #[must_use]
    pub fn total(self) -> usize {
        self.text + self.code + self.index
    }
}

impl StringTable {
    /// Reads the strings, with paths from `root`, and finds their smallest form. `progress` is told the steps done, and
    /// their number.
    ///
    /// # Errors
    ///
    /// If they cannot be read, have names that clash, are too many, or have more than `max_bytes`.
    pub fn compile(
        spec: &StringsSpec,
        root: &Path,
        max_bytes: usize,
        progress: &dyn Fn(u64, u64),
    ) -> Result<Self> {
        Self::compile_again(spec, root, max_bytes, None, progress)
    }

    /// The same, with no search if the strings are still those of an `earlier` result.
    pub(crate) fn compile_again(
        spec: &StringsSpec,
        root: &Path,
        max_bytes: usize,
        earlier: Option<&Self>,
        progress: &dyn Fn(u64, u64),
    ) -> Result<Self> {
        check_name(&spec.name)?;
        let read = || {
            check_doc(spec.doc.as_deref())?;
            spec.check_calls()?;
            let (strings, inputs) = match &spec.source {
                Strings::Given { names, strings } => {
                    check_names(names).map(|()| (strings.clone(), Vec::new()))?
                }
                Strings::Lines(path) => (read_lines(&root.join(path))?, vec![root.join(path)]),
            };
            check_size(&strings, max_bytes).map(|()| (strings, inputs))
        };
        let (strings, inputs) =
            read().map_err(|error| error.or_key(spec.source.key()).in_table(&spec.name))?;
        if let Some(earlier) = earlier.filter(|earlier| earlier.strings == strings) {
            return Ok(earlier.clone());
        }
        let (text, duplicates) = without_duplicates(&strings);
        let forms = [Form::plain(&text), Form::Coded(search::search(&text, progress))];
        let form =
            forms.into_iter().min_by_key(|form| form.parts().total()).expect("there are two");
        Ok(Self { spec: spec.clone(), strings, duplicates, form, inputs })
    }

    /// By place, or none.
    #[must_use]
    pub fn names(&self) -> &[String] {
        match &self.spec.source {
            Strings::Given { names, .. } => names,
            Strings::Lines(_) => &[],
        }
    }

    /// What its bytes are spent on.
    #[must_use]
    pub fn parts(&self) -> Parts {
        let parts = self.form.parts();
        Parts { index: parts.index + self.duplicates.len() * size_of::<Duplicate>(), ..parts }
    }

    /// For tests: the classes, the data and the width of the index, if it is coded.
    #[must_use]
    pub fn coded(&self) -> Option<(&[Class], &[u8], u32)> {
        let Form::Coded(Packed { classes, data, index_bits, .. }) = &self.form else { return None };
        Some((classes, data, *index_bits))
    }

    /// The length of the longest string.
    #[must_use]
    pub fn max_bytes(&self) -> usize {
        self.strings.iter().map(String::len).max().unwrap_or(0)
    }
}

impl Form {
    fn plain(text: &[u8]) -> Self {
        let data = &text[..text.len() - size_of_val(&END)];
        let starts = (1..).zip(data).filter(|&(_, &byte)| byte == END).map(|(next, _)| next);
        Self::Plain { data: data.into(), index: starts.skip(GROUP - 1).step_by(GROUP).collect() }
    }

    fn parts(&self) -> Parts {
        match self {
            Self::Plain { data, index } => {
                Parts { text: data.len(), code: 0, index: size_of_val(&index[..]), phrases: None }
            }
            Self::Coded(packed) => Parts {
                text: packed.text_bytes,
                code: packed.len() - packed.text_bytes - packed.index_bytes,
                index: packed.index_bytes,
                phrases: Some(packed.phrases),
            },
        }
    }
}

/// The strings to store, each with an [`END`] after it, and those that need not be. A string that is shorter than a
/// reference to it is stored again.
fn without_duplicates(strings: &[String]) -> (Vec<u8>, Vec<(u16, u16)>) {
    let mut text = Vec::new();
    let mut duplicates = Vec::new();
    let mut numbers = HashMap::new();
    for (place, string) in (0..=u16::MAX).zip(strings) {
        let number = place - duplicates.len() as u16;
        let first = *numbers.entry(string).or_insert(number);
        if first != number && string.len() >= size_of::<Duplicate>() {
            duplicates.push((place, first));
        } else {
            text.extend(string.bytes().chain([END]));
        }
    }
    (text, duplicates)
}

fn read_lines(path: &Path) -> Result<Vec<String>> {
    let text = read_exact_lines(path)?;
    let has_field = |field: &str| {
        text.lines().any(|line| {
            line.strip_prefix(field).is_some_and(|rest| rest.trim_start().starts_with('"'))
        })
    };
    if has_field("msgid") && (has_field("msgstr") || has_field("msgstr[0]")) {
        let cause = "this is a gettext catalogue, whose lines are not its messages: write each message on a line of its own";
        return Err(Error::in_file(path, None, cause));
    }
    // One more than the limit is enough to refuse them.
    Ok(text.lines().take(MAX_STRINGS + 1).map(String::from).collect())
}

fn check_size(strings: &[String], max_bytes: usize) -> Result<()> {
    let bytes: usize = strings.iter().map(String::len).sum();
    let refusal = match strings.len() {
        0 => "the table has no string: add one".into(),
        count if count > MAX_STRINGS => {
            format!("a table may have at most {MAX_STRINGS} strings: split it")
        }
        _ if bytes > MAX_STRING_BYTES => {
            format!(
                "the strings have {bytes} bytes, and a table may have at most {} MiB: split it",
                MAX_STRING_BYTES >> 20
            )
        }
        _ if bytes > max_bytes => format!(
            "{bytes} bytes of strings would be compressed on every build, and a macro takes at most {} KiB: put the table \
             in a spec, and run `hufftab gen`",
            max_bytes >> 10
        ),
        _ => return Ok(()),
    };
    Err(Error::new(refusal))
}

fn check_names(names: &[String]) -> Result<()> {
    let mut seen = HashSet::new();
    let check = |name: &String| {
        check_name(name)?;
        let plain = name.strip_prefix("r#").unwrap_or(name).to_owned();
        let cause = if RESERVED_NAMES.contains(&&*plain) {
            "is the name of something that every table has"
        } else if !seen.insert(plain) {
            "names two strings"
        } else {
            return Ok(());
        };
        Err(Error::new(format!("{} {cause}: choose another", quoted(name))))
    };
    Error::gather(names.iter().map(check)).map(drop)
}
