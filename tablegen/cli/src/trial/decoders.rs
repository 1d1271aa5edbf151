//! What a decoder adds to a program beside its tables. `.ci/decoder-sizes` keeps the figures true.

use hufftab_gen::__private::{Code, Finder, Framing, Table, Tables};

const FIGURES: &str = include_str!("decoders.tsv");

/// The bytes of the decoder that has this name in the figures.
pub(super) fn bytes(name: &str) -> usize {
    let figure = FIGURES.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix('\t'));
    figure.and_then(|bytes| bytes.parse().ok()).expect("each decoder has a figure")
}

pub(super) fn name_for(table: &Table) -> String {
    let framing = match &table.code {
        Code::Fse(code) => return format!("Fse{}", code.states),
        Code::Pivot(code) if code.odds.list().is_empty() => return "Pivot".into(),
        Code::Pivot(_) => return "PivotFse".into(),
        Code::Phrases(_) => return "Phrases".into(),
        Code::Prefix(code) => code.framing,
    };
    let name = match (framing, table.plan.tables) {
        (Framing::Single, Tables::Single { finder: Finder::Compare, multi: None, .. }) => "Compare",
        (Framing::Single, Tables::Single { by_machine: true, .. }) => "StateMachine",
        (Framing::Single, Tables::Single { multi: Some(_), .. }) => "Multi",
        (
            Framing::Single,
            Tables::Single { finder: Finder::Levels { has_subtables: false, .. }, .. },
        ) => "Flat",
        (Framing::Single, _) => "TwoLevel",
        (Framing::Streams { count, is_huff0 }, tables) => {
            let family = if is_huff0 { "Huff0x" } else { "Streams" };
            let is_flat = count > 1 && matches!(tables, Tables::Flat { .. });
            return format!("{family}{count}{}", if is_flat { "Flat" } else { "" });
        }
        (Framing::Rans, _) => "Rans",
        (Framing::Alias, _) => "Alias",
    };
    name.into()
}
