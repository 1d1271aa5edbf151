//! Spelling a derived code out.

use super::Code;
use crate::spec::{Layout, TableSpec, Word};
use hufftab_core::pivot::Group;
use std::fmt::Display;
use std::iter::Peekable;

/// How values are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Syntax {
    /// As they are written in a spec file.
    Toml,
    /// As they are written in a macro.
    Rust,
}

/// The changes to a spec's keys that leave its code as it is but no longer derived from anything. `None`
/// removes a key.
pub(crate) fn frozen_keys(
    spec: &TableSpec,
    code: &Code,
    syntax: Syntax,
) -> Vec<(&'static str, Option<String>)> {
    let mut keys = Vec::new();
    let mut replace = |key, value: String| {
        keys.extend([
            (spec.source.key().word(), None),
            ("unseen", None),
            ("size_loss", None),
            (key, Some(value)),
        ]);
    };
    match code {
        Code::Pivot(code) => {
            replace("groups", syntax.subtree(&mut code.tree.groups().peekable(), 0));
            let odds = code.odds.list();
            keys.extend((!odds.is_empty()).then(|| ("odds", Some(syntax.list(odds, 0)))));
            keys.extend(code.lists_rare.then(|| ("unseen", Some(syntax.word("keep")))));
        }
        Code::Phrases(_) => {}
        _ if !spec.source.is_distribution() => {}
        Code::Fse(code) => replace("weights", syntax.by_symbol(&code.weights)),
        Code::Prefix(code) => {
            replace("lengths", syntax.by_symbol(&code.lengths()));
            let is_incomplete = code.layout == Layout::Single
                && code.census.max_len() > 0
                && code.census.require_complete().is_err();
            keys.extend(is_incomplete.then(|| ("incomplete", Some(syntax.word("allow")))));
        }
    }
    keys.push(("fingerprint", Some(syntax.word(&format!("{:#018x}", code.fingerprint())))));
    keys
}

impl Syntax {
    /// A word, or a number that TOML cannot hold.
    #[must_use]
    pub fn word(self, word: &str) -> String {
        if self == Self::Toml { format!("\"{word}\"") } else { word.into() }
    }

    fn subtree<'a>(
        self,
        groups: &mut Peekable<impl Iterator<Item = Group<'a>>>,
        depth: usize,
    ) -> String {
        let Some(leaf) = groups.next_if(|group| usize::from(group.depth) == depth) else {
            return format!(
                "[{}]",
                self.lines([(); 2].map(|()| self.subtree(groups, depth + 1)), depth)
            );
        };
        let spell = |run: &[u8]| match run {
            [first, _, .., last] if self == Self::Rust => vec![format!("{first}..={last}")],
            _ => run.iter().map(u8::to_string).collect(),
        };
        self.list(
            &leaf.symbols.chunk_by(|&a, &b| b - a == 1).flat_map(spell).collect::<Vec<_>>(),
            depth,
        )
    }

    /// A list, or a map where that is mostly zeros or long runs.
    fn by_symbol<T: Display + Default + PartialEq>(self, values: &[T]) -> String {
        let mut entries = Vec::new();
        let mut next = 0;
        for run in values.chunk_by(T::eq) {
            let first = next;
            let value = &run[0];
            next += run.len();
            // The last symbol keeps the size of the alphabet.
            let symbols = match run.len() {
                _ if *value == T::default() && next < values.len() => continue,
                2.. if *value != T::default() => self.word(&format!("{first}..={}", next - 1)),
                _ => (next - 1).to_string(),
            };
            entries
                .push(format!("{symbols}{} {value}", if self == Self::Toml { " =" } else { ":" }));
        }
        let zeros = values.iter().filter(|value| **value == T::default()).count();
        if values.len() <= 16 || (4 * entries.len() > values.len() && 2 * zeros < values.len()) {
            self.list(values, 0)
        } else if self == Self::Toml || entries.len() <= 8 {
            // Before TOML 1.1, a map had to be on one line.
            format!("{{ {} }}", entries.join(", "))
        } else {
            format!("{{{}}}", self.lines(entries.chunks(8).map(|line| line.join(", ")), 0))
        }
    }

    /// Sixteen to a line.
    fn list(self, items: &[impl ToString], depth: usize) -> String {
        let line =
            |items: &[_]| items.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
        format!(
            "[{}]",
            if items.len() <= 16 {
                line(items)
            } else {
                self.lines(items.chunks(16).map(line), depth)
            }
        )
    }

    fn lines(self, lines: impl IntoIterator<Item = String>, depth: usize) -> String {
        let step = if self == Self::Toml { "  " } else { "    " };
        let indent = step.repeat(depth);
        format!(
            "\n{}{indent}",
            lines.into_iter().map(|line| format!("{indent}{step}{line},\n")).collect::<String>()
        )
    }
}
