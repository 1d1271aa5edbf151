//! One string table's way through the compiler. Such a table holds a program's fixed messages in the fewest bytes.

use crate::error::{Error, Result, quoted};
use crate::image;
use crate::input::read_exact_lines;
use crate::spec::{Strings, StringsSpec, Word, check_doc, check_name};
use std::collections::HashSet;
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
    /// The strings, and the form that they are stored in.
    pub image: image::Strings,
    /// The files that were read.
    pub inputs: Vec<PathBuf>,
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
            check_doc(spec.options.doc.as_deref())?;
            let calls = spec.read_calls()?;
            let (strings, inputs) = match &spec.source {
                Strings::Given { names, strings } => {
                    check_names(names).map(|()| (strings.clone(), Vec::new()))?
                }
                Strings::Lines(path) => (read_lines(&root.join(path))?, vec![root.join(path)]),
            };
            check_size(&strings, max_bytes).map(|()| (strings, inputs, calls))
        };
        let (strings, inputs, calls) =
            read().map_err(|error| error.or_key(spec.source.key().word()).in_table(&spec.name))?;
        if let Some(earlier) = earlier.filter(|earlier| earlier.image.strings == strings) {
            return Ok(earlier.clone());
        }
        let image = image::Strings::new(strings, calls, spec.options.doc.clone(), progress);
        Ok(Self { spec: spec.clone(), image, inputs })
    }

    /// By place, or none.
    #[must_use]
    pub fn names(&self) -> &[String] {
        match &self.spec.source {
            Strings::Given { names, .. } => names,
            Strings::Lines(_) => &[],
        }
    }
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
