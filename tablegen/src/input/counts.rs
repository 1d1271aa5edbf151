//! Count files: CSV or TSV with a symbol and its count in each row, or a count alone.

use super::notation::parse_count;
use super::row::{Columns, Row};
use super::rows::{Cell, Quoting, Rows};
use super::symbol::parse_symbol;
use super::text::head;
use super::{Decimal, Fault, position, read_regular};
use crate::error::{Error, Result};
use hufftab_core::MAX_SYMBOLS;
use std::path::Path;

/// Of those that fit equally well, the last is taken.
const DELIMITERS: [u8; 4] = *b"|,;\t";

/// The bytes at the start of a file from which its delimiter is guessed.
const GUESSED_FROM: usize = 16 << 10;

type Parsed<T> = std::result::Result<T, Fault>;

/// Reads the counts, indexed by symbol.
pub(crate) fn read_counts(path: &Path) -> Result<Vec<u64>> {
    let text = read_regular(path)?;
    parse(&text.with_returns).map_err(|Fault { offset, cause }| {
        Error::in_file(path, Some(position(&text.lines(), offset)), cause)
    })
}

fn parse(text: &str) -> Parsed<Vec<u64>> {
    let delimiter = guess_delimiter(head(text, GUESSED_FROM));
    let mut header = None;
    let mut tally: Option<CountedRows<'_>> = None;
    let mut is_below_count_title = false;
    // The offset of the first row that should have a count and has none, if the file is a single column.
    let mut gap = None;
    for cells in Rows::new(text, delimiter) {
        let row = Row::new(cells?, delimiter);
        if row.is_blank() {
            gap = gap.or(row.has_only_empty_cells().then(|| row.offset()));
        } else if tally.is_some() || !row.is_preamble(header) {
            let columns = header.unwrap_or_else(|| row.implied_columns());
            tally
                .get_or_insert_with(|| CountedRows::new(text, delimiter, columns))
                .add(&row, gap)?;
        } else if let Some(columns) = row.as_header() {
            header = Some(columns);
        } else if !row.is_comment(header) {
            is_below_count_title |= row.is_count_title();
            gap =
                row.may_be_a_lost_count(is_below_count_title).then(|| gap.unwrap_or(row.offset()));
        }
    }
    let no_counts = "found no counts: write a symbol and its count in each row";
    tally.ok_or_else(|| Fault::new(text.len(), no_counts))?.finish()
}

/// The delimiter under which the most rows make sense, or a comma if none do.
fn guess_delimiter(text: &str) -> u8 {
    let score = |delimiter| {
        let rows = Rows::new(text, delimiter).flatten().map(|cells| Row::new(cells, delimiter));
        rows.filter(Row::is_well_split).count()
    };
    let scored = DELIMITERS.map(|delimiter| (delimiter, score(delimiter)));
    let best = scored.into_iter().filter(|&(_, score)| score != 0).max_by_key(|&(_, score)| score);
    best.map_or(b',', |(delimiter, _)| delimiter)
}

/// The counts of the rows so far.
struct CountedRows<'a> {
    text: &'a str,
    delimiter: u8,
    columns: Columns,
    /// By symbol.
    entries: Vec<Option<CountedRow>>,
    /// The first symbol that is one digit, and its offset. Beside a bare letter, it may mean a character.
    bare_digit: Option<(char, usize)>,
    has_bare_letter: bool,
}

#[derive(Clone, Copy)]
struct CountedRow {
    count: Decimal,
    offset: usize,
}

impl<'a> CountedRows<'a> {
    fn new(text: &'a str, delimiter: u8, columns: Columns) -> Self {
        Self {
            text,
            delimiter,
            columns,
            entries: Vec::new(),
            bare_digit: None,
            has_bare_letter: false,
        }
    }

    /// `gap` is the offset of a row above this one that has no count, if there is any.
    fn add(&mut self, row: &Row, gap: Option<usize>) -> Parsed<()> {
        if row.is_comment(Some(self.columns)) {
            return Ok(());
        }
        if let (None, Some(offset)) = (self.columns.symbol, gap) {
            let cause = "this row has no count, and in a single column a row's place is its symbol: write 0, or remove the row";
            return Err(Fault::new(offset, cause));
        }
        let mut extra_cells = row.cells.iter().skip(self.columns.width);
        if let Some(extra) = extra_cells.find(|cell| !cell.trimmed().is_empty()) {
            let cause = "this row has a cell too many: write numbers without separators, and name extra columns in a header";
            return Err(Fault::new(extra.offset, cause));
        }
        let count = required(row, self.columns.count, "count")?;
        let (symbol, offset) = match self.columns.symbol {
            Some(column) => {
                let cell = required(row, column, "symbol")?;
                (self.symbol(cell)?, cell.offset)
            }
            None => (self.entries.len(), count.offset),
        };
        if symbol >= MAX_SYMBOLS {
            let cause = format!("symbol {symbol} is above the limit of {}", MAX_SYMBOLS - 1);
            return Err(Fault::new(offset, cause));
        }
        let count = parse_count(count.trimmed(), self.delimiter)
            .map_err(|cause| Fault::new(count.offset, cause))?;
        if row.is_labelled_total() && self.is_sum(count) {
            return Err(Fault::new(
                row.offset(),
                "this row is the total of those above: remove it",
            ));
        }
        self.insert(symbol, CountedRow { count, offset })
    }

    fn symbol(&mut self, cell: &Cell) -> Parsed<usize> {
        if cell.text == "\r" && !self.text.contains('\n') {
            let cause = "the file's line ends are carriage returns, so this one may have been a line feed: write 13 or 10";
            return Err(Fault::new(cell.offset, cause));
        }
        match *cell.trimmed().as_bytes() {
            [digit @ b'0'..=b'9'] => _ = self.bare_digit.get_or_insert((digit.into(), cell.offset)),
            [_] => self.has_bare_letter = true,
            _ => {}
        }
        let symbol = parse_symbol(&cell.text).map_err(|cause| Fault::new(cell.offset, cause))?;
        Ok(symbol as usize)
    }

    /// Whether `count` is that of several rows so far, together.
    fn is_sum(&self, count: Decimal) -> bool {
        const ROUNDING: f64 = 1e-9;

        let counts = || self.entries.iter().flatten().map(|entry| entry.count.to_f64());
        counts().count() > 1 && (counts().sum::<f64>() / count.to_f64() - 1.0).abs() < ROUNDING
    }

    fn insert(&mut self, symbol: usize, entry: CountedRow) -> Parsed<()> {
        self.entries.resize(self.entries.len().max(symbol + 1), None);
        let Some(earlier) = self.entries[symbol].replace(entry) else { return Ok(()) };
        let (line, _) = position(&self.text.replace('\r', "\n"), earlier.offset);
        let cause = format!("symbol {symbol} is a duplicate of line {line}: merge the two rows");
        Err(Fault::new(entry.offset, cause))
    }

    fn finish(self) -> Parsed<Vec<u64>> {
        if let Some((digit, offset)) = self.bare_digit.filter(|_| self.has_bare_letter) {
            let cause = format!(
                "`{digit}` is ambiguous among bare characters: write '{digit}' for the character or 0x0{digit} for the number"
            );
            return Err(Fault::new(offset, cause));
        }
        let count = |entry: Option<CountedRow>| entry.map(|entry| entry.count).unwrap_or_default();
        Ok(Decimal::to_counts(&self.entries.into_iter().map(count).collect::<Vec<_>>()))
    }
}

/// The cell in `column`, which must hold the row's `what`.
fn required<'a>(row: &'a Row, column: usize, what: &str) -> Parsed<&'a Cell> {
    match row.cells.get(column) {
        Some(cell) if cell.quoting == Quoting::Broken => {
            let cause = format!(
                "the quotes do not enclose this {what}: put them around all of it, or remove them"
            );
            Err(Fault::new(cell.offset, cause))
        }
        Some(cell) if !cell.text.is_empty() => Ok(cell),
        _ => {
            let cause = format!("this row has no {what}: expected a symbol and its count");
            Err(Fault::new(row.offset(), cause))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The used symbols and their counts, or the line of the fault.
    fn read(text: &str) -> std::result::Result<Vec<(usize, u64)>, usize> {
        let counts = parse(text).map_err(|fault| position(text, fault.offset).0)?;
        Ok(counts.into_iter().enumerate().filter(|&(_, count)| count != 0).collect())
    }

    #[test]
    fn a_stray_quote_is_an_error_on_its_line() {
        assert_eq!(read("symbol,count,name\n97,5,\"five\n98,3,x\n99,2,y"), Err(2));
        assert_eq!(read("97,5,\"five\n98,3,x\n99,2,y"), Err(1));
        assert_eq!(read("96,1\n97,\"1\"0"), Err(2));
        assert_eq!(read("96,1\n\"9\"7,1"), Err(2));
        assert_eq!(read("96,1\n#,\"7"), Err(2));
    }

    #[test]
    fn stray_quotes_do_no_harm_in_a_title_or_a_label() {
        let text = "\"Alice\" in bytes\nsymbol,count,name\n97,5,\"a\" or so\n";
        assert_eq!(read(text), Ok(vec![(97, 5)]));
    }

    #[test]
    fn an_empty_cell_does_not_shift_a_single_column() {
        assert_eq!(read("5\n\"\"\n7\n"), Err(2));
        assert_eq!(read("5,\n,\n7,\n"), Err(2));
        assert_eq!(read("count\n\"\"\n# one is missing\n7\n"), Err(2));
        for lost in ["NaN", "#DIV/0!", "about 5", "５"] {
            assert_eq!(read(&format!("count\n{lost}\n7\n")), Err(2), "{lost}");
        }
        assert_eq!(read("\"\"\ncount\n5\n\n7\n\"\"\n"), Ok(vec![(0, 5), (1, 7)]));
        assert_eq!(read("0,5\n\"\",\"\"\n1,7\n"), Ok(vec![(0, 5), (1, 7)]));
    }

    #[test]
    fn a_total_is_not_taken_for_a_symbol() {
        assert_eq!(read("name,symbol,count\na,97,5\nb,98,7\nTotal,195,12"), Err(4));
        assert_eq!(
            read("name,symbol,count\na,0,5\nb,1,7\nsum,2,1"),
            Ok(vec![(0, 5), (1, 7), (2, 1)])
        );
    }

    #[test]
    fn white_space_is_a_symbol_in_either_column() {
        let expected = Ok(vec![(9, 7), (32, 5), (97, 3)]);
        assert_eq!(read("count,symbol\n7,\t\n5, \n3,a\n"), expected);
        assert_eq!(read("symbol,count\n\t,7\n ,5\na,3\n"), expected);
        assert_eq!(read("count\tsymbol\n7\t\"\t\"\n5\t \n3\ta\n"), expected);
    }
}
