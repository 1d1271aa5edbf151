//! The text that a standalone file is made of. It is kept as text, and not as tokens, so that it keeps its comments.
//!
//! A line `//@ name` in a template starts a section, and `$NAME` stands for a value. After a colon, that line may list what
//! the section offers and nothing else in the file uses.

use crate::image::Strings;
use std::fmt::Display;

const TEMPLATES: [&str; 5] = [
    Strings::DECODER,
    include_str!("templates/single.rs.in"),
    include_str!("templates/fse.rs.in"),
    include_str!("templates/shared.rs.in"),
    include_str!("templates/tests.rs.in"),
];

/// What each item starts with. A user has lints and `rustfmt` settings of their own.
const ITEM: &str = "#[allow(clippy::pedantic)]\n#[rustfmt::skip]";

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

    /// A section, filled in. A line that holds only an empty value is left out.
    pub(super) fn fill(&self, section: &str) -> String {
        let (_, body) = find(section);
        let line = |line: &str| {
            let filled = self.fill_line(line);
            (line.is_empty() || !filled.is_empty()).then(|| filled + "\n")
        };
        body.lines().filter_map(line).collect()
    }

    /// A value is never searched for placeholders, so a user's text stays as it is.
    fn fill_line(&self, line: &str) -> String {
        let mut pieces = line.split('$');
        let mut filled = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            let (name, rest) = piece
                .split_at(piece.find(|c: char| !c.is_ascii_uppercase()).unwrap_or(piece.len()));
            filled += self.get(name);
            filled += rest;
        }
        filled.trim_end().into()
    }

    /// A line for what each of the wanted `sections` offers.
    pub(super) fn offers(&self, sections: &[(&str, bool)]) -> String {
        let offers = sections
            .iter()
            .filter(|(_, is_wanted)| *is_wanted)
            .filter_map(|(section, _)| find(section).0);
        offers.map(|offer| format!("        {},\n", self.fill_line(offer))).collect()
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

/// What a section offers, and its text.
fn find(section: &str) -> (Option<&'static str>, &'static str) {
    let mut sections = TEMPLATES.iter().flat_map(|template| template.split("//@ "));
    let found = sections.find_map(|text| {
        let (head, body) = text.split_once('\n')?;
        let mut head = head.trim_end().splitn(2, ": ");
        (head.next() == Some(section)).then(|| (head.next(), body.trim_end()))
    });
    found.expect("the section exists")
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
