//! Cutting delimited text into cells that remember where they were.

use super::symbol::unquote;
use csv_core::{ReadFieldResult, ReaderBuilder};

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

    let mut reader = ReaderBuilder::new().delimiter(delimiter).build();
    let (mut offset, mut buffer) = (0, vec![0; text.len() + 1]);
    let next_row = move || {
        let mut row: Vec<Cell> = Vec::new();
        loop {
            let blank_lines = if row.is_empty() {
                text[offset..].bytes().take_while(|&byte| byte == b'\n').count()
            } else {
                0
            };
            let (start, mut len) = (offset + blank_lines, 0);
            let is_last = loop {
                let (result, read, written) =
                    reader.read_field(&text.as_bytes()[offset..], &mut buffer[len..]);
                (offset, len) = (offset + read, len + written);
                match result {
                    ReadFieldResult::Field { record_end } => break record_end,
                    ReadFieldResult::End => return None,
                    ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                }
            };
            let cell = String::from_utf8_lossy(&buffer[..len]);
            // A space before an opening quote hides it from the reader.
            let cell = unquote(cell.trim(), '"')
                .filter(|inner| !inner.is_empty())
                .unwrap_or(&cell)
                .to_owned();
            if let Some(open) =
                row.last_mut().filter(|open| open.trimmed() == "'" && cell.trim() == "'")
            {
                open.text = format!("'{}'", char::from(delimiter));
            } else if row.len() < MAX_CELLS {
                row.push(Cell { offset: start, text: cell });
            }
            if is_last {
                row.truncate(
                    row.iter()
                        .rposition(|cell| !cell.trimmed().is_empty())
                        .map_or(0, |last| last + 1),
                );
                return Some(row);
            }
        }
    };
    std::iter::from_fn(next_row).filter(|row| !row.is_empty())
}
