//! The text that a standalone file is made of. It is kept as text, and not as tokens, so that it keeps its comments.
//!
//! A line `//@ name` in a template starts a section, and `$NAME` stands for a value.

use crate::image::Strings;
use std::fmt::Display;

const TEMPLATES: [&str; 5] = [
    Strings::DECODER,
    include_str!("templates/single.rs.in"),
    include_str!("templates/fse.rs.in"),
    include_str!("templates/shared.rs.in"),
    include_str!("templates/tests.rs.in"),
];

/// What each item starts with. A user needs only some methods, and has `rustfmt` settings of their own.
const ITEM: &str = "#[allow(dead_code)]\n#[rustfmt::skip]";

/// The widest line of a list.
const LINE_WIDTH: usize = 100;

/// What the placeholders stand for.
#[derive(Clone, Default)]
pub(super) struct Values(Vec<(&'static str, String)>);

impl Values {
    pub(super) fn with(mut self, name: &'static str, value: impl Display) -> Self {
        self.0.push((name, value.to_string()));
        self
    }

    /// A section, filled in. A value is never searched for placeholders, so a user's text stays as it is. A line that
    /// holds only an empty value is left out.
    pub(super) fn fill(&self, section: &str) -> String {
        let mut sections = TEMPLATES.iter().flat_map(|template| template.split("//@ "));
        let mut lines = sections
            .find(|text| text.lines().next() == Some(section))
            .expect("the section exists")
            .trim_end()
            .lines();
        lines.next();
        let line = |line: &str| {
            let mut pieces = line.split('$');
            let mut filled = pieces.next().unwrap_or_default().to_owned();
            for piece in pieces {
                let (name, rest) = piece
                    .split_at(piece.find(|c: char| !c.is_ascii_uppercase()).unwrap_or(piece.len()));
                filled += self.get(name);
                filled += rest;
            }
            (line.is_empty() || !filled.trim().is_empty())
                .then(|| filled.trim_end().to_owned() + "\n")
        };
        lines.filter_map(line).collect()
    }

    /// The `sections` that are wanted, with an empty line between each two.
    pub(super) fn fill_all<'a>(
        &self,
        sections: impl IntoIterator<Item = (&'a str, bool)>,
    ) -> String {
        let wanted = sections.into_iter().filter(|&(_, is_wanted)| is_wanted);
        wanted.map(|(section, _)| self.fill(section)).collect::<Vec<_>>().join("\n")
    }

    pub(super) fn get(&self, name: &str) -> &str {
        let value = self.0.iter().rfind(|(own, _)| *own == name).map(|(_, value)| value.as_str());
        value.or((name == "ITEM").then_some(ITEM)).expect("each placeholder has a value")
    }
}

/// An array's brackets and elements, for a line that is indented `depth` times.
pub(super) fn array(elements: impl IntoIterator<Item = impl Display>, depth: usize) -> String {
    let outer = "    ".repeat(depth);
    let mut text = String::from("[");
    let mut room = 0;
    for element in elements.into_iter().map(|element| format!(" {element},")) {
        if element.len() > room {
            text += &format!("\n{outer}   ");
            room = LINE_WIDTH - outer.len() - "   ".len();
        }
        room = room.saturating_sub(element.len());
        text += &element;
    }
    if text == "[" { "[]".into() } else { format!("{text}\n{outer}]") }
}
