//! What a decoder adds to a program beside its tables. `.ci/decoder-sizes` keeps the figures true.

use hufftab_gen::__private::{Code, Finder, Table, Tables};
use hufftab_gen::Layout;

const FIGURES: &str = include_str!("decoders.tsv");

/// The bytes of the decoder that has this name in the figures.
pub(super) fn bytes(name: &str) -> usize {
    let figure = FIGURES.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix('\t'));
    figure.and_then(|bytes| bytes.parse().ok()).expect("each decoder has a figure")
}

pub(super) fn name_for(table: &Table) -> &'static str {
    let layout = match &table.code {
        Code::Fse(code) => return ["Fse1", "Fse2", "Fse4", "Fse8"][code.states.ilog2() as usize],
        Code::Pivot(code) if code.odds.list().is_empty() => Layout::Pivot,
        Code::Pivot(_) => Layout::PivotFse,
        Code::Phrases(_) => Layout::Phrases,
        Code::Prefix(code) => code.layout,
    };
    match (layout, table.plan.tables) {
        (_, Tables::Single { finder: Finder::Compare, multi: None, .. }) => "Compare",
        (_, Tables::Single { by_machine: true, .. }) => "StateMachine",
        (_, Tables::Single { multi: Some(_), .. }) => "Multi",
        (_, Tables::Single { finder: Finder::Levels { has_subtables: false, .. }, .. }) => "Flat",
        (_, Tables::Single { .. }) => "TwoLevel",
        (Layout::Huff0x1, _) => "Huff0x1",
        (Layout::Huff0x4, Tables::Flat { .. }) => "Huff0x4Flat",
        (Layout::Streams3, Tables::Flat { .. }) => "Streams3Flat",
        (Layout::Streams6, Tables::Flat { .. }) => "Streams6Flat",
        (Layout::Huff0x4, _) => "Huff0x4",
        (Layout::Streams3, _) => "Streams3",
        (Layout::Streams6, _) => "Streams6",
        (Layout::Pivot, _) => "Pivot",
        (Layout::PivotFse, _) => "PivotFse",
        (Layout::Rans, _) => "Rans",
        (Layout::Alias, _) => "Alias",
        (Layout::Phrases, _) => "Phrases",
        (other, _) => unreachable!("{other:?} has no figure"),
    }
}
