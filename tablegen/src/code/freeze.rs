//! Spelling a derived code out.

use super::Code;
use crate::spec::{Layout, TableSpec};
use hufftab_core::pivot::Group;
use std::iter::Peekable;

/// The changes to a spec's keys, with values in TOML, that leave its code as it is but no longer
/// derived from anything. `None` removes a key.
pub(crate) fn frozen_keys(spec: &TableSpec, code: &Code) -> Vec<(&'static str, Option<String>)> {
    let mut keys = Vec::new();
    let mut replace = |key, value: String| {
        keys.extend([
            (spec.source.key(), None),
            ("unseen", None),
            ("size_loss", None),
            (key, Some(value)),
        ]);
    };
    match code {
        Code::Pivot(code) => {
            replace("groups", subtree(&mut code.tree.groups().peekable(), 0));
            let odds = code.odds.list();
            keys.extend((!odds.is_empty()).then(|| ("odds", Some(list(odds, 0)))));
            keys.extend(code.lists_rare.then(|| ("unseen", Some("\"keep\"".into()))));
        }
        Code::Phrases(_) => {}
        _ if !spec.source.is_distribution() => {}
        Code::Fse(code) => replace("weights", list(&code.weights, 0)),
        Code::Prefix(code) => {
            replace("lengths", list(&code.lengths(), 0));
            let is_incomplete = code.layout == Layout::Single
                && code.census.max_len() > 0
                && code.census.require_complete().is_err();
            keys.extend(is_incomplete.then(|| ("incomplete", Some("\"allow\"".into()))));
        }
    }
    keys.push(("fingerprint", Some(format!("\"{:#018x}\"", code.fingerprint()))));
    keys
}

fn subtree<'a>(groups: &mut Peekable<impl Iterator<Item = Group<'a>>>, depth: usize) -> String {
    if let Some(leaf) = groups.next_if(|group| usize::from(group.depth) == depth) {
        return list(leaf.symbols, depth);
    }
    block([subtree(groups, depth + 1), subtree(groups, depth + 1)].into_iter(), depth)
}

/// Sixteen to a line.
fn list(numbers: &[impl ToString], depth: usize) -> String {
    let line =
        |numbers: &[_]| numbers.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    if numbers.len() <= 16 {
        format!("[{}]", line(numbers))
    } else {
        block(numbers.chunks(16).map(line), depth)
    }
}

fn block(lines: impl Iterator<Item = String>, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    format!("[\n{}{indent}]", lines.map(|line| format!("{indent}  {line},\n")).collect::<String>())
}
