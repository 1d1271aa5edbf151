//! The `csv` crate, as an oracle for the splitter of count files.

use hufftab_gen::__private::{Quoting, Rows};

type Records = Vec<Vec<String>>;

/// The splitter keeps no more cells of a row.
const MAX_CELLS: usize = 1024;

/// Our rows, unless the splitter refused the text or marked a cell as breaking the rules of CSV.
fn split(text: &str, delimiter: u8) -> Option<Records> {
    let rows = Rows::new(text, delimiter).map(|row| {
        let cells = row.ok()?.into_iter();
        cells
            .map(|cell| {
                matches!(cell.quoting, Quoting::Plain | Quoting::Quoted).then_some(cell.text)
            })
            .collect()
    });
    rows.collect()
}

/// Panics unless the splitter reads `text` as `csv` does, or objects to it. Returns whether it read it.
///
/// Either way, it must read what `csv` makes of the text when it writes it out again.
pub fn compare(text: &str, delimiter: u8) -> bool {
    // Files have lost their byte-order mark before they are split.
    let text = &text.replace('\u{feff}', "");
    let mut reader = ::csv::ReaderBuilder::new();
    let reader = reader.has_headers(false).flexible(true).delimiter(delimiter);
    let records: Records = reader
        .from_reader(text.as_bytes())
        .records()
        .map(|record| record.unwrap().iter().take(MAX_CELLS).map(String::from).collect())
        .collect();

    // A quote on a line that starts with `#` does not hide the line's end from us.
    let may_be_comment = |record: &Vec<String>| record[0].trim_start().starts_with('#');
    let style = match records.iter().any(may_be_comment) {
        true => ::csv::QuoteStyle::Always,
        false => ::csv::QuoteStyle::Necessary,
    };
    let mut writer = ::csv::WriterBuilder::new();
    let mut writer =
        writer.flexible(true).delimiter(delimiter).quote_style(style).from_writer(Vec::new());
    records.iter().for_each(|record| writer.write_record(record).unwrap());
    let rewritten = String::from_utf8(writer.into_inner().unwrap()).unwrap();
    assert_eq!(split(&rewritten, delimiter).as_ref(), Some(&records), "{rewritten:?}");

    let Some(ours) = split(text, delimiter) else { return false };
    // We drop white space after a closing quote, and `csv` keeps it.
    let trimmed = |records: Records| -> Records {
        let trim = |cell: String| cell.trim_end_matches([' ', '\t']).to_owned();
        records.into_iter().map(|record| record.into_iter().map(trim).collect()).collect()
    };
    assert_eq!(trimmed(ours), trimmed(records), "{text:?}");
    true
}
