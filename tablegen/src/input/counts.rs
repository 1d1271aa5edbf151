//! Count files: CSV or TSV with a symbol and its count in each row, or a count alone.

use super::rows::{Cell, rows};
use super::symbol::parse_symbol;
use super::text::head;
use super::{Decimal, position, read_regular};
use crate::error::{Error, Result, quoted};
use std::path::Path;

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

/// Reads the counts, indexed by symbol.
pub(crate) fn read_counts(path: &Path) -> Result<Vec<u64>> {
    let text = read_regular(path)?;
    parse(&text.with_returns).map_err(|(offset, message)| {
        Error::in_file(path, Some(position(&text.lines(), offset)), message)
    })
}

/// A byte offset and what is wrong there.
type Parsed<T> = std::result::Result<T, (usize, String)>;

impl Cell {
    fn looks_numeric(&self) -> bool {
        self.trimmed()
            .trim_start_matches(['+', '-', '.', ','])
            .starts_with(|c: char| c.is_ascii_digit())
    }

    fn is_title_of(&self, titles: &[&str]) -> bool {
        let title = self.trimmed().to_lowercase();
        titles.contains(&title.strip_suffix('s').unwrap_or(&title))
    }

    fn blame<T>(&self, message: String) -> Parsed<T> {
        Err((self.offset, message))
    }
}

/// Which cells of a row matter.
#[derive(Clone, Copy)]
struct Columns {
    /// Without it, a row's place is its symbol.
    symbol: Option<usize>,
    count: usize,
    width: usize,
}

fn parse(text: &str) -> Parsed<Vec<u64>> {
    // The delimiter is the one under which the most rows start with a symbol and have a number.
    let head = head(text, 1 << 14);
    let score = |delimiter| {
        let fits = |row: &Vec<Cell>| match &row[..] {
            [first, rest @ ..] => {
                parse_symbol(&first.text).is_ok() && rest.iter().any(Cell::looks_numeric)
            }
            [] => false,
        };
        rows(head, delimiter)
            .filter(|row| fits(row) || (row.len() > 1 && header(row).is_some()))
            .count()
    };
    let delimiter = [b'|', b',', b';', b'\t']
        .into_iter()
        .max_by_key(|&delimiter| score(delimiter))
        .unwrap_or(b',');
    let delimiter = if score(delimiter) == 0 { b',' } else { delimiter };

    let mut rows = rows(text, delimiter).peekable();
    let mut columns = None;
    while let Some(row) = rows.next_if(|row| is_preamble(row, columns)) {
        columns = header(&row).or(columns);
    }
    let first = rows.peek().ok_or((
        text.len(),
        "found no counts: write a symbol and its count in each row".to_string(),
    ))?;
    let columns = match columns {
        Some(columns) => columns,
        None if first.len() == 1 => Columns { symbol: None, count: 0, width: 1 },
        None => Columns { symbol: Some(0), count: 1, width: 2 },
    };

    let mut counts: Vec<Option<(Decimal, usize)>> = Vec::new();
    let (mut bare_digit, mut has_bare_letter) = (None, false);
    for (place, row) in rows.filter(|row| !is_comment(row, Some(columns))).enumerate() {
        if let Some(extra) = row.iter().skip(columns.width).find(|cell| !cell.trimmed().is_empty())
        {
            let cause = "this row has a cell too many: write numbers without separators, and name extra columns in a header";
            return extra.blame(cause.into());
        }
        let cell = |column: usize, what: &str| {
            let cell = row.get(column).filter(|cell| !cell.text.is_empty());
            cell.ok_or_else(|| {
                (row[0].offset, format!("this row has no {what}: expected a symbol and its count"))
            })
        };
        let count = cell(columns.count, "count")?;
        let (symbol, at) = match columns.symbol {
            Some(column) => {
                let cell = cell(column, "symbol")?;
                if cell.text == "\r" && !text.contains('\n') {
                    let cause = "the file's line ends are carriage returns, so this one may have been a line feed: write 13 or 10";
                    return cell.blame(cause.into());
                }
                match cell.trimmed().as_bytes() {
                    [b'0'..=b'9'] => {
                        _ = bare_digit.get_or_insert((cell.offset, cell.trimmed().to_owned()))
                    }
                    [_] => has_bare_letter = true,
                    _ => {}
                }
                (parse_symbol(&cell.text).or_else(|cause| cell.blame(cause))? as usize, cell)
            }
            None => (place, count),
        };
        if symbol >= hufftab_core::MAX_SYMBOLS {
            return at.blame(format!("symbol {symbol} is above the limit of 65535"));
        }
        counts.resize(counts.len().max(symbol + 1), None);
        let number = parse_count(count.trimmed(), delimiter).or_else(|cause| count.blame(cause))?;
        if let Some((_, earlier)) = counts[symbol].replace((number, at.offset)) {
            let line = position(&text.replace('\r', "\n"), earlier).0;
            return at.blame(format!(
                "symbol {symbol} is a duplicate of line {line}: merge the two rows"
            ));
        }
    }
    if let (Some((offset, digit)), true) = (bare_digit, has_bare_letter) {
        return Err((
            offset,
            format!(
                "`{digit}` is ambiguous among bare characters: write '{digit}' for the character or 0x0{digit} for the number"
            ),
        ));
    }
    Ok(Decimal::to_counts(
        &counts.iter().map(|count| count.unwrap_or_default().0).collect::<Vec<_>>(),
    ))
}

/// Whether a row above the data is a title or a header. One that may be data with a typo is not, so
/// that it is reported rather than skipped.
fn is_preamble(row: &[Cell], header_so_far: Option<Columns>) -> bool {
    let is_tag = row[0].trimmed().starts_with('#')
        && row[0].trimmed().len() > 1
        && !row.iter().any(Cell::looks_numeric);
    let is_words = !row.iter().any(Cell::looks_numeric) && parse_symbol(&row[0].text).is_err();
    let is_title = matches!(row, [only] if only.trimmed().split(' ').skip(1).any(|word| word.starts_with(char::is_alphabetic)));
    is_tag
        || is_comment(row, header_so_far)
        || header(row).is_some()
        || (header_so_far.is_none() && (is_words || is_title))
}

/// Where the first column is only a label, a row that has its symbol and count is data, whatever it starts with.
fn is_comment(row: &[Cell], columns: Option<Columns>) -> bool {
    let is_data = |Columns { symbol, count, .. }| {
        symbol
            .and_then(|symbol| row.get(symbol))
            .is_some_and(|cell| parse_symbol(&cell.text).is_ok())
            && row.get(count).is_some_and(Cell::looks_numeric)
    };
    row[0].opens_comment() && !columns.is_some_and(is_data)
}

fn header(row: &[Cell]) -> Option<Columns> {
    let find = |titles| row.iter().position(|cell| cell.is_title_of(titles));
    let (symbol, count) = match (find(&SYMBOL_TITLES[..]), find(&COUNT_TITLES[..]), row.len()) {
        _ if row.iter().any(Cell::looks_numeric) => return None,
        (Some(symbol), Some(count), _) => (symbol, count),
        (Some(symbol), None, 1 | 2) => (symbol, 1 - symbol),
        (None, Some(count), 2) if row[count].trimmed().len() > 1 => (1 - count, count),
        _ => return None,
    };
    Some(Columns { symbol: Some(symbol), count, width: row.len().max(2) })
}

/// Reads a count in any common notation that has only one meaning.
fn parse_count(text: &str, delimiter: u8) -> std::result::Result<Decimal, String> {
    if let Some(number) = text.strip_suffix('%') {
        return parse_count(number.trim_end_matches(['%', ' ']), delimiter).map(Decimal::percent);
    }
    let is_grouped_by = |separator: char| {
        let digits = |group: &str| group.bytes().all(|digit| digit.is_ascii_digit());
        text.split_once(separator).is_some_and(|(lead, rest)| {
            (1..=3).contains(&lead.len())
                && !lead.starts_with('0')
                && digits(lead)
                && rest.split(separator).all(|group| group.len() == 3 && digits(group))
        })
    };
    match [',', '.', ' ', '\u{a0}', '\u{202f}', '\'']
        .into_iter()
        .find(|&separator| is_grouped_by(separator))
    {
        // Where commas separate cells, or tabs do, a point is a decimal point.
        Some('.') if delimiter != b';' && text.matches('.').count() == 1 => text.parse(),
        Some(mark @ (',' | '.')) if text.matches(mark).count() == 1 => {
            let (whole, fraction) = (text.replace(mark, ""), text.replace(mark, "."));
            Err(format!(
                "{} is ambiguous: write {whole} for thousands or {fraction}0 for a fraction",
                quoted(text)
            ))
        }
        Some(separator) => text.replace(separator, "").parse(),
        None if text.matches([',', '.']).count() == 1 => text.replace(',', ".").parse(),
        None => text.parse(),
    }
}
