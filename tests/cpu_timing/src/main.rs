//! Times `pivot` and `pivot_fse` on every CPU path, with the first 128 KiB of each file that it is given.

use hufftab::dynamic::{PivotFseTable, PivotTable, Unseen, count_bytes};
use hufftab::prelude::*;
use std::error::Error;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Long enough for a WebAssembly engine to optimise what it runs.
const TIME_LIMIT: Duration = Duration::from_millis(150);

type Table = Box<dyn Encode<Symbol = u8>>;

fn main() -> Result<(), Box<dyn Error>> {
    let mut args = std::env::args().skip(1);
    let layout = args.next().unwrap_or_default();
    let mut inputs = Vec::new();
    for path in args {
        let mut data = std::fs::read(&path).map_err(|error| format!("{path}: {error}"))?;
        data.truncate(128 << 10);
        inputs.push((table(&layout, &count_bytes(&data))?, data));
    }
    if inputs.is_empty() {
        return Err("usage: hufftab-cpu-timing pivot|pivot_fse FILE...".into());
    }
    let mut portable = None;
    hufftab::__private::on_every_path(|path| {
        let speeds: Vec<_> = inputs.iter().map(|(table, data)| speeds(table, data)).collect();
        let mean = |way: usize| {
            (speeds.iter().map(|both| both[way].ln()).sum::<f64>() / speeds.len() as f64).exp()
        };
        let decode = mean(0);
        let encode = mean(1);
        let (least_decode, least_encode) = *portable.get_or_insert((decode, encode));
        println!(
            "{layout}, {path}: decode {decode:.0} MB/s ({:.1}x), encode {encode:.0} MB/s ({:.1}x)",
            decode / least_decode,
            encode / least_encode
        );
    });
    Ok(())
}

fn table(layout: &str, counts: &[u64]) -> Result<Table, Box<dyn Error>> {
    let mut plain = Box::new(PivotTable::new());
    let mut coded = Box::new(PivotFseTable::new());
    match layout {
        "pivot" => {
            Ok(plain.rebuild_from_counts(counts, Unseen::Reject).map(|()| plain as Table)?)
        }
        "pivot_fse" => {
            Ok(coded.rebuild_from_counts(counts, Unseen::Reject).map(|()| coded as Table)?)
        }
        _ => Err("the layout is `pivot` or `pivot_fse`".into()),
    }
}

/// Decoding and encoding, in MB/s.
fn speeds(table: &Table, data: &[u8]) -> [f64; 2] {
    let mut packed = vec![0; table.max_encoded_len(data.len())];
    let mut decoded = vec![0; data.len()];
    let mut len = 0;
    let encode =
        best_time(|| len = table.encode(black_box(data), &mut packed).expect("it has room"));
    let decode =
        best_time(|| table.decode(black_box(&packed[..len]), &mut decoded).expect("it is intact"));
    assert!(decoded == data);
    [decode, encode].map(|time| data.len() as f64 / time.as_secs_f64() / 1e6)
}

fn best_time(mut work: impl FnMut()) -> Duration {
    let begun = Instant::now();
    let mut best = Duration::MAX;
    while begun.elapsed() < TIME_LIMIT {
        let start = Instant::now();
        work();
        best = best.min(start.elapsed());
    }
    best
}
