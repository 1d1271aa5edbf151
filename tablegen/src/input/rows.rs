//! Cutting delimited text into cells that remember where they were.

use super::symbol::unquote;

pub(super) struct Cell {
    /// In bytes from the start of the text.
    pub(super) offset: usize,
    pub(super) text: String,
    is_quoted: bool,
}

impl Cell {
    pub(super) fn trimmed(&self) -> &str {
        self.text.trim()
    }

    /// Whether, at the start of a row, it reads as a comment. A `#` alone is a symbol.
    pub(super) fn opens_comment(&self) -> bool {
        !self.is_quoted
            && self.trimmed().starts_with('#')
            && self.trimmed().contains(char::is_whitespace)
    }
}

const LINE_ENDS: [char; 2] = ['\n', '\r'];

/// The rows that are not blank, without their trailing empty cells.
pub(super) fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Vec<Cell>> {
    /// More than any real file has; it bounds the memory of a row.
    const MAX_CELLS: usize = 1024;

    let (delimiter, mut offset) = (char::from(delimiter), 0);
    let next_row = move || {
        let mut row: Vec<Cell> = Vec::new();
        (offset < text.len()).then_some(())?;
        // A quote in a comment must not hide the lines after it.
        let line = text[offset..].split(LINE_ENDS).next().unwrap_or_default();
        let end = if line.trim_start().starts_with('#') { offset + line.len() } else { text.len() };
        loop {
            let (cell, len) = read_cell(&text[offset..end], delimiter);
            let is_quoted = text[offset..].starts_with('"');
            // A space before an opening quote hides it.
            let cell = unquote(cell.trim(), '"')
                .filter(|inner| !inner.is_empty())
                .unwrap_or(&cell)
                .to_owned();
            if let Some(open) =
                row.last_mut().filter(|open| open.trimmed() == "'" && cell.trim() == "'")
            {
                open.text = format!("'{delimiter}'");
            } else if row.len() < MAX_CELLS {
                row.push(Cell { offset, text: cell, is_quoted });
            }
            let is_last = !text[offset + len..].starts_with(delimiter);
            offset += len + 1;
            if is_last {
                let last = row.iter().rposition(|cell| !cell.trimmed().is_empty());
                // White space in quotes is a symbol.
                let is_symbol = |cell: &&Cell| cell.is_quoted && cell.text.len() == 1;
                row.truncate(last.map_or(0, |last| {
                    last + 1 + row[last + 1..].iter().take_while(is_symbol).count()
                }));
                return Some(row);
            }
        }
    };
    std::iter::from_fn(next_row).filter(|row| !row.is_empty())
}

/// The cell at the front of `text`, and the bytes that it takes. As in RFC 4180, quotes around a cell
/// hide delimiters and line ends, and within them two quotes stand for one.
fn read_cell(text: &str, delimiter: char) -> (String, usize) {
    let (mut cell, mut rest, is_bare) = (String::new(), text, is_bare_quote(text, delimiter));
    while let Some(opened) = rest.strip_prefix('"').filter(|_| !is_bare) {
        if rest.len() < text.len() {
            cell.push('"');
        }
        let inside;
        (inside, rest) = opened.split_once('"').unwrap_or((opened, ""));
        cell += inside;
    }
    let end = rest.find([delimiter, '\n', '\r']).unwrap_or(rest.len());
    (cell + &rest[..end], text.len() - rest.len() + end)
}

/// Whether the cell at the front of `text` is only a quote, as tools that know no quoting write that symbol. Then
/// the cell ends after it, and no quote on the line would close it properly.
fn is_bare_quote(text: &str, delimiter: char) -> bool {
    let ends_cell = |rest: &str| {
        rest.trim_start_matches(' ')
            .chars()
            .next()
            .is_none_or(|next| next == delimiter || LINE_ENDS.contains(&next))
    };
    let mut inside = text.chars();
    if inside.next() != Some('"') || !ends_cell(inside.as_str()) {
        return false;
    }
    // The first character may be a quoted line end.
    let (is_line_end, rest) =
        (inside.next().is_some_and(|first| LINE_ENDS.contains(&first)), inside.as_str());
    let closing = rest.find(['"', '\n', '\r']).filter(|&at| at == 0 || !is_line_end);
    !closing.and_then(|at| rest[at..].strip_prefix('"')).is_some_and(ends_cell)
}
