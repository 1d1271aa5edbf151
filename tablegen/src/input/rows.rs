//! Cutting delimited text into cells that remember where they were.

use super::symbol::unquote;

pub(super) struct Cell {
    /// In bytes from the start of the text.
    pub(super) offset: usize,
    pub(super) text: String,
}

impl Cell {
    pub(super) fn trimmed(&self) -> &str {
        self.text.trim()
    }
}

/// The rows that are not blank, without their trailing empty cells.
pub(super) fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Vec<Cell>> {
    /// More than any real file has; it bounds the memory of a row.
    const MAX_CELLS: usize = 1024;

    let (delimiter, mut offset) = (char::from(delimiter), 0);
    let next_row = move || {
        let mut row: Vec<Cell> = Vec::new();
        (offset < text.len()).then_some(())?;
        loop {
            let (cell, len) = read_cell(&text[offset..], delimiter);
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
                row.push(Cell { offset, text: cell });
            }
            let is_last = !text[offset + len..].starts_with(delimiter);
            offset += len + 1;
            if is_last {
                let last = row.iter().rposition(|cell| !cell.trimmed().is_empty());
                row.truncate(last.map_or(0, |last| last + 1));
                return Some(row);
            }
        }
    };
    std::iter::from_fn(next_row).filter(|row| !row.is_empty())
}

/// The cell at the front of `text`, and the bytes that it takes. As in RFC 4180, quotes around a cell
/// hide delimiters and line ends, and within them two quotes stand for one.
fn read_cell(text: &str, delimiter: char) -> (String, usize) {
    let (mut cell, mut rest) = (String::new(), text);
    while let Some(opened) = rest.strip_prefix('"') {
        if rest.len() < text.len() {
            cell.push('"');
        }
        let inside;
        (inside, rest) = opened.split_once('"').unwrap_or((opened, ""));
        cell += inside;
    }
    let end = rest.find([delimiter, '\n']).unwrap_or(rest.len());
    (cell + &rest[..end], text.len() - rest.len() + end)
}
