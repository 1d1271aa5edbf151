//! Cutting delimited text into rows of cells that remember where they were.
//!
//! The rules are those of RFC 4180: quotes around a cell hide delimiters and line ends, and within them
//! two quotes stand for one. There are two additions:
//!
//! - A quote that does not open a well-formed cell, and is the whole cell, is that symbol.
//! - In a line that starts with `#`, no quote hides the line's end, since it may be a comment.

use super::Fault;

const QUOTE: u8 = b'"';

/// More than any real file has. It bounds the memory of a row.
const MAX_CELLS: usize = 1024;

/// One cell of a row.
#[derive(Debug)]
pub struct Cell {
    /// Where it starts, in bytes from the start of the text.
    pub offset: usize,
    /// What it holds, without its quotes.
    pub text: String,
    /// How it was written.
    pub quoting: Quoting,
}

/// How a cell was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quoting {
    /// It does not start with a quote.
    Plain,
    /// It stands between two quotes, perhaps with spaces after them.
    Quoted,
    /// It is one quote, as tools that know no quoting write that symbol.
    LoneQuote,
    /// Its quotes do not enclose it, but it lies on one line. That does no harm in a title or a label.
    Broken,
}

/// The rows of a text, without its empty lines. After a fault there are no more.
#[derive(Debug)]
pub struct Rows<'a> {
    text: &'a str,
    delimiter: u8,
    /// Where the next cell starts.
    offset: usize,
}

/// Where the splitter is within a cell.
#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Start,
    Plain,
    InQuotes,
    /// After a quote within quotes, which closes them unless another follows.
    AfterQuote,
    /// In the spaces after the closing quote.
    Closed,
    /// In other text after the closing quote.
    Stray,
}

/// What the state machine found at the front of some text.
struct Scan {
    content: Vec<u8>,
    /// The bytes up to the delimiter or line end that follows.
    len: usize,
    last_state: State,
}

impl<'a> Rows<'a> {
    /// `delimiter` is an ASCII character.
    #[must_use]
    pub fn new(text: &'a str, delimiter: u8) -> Self {
        Self { text, delimiter, offset: 0 }
    }

    fn row(&mut self) -> Result<Vec<Cell>, Fault> {
        let line = self.text[self.offset..].split(['\n', '\r']).next().unwrap_or_default();
        let may_be_comment = line
            .trim_start_matches(|c: char| c.is_whitespace() && c != char::from(self.delimiter))
            .starts_with('#');
        let end = if may_be_comment { self.offset + line.len() } else { self.text.len() };
        let mut row = Vec::new();
        loop {
            let cell = self.cell(end, may_be_comment)?;
            if row.len() < MAX_CELLS {
                row.push(cell);
            }
            if self.text.as_bytes().get(self.offset) != Some(&self.delimiter) {
                return Ok(row);
            }
            self.offset += 1;
        }
    }

    /// Takes the next cell, which stops at `end` if not before.
    fn cell(&mut self, end: usize, may_be_comment: bool) -> Result<Cell, Fault> {
        let offset = self.offset;
        let rest = &self.text.as_bytes()[offset..end];
        let scan = self.run(rest, State::Start);
        let is_well_formed = !matches!(scan.last_state, State::InQuotes | State::Stray);
        let lone_quote = (!is_well_formed).then(|| self.lone_quote(rest)).flatten();
        let spans_lines = scan.content.iter().copied().any(is_line_end);
        let quoting = match scan.last_state {
            State::Start | State::Plain => Quoting::Plain,
            State::AfterQuote | State::Closed => Quoting::Quoted,
            _ if lone_quote.is_some() => Quoting::LoneQuote,
            State::InQuotes if !may_be_comment => {
                return Err(Fault::new(
                    offset,
                    "this quote is never closed: close it, or remove it",
                ));
            }
            State::Stray if spans_lines => {
                let cause = "this quote is not closed at the end of a cell, and would hide the rows after it: close it, or remove it";
                return Err(Fault::new(offset, cause));
            }
            State::InQuotes | State::Stray => Quoting::Broken,
        };
        let Scan { content, len, .. } = lone_quote.unwrap_or(scan);
        self.offset += len;
        let text = String::from_utf8(content).expect("only ASCII characters were left out");
        Ok(Cell { offset, text, quoting })
    }

    /// The cell at the front of `rest`, if it is one quote and perhaps spaces.
    fn lone_quote(&self, rest: &[u8]) -> Option<Scan> {
        Some(self.run(rest, State::Plain)).filter(|plain| plain.content.trim_ascii_end() == [QUOTE])
    }

    /// Runs the state machine from `state`, until the cell at the front of `rest` ends.
    fn run(&self, rest: &[u8], mut state: State) -> Scan {
        let mut content = Vec::new();
        for (len, &byte) in rest.iter().enumerate() {
            if state != State::InQuotes && (byte == self.delimiter || is_line_end(byte)) {
                return Scan { content, len, last_state: state };
            }
            let is_content;
            (state, is_content) = match (state, byte) {
                (State::Start, QUOTE) => (State::InQuotes, false),
                (State::Start | State::Plain, _) => (State::Plain, true),
                (State::InQuotes, QUOTE) => (State::AfterQuote, false),
                (State::InQuotes, _) | (State::AfterQuote, QUOTE) => (State::InQuotes, true),
                (State::AfterQuote | State::Closed, b' ' | b'\t') => (State::Closed, false),
                (State::AfterQuote | State::Closed | State::Stray, _) => (State::Stray, true),
            };
            if is_content {
                content.push(byte);
            }
        }
        Scan { content, len: rest.len(), last_state: state }
    }
}

impl Iterator for Rows<'_> {
    type Item = Result<Vec<Cell>, Fault>;

    fn next(&mut self) -> Option<Self::Item> {
        self.offset +=
            self.text.as_bytes()[self.offset..].iter().position(|&byte| !is_line_end(byte))?;
        Some(self.row().inspect_err(|_| self.offset = self.text.len()))
    }
}

fn is_line_end(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Each cell's text and quoting, or the fault's offset.
    fn split(text: &str) -> Result<Vec<(String, Quoting)>, usize> {
        let rows: Result<Vec<_>, _> = Rows::new(text, b',').collect();
        let cells = rows.map_err(|fault| fault.offset)?.into_iter().flatten();
        Ok(cells.map(|cell| (cell.text, cell.quoting)).collect())
    }

    #[test]
    fn each_kind_of_cell_is_told_apart() {
        let expected = [
            ("a\"", Quoting::Plain),
            (",\n\"", Quoting::Quoted),
            ("10", Quoting::Broken),
            ("\"", Quoting::LoneQuote),
            ("", Quoting::Plain),
        ];
        assert_eq!(
            split("a\",\",\n\"\"\" ,\"1\"0\n\n\","),
            Ok(expected.map(|(text, quoting)| (text.into(), quoting)).into())
        );
    }

    #[test]
    fn no_stray_quote_hides_a_row() {
        assert_eq!(split("97,\"five\n98,x\n"), Err(3));
        assert_eq!(split("97,\"five\n98,\"x\"\n"), Err(3));
        assert_eq!(split("# 97,\"five\n98").map(|cells| cells.len()), Ok(3));
    }
}
