//! What a row of a count file is: blank, a comment, a title, a header or data.
//!
//! People leave that unsaid, so it is guessed, by one function for each guess. A row that may be data
//! with a typo counts as data, so that it is reported rather than skipped.

use super::rows::{Cell, Quoting};
use super::symbol::{parse_symbol, unquote};

const SYMBOL_TITLES: [&str; 7] = ["symbol", "sym", "byte", "char", "character", "value", "token"];
const COUNT_TITLES: [&str; 10] = [
    "count",
    "frequency",
    "freq",
    "probability",
    "prob",
    "p",
    "weight",
    "occurrence",
    "percent",
    "n",
];

/// What programs write for a number that they lack. A spreadsheet's errors start with `#` and end in a mark.
const MISSING: [&str; 8] = ["nan", "na", "n/a", "#n/a", "null", "none", "inf", "infinity"];

/// Which cells of a row matter.
#[derive(Clone, Copy)]
pub(super) struct Columns {
    /// Without it, a row's place is its symbol.
    pub(super) symbol: Option<usize>,
    pub(super) count: usize,
    /// How many cells a row may have.
    pub(super) width: usize,
}

/// The cells of a row, of which there is at least one.
pub(super) struct Row {
    pub(super) cells: Vec<Cell>,
}

impl Row {
    /// Mends what people write by hand and CSV does not know.
    pub(super) fn new(split: Vec<Cell>, delimiter: u8) -> Self {
        let mut cells: Vec<Cell> = Vec::new();
        for mut cell in split {
            // A space before an opening quote hid it from the splitter.
            if let Some(inner) = unquote(cell.trimmed(), '"').filter(|inner| !inner.is_empty()) {
                cell.text = inner.to_owned();
            }
            match cells.last_mut() {
                // The delimiter as a character literal, such as `','`, was cut in two.
                Some(open) if open.trimmed() == "'" && cell.trimmed() == "'" => {
                    open.text = format!("'{}'", char::from(delimiter));
                }
                _ => cells.push(cell),
            }
        }
        Self { cells }
    }

    pub(super) fn offset(&self) -> usize {
        self.cells[0].offset
    }

    /// The cells up to the last that holds more than white space. Spreadsheets add empty ones.
    fn filled(&self) -> &[Cell] {
        let last = self.cells.iter().rposition(|cell| !cell.trimmed().is_empty());
        &self.cells[..last.map_or(0, |last| last + 1)]
    }

    pub(super) fn is_blank(&self) -> bool {
        self.filled().is_empty()
    }

    /// Whether it is blank, and yet has a delimiter or quotes, as a spreadsheet writes an empty cell.
    pub(super) fn has_only_empty_cells(&self) -> bool {
        self.is_blank() && (self.cells.len() > 1 || self.cells[0].quoting != Quoting::Plain)
    }

    /// Whether it is only the title of a column of counts.
    pub(super) fn is_count_title(&self) -> bool {
        matches!(self.filled(), [only] if only.is_title_of(&COUNT_TITLES))
    }

    /// Whether it reads as a title, but may stand in the place of a count. Below the title of the counts, so may
    /// anything with a digit in it.
    pub(super) fn may_be_a_lost_count(&self, is_below_count_title: bool) -> bool {
        let [only] = self.filled() else { return false };
        let text = only.trimmed().to_lowercase();
        MISSING.contains(&&*text)
            || (text.starts_with('#') && text.ends_with(['!', '?']))
            || (is_below_count_title && text.contains(char::is_numeric))
    }

    /// Whether a cell calls it the sum of the others.
    pub(super) fn is_labelled_total(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_title_of(&["total", "sum"]))
    }

    fn has_number(&self) -> bool {
        self.cells.iter().any(Cell::looks_numeric)
    }

    fn starts_with_symbol(&self) -> bool {
        parse_symbol(&self.cells[0].text).is_ok()
    }

    /// Whether the row speaks for the delimiter by which it was split.
    pub(super) fn is_well_split(&self) -> bool {
        let is_data = self.starts_with_symbol() && self.cells[1..].iter().any(Cell::looks_numeric);
        is_data || (self.filled().len() > 1 && self.as_header().is_some())
    }

    /// Whether a row above the data is something other than data.
    pub(super) fn is_preamble(&self, header_so_far: Option<Columns>) -> bool {
        self.is_tag()
            || self.is_comment(header_so_far)
            || self.as_header().is_some()
            || (header_so_far.is_none() && self.is_title())
    }

    /// Whether it is a `#word` with no number beside it.
    fn is_tag(&self) -> bool {
        let first = self.cells[0].trimmed();
        first.starts_with('#') && first.len() > 1 && !self.has_number()
    }

    /// Whether it is words alone, or one cell with a phrase in it, such as `2024 byte counts`.
    fn is_title(&self) -> bool {
        let is_phrase = |cell: &Cell| {
            cell.trimmed().split(' ').skip(1).any(|word| word.starts_with(char::is_alphabetic))
        };
        (!self.has_number() && !self.starts_with_symbol())
            || matches!(self.filled(), [only] if is_phrase(only))
    }

    /// A `#` alone is a symbol. And where the first column is only a label, a row that has its symbol and
    /// count is data, whatever it starts with.
    pub(super) fn is_comment(&self, columns: Option<Columns>) -> bool {
        let first = &self.cells[0];
        first.quoting == Quoting::Plain
            && first.trimmed().starts_with('#')
            && first.trimmed().contains(char::is_whitespace)
            && !columns.is_some_and(|columns| self.has_symbol_and_count(columns))
    }

    fn has_symbol_and_count(&self, columns: Columns) -> bool {
        let symbol = columns.symbol.and_then(|column| self.cells.get(column));
        symbol.is_some_and(|cell| parse_symbol(&cell.text).is_ok())
            && self.cells.get(columns.count).is_some_and(Cell::looks_numeric)
    }

    /// The columns that it names, if it is a header.
    pub(super) fn as_header(&self) -> Option<Columns> {
        let cells = self.filled();
        let find = |titles: &[&str]| cells.iter().position(|cell| cell.is_title_of(titles));
        let (symbol, count) = match (find(&SYMBOL_TITLES), find(&COUNT_TITLES), cells.len()) {
            _ if self.has_number() => return None,
            (Some(symbol), Some(count), _) => (symbol, count),
            (Some(symbol), None, 1 | 2) => (symbol, 1 - symbol),
            // A title of one letter could be a symbol.
            (None, Some(count), 2) if cells[count].trimmed().len() > 1 => (1 - count, count),
            _ => return None,
        };
        Some(Columns { symbol: Some(symbol), count, width: cells.len().max(2) })
    }

    /// The columns of a file with no header, of which this is the first row of data.
    pub(super) fn implied_columns(&self) -> Columns {
        // Only a symbol can be white space in quotes, and then the count has been left out or put first.
        let has_quoted_space = self
            .cells
            .get(1)
            .is_some_and(|second| second.quoting == Quoting::Quoted && second.text.len() == 1);
        if self.filled().len() == 1 && !has_quoted_space {
            Columns { symbol: None, count: 0, width: 1 }
        } else {
            Columns { symbol: Some(0), count: 1, width: 2 }
        }
    }
}

impl Cell {
    pub(super) fn trimmed(&self) -> &str {
        self.text.trim()
    }

    fn looks_numeric(&self) -> bool {
        self.trimmed()
            .trim_start_matches(['+', '-', '.', ','])
            .starts_with(|c: char| c.is_ascii_digit())
    }

    fn is_title_of(&self, titles: &[&str]) -> bool {
        let title = self.trimmed().to_lowercase();
        titles.contains(&title.strip_suffix('s').unwrap_or(&title))
    }
}
