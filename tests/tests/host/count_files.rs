//! Count files, against the `csv` crate.

use fastrand::Rng;
use hufftab_gen::{Source, Spec, TableSpec};

#[test]
fn any_text_is_split_as_csv_does_or_is_refused() {
    const PIECES: [&str; 14] =
        ["\"", "\"", "\"\"", ",", ",", "\t", "\n", "\r", "\r\n", " ", "#", "'", "97", "é"];

    let mut rng = Rng::with_seed(1);
    let mut outcomes = [0; 2];
    for _ in 0..20_000 {
        let text: String = (0..rng.usize(..16)).map(|_| rng.choice(PIECES).unwrap()).collect();
        let is_read = hufftab_peers::csv::compare(&text, rng.choice(*b",\t").unwrap());
        outcomes[usize::from(is_read)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 2000), "{outcomes:?}");
}

#[test]
fn every_character_that_csv_writes_is_read_in_either_order() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("counts.csv");
    // A bare digit is a number.
    let count_of = |symbol: u8| if symbol.is_ascii_digit() { 0 } else { u64::from(symbol) + 1 };
    let expected: Vec<u64> = (0..128).map(count_of).collect();
    for delimiter in *b",;\t|" {
        for style in [csv::QuoteStyle::Necessary, csv::QuoteStyle::Always] {
            for symbol_column in [0, 1] {
                let mut writer = csv::WriterBuilder::new();
                writer.delimiter(delimiter).quote_style(style).terminator(csv::Terminator::CRLF);
                let mut writer = writer.from_path(&path).unwrap();
                let rows = (0..128u8).filter(|symbol| !symbol.is_ascii_digit());
                let rows =
                    rows.map(|symbol| [char::from(symbol).into(), count_of(symbol).to_string()]);
                for mut row in [["symbol", "count"].map(String::from)].into_iter().chain(rows) {
                    row.swap(0, symbol_column);
                    writer.write_record(row).unwrap();
                }
                writer.flush().unwrap();
                let spec =
                    Spec::new().table(TableSpec::fse("Counted", Source::CountsFile(path.clone())));
                let counts = spec.compile(&|_, _| {}).unwrap().remove(0).counts;
                assert_eq!(
                    counts.as_ref(),
                    Some(&expected),
                    "{delimiter} {style:?} {symbol_column}"
                );
            }
        }
    }
}
