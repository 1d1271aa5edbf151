//! What is wrong with a spec, and where.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::{fmt, io};

/// What is wrong with a spec, up to 20 problems. It prints one problem to a line, each with its place, its
/// cause and a remedy; `Debug` prints the same, since that is what `main` shows.
#[derive(Clone, PartialEq, Eq)]
pub struct Error {
    problems: Vec<Problem>,
}

/// One thing wrong.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Problem {
    /// What sort of thing it is.
    pub kind: Kind,
    /// The table that it is in.
    pub table: Option<String>,
    /// The key to blame.
    pub key: Option<String>,
    /// The file to open, and the line and column if they are known.
    pub place: Option<(PathBuf, Option<(usize, usize)>)>,
    /// The cause and the remedy.
    pub message: String,
}

/// The problems that a front door tells apart, to give advice of its own.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Kind {
    /// This text stands where a number, a symbol, a list or a map should.
    UnexpectedText(String),
    /// The file at the problem's place cannot be read.
    Unreadable,
    /// Anything else.
    #[default]
    Other,
}

/// More would only be scrolled past, and take time to find.
const MAX_PROBLEMS: usize = 20;

/// The characters of a path or a message that are printed.
const MAX_SHOWN: usize = 1000;

/// The characters of a table's or a key's name that are printed.
const MAX_SHOWN_NAME: usize = 80;

/// The characters of a user's text that a message quotes.
const MAX_QUOTED: usize = 40;

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self { problems: vec![Problem { message: message.to_string(), ..Problem::default() }] }
    }

    pub(crate) fn at_key(key: &str, message: impl fmt::Display) -> Self {
        Self::new(message).or_key(key)
    }

    pub(crate) fn in_file(
        path: &Path,
        position: Option<(usize, usize)>,
        message: impl fmt::Display,
    ) -> Self {
        Self::new(message).amend(|problem| problem.place = Some((path.into(), position)))
    }

    /// `what` is how the message names the file.
    pub(crate) fn unreadable(path: &Path, what: &str, error: &io::Error) -> Self {
        Self::in_file(path, None, format!("cannot read {what}: {error}")).of_kind(Kind::Unreadable)
    }

    pub(crate) fn of_kind(self, kind: Kind) -> Self {
        self.amend(|problem| problem.kind = kind.clone())
    }

    pub(crate) fn or_key(self, key: &str) -> Self {
        self.amend(|problem| _ = problem.key.get_or_insert_with(|| key.into()))
    }

    pub(crate) fn in_table(self, table: &str) -> Self {
        self.amend(|problem| problem.table = Some(cut(table, MAX_SHOWN)))
    }

    pub(crate) fn amend(mut self, change: impl FnMut(&mut Problem)) -> Self {
        self.problems.iter_mut().for_each(change);
        self
    }

    /// All the values, or the first errors.
    pub(crate) fn gather<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
        let mut values = Vec::new();
        let mut problems = Vec::new();
        for result in results {
            match result {
                Ok(value) => values.push(value),
                Err(error) => problems.extend(error.problems),
            }
            if problems.len() >= MAX_PROBLEMS {
                problems.truncate(MAX_PROBLEMS);
                break;
            }
        }
        if problems.is_empty() { Ok(values) } else { Err(Self { problems }) }
    }

    #[doc(hidden)]
    #[must_use]
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some((path, position)) = &self.place {
            let position =
                position.map_or(String::new(), |(line, column)| format!(":{line}:{column}"));
            write!(f, "{}{position}: ", shown(path))?;
        }
        let names: Vec<_> = [&self.table, &self.key]
            .into_iter()
            .flatten()
            .map(|name| shown(cut(name, MAX_SHOWN_NAME)))
            .collect();
        if !names.is_empty() {
            write!(f, "`{}`: ", names.join("."))?;
        }
        f.write_str(&shown(&self.message))
    }
}

/// A user's text or path, fit to print. It must not start a line of its own or move the cursor, which Cargo or a
/// terminal might obey.
pub fn shown(text: impl AsRef<OsStr>) -> String {
    let escape = |c: char| if is_control(c) { c.escape_default().to_string() } else { c.into() };
    cut(&text.as_ref().to_string_lossy(), MAX_SHOWN).chars().map(escape).collect()
}

/// Whether `c` is a control character, or one that reverses the direction of text.
pub(crate) fn is_control(c: char) -> bool {
    c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

fn cut(text: &str, chars: usize) -> String {
    text.char_indices()
        .nth(chars)
        .map_or_else(|| text.into(), |(end, _)| format!("{}…", &text[..end]))
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problems.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Error {}

/// A user's text in backticks, cut short if it is long.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", cut(text, MAX_QUOTED))
}

/// "a, b or c".
pub(crate) fn either(words: impl Iterator<Item = String>) -> String {
    let words: Vec<_> = words.collect();
    match &words[..] {
        [others @ .., last] if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => words.concat(),
    }
}

/// "did you mean" with the nearest of `known`, or else all of them.
pub(crate) fn suggest<'a>(typed: &str, known: impl Iterator<Item = &'a str> + Clone) -> String {
    let typed: Vec<char> = typed.chars().take(MAX_QUOTED).flat_map(char::to_lowercase).collect();
    match known.clone().map(|word| (typos(&typed, word), word)).min() {
        Some((distance, word)) if distance <= word.len().div_ceil(3) => {
            format!("did you mean `{word}`?")
        }
        _ => format!("use one of {}", known.map(quoted).collect::<Vec<_>>().join(", ")),
    }
}

/// The fewest insertions, deletions, changes and swaps of neighbours that turn `typed` into `word`.
fn typos(typed: &[char], word: &str) -> usize {
    let word: Vec<char> = word.chars().collect();
    let mut costs = vec![vec![0; word.len() + 1]; typed.len() + 1];
    for (i, j) in (0..=typed.len()).flat_map(|i| (0..=word.len()).map(move |j| (i, j))) {
        costs[i][j] = match (&typed[..i], &word[..j]) {
            ([], _) | (_, []) => i + j,
            ([.., a], [.., b]) if a == b => costs[i - 1][j - 1],
            ([.., a, b], [.., c, d]) if (a, b) == (d, c) => 1 + costs[i - 2][j - 2],
            _ => 1 + costs[i - 1][j - 1].min(costs[i - 1][j]).min(costs[i][j - 1]),
        };
    }
    costs[typed.len()][word.len()]
}
